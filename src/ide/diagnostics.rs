//! Errors and lints, and what the answers add: witnesses, limits and refuted claims.

use super::{LIMIT_FACTOR, Problem, Snapshot, State, answer, insert};
use crate::eliminate::{Answer, Claim, Limit, Obstacle};
use crate::logic::Symbol;
use crate::problem::{Finding, Place};
use crate::prove::{Model, Verdict};
use crate::render::{Countermodel, Notation, Printer, wording};
use crate::syntax::{self, Edit, Fix, Severity, Span};

/// An editor slows down long before a reader has use for more.
const MOST_FINDINGS: usize = 1000;
const MOST_OF_A_KIND: usize = 100;
const LONGEST_FORMULA: usize = 400;
const MOST_LINES: usize = 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Its message may have several lines.
    pub found: syntax::Diagnostic,
    pub related: Vec<(Place, String)>,
}

/// `witnesses` says whether each witness gets a note.
pub fn diagnostics(snapshot: &Snapshot, witnesses: bool) -> Vec<Diagnostic> {
    let mut all = findings(snapshot);
    for problem in snapshot.problems() {
        all.extend(of_problem(snapshot, problem, witnesses));
    }
    all.sort_by_key(|diagnostic| diagnostic.found.span);
    all
}

/// What the analysis found, errors first where not all can be shown.
fn findings(snapshot: &Snapshot) -> Vec<Diagnostic> {
    let findings = &snapshot.analysis.findings;
    let errors = findings.iter().filter(|finding| finding.diagnostic.is_error());
    let others = findings.iter().filter(|finding| finding.file == 0 && !finding.diagnostic.is_error());
    let mut wanted = errors.chain(others);
    let mut shown: Vec<_> = wanted.by_ref().take(MOST_FINDINGS).map(|it| of_finding(snapshot, it)).collect();
    if let Some(next) = wanted.next() {
        let span = of_finding(snapshot, next).found.span;
        let message = format!("not shown: {}", wording::count(wanted.count() + 1, "further message"));
        shown.push(Diagnostic { found: syntax::Diagnostic::note("too-many", span, message), related: Vec::new() });
    }
    shown
}

pub(super) fn of_finding(snapshot: &Snapshot, finding: &Finding) -> Diagnostic {
    let mut diagnostic = placed(snapshot, finding.file, finding.diagnostic.clone());
    diagnostic.related.extend(finding.related.clone());
    diagnostic
}

/// Moves a diagnostic in an included file to the `include`, with a link to where it really is.
fn placed(snapshot: &Snapshot, file: usize, mut found: syntax::Diagnostic) -> Diagnostic {
    if file == 0 {
        return Diagnostic { found, related: Vec::new() };
    }
    let (place, included) = (Place { file, span: found.span }, &snapshot.analysis.files[file]);
    let name = included.path.as_deref().and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy();
    let line = included.document.rope().byte_to_line(place.span.start) + 1;
    found.message = format!("in {name}, line {line}: {}", found.message);
    found.span = snapshot.visible(place);
    found.fixes.clear();
    Diagnostic { found, related: vec![(place, "here".to_owned())] }
}

pub(super) fn of_problem(snapshot: &Snapshot, problem: Problem<'_>, witnesses: bool) -> Vec<Diagnostic> {
    let mut reporter = Reporter { snapshot, problem, found: Vec::new() };
    match problem.state {
        State::Failed(_) => {
            let message = answer::absence(problem.state).unwrap_or_default();
            reporter.add(Severity::Error, "internal", reporter.heading(), &message);
        }
        State::Done(answer) => reporter.answer(answer, witnesses),
        _ => {}
    }
    reporter.found
}

struct Reporter<'a> {
    snapshot: &'a Snapshot,
    problem: Problem<'a>,
    found: Vec<Diagnostic>,
}

impl Reporter<'_> {
    fn add(&mut self, severity: Severity, code: &'static str, place: Place, message: &str) {
        // Other problems may have something to say about the same place.
        let is_shared = self.problem.unit.header.is_some() && !self.problem.owns(place);
        let prefix = if is_shared { format!("In {}: ", syntax::code(&self.problem.unit.name)) } else { String::new() };
        let found = syntax::Diagnostic { severity, ..syntax::Diagnostic::note(code, place.span, prefix + message) };
        self.found.push(placed(self.snapshot, place.file, found));
    }

    /// The problem's name, or else its first statement.
    fn heading(&self) -> Place {
        let unit = self.problem.unit;
        let first = || {
            self.snapshot.document.statements_in(unit.span).map(|it| it.span()).find(|it| it.start >= unit.span.start)
        };
        Place { file: 0, span: unit.header.or_else(first).unwrap_or(Span::at(0)) }
    }

    fn home(&self, symbol: Option<&Symbol>) -> Place {
        symbol.and_then(|&symbol| self.problem.unit.symbol_place(symbol)).unwrap_or_else(|| self.heading())
    }

    fn answer(&mut self, answer: &Answer, witnesses: bool) {
        let printer = Printer::new(&answer.problem.store, Notation::Soqe).with_limit(LONGEST_FORMULA);
        for witness in answer::witnesses_of(answer).iter().take(if witnesses { MOST_OF_A_KIND } else { 0 }) {
            self.add(Severity::Note, "witness", self.home(Some(&witness.predicate)), &printer.equation(witness));
        }
        if let Some(obstacle) = &answer.obstacle {
            self.obstacle(answer, obstacle, &printer);
        }
        if let Some(Verdict::Refuted(model)) = &answer.valid {
            let message = countermodel("The equation has no solution. It fails in this structure:", answer, model);
            self.add(Severity::Warning, "not-valid", self.home(answer.block.first()), &message);
        }
        if let Some(fault) = &answer.prover_fault {
            self.add(Severity::Warning, "prover", self.heading(), &format!("The external prover failed: {fault}"));
        }
        self.claims(answer);
    }

    fn obstacle(&mut self, answer: &Answer, obstacle: &Obstacle, printer: &Printer<'_>) {
        let mut lines: Vec<String> = wording::obstacle(answer).into_iter().collect();
        if !obstacle.resolvents.is_empty() {
            lines.push("The resolvents keep growing:".to_owned());
            lines.extend(obstacle.resolvents.iter().take(3).map(|&it| format!("  {}", printer.formula(it))));
        }
        let formulas = self.problem.unit.formula_places();
        let mut places: Vec<Place> = obstacle.inputs.iter().filter_map(|&it| formulas.get(it).copied()).collect();
        places.dedup_by_key(|place| self.snapshot.visible(*place));
        if places.is_empty() {
            let stuck = answer.partial.as_ref().map_or(&answer.block, |partial| &partial.remaining);
            places.push(self.home(stuck.first()));
        }
        let (first, fix) = (self.found.len(), self.raise(obstacle.limit));
        for place in places.into_iter().take(MOST_OF_A_KIND) {
            self.add(Severity::Warning, "limit", place, &lines.join("\n"));
        }
        self.found[first..].iter_mut().for_each(|diagnostic| diagnostic.found.fixes.extend(fix.clone()));
    }

    fn raise(&self, limit: Limit) -> Option<Fix> {
        let (name, value) = wording::setting(limit)?;
        let value = (value * f64::from(LIMIT_FACTOR)).ceil().max(1.0);
        let statement = [format!("set {name} = {value}.")];
        let edit = match self.problem.unit.setting_place(name) {
            Some(place) if self.problem.owns(place) => Edit { span: place.span, text: value.to_string() },
            // The last `set` decides.
            Some(_) => insert::at_end(self.snapshot, self.problem, &statement)?,
            None => insert::at_head(self.snapshot, self.problem, &statement)?,
        };
        Some(Fix { title: format!("Raise the {} to {value}", name.replace('_', " ")), edits: vec![edit] })
    }

    fn claims(&mut self, answer: &Answer) {
        if answer.claims.iter().all(|verdict| !matches!(verdict, Verdict::Refuted(_))) {
            return;
        }
        let claims = answer.problem.claims.iter().zip(&answer.claims).zip(self.problem.unit.claim_places());
        for ((claim, verdict), places) in claims {
            let Verdict::Refuted(model) = verdict else { continue };
            let opening = match claim {
                Claim::Expect(_) => "This is not equivalent to the result. They differ in this structure:",
                Claim::Witness(_) => "This is not a witness. It fails in this structure:",
            };
            for place in places {
                self.add(Severity::Error, "refuted", place, &countermodel(opening, answer, model));
            }
        }
    }
}

fn countermodel(opening: &str, answer: &Answer, model: &Model) -> String {
    let lines = Countermodel::new(&answer.problem.store, model).lines();
    let shown = lines.iter().take(MOST_LINES).map(|line| format!("\n  {}", super::page::clip(line, LONGEST_FORMULA)));
    let rest = (lines.len() > MOST_LINES).then(|| "\n  …".to_owned());
    std::iter::once(opening.to_owned()).chain(shown).chain(rest).collect()
}
