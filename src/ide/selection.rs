//! Ever larger ranges around a cursor, from its name to its problem.

use crate::syntax::{Document, Span};

/// Clients read the ranges as nested JSON, which they follow only so deep.
const MOST_NODES: usize = 50;

/// Each range holds the one before.
pub fn selections(document: &Document, offset: usize) -> Vec<Span> {
    let mut spans = Vec::new();
    if let Some(statement) = document.statement_at(offset)
        && let Some(node) = statement.node_at(offset)
    {
        spans.extend(Some(node.name_span()).filter(|span| node.kind().is_named() && span.touches(offset)));
        spans.extend(node.ancestors().take(MOST_NODES).map(|node| node.span()));
        spans.push(statement.span());
    }
    spans.extend(Some(document.section_at(offset).1.span()).filter(|span| span.touches(offset)));
    spans.push(Span::new(0, document.rope().len_bytes()));
    spans.dedup();
    spans
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};

    fn show(fixture: &Fixture) -> String {
        let document = &fixture.snapshot.document;
        lines(selections(document, fixture.cursor).into_iter().map(|span| document.text(span)))
    }

    #[test]
    fn from_the_name_outwards() {
        check(
            "problem p. A | ~B($0f(a)). problem q.",
            show,
            expect![[r#"
            f
            f(a)
            B(f(a))
            ~B(f(a))
            A | ~B(f(a))
            A | ~B(f(a)).
            problem p. A | ~B(f(a)).
            problem p. A | ~B(f(a)). problem q.
        "#]],
        );
        check(
            "//- main.p\ncnf(one, axiom, $0p(a) | q).",
            show,
            expect![[r#"
            p
            p(a)
            p(a) | q
            cnf(one, axiom, p(a) | q).
        "#]],
        );
        check(
            "P. /* $0 */ Q.",
            show,
            expect![[r#"
            P. /*  */ Q.
        "#]],
        );
    }
}
