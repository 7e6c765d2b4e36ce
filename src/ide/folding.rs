//! What can be folded away: problems, long statements and runs of comments.

use crate::syntax::{Document, Placed, Span, Token};

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fold {
    /// Lines, from 0. The last is folded too.
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
}

pub fn folds(document: &Document) -> Vec<Fold> {
    let line = |offset| document.rope().byte_to_line(offset);
    let fold = |span: Span, is_comment| Fold { first: line(span.start), last: line(span.end), is_comment };
    let problems = document.sections().filter(|section| section.header().is_some());
    let mut folds: Vec<Fold> = problems.map(|section| fold(section.span(), false)).collect();
    for statement in document.statements() {
        let mut runs: Vec<Fold> = Vec::new();
        for comment in leading_comments(statement).map(|span| fold(span, true)) {
            match runs.last_mut() {
                Some(run) if comment.first <= run.last + 1 => run.last = comment.last,
                // A comment after the last statement, on its line, belongs to that statement.
                _ if statement.start > 0 && comment.last == line(statement.start) => {}
                _ => runs.push(comment),
            }
        }
        folds.extend(runs);
        if statement.root().text().contains(['\n', '\r']) {
            folds.push(fold(statement.span(), false));
        }
    }
    folds.retain(|fold| fold.first < fold.last);
    folds.sort_unstable();
    folds
}

fn leading_comments(statement: Placed<'_>) -> impl Iterator<Item = Span> {
    let comments =
        statement.tokens().take_while(|lexeme| lexeme.token.is_comment() && lexeme.token != Token::Directive);
    comments.map(|lexeme| lexeme.span)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::{Fixture, check, lines};

    fn show(fixture: &Fixture) -> String {
        lines(folds(&fixture.snapshot.document).iter().map(|fold| format!("{fold:?}")))
    }

    #[test]
    fn problems_statements_and_comments() {
        check(
            "% a\n% b\n\nproblem p.\nP |\nQ. % c\n% d\n\n/* e\n*/\nproblem q.",
            show,
            expect![[r#"
            Fold { first: 0, last: 1, is_comment: true }
            Fold { first: 3, last: 5, is_comment: false }
            Fold { first: 4, last: 5, is_comment: false }
            Fold { first: 8, last: 9, is_comment: true }
        "#]],
        );
        check(
            "//- main.p\n% a\n% b\n% wscan: eliminate p.\nfof(one, axiom,\np).",
            show,
            expect![[r#"
            Fold { first: 0, last: 1, is_comment: true }
            Fold { first: 3, last: 4, is_comment: false }
        "#]],
        );
    }
}
