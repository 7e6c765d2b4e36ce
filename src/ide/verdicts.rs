//! The verdicts on a problem's claims and on its equation, in the words that every view uses.

use serde::Serialize;

use super::scope::Scope;
use super::snapshot::{Problem, Snapshot};
use crate::eliminate::{Answer, Claim};
use crate::problem::Place;
use crate::prove::{Model, Verdict};
use crate::render::wording;
use crate::syntax::StatementKind;

/// The worst last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Proved,
    /// An equation that the witness solves.
    Solved,
    Undecided,
    /// An equation without a solution.
    Unsolvable,
    Refuted,
}

pub struct Judged<'a> {
    pub standing: Standing,
    /// It is an `expect` or the `witness` statements.
    pub is_claim: bool,
    /// A whole sentence.
    pub message: String,
    /// A few words to stand after its statement.
    pub hint: String,
    pub places: Vec<Place>,
    pub countermodel: Option<&'a Model>,
}

/// The worst first.
pub fn of<'a>(snapshot: &Snapshot, problem: Problem<'_>, answer: &'a Answer) -> Vec<Judged<'a>> {
    let mut all = Vec::from_iter(answer.valid.as_ref().map(|verdict| equation(snapshot, problem, verdict)));
    if !answer.claims.is_empty() {
        let claims = answer.problem.claims.iter().zip(&answer.claims).zip(problem.unit.claim_places());
        all.extend(claims.map(|((stated, verdict), places)| claim(snapshot, stated, verdict, places)));
    }
    all.sort_by_key(|judged| std::cmp::Reverse(judged.standing));
    all
}

/// As the first of [`of`], at no cost for words and places.
pub fn worst(answer: &Answer) -> Option<Standing> {
    let claims = answer.claims.iter().map(|verdict| standing(verdict, CLAIM));
    claims.chain(answer.valid.iter().map(|verdict| standing(verdict, EQUATION))).max()
}

/// The worst of the verdicts, in a few words.
pub fn headline(all: &[Judged<'_>]) -> Option<String> {
    let worst = all.first()?;
    let claims = wording::count(all.iter().filter(|it| it.is_claim && it.standing == worst.standing).count(), "claim");
    Some(match worst.standing {
        Standing::Refuted => format!("✗ {claims} refuted"),
        Standing::Unsolvable => "✗ No solution".to_owned(),
        Standing::Undecided if worst.is_claim => format!("? {claims} undecided"),
        Standing::Undecided => "? Solution undecided".to_owned(),
        Standing::Solved => "✓ Solved".to_owned(),
        Standing::Proved => format!("✓ {claims} proved"),
    })
}

/// How a proof and a refutation stand.
const CLAIM: [Standing; 2] = [Standing::Proved, Standing::Refuted];
const EQUATION: [Standing; 2] = [Standing::Solved, Standing::Unsolvable];

fn standing(verdict: &Verdict, [proved, refuted]: [Standing; 2]) -> Standing {
    match verdict {
        Verdict::Proved => proved,
        Verdict::Refuted(_) => refuted,
        Verdict::Unknown => Standing::Undecided,
    }
}

fn countermodel(verdict: &Verdict) -> Option<&Model> {
    match verdict {
        Verdict::Refuted(model) => Some(model),
        _ => None,
    }
}

fn equation<'a>(snapshot: &Snapshot, problem: Problem<'_>, verdict: &'a Verdict) -> Judged<'a> {
    let (valid, message) = match verdict {
        Verdict::Proved => (Some(true), "The witness solves the equation."),
        Verdict::Refuted(_) => (Some(false), "The equation has no solution."),
        Verdict::Unknown => (None, "Whether the equation has a solution is undecided."),
    };
    let scope = Scope::at(snapshot, problem.unit.span.start);
    let solve = scope.directives().find(|(_, statement)| statement.kind() == StatementKind::Solve);
    Judged {
        standing: standing(verdict, EQUATION),
        is_claim: false,
        message: message.to_owned(),
        hint: wording::validity(valid).to_owned(),
        places: solve.map(|(file, statement)| Place { file, span: statement.span() }).into_iter().collect(),
        countermodel: countermodel(verdict),
    }
}

fn claim<'a>(snapshot: &Snapshot, stated: &Claim, verdict: &'a Verdict, places: Vec<Place>) -> Judged<'a> {
    let line =
        |place: &Place| format!(" on line {}", snapshot.file(place.file).rope().byte_to_line(place.span.start) + 1);
    let (keyword, fault) = match stated {
        Claim::Expect(_) => ("expect", "it is not equivalent to the result"),
        Claim::Witness(_) => ("witness", "it is not a witness"),
    };
    let (hint, outcome) = match verdict {
        Verdict::Proved => ("✓ proved", "is proved".to_owned()),
        Verdict::Refuted(_) => ("✗ refuted", format!("is refuted: {fault}")),
        Verdict::Unknown => ("? undecided", "is neither proved nor refuted".to_owned()),
    };
    Judged {
        standing: standing(verdict, CLAIM),
        is_claim: true,
        message: format!("The {keyword} claim{} {outcome}.", places.first().map(line).unwrap_or_default()),
        hint: hint.to_owned(),
        places,
        countermodel: countermodel(verdict),
    }
}
