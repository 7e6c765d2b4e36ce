//! Errors and lints, and what the answers add: witnesses, limits and refuted claims.

use super::page::clip;
use super::snapshot::{LIMIT_FACTOR, OpenProblem, Snapshot, WorkState};
use super::verdicts::{self, Topic};
use super::{answer, insert};
use crate::eliminate::{Answer, Claim, Limit, Obstacle};
use crate::logic::{Definition, Symbol};
use crate::problem::{FileDiagnostic, FileSpan};
use crate::prove::Verdict;
use crate::render::{ClassExpressions, Countermodel, DefinitionIndex, Printer, wording};
use crate::syntax::{self, Edit, Fix, Severity, Span};

/// An editor slows down long before a reader has use for more.
const MOST_FINDINGS: usize = 1000;
const MOST_OF_A_KIND: usize = 100;
const LONGEST_FORMULA: usize = 400;
/// A note stands above the hover, which has the witness in full.
const LONGEST_NOTE: usize = 120;
const MOST_LINES: usize = 30;
const MOST_DEFINITIONS: usize = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkedDiagnostic {
    /// Its message may have several lines.
    pub found: syntax::SpanDiagnostic,
    pub related: Vec<(FileSpan, String)>,
}

/// `witnesses` says whether each witness gets a note.
pub fn diagnostics(snapshot: &Snapshot, witnesses: bool) -> Vec<LinkedDiagnostic> {
    let mut all = findings(snapshot);
    for problem in snapshot.problems() {
        all.extend(of_problem(snapshot, problem, witnesses));
    }
    all.sort_by_key(|diagnostic| diagnostic.found.span);
    all
}

/// What the analysis found, errors first where not all can be shown.
fn findings(snapshot: &Snapshot) -> Vec<LinkedDiagnostic> {
    let findings = &snapshot.analysis.findings;
    let errors = findings.iter().filter(|finding| finding.diagnostic.is_error());
    let others = findings.iter().filter(|finding| finding.file == 0 && !finding.diagnostic.is_error());
    let mut wanted = errors.chain(others);
    let mut shown: Vec<_> = wanted.by_ref().take(MOST_FINDINGS).map(|it| of_finding(snapshot, it)).collect();
    if let Some(next) = wanted.next() {
        let span = of_finding(snapshot, next).found.span;
        let message = format!("not shown: {}", wording::count(wanted.count() + 1, "further message"));
        shown.push(LinkedDiagnostic {
            found: syntax::SpanDiagnostic::note("too-many", span, message),
            related: Vec::new(),
        });
    }
    shown
}

pub(super) fn of_finding(snapshot: &Snapshot, finding: &FileDiagnostic) -> LinkedDiagnostic {
    let mut diagnostic = placed(snapshot, finding.file, finding.diagnostic.clone());
    diagnostic.related.extend(finding.related.clone());
    diagnostic
}

/// Moves a diagnostic in an included file to the `include`, with a link to where it really is.
fn placed(snapshot: &Snapshot, file: usize, mut found: syntax::SpanDiagnostic) -> LinkedDiagnostic {
    if file == 0 {
        return LinkedDiagnostic { found, related: Vec::new() };
    }
    let (place, included) = (FileSpan { file, span: found.span }, &snapshot.analysis.files[file]);
    let name = included.path.as_deref().and_then(|path| path.file_name()).unwrap_or_default().to_string_lossy();
    let line = included.document.rope().byte_to_line(place.span.start) + 1;
    found.message = format!("in {name}, line {line}: {}", found.message);
    found.span = snapshot.visible(place);
    found.fixes.clear();
    LinkedDiagnostic { found, related: vec![(place, "here".to_owned())] }
}

pub(super) fn of_problem(snapshot: &Snapshot, problem: OpenProblem<'_>, witnesses: bool) -> Vec<LinkedDiagnostic> {
    let mut reporter = Diagnoser { snapshot, problem, found: Vec::new() };
    match problem.state {
        WorkState::Failed(_) => {
            let message = answer::absence(problem.state, snapshot.document.language()).unwrap_or_default();
            reporter.add(Severity::Error, "internal", reporter.heading(), &message);
        }
        WorkState::Done(answer) => reporter.answer(answer, witnesses),
        _ => problem
            .best_so_far()
            .filter(|_| witnesses)
            .into_iter()
            .for_each(|it| reporter.witnesses(it, "Best so far: ")),
    }
    reporter.found
}

struct Diagnoser<'a> {
    snapshot: &'a Snapshot,
    problem: OpenProblem<'a>,
    found: Vec<LinkedDiagnostic>,
}

impl Diagnoser<'_> {
    fn add(&mut self, severity: Severity, code: &'static str, place: FileSpan, message: &str) {
        // Other problems may have something to say about the same place.
        let is_shared = self.problem.unit.header.is_some() && !self.problem.owns(place);
        let prefix = if is_shared { format!("In {}: ", syntax::code(&self.problem.unit.name)) } else { String::new() };
        let found =
            syntax::SpanDiagnostic { severity, ..syntax::SpanDiagnostic::note(code, place.span, prefix + message) };
        self.found.push(placed(self.snapshot, place.file, found));
    }

    /// The problem's name, or else its first statement.
    fn heading(&self) -> FileSpan {
        let unit = self.problem.unit;
        let first = || {
            self.snapshot.document.statements_in(unit.span).map(|it| it.span()).find(|it| it.start >= unit.span.start)
        };
        FileSpan { file: 0, span: unit.header.or_else(first).unwrap_or(Span::at(0)) }
    }

    fn home(&self, symbol: Option<&Symbol>) -> FileSpan {
        symbol.and_then(|&symbol| self.problem.unit.symbol_place(symbol)).unwrap_or_else(|| self.heading())
    }

    fn witnesses(&mut self, answer: &Answer, mark: &str) {
        let Some(solution) = answer::solution_of(answer) else { return };
        let printer = Printer::new(&answer.problem.store, self.snapshot.notation).with_limit(LONGEST_FORMULA);
        let condition = answer::condition(solution, &printer, usize::MAX);
        let (classes, definitions) =
            (ClassExpressions::of(&self.snapshot.analysis, answer), DefinitionIndex::of(answer));
        for witness in solution.witnesses.iter().take(MOST_OF_A_KIND) {
            let mut lines = vec![format!("{mark}{}", clip(&printer.equation(witness), LONGEST_NOTE))];
            let class = classes.as_ref().and_then(|classes| classes.of_witness(witness));
            lines.extend(class.map(|class| wording::as_class(&clip(&class, LONGEST_FORMULA))));
            lines.extend(condition.clone().filter(|_| answer::has_choices(answer, solution, &[witness])));
            lines.extend(nearest(&definitions.used([witness.body]), &printer));
            self.add(Severity::Note, "witness", self.home(Some(&witness.predicate)), &lines.join("\n"));
        }
    }

    fn answer(&mut self, answer: &Answer, witnesses: bool) {
        if witnesses {
            self.witnesses(answer, "");
        }
        // One set of predicates says no more than the limit does.
        let obstacles: Vec<(&Obstacle, String)> = match answer.stuck.len() {
            0 | 1 => answer.obstacle.iter().zip(wording::obstacle(answer)).collect(),
            _ => wording::stuck(answer).take(MOST_OF_A_KIND).collect(),
        };
        let printer = Printer::new(&answer.problem.store, self.snapshot.notation).with_limit(LONGEST_FORMULA);
        let room = MOST_OF_A_KIND / obstacles.len().max(1);
        obstacles.into_iter().for_each(|(obstacle, message)| self.obstacle(answer, obstacle, message, &printer, room));
        if let Some(model) = Countermodel::of_equation(answer) {
            let message = countermodel("The equation has no solution.", &model);
            self.add(Severity::Warning, "not-valid", self.home(answer.block.first()), &message);
        }
        if let Some(fault) = &answer.prover_fault {
            self.add(Severity::Warning, "prover", self.heading(), &format!("The external prover failed: {fault}"));
        }
        self.claims(answer);
        self.questions(answer, witnesses);
    }

    fn questions(&mut self, answer: &Answer, with_notes: bool) {
        let all =
            if answer.findings.is_empty() { Vec::new() } else { verdicts::of(self.snapshot, self.problem, answer) };
        for it in all.iter().filter(|it| matches!(it.subject, Topic::Question(_))).take(MOST_OF_A_KIND) {
            let formulas = it.formulas.iter().map(|formula| clip(formula, LONGEST_FORMULA) + "\n");
            let (severity, code, message) = match &it.countermodel {
                Some(model) => (Severity::Warning, "not-valid", countermodel(&it.message, model)),
                None if it.formulas.is_empty() => (Severity::Warning, "limit", it.message.clone()),
                None if with_notes => (Severity::Note, "finding", formulas.collect::<String>() + &it.message),
                None => continue,
            };
            it.places.iter().for_each(|&place| self.add(severity, code, place, &message));
        }
    }

    fn obstacle(&mut self, answer: &Answer, obstacle: &Obstacle, message: String, printer: &Printer<'_>, room: usize) {
        let mut lines = vec![message];
        if !obstacle.resolvents.is_empty() {
            lines.push("The resolvents keep growing:".to_owned());
            lines.extend(obstacle.resolvents.iter().take(3).map(|&it| format!("  {}", printer.formula(it))));
            let definitions = DefinitionIndex::of(answer).invented(obstacle.resolvents.iter().take(3).copied());
            lines.extend(nearest(&definitions, printer));
        }
        let formulas = self.problem.unit.formula_places();
        let mut places: Vec<FileSpan> = obstacle.inputs.iter().filter_map(|&it| formulas.get(it).copied()).collect();
        places.dedup_by_key(|place| self.snapshot.visible(*place));
        if places.is_empty() {
            let stuck = answer.partial.as_ref().map_or(&answer.block, |partial| &partial.remaining);
            places.push(self.home(obstacle.predicates.first().or(stuck.first())));
        }
        let (first, fix) = (self.found.len(), self.raise(obstacle.limit));
        for place in places.into_iter().take(room) {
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
            let Some(model) = Countermodel::of_claim(answer, claim, verdict) else { continue };
            let opening = match claim {
                Claim::Expect(_) => "This is not equivalent to the result.",
                Claim::Witness(_) => "This is not a witness.",
            };
            for place in places {
                self.add(Severity::Error, "refuted", place, &countermodel(opening, &model));
            }
        }
    }
}

/// A line for each of the definitions that use the others, and a count of the rest.
fn nearest(definitions: &[&Definition], printer: &Printer<'_>) -> Vec<String> {
    let shown = definitions.iter().rev().take(MOST_DEFINITIONS).map(|definition| printer.definition(definition));
    let rest = definitions.len().saturating_sub(MOST_DEFINITIONS);
    shown.chain((rest > 0).then(|| format!("and {rest} more, in the full answer"))).collect()
}

fn countermodel(opening: &str, model: &Countermodel) -> String {
    let lines = model.lines();
    let shown = lines.iter().take(MOST_LINES).map(|line| format!("\n  {}", clip(line, LONGEST_FORMULA)));
    let rest = (lines.len() > MOST_LINES).then(|| "\n  …".to_owned());
    std::iter::once(format!("{opening} {}:", model.meaning.trim_end_matches('.'))).chain(shown).chain(rest).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{COLOURS, Fixture, check, lines};

    fn show(fixture: &Fixture) -> String {
        lines(diagnostics(&fixture.snapshot, true).into_iter().map(|LinkedDiagnostic { found, related }| {
            let related: String =
                related.iter().map(|(at, note)| format!("\n  {} {note}", fixture.show(*at))).collect();
            format!(
                "{:?} {} {}\n  {}{related}",
                found.severity,
                found.code,
                fixture.show_span(found.span),
                found.message
            )
        }))
    }

    /// Without the evidence, which depends on the search.
    fn headlines(fixture: &Fixture) -> String {
        let headline = |it: LinkedDiagnostic| {
            format!("{} {}", fixture.show_span(it.found.span), it.found.message.lines().next().unwrap())
        };
        lines(diagnostics(&fixture.snapshot, false).into_iter().map(headline))
    }

    #[test]
    fn a_witness_is_a_note_on_its_predicate() {
        check(
            "eliminate X.\nX(a).\n~X(b).",
            show,
            expect![[r#"
                Note witness 1:X
                  X(u) := u ≃ a
            "#]],
        );
        check(
            "eliminate X.\nproblem one.\nX(a). ~X(c).\nproblem two.\nX(b). ~X(c).",
            show,
            expect![[r#"
                Note witness 1:X
                  In `one`: X(u) := u ≃ a
                Note witness 1:X
                  In `two`: X(u) := u ≃ b
            "#]],
        );
        check(
            "//- main.p\n% wscan: eliminate p.\ncnf(one, axiom, p(a)). cnf(two, axiom, ~p(b)).",
            show,
            expect![[r#"
                Note witness 1:p
                  p(u) := u ≃ a
            "#]],
        );
    }

    #[test]
    fn errors_have_their_places() {
        check(
            "P(a).\nP(a, b).\ninclude \"none.soqe\".",
            show,
            expect![[r#"
            Error arity 2:P
              `P` has arity 2 here, but arity 1 where it is first used
              1:P first use
            Error include 3:"none.soqe"
              cannot include `none.soqe`: there is no such file
        "#]],
        );
        check(
            "include \"part.soqe\".\n//- part.soqe\nP(a).\nQ(b) |.",
            show,
            expect![[r#"
            Error syntax 1:"part.soqe"
              in part.soqe, line 2: expected a formula, found `.`
              part.soqe:2:. here
        "#]],
        );
    }

    #[test]
    fn a_limit_warns_on_the_clauses_that_feed_it() {
        check(
            &format!("{COLOURS}Other(a)."),
            headlines,
            expect![[r#"
                3:~E(u, v) | X(u) | X(v). No result was found within the step limit of 20.
                4:~E(u, v) | ~X(u) | ~X(v). No result was found within the step limit of 20.
            "#]],
        );
    }

    #[test]
    fn a_fixpoint_warns_too() {
        check(
            "eliminate X.\nset step_limit = 50.\nX(a).\n~X(u) | ~B(u, v) | X(v).\n~X(c).",
            headlines,
            expect![[r#"
                4:~X(u) | ~B(u, v) | X(v). No first-order result was found within the step limit of 50, so the result is a fixpoint.
            "#]],
        );
    }

    #[test]
    fn a_refuted_claim_has_its_countermodel() {
        check(
            "eliminate X.\nX | P. ~X.\nexpect P.\nexpect true.\nwitness X := true.",
            show,
            expect![[r#"
                Note witness 1:X
                  X := ⊥
                Error refuted 4:expect true.
                  This is not equivalent to the result. Here the expected formula is true, and the result is false:
                  domain = {#0}
                  P = false
                Error refuted 5:witness X := true.
                  This is not a witness. Here the result is true, but the formulas are false with this witness:
                  domain = {#0}
                  P = true
            "#]],
        );
    }

    #[test]
    fn an_equation_without_a_solution() {
        check(
            "solve X.\nX | P. ~X.",
            headlines,
            expect![[r#"
                1:X The equation has no solution. Here the formulas are false, whatever the unknowns are:
            "#]],
        );
    }

    #[test]
    fn a_failure_is_an_error_and_no_verdict() {
        check(
            "problem p.\neliminate X.\nX(a).",
            |it| show(&Fixture { snapshot: it.in_state(Some(WorkState::Failed("a fault".to_owned()))), cursor: 0 }),
            expect![[r#"
                Error internal 1:p
                  The elimination failed, which is a bug in wscan: a fault
            "#]],
        );
    }

    #[test]
    fn a_warning_shows_the_growing_resolvents() {
        let message = diagnostics(&Fixture::new(COLOURS).snapshot, true).remove(0).found.message;
        assert!(message.lines().skip(2).take(1).any(|resolvent| resolvent.contains("E(")), "{message}");
    }

    #[test]
    fn a_witness_comes_with_its_definitions() {
        let fixture = Fixture::new("eliminate X.\nset step_limit = 50.\nX(a).\n~X(u) | ~B(u, v) | X(v).\n~X(c).");
        let message = diagnostics(&fixture.snapshot, true).remove(0).found.message;
        assert!(message.contains("\nleast ") || message.contains("\ngreatest "), "{message}");
    }

    #[test]
    fn a_flood_is_cut_off() {
        let found = diagnostics(&Fixture::new(&"P |.\n".repeat(MOST_FINDINGS + 7)).snapshot, true);
        assert_eq!(found.len(), MOST_FINDINGS + 1);
        assert_eq!(found[MOST_FINDINGS].found.message, "not shown: 7 further messages");
    }
}
