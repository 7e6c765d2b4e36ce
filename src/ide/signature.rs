//! The arguments of the symbol whose brackets the cursor is in.

use super::scope::VisibleNames;
use super::snapshot::Snapshot;
use super::words;
use crate::syntax::{Document, Placed, Span, Token, variable_name};

const MOST_PARAMETERS: usize = 100;

#[derive(Debug)]
pub struct CallSignature {
    pub name: String,
    pub parameters: Vec<String>,
    pub active: usize,
    /// What kind of symbol it is.
    pub kind: &'static str,
}

pub fn signature(snapshot: &Snapshot, offset: usize) -> Option<CallSignature> {
    let statement = unfinished_statement(&snapshot.document, offset)?;
    let scope = VisibleNames::at(snapshot, offset);
    open_brackets(statement, offset).into_iter().rev().find_map(|(name_start, active)| {
        let (_, node) = snapshot.document.name_at(name_start?)?;
        let name = node.name();
        let usage = scope.usage(&name)?;
        // The arguments under the cursor are still being typed, so any other use knows better.
        let others = || scope.occurrences(&name).filter(|other| other.node != node && other.node.arity().is_some());
        let declared = usage.defined.then(|| others().find(|other| other.is_declaration())).flatten();
        let parameters: Vec<String> = match declared {
            Some(head) => head.node.children().map(|parameter| parameter.spelling().to_owned()).collect(),
            None => (0..others().next()?.node.arity()?.min(MOST_PARAMETERS)).map(variable_name).collect(),
        };
        let kind = words::kind(usage, scope.is_eliminated(usage));
        (!parameters.is_empty()).then(|| CallSignature { name: node.spelling().to_owned(), parameters, active, kind })
    })
}

/// The statement that the user is typing: it has begun before the cursor, and its full stop has not come.
pub(super) fn unfinished_statement(document: &Document, offset: usize) -> Option<Placed<'_>> {
    let around = Span::new(document.statement_at(offset)?.start, offset);
    let begun = document.statements_in(around).filter(|it| it.span().start < offset.min(it.span().end)).last()?;
    (offset < begun.span().end || !begun.root().text().ends_with('.')).then_some(begun)
}

/// The brackets that are open at the cursor: where the name before each starts, and the commas in it so far.
pub(super) fn open_brackets(statement: Placed<'_>, offset: usize) -> Vec<(Option<usize>, usize)> {
    let (mut open, mut name) = (Vec::new(), None);
    for lexeme in statement.tokens().take_while(|lexeme| lexeme.span.end <= offset) {
        match (lexeme.token, open.last_mut()) {
            (Token::Open, _) => open.push((name, 0)),
            (Token::Close, _) => drop(open.pop()),
            (Token::Comma, Some((_, commas))) => *commas += 1,
            _ => {}
        }
        name = matches!(lexeme.token, Token::Name | Token::Quoted).then_some(lexeme.span.start);
    }
    open
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check};

    fn show(fixture: &Fixture) -> String {
        let text =
            |it: CallSignature| format!("{} {}({}) at {}", it.kind, it.name, it.parameters.join(", "), it.active);
        signature(&fixture.snapshot, fixture.cursor).map_or("none".to_owned(), text)
    }

    #[test]
    fn the_innermost_open_bracket_counts() {
        check(
            "B(f(a), b).\nB(f($0",
            show,
            expect![[r#"
            function f(u) at 0
        "#]],
        );
        check(
            "B(f(a), b).\nB(f(a), $0\n",
            show,
            expect![[r#"
            predicate B(u, v) at 1
        "#]],
        );
        check(
            "B(a, $0).\nB(a, b).",
            show,
            expect![[r#"
            predicate B(u, v) at 1
        "#]],
        );
        check(
            "//- main.p\ncnf(one, axiom, p(a, b)).\ncnf(two, axiom, p(a, $0",
            show,
            expect![[r#"
            predicate p(u, v) at 1
        "#]],
        );
    }

    #[test]
    fn a_definition_names_its_parameters() {
        check(
            "let D(from, to) := B(from, to).\nD($0).",
            show,
            expect![[r#"
            defined predicate D(from, to) at 0
        "#]],
        );
    }

    #[test]
    fn there_is_none_outside_or_for_a_new_symbol() {
        check(
            "B(a, b)$0.",
            show,
            expect![[r#"
            none
        "#]],
        );
        check(
            "B(a, b). $0",
            show,
            expect![[r#"
            none
        "#]],
        );
        check(
            "B(a, $0",
            show,
            expect![[r#"
            none
        "#]],
        );
    }
}
