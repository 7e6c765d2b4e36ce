//! Inlay hints: the arity of each listed predicate, and the verdict on each claim.

use rustc_hash::FxHashMap;

use super::scope::VisibleNames;
use super::snapshot::{OpenProblem, Snapshot};
use super::verdicts::{self, Judged};
use crate::syntax::{Kind, Span, StatementKind};

const MOST_ARITIES: usize = 500;

#[derive(Debug)]
pub struct Hint {
    pub offset: usize,
    pub label: String,
    /// It stands apart from the text before it.
    pub is_padded: bool,
}

pub fn hints(snapshot: &Snapshot, range: Span) -> Vec<Hint> {
    let mut hints = arities(snapshot, range);
    let in_range =
        |problem: &OpenProblem<'_>| problem.unit.span.start <= range.end && range.start <= problem.unit.span.end;
    for problem in snapshot.problems().filter(in_range) {
        let verdicts = verdicts(snapshot, problem).into_iter().filter(|&(offset, _)| range.touches(offset));
        hints.extend(verdicts.map(|(offset, label)| Hint { offset, label, is_padded: true }));
    }
    hints.sort_by_key(|hint| hint.offset);
    hints
}

fn arities(snapshot: &Snapshot, range: Span) -> Vec<Hint> {
    let is_list = |kind| matches!(kind, StatementKind::Eliminate | StatementKind::Solve | StatementKind::Keep);
    let lists = snapshot.document.statements_in(range).filter(|statement| is_list(statement.kind()));
    let names = lists.flat_map(|list| list.root().children());
    let bare = names.filter(|it| it.kind() == Kind::Declared && it.arity().is_none() && range.touches(it.span().end));
    let mut scopes = FxHashMap::default();
    let hint = |node: crate::syntax::SyntaxNode<'_>| {
        let root = node.parent()?.span().start;
        let scope = scopes.entry(root).or_insert_with(|| VisibleNames::at(snapshot, root));
        let label = format!("/{}", scope.usage(&node.name())?.arity?);
        Some(Hint { offset: node.span().end, label, is_padded: false })
    };
    bare.take(MOST_ARITIES).filter_map(hint).collect()
}

fn verdicts(snapshot: &Snapshot, problem: OpenProblem<'_>) -> Vec<(usize, String)> {
    let Some(answer) = problem.state.answer() else { return Vec::new() };
    let hints = |judged: Judged| {
        let own = judged.places.into_iter().filter(|&place| problem.owns(place));
        Vec::from_iter(own.map(|place| (place.span.end, judged.hint.clone())))
    };
    verdicts::of(snapshot, problem, answer).into_iter().flat_map(hints).collect()
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check};

    fn show(fixture: &Fixture) -> String {
        let edit =
            |hint: Hint| crate::syntax::Edit { span: Span::at(hint.offset), text: format!("«{}»", hint.label) };
        fixture
            .edited(0, hints(&fixture.snapshot, Span::new(fixture.cursor, usize::MAX)).into_iter().map(edit).collect())
    }

    #[test]
    fn arities_and_verdicts() {
        check(
            "eliminate X, Y/2.\nX(a). ~X(b). Y(a, a).\nexpect a != b.\nexpect false.",
            show,
            expect![[r#"
                eliminate X«/1», Y/2.
                X(a). ~X(b). Y(a, a).
                expect a != b.«✓ proved»
                expect false.«✗ refuted»
            "#]],
        );
        check(
            "solve X.\nX <-> P.",
            show,
            expect![[r#"
                solve X«/0».«valid: the witness solves the equation»
                X <-> P.
            "#]],
        );
        check(
            "//- main.p\n% wscan: keep q.\nfof(one, axiom, p | q(a)).",
            show,
            expect![[r#"
            % wscan: keep q«/1».
            fof(one, axiom, p | q(a)).
        "#]],
        );
    }

    #[test]
    fn only_in_the_range() {
        check(
            "problem p.\neliminate X.\nX(a). expect true.\nproblem q.$0\neliminate X.\nX(a, a).",
            show,
            expect![[r#"
                problem p.
                eliminate X.
                X(a). expect true.
                problem q.
                eliminate X«/2».
                X(a, a).
            "#]],
        );
    }
}
