//! The verdicts on a problem's claims, questions and equation, in the words that every view uses.

use serde::Serialize;

use super::answer;
use super::page::clip;
use super::scope::VisibleNames;
use super::snapshot::{OpenProblem, Snapshot};
use crate::eliminate::{self, Answer, Claim, Question};
use crate::problem::FileSpan;
use crate::prove::Verdict;
use crate::render::{self, Countermodel, Finding, Notation, Printer, wording};
use crate::syntax::StatementKind;

const LONGEST_FORMULA: usize = 100_000;
const LONGEST_HINT: usize = 60;

/// The worst last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Ruling {
    Proved,
    /// An equation that the witness solves.
    Solved,
    Undecided,
    /// An equation without a solution.
    Unsolvable,
    Refuted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    /// An `expect`, or the `witness` statements.
    Claim,
    Equation,
    /// With the name of what it asks for.
    Question(&'static str),
}

pub struct Judged {
    pub standing: Ruling,
    pub subject: Topic,
    /// What was found for a question, after its definitions.
    pub formulas: Vec<String>,
    /// A whole sentence.
    pub message: String,
    /// A few words to stand after its statement.
    pub hint: String,
    pub places: Vec<FileSpan>,
    pub countermodel: Option<Countermodel>,
}

/// The worst first.
pub fn of(snapshot: &Snapshot, problem: OpenProblem<'_>, answer: &Answer) -> Vec<Judged> {
    in_notation(snapshot, problem, answer, snapshot.notation)
}

pub fn in_notation(snapshot: &Snapshot, problem: OpenProblem<'_>, answer: &Answer, notation: Notation) -> Vec<Judged> {
    let mut all = Vec::from_iter(answer.valid.as_ref().map(|verdict| equation(snapshot, problem, answer, verdict)));
    if !answer.claims.is_empty() {
        let claims = answer.problem.claims.iter().zip(&answer.claims).zip(problem.unit.claim_places());
        all.extend(claims.map(|((stated, verdict), places)| claim(problem, answer, stated, verdict, places)));
    }
    if !answer.findings.is_empty() {
        let printer = Printer::new(&answer.problem.store, notation).with_limit(LONGEST_FORMULA);
        let findings =
            Finding::all(answer, &printer).into_iter().zip(&answer.findings).zip(problem.unit.question_places());
        all.extend(findings.map(|((finding, raw), place)| question(finding, raw, place, notation)));
    }
    all.sort_by_key(|judged| std::cmp::Reverse(judged.standing));
    all
}

/// As the first of [`of`], at no cost for words and places.
pub fn worst(answer: &Answer) -> Option<Ruling> {
    let claims = answer.claims.iter().map(|verdict| standing(verdict, CLAIM));
    let questions = answer.problem.questions.iter().zip(&answer.findings);
    let questions =
        questions.map(|(question, found)| of_finding(found, matches!(question, Question::Interpolant { .. })));
    claims.chain(questions).chain(answer.valid.iter().map(|verdict| standing(verdict, EQUATION))).max()
}

/// The worst of the verdicts, in a few words. A question that has its answer needs none.
pub fn headline(all: &[Judged]) -> Option<String> {
    let worst = all.iter().find(|it| it.formulas.is_empty())?;
    let alike = all.iter().filter(|it| (it.subject, it.standing) == (worst.subject, worst.standing));
    let claims = wording::count(alike.count(), "claim");
    Some(match (worst.subject, worst.standing) {
        (Topic::Question(_), _) => worst.hint.clone(),
        (_, Ruling::Refuted) => format!("✗ {claims} refuted"),
        (_, Ruling::Unsolvable) => "✗ No solution".to_owned(),
        (Topic::Claim, Ruling::Undecided) => format!("? {claims} undecided"),
        (_, Ruling::Undecided) => "? Solution undecided".to_owned(),
        (_, Ruling::Solved) => "✓ Solved".to_owned(),
        (_, Ruling::Proved) => format!("✓ {claims} proved"),
    })
}

/// How a proof and a refutation stand.
const CLAIM: [Ruling; 2] = [Ruling::Proved, Ruling::Refuted];
const EQUATION: [Ruling; 2] = [Ruling::Solved, Ruling::Unsolvable];

fn standing(verdict: &Verdict, [proved, refuted]: [Ruling; 2]) -> Ruling {
    match verdict {
        Verdict::Proved => proved,
        Verdict::Refuted(_) => refuted,
        Verdict::Unknown => Ruling::Undecided,
    }
}

fn equation(snapshot: &Snapshot, problem: OpenProblem<'_>, answer: &Answer, verdict: &Verdict) -> Judged {
    let (valid, message) = match verdict {
        Verdict::Proved => (Some(true), "The witness solves the equation."),
        Verdict::Refuted(_) => (Some(false), "The equation has no solution."),
        Verdict::Unknown => (None, "Whether the equation has a solution is undecided."),
    };
    let scope = VisibleNames::at(snapshot, problem.unit.span.start);
    let solve = scope.directives().find(|(_, statement)| statement.kind() == StatementKind::Solve);
    Judged {
        standing: standing(verdict, EQUATION),
        subject: Topic::Equation,
        formulas: Vec::new(),
        message: message.to_owned(),
        hint: wording::validity(valid).to_owned(),
        places: solve.map(|(file, statement)| FileSpan { file, span: statement.span() }).into_iter().collect(),
        countermodel: Countermodel::of_equation(answer),
    }
}

fn claim(
    problem: OpenProblem<'_>,
    answer: &Answer,
    stated: &Claim,
    verdict: &Verdict,
    places: Vec<FileSpan>,
) -> Judged {
    let line = |&place: &FileSpan| {
        format!(" {} {}", if place.file == 0 { "on" } else { "at" }, problem.origin().whereabouts(place))
    };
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
        subject: Topic::Claim,
        formulas: Vec::new(),
        message: format!("The {keyword} claim{} {outcome}.", places.first().map(line).unwrap_or_default()),
        hint: hint.to_owned(),
        places,
        countermodel: Countermodel::of_claim(answer, stated, verdict),
    }
}

fn of_finding(found: &eliminate::Finding, is_interpolant: bool) -> Ruling {
    match (&found.formula, &found.verdict) {
        (Some(_), _) => Ruling::Proved,
        (None, Verdict::Refuted(_)) if is_interpolant => Ruling::Refuted,
        (None, _) => Ruling::Undecided,
    }
}

fn question(finding: Finding, raw: &eliminate::Finding, place: FileSpan, notation: Notation) -> Judged {
    let (standing, formulas) = (of_finding(raw, finding.conclusion.is_some()), render::found(&finding, notation));
    let hint = match in_short(&formulas) {
        Some(formula) => formula,
        None if standing == Ruling::Refuted => "✗ Implication not valid".to_owned(),
        None => format!("? No {} found", finding.noun()),
    };
    Judged {
        standing,
        subject: Topic::Question(finding.noun()),
        formulas,
        message: finding.message,
        hint,
        places: vec![place],
        countermodel: finding.countermodel.filter(|_| standing == Ruling::Refuted),
    }
}

/// What was found for a question, from [`Judged::formulas`], for a single line.
pub(super) fn in_short(formulas: &[String]) -> Option<String> {
    let (formula, definitions) = formulas.split_last()?;
    let meaning = answer::where_clause(definitions.iter().cloned(), LONGEST_HINT);
    Some(format!("{}{}", clip(formula, LONGEST_HINT), meaning.map(|it| format!(" {it}")).unwrap_or_default()))
}
