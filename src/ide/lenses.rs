//! The line of answers and commands above each problem.

use super::page::clip;
use super::snapshot::{Interim, OpenProblem, Snapshot, WorkState};
use super::{answer, verdicts};
use crate::eliminate::Answer;
use crate::logic::Formula;
use crate::render::{self, DefinitionIndex, Finding, Notation, Printer, wording};
use crate::syntax::Span;

const MOST_WITNESSES: usize = 3;
/// The characters that witnesses and result share, so that their lens stays in sight beside a panel.
const ROOM: usize = 60;
/// Editors put `|` between lenses, which reads as a disjunction. So all formulas share one lens, which ends in words.
const SEPARATOR: &str = "  ·  ";

/// What the user can ask for about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProblemCommand {
    Solve,
    Stop,
    SearchLonger,
    ShowAnswer,
    ShowDerivation,
    ShowWitnesses,
    ExportLatex,
    ExportTptp,
}

#[derive(Debug)]
pub struct Lens<'a> {
    pub span: Span,
    pub title: String,
    pub command: ProblemCommand,
    pub problem: &'a str,
}

pub fn lenses(snapshot: &Snapshot) -> Vec<Lens<'_>> {
    snapshot.problems().flat_map(|problem| of_problem(snapshot, problem)).collect()
}

fn of_problem<'a>(snapshot: &Snapshot, problem: OpenProblem<'a>) -> impl Iterator<Item = Lens<'a>> + use<'a> {
    let (mut titles, notation) = (Vec::new(), snapshot.notation);
    if let Some(answer) = problem.state.answer() {
        titles.extend(verdicts::headline(&verdicts::of(snapshot, problem, answer)));
        titles.push(in_one_line(answer, notation, None));
    }
    titles.extend(problem.interim.map(|interim| match (interim, problem.state) {
        (Interim::Best(answer), _) => format!("Best so far: {}", in_one_line(answer, notation, None)),
        (Interim::Outdated(answer), state) => {
            let why = if matches!(state, WorkState::Error(_)) { "before the error" } else { "before the edit" };
            format!("Outdated: {}", in_one_line(answer, notation, Some(why)))
        }
    }));
    titles.retain(|title| !title.is_empty());
    // Editors draw the lenses of a line by their columns. The answer comes last, so that at no width does it push a
    // command out of sight.
    let start = problem.unit.span.start;
    let answer =
        (!titles.is_empty()).then(|| (line_end(snapshot, start), titles.join(SEPARATOR), ProblemCommand::ShowAnswer));
    let title = move |command| match (command, problem.state.answer()) {
        (ProblemCommand::ShowDerivation, Some(it)) => {
            format!("Derivation ({})", wording::count(it.statistics.steps, "step"))
        }
        (ProblemCommand::ShowWitnesses, _) => "Other witnesses".to_owned(),
        (ProblemCommand::SearchLonger, _) => "Search longer".to_owned(),
        (ProblemCommand::Stop, _) => "Eliminating… Stop".to_owned(),
        _ => "Eliminate".to_owned(),
    };
    let commands = commands(problem).into_iter().map(move |command| (start, title(command), command));
    answer.into_iter().chain(commands).map(move |(offset, title, command)| Lens {
        span: Span::at(offset),
        title,
        command,
        problem: &problem.unit.name,
    })
}

fn line_end(snapshot: &Snapshot, offset: usize) -> usize {
    let rope = snapshot.document.rope();
    let next = rope.line_to_byte(rope.byte_to_line(offset) + 1);
    next - rope.bytes_at(next).reversed().take(next - offset).take_while(|byte| b"\r\n".contains(byte)).count()
}

/// What can be done next, beyond showing the answer.
fn commands(problem: OpenProblem<'_>) -> Vec<ProblemCommand> {
    match problem.state {
        WorkState::Empty | WorkState::Error(_) => Vec::new(),
        WorkState::Done(answer) if wording::only_asks(answer) => Vec::new(),
        WorkState::Idle | WorkState::Failed(_) => vec![ProblemCommand::Solve],
        WorkState::Working => vec![ProblemCommand::Stop],
        WorkState::Done(answer) => {
            let offers = [
                (ProblemCommand::ShowDerivation, wording::passed(answer).is_some()),
                (ProblemCommand::ShowWitnesses, !answer::witnesses_of(answer).is_empty()),
                (ProblemCommand::SearchLonger, answer::can_search_longer(answer)),
            ];
            offers.into_iter().filter_map(|(command, is_offered)| is_offered.then_some(command)).collect()
        }
    }
}

/// The same commands as entries of a menu, for an editor without lenses.
pub fn menu(problem: OpenProblem<'_>) -> impl Iterator<Item = (&'static str, ProblemCommand)> {
    let answer = problem.state.answer().map(|_| ProblemCommand::ShowAnswer);
    commands(problem).into_iter().chain(answer).map(|command| {
        let title = match command {
            ProblemCommand::Solve => "Start the elimination",
            ProblemCommand::Stop => "Stop the elimination",
            ProblemCommand::SearchLonger => "Search longer",
            ProblemCommand::ShowDerivation => "Show the derivation",
            ProblemCommand::ShowWitnesses => "Show other witnesses",
            _ => "Show the answer in full",
        };
        (title, command)
    })
}

/// The first witnesses, the result, and last the check that was passed or else `ending`.
fn in_one_line(answer: &Answer, notation: Notation, ending: Option<&str>) -> String {
    let printer = Printer::new(&answer.problem.store, notation).with_limit(4 * ROOM);
    if wording::only_asks(answer) {
        let findings = Finding::all(answer, &printer).into_iter().take(MOST_WITNESSES);
        let part =
            |it: Finding| Some(format!("{} ({})", verdicts::in_short(&render::found(&it, notation))?, it.noun()));
        return Vec::from_iter(findings.filter_map(part).chain(ending.map(str::to_owned))).join(SEPARATOR);
    }
    let solution = answer::solution_of(answer);
    let witnesses = solution.map_or(&[][..], |solution| &solution.witnesses);
    let shown = &witnesses[..witnesses.len().min(MOST_WITNESSES)];
    let share = ROOM / (shown.len() + 1);
    let mut parts: Vec<String> = shown.iter().map(|equation| clip(&printer.equation(equation), share).into()).collect();
    let room = ROOM - parts.iter().map(|part| part.chars().count()).sum::<usize>();
    parts.extend(
        solution.and_then(|it| answer::condition(it, &printer, usize::MAX)).map(|it| clip(&it, ROOM / 2).into()),
    );
    let change = &answer.change;
    let mut formulas: Vec<Formula> = shown.iter().map(|equation| equation.body).collect();
    parts.push(match answer.result.map(|result| format!("Result: {}", printer.formula(result))) {
        Some(result) if result.chars().count() > room && !answer.frame_conditions.is_empty() => "Result:".to_owned(),
        Some(result) if result.chars().count() > room && change.unchanged > 0 => {
            format!("Result: {} went, {} came, {} unchanged", change.went.len(), change.came.len(), change.unchanged)
        }
        Some(result) => {
            formulas.extend(answer.result);
            clip(&result, room).into()
        }
        None => {
            let within =
                answer.obstacle.as_ref().map(|it| format!(" {}", wording::limit(it.limit))).unwrap_or_default();
            match answer.partial.as_ref().filter(|partial| !partial.eliminated.is_empty()) {
                Some(partial) => {
                    let names = partial.remaining.iter().take(MOST_WITNESSES).map(|&symbol| printer.name(symbol));
                    format!("No result for {}{within}", clip(&wording::list_of(names, partial.remaining.len()), ROOM))
                }
                None => format!("No result{within}"),
            }
        }
    });
    if let Some(result) = parts.last_mut().filter(|_| !answer.frame_conditions.is_empty()) {
        *result += &format!(
            "{} {}",
            if result.ends_with(':') { "" } else { ", that is:" },
            answer.frame_conditions.join(", ")
        );
    }
    let definitions = DefinitionIndex::of(answer).invented(formulas).into_iter();
    parts.extend(answer::where_clause(definitions.map(|definition| printer.definition(definition)), ROOM));
    parts.extend(ending.or(wording::passed(answer).map(wording::check)).map(str::to_owned));
    parts.join(SEPARATOR)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{COLOURS, Fixture, check, lines};

    fn titles(fixture: &Fixture, snapshot: &Snapshot) -> String {
        let line = |lens: &Lens<'_>| {
            format!("{}{} {:?}: {}", fixture.show_span(lens.span), lens.problem, lens.command, lens.title)
        };
        lines(lenses(snapshot).iter().map(line))
    }

    fn show(fixture: &Fixture) -> String {
        titles(fixture, &fixture.snapshot)
    }

    #[test]
    fn each_problem_that_has_a_task_and_no_error_has_lenses() {
        check(
            "% Three.\nproblem one.\neliminate X.\nX(a, b). ~X(c, c) | Q.\nproblem two.\nP.\nproblem three.\neliminate X.\nX(a) |.",
            show,
            expect![[r#"
                2:one ShowAnswer: X(u, v) := u ≃ a ∧ v ≃ b  ·  Result: a ≄ c ∨ b ≄ c ∨ Q  ·  proved as printed
                2:one ShowDerivation: Derivation (1 step)
                2:one ShowWitnesses: Other witnesses
            "#]],
        );
    }

    #[test]
    fn tptp() {
        check(
            "//- main.p\n% A comment.\ncnf(one, axiom, p(a)).\n% wscan: eliminate p.",
            show,
            expect![[r#"
                2:main ShowAnswer: p(u) := ⊤  ·  Result: ⊤  ·  proved as printed
                2:main ShowDerivation: Derivation (1 step)
                2:main ShowWitnesses: Other witnesses
            "#]],
        );
    }

    #[test]
    fn after_a_limit() {
        check(
            COLOURS,
            show,
            expect![[r#"
                1:main ShowAnswer: No result within the step limit of 20
                1:main SearchLonger: Search longer
            "#]],
        );
    }

    #[test]
    fn no_longer_search_is_offered_where_no_limit_was_reached() {
        check(
            "modal []<>p -> <>[]p. modal []p -> [][]p.",
            show,
            expect![[r#"
            1:main ShowAnswer: No result by any of wscan's methods
        "#]],
        );
    }

    #[test]
    fn without_an_answer() {
        check(
            "eliminate X.\nX(a).",
            |it| {
                [None, Some(WorkState::Working), Some(WorkState::Idle)]
                    .map(|state| titles(it, &it.in_state(state)))
                    .concat()
            },
            expect![[r#"
                1:main Stop: Eliminating… Stop
                1:main Solve: Eliminate
            "#]],
        );
    }

    #[test]
    fn the_worst_verdict_comes_first() {
        check(
            "eliminate X.\nX <-> P. X.\nexpect P.\nexpect true.",
            show,
            expect![[r#"
                1:main ShowAnswer: ✗ 1 claim refuted  ·  X := P  ·  Result: P  ·  proved as printed
                1:main ShowDerivation: Derivation (1 step)
                1:main ShowWitnesses: Other witnesses
            "#]],
        );
        check(
            "solve X.\nX <-> P. X.",
            show,
            expect![[r#"
                1:main ShowAnswer: ✗ No solution  ·  X := P  ·  Result: P  ·  proved as printed
                1:main ShowDerivation: Derivation (1 step)
                1:main ShowWitnesses: Other witnesses
            "#]],
        );
    }

    #[test]
    fn questions_show_their_answers_and_no_result() {
        check(
            "problem a. P -> Q. necessary P over Q.\nproblem b. interpolate P -> Q.",
            show,
            expect![[r#"
            1:a ShowAnswer: Q (strongest necessary condition)
            2:b ShowAnswer: ✗ Implication not valid
        "#]],
        );
    }

    #[test]
    fn frame_conditions_stand_for_a_result_that_does_not_fit() {
        let fixture = Fixture::new("modal []p -> [][]p.");
        let mut answer = Answer::clone(fixture.snapshot.states[0].0.answer().unwrap());
        answer.frame_conditions = vec!["transitive".to_owned()];
        let title = in_one_line(&answer, Notation::Soqe, None);
        assert!(title.split(SEPARATOR).any(|part| part == "Result: transitive"), "{title}");
    }

    #[test]
    fn an_answer_that_is_not_final_is_marked() {
        let interim = |fixture: &Fixture| {
            let answer = fixture.snapshot.states[0].0.answer().unwrap();
            let states = [
                (WorkState::Working, Interim::Best(answer.clone())),
                (WorkState::Working, Interim::Outdated(answer.clone())),
                (WorkState::Error(String::new()), Interim::Outdated(answer.clone())),
            ];
            let row =
                |(state, interim)| Snapshot { states: [(state, Some(interim))].into(), ..fixture.snapshot.clone() };
            states.map(|state| titles(fixture, &row(state))).concat()
        };
        check(
            "eliminate X.\nX <-> P. X.",
            interim,
            expect![[r#"
                1:main ShowAnswer: Best so far: X := P  ·  Result: P  ·  proved as printed
                1:main Stop: Eliminating… Stop
                1:main ShowAnswer: Outdated: X := P  ·  Result: P  ·  before the edit
                1:main Stop: Eliminating… Stop
                1:main ShowAnswer: Outdated: X := P  ·  Result: P  ·  before the error
            "#]],
        );
    }

    #[test]
    fn the_answer_stands_to_the_right_of_the_commands() {
        let fixture = Fixture::new("% One.\r\neliminate X.\r\nX(a).\r\n");
        let found = lenses(&fixture.snapshot).into_iter().map(|lens| (lens.command, lens.span.start));
        let expected =
            [(ProblemCommand::ShowAnswer, 20), (ProblemCommand::ShowDerivation, 8), (ProblemCommand::ShowWitnesses, 8)];
        assert_eq!(Vec::from_iter(found), expected);
    }

    #[test]
    fn an_invented_name_comes_with_its_definition() {
        let fixture = Fixture::new("eliminate X. set step_limit = 200. X(a). X(u) & E(u, v) -> X(v). ~X(b).");
        let title = lenses(&fixture.snapshot).remove(0).title;
        assert!(title.starts_with("X(u) := ") && title.contains(" D1(u) := ") && title.contains("where "), "{title}");
    }

    #[test]
    fn a_long_result_gets_the_room_that_is_left() {
        let fixture = Fixture::new(&format!("eliminate X.\nX(a). ~X(u) | B({}u).", "u, ".repeat(500)));
        let title = lenses(&fixture.snapshot).remove(0).title;
        let lengths: Vec<usize> = title.split(SEPARATOR).map(|part| part.chars().count()).collect();
        assert_eq!(lengths[0] + lengths[1], ROOM, "{title}");
    }
}
