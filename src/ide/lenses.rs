//! The line of answers and commands above each problem.

use super::page::clip;
use super::{Problem, Snapshot, State, answer};
use crate::eliminate::Answer;
use crate::render::{Notation, Printer, wording};
use crate::syntax::Span;

const MOST_WITNESSES: usize = 3;
/// The characters that witnesses and result share, so that the lenses after them stay in sight beside a panel.
const ROOM: usize = 72;

/// What the user can ask for about a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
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
    pub command: Command,
    pub problem: &'a str,
}

pub fn lenses(snapshot: &Snapshot) -> Vec<Lens<'_>> {
    snapshot.problems().flat_map(of_problem).collect()
}

fn of_problem(problem: Problem<'_>) -> impl Iterator<Item = Lens<'_>> {
    let titles = match problem.state {
        State::Empty | State::Error(_) => Vec::new(),
        State::Idle | State::Failed(_) => vec![("Eliminate".to_owned(), Command::Solve)],
        State::Working => vec![("Eliminating… Stop".to_owned(), Command::Stop)],
        State::Done(answer) => of_answer(answer),
    };
    titles.into_iter().map(move |(title, command)| Lens {
        span: Span::at(problem.unit.span.start),
        title,
        command,
        problem: &problem.unit.name,
    })
}

fn of_answer(answer: &Answer) -> Vec<(String, Command)> {
    let printer = Printer::new(&answer.problem.store, Notation::Soqe).with_limit(4 * ROOM);
    let witnesses = answer::witnesses_of(answer);
    let shown = &witnesses[..witnesses.len().min(MOST_WITNESSES)];
    let (mut titles, mut room) = (Vec::new(), ROOM);
    for equation in shown {
        let title = match equation.variables.len() {
            0 | 1 => format!("{} := {}", printer.symbol(equation.predicate), printer.witness(equation).formula),
            _ => printer.equation(equation),
        };
        let title = clip(&title, ROOM / (shown.len() + 1)).into_owned();
        room -= title.chars().count();
        titles.push((title, Command::ShowAnswer));
    }
    if let Some(result) = answer.result {
        let steps = wording::count(answer.statistics.steps, "step");
        titles.push((clip(&format!("Result: {}", printer.formula(result)), room).into(), Command::ShowAnswer));
        titles.push((format!("Derivation ({steps})"), Command::ShowDerivation));
    } else {
        let within = answer.obstacle.as_ref().map(|it| format!(" {}", wording::limit(it.limit))).unwrap_or_default();
        titles.push((format!("No result{within}"), Command::ShowAnswer));
    }
    titles.extend((!witnesses.is_empty()).then(|| ("Other witnesses".to_owned(), Command::ShowWitnesses)));
    titles.extend(answer::can_search_longer(answer).then(|| ("Search longer".to_owned(), Command::SearchLonger)));
    titles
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
                2:one ShowAnswer: X(u, v) := u = a & v = b
                2:one ShowAnswer: Result: a != c | b != c | Q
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
                2:main ShowAnswer: p := true
                2:main ShowAnswer: Result: true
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
            |it| [None, Some(State::Working), Some(State::Idle)].map(|state| titles(it, &it.in_state(state))).concat(),
            expect![[r#"
                1:main Stop: Eliminating… Stop
                1:main Solve: Eliminate
            "#]],
        );
    }

    #[test]
    fn a_long_result_gets_the_room_that_is_left() {
        let fixture = Fixture::new(&format!("eliminate X.\nX(a). ~X(u) | B({}u).", "u, ".repeat(500)));
        let lenses = lenses(&fixture.snapshot);
        assert_eq!((&*lenses[0].title, lenses[1].title.chars().count()), ("X := u = a", ROOM - 10));
    }
}
