//! Semantic tokens: what each name is, which a grammar alone cannot tell.

use rustc_hash::FxHashMap;

use super::scope::{Occurrence, VisibleNames};
use super::snapshot::Snapshot;
use crate::syntax::{Kind, Placed, Span, StatementKind, SyntaxNode};

/// Up to this many bytes, names are looked up one by one. For more it pays to list all symbols first.
const SHORT_RANGE: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Variable,
    Constant,
    Function,
    Predicate,
    /// Named by `eliminate` or `solve`, left out of `keep`, or bound.
    Eliminated,
    Problem,
    Label,
}

#[derive(Debug)]
pub struct ColouredName {
    pub span: Span,
    pub role: NameKind,
    pub is_declaration: bool,
}

/// The tokens of the statements that meet `range`, in order.
pub fn tokens(snapshot: &Snapshot, range: Span) -> Vec<ColouredName> {
    let mut tokens = Vec::new();
    let mut statements = snapshot.document.statements_in(range).peekable();
    for (index, section) in snapshot.document.sections().enumerate() {
        let end = section.span().end;
        if statements.peek().is_none_or(|next| next.span().start >= end) {
            continue;
        }
        let scope = VisibleNames::of(snapshot, index, section);
        let is_long = end.min(range.end) - statements.peek().map_or(0, |next| next.start) > SHORT_RANGE;
        let symbols = if is_long { scope.symbols() } else { FxHashMap::default() };
        let is_eliminated = |name: &str| {
            symbols.get(name).copied().or_else(|| scope.usage(name)).is_some_and(|usage| scope.is_eliminated(usage))
        };
        while let Some(statement) = statements.next_if(|next| next.span().start < end) {
            tokens.extend(statement.nodes().filter_map(|node| {
                let is_declaration = Occurrence { file: 0, statement, node }.is_declaration();
                Some(ColouredName {
                    span: node.name_span(),
                    role: role(&scope, statement, node, is_eliminated)?,
                    is_declaration,
                })
            }));
        }
    }
    tokens
}

fn role(
    scope: &VisibleNames<'_>,
    statement: Placed<'_>,
    node: SyntaxNode<'_>,
    is_eliminated: impl Fn(&str) -> bool,
) -> Option<NameKind> {
    Some(match node.kind() {
        Kind::Variable | Kind::Binder | Kind::Nominal => NameKind::Variable,
        Kind::Letter if scope.is_nominal(&node.name()) => NameKind::Variable,
        Kind::TypedFunction if node.arity() == Some(0) => NameKind::Constant,
        Kind::Function | Kind::Distinct if node.children().next().is_none() => NameKind::Constant,
        Kind::Function | Kind::TypedFunction => NameKind::Function,
        Kind::PredicateBinder | Kind::Letter => NameKind::Eliminated,
        Kind::Defined if statement.kind() == StatementKind::Witness => NameKind::Eliminated,
        Kind::Atom | Kind::Declared | Kind::Varied | Kind::Defined | Kind::TypedPredicate => {
            if node.binder().is_some() || is_eliminated(&node.name()) {
                NameKind::Eliminated
            } else {
                NameKind::Predicate
            }
        }
        Kind::Label if statement.kind() == StatementKind::Problem => NameKind::Problem,
        Kind::Label => NameKind::Label,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check};

    fn show(fixture: &Fixture) -> String {
        let document = &fixture.snapshot.document;
        let mark = |it: &ColouredName| {
            format!("{}:{:?}{}", document.text(it.span), it.role, if it.is_declaration { "*" } else { "" })
        };
        tokens(&fixture.snapshot, Span::new(fixture.cursor, usize::MAX)).iter().map(mark).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn each_name_has_its_role() {
        check(
            "problem p. eliminate X. step: X(f(u)) | B(a). problem q. X(zero).",
            show,
            expect![[r#"
            p:Problem* X:Eliminated* step:Label* X:Eliminated f:Function u:Variable B:Predicate a:Constant q:Problem* X:Predicate zero:Constant
        "#]],
        );
        check(
            "keep B. B | X. exists Y: Y.",
            show,
            expect![[r#"
            B:Predicate B:Predicate X:Eliminated Y:Eliminated* Y:Eliminated
        "#]],
        );
        check(
            "//- main.p\n% wscan: eliminate p.\nfof(one, axiom, ![U]: (p(U) | q(\"d\"))).",
            show,
            expect![[r#"
            p:Eliminated* one:Label* U:Variable* p:Eliminated U:Variable q:Predicate "d":Constant
        "#]],
        );
    }

    #[test]
    fn an_included_file_can_eliminate() {
        check(
            "include \"part.soqe\". X | Y.\n//- part.soqe\neliminate X.",
            show,
            expect![[r#"
            X:Eliminated Y:Predicate
        "#]],
        );
    }

    #[test]
    fn a_range_starts_with_its_statement() {
        check(
            "problem p. P. problem q. eliminate X. X(a). ~X($0b).",
            show,
            expect![[r#"
            X:Eliminated b:Constant
        "#]],
        );
    }

    #[test]
    fn a_long_range_gives_the_same_tokens() {
        let fixture = Fixture::new(&format!("eliminate X.{}", " X | B.".repeat(SHORT_RANGE)));
        assert_eq!(show(&fixture), format!("X:Eliminated*{}", " X:Eliminated B:Predicate".repeat(SHORT_RANGE)));
    }
}
