//! A literal of an eliminated predicate, as the designated literal of a pointed clause.

use super::snapshot::OpenProblem;
use crate::eliminate::{Answer, Trace};
use crate::render::RuleWords;
use crate::syntax::{Kind, Placed, StatementKind, SyntaxNode};

/// A longer derivation, or one in a larger store, takes too long to lay out for a hover.
const MOST_STEPS: usize = 1000;
const MOST_BYTES: usize = 1 << 20;
const MOST_EVENTS: usize = 5;

/// Whether the pointed clause is one-sided, and what became of it, as plain sentences.
pub fn remarks(problem: Option<OpenProblem<'_>>, statement: Placed<'_>, atom: SyntaxNode<'_>) -> Vec<String> {
    if atom.kind() != Kind::Atom || statement.kind() != StatementKind::Formula || statement.has_errors() {
        return Vec::new();
    }
    let is_clause = is_clause(statement);
    let sidedness = is_clause.then(|| sidedness(statement, atom).to_owned());
    let history = problem.and_then(|problem| {
        let is_here = |place: &crate::problem::FileSpan| place.file == 0 && place.span.touches(atom.span().start);
        let input = problem.unit.formula_places().iter().position(is_here)?;
        history(problem.state.answer()?, input, if is_clause { "clause" } else { "formula" })
    });
    sidedness.into_iter().chain(history).collect()
}

/// Whether the formula is a disjunction of literals, however it is written.
fn is_clause(statement: Placed<'_>) -> bool {
    statement.nodes().all(|node| match node.kind() {
        Kind::Or | Kind::Implies | Kind::ImpliedBy | Kind::Nand | Kind::Forall => !node.is_negative(),
        Kind::And | Kind::Nor | Kind::Exists => !node.is_positive(),
        Kind::Iff | Kind::Xor | Kind::PredicateBinder => false,
        _ => true,
    })
}

fn sidedness(statement: Placed<'_>, atom: SyntaxNode<'_>) -> &'static str {
    let is_opposite = |other: SyntaxNode<'_>| {
        other.kind() == Kind::Atom && other.name() == atom.name() && other.is_positive() != atom.is_positive()
    };
    if statement.nodes().any(is_opposite) {
        "With this literal designated, the pointed clause is not one-sided: the predicate occurs in it with both signs."
    } else {
        "With this literal designated, the pointed clause is one-sided."
    }
}

fn history(answer: &Answer, input: usize, noun: &str) -> Option<String> {
    if answer.result.is_none() || answer.statistics.steps > MOST_STEPS || answer.problem.store.bytes() > MOST_BYTES {
        return None;
    }
    let mut events = events(&answer.trace(), input);
    if events.len() > MOST_EVENTS {
        events.splice(MOST_EVENTS - 2..events.len() - 1, ["…".to_owned()]);
    }
    Some(match events[..] {
        [] => format!("No step of the derivation uses this {noun}."),
        _ => format!("In the derivation, this {noun} is {}.", events.join("; ")),
    })
}

/// The steps that use or remove the input, or a normal form of it.
fn events(trace: &Trace, input: usize) -> Vec<String> {
    let entries = trace.initial.iter().chain(trace.steps.iter().flat_map(|step| &step.added));
    let numbers: Vec<usize> = entries.filter(|entry| entry.input == Some(input)).map(|entry| entry.number).collect();
    let mut events = Vec::new();
    for (position, step) in trace.steps.iter().enumerate() {
        let role = if step.added.iter().any(|entry| entry.input == Some(input)) {
            "rewritten by"
        } else if step.removed.iter().any(|number| numbers.contains(number)) {
            "removed by"
        } else if step.premises.iter().any(|premise| numbers.contains(&premise.number)) {
            "a premise of"
        } else {
            continue;
        };
        events.push(format!("{role} step {} ({})", position + 1, RuleWords::of(step.rule).title));
    }
    events
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};

    fn show(fixture: &Fixture) -> String {
        let (statement, atom) = fixture.snapshot.document.name_at(fixture.cursor).unwrap();
        lines(remarks(fixture.snapshot.problem(0), statement, atom))
    }

    fn first_line(fixture: &Fixture) -> String {
        show(fixture).lines().next().unwrap().to_owned()
    }

    #[test]
    fn a_pointed_clause_is_one_sided_unless_it_has_both_signs() {
        check(
            "eliminate X.\nA(u) & $0X(u) & X(f(u)) -> B(u).",
            first_line,
            expect![[r#"
            With this literal designated, the pointed clause is one-sided.
        "#]],
        );
        check(
            "eliminate X.\n$0X(u) -> X(f(u)).",
            first_line,
            expect![[r#"
            With this literal designated, the pointed clause is not one-sided: the predicate occurs in it with both signs.
        "#]],
        );
    }

    #[test]
    fn it_tells_what_became_of_the_clause() {
        check(
            "eliminate X.\n$0X(a).",
            show,
            expect![[r#"
                With this literal designated, the pointed clause is one-sided.
                In the derivation, this clause is removed by step 1 (Extended purity deletion).
            "#]],
        );
        check(
            "eliminate X.\n$0X(u) <-> A(u).",
            show,
            expect![[r#"
                In the derivation, this formula is removed by step 1 (Definition).
            "#]],
        );
    }
}
