//! A statement at its place in a document.

use std::sync::Arc;

use super::lexer::{Mode, Scanner};
use super::{Lexeme, Span, SpanDiagnostic, Statement, StatementKind, SyntaxNode};

/// A statement whose text starts at `start`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placed<'a> {
    pub statement: &'a Arc<Statement>,
    pub start: usize,
}

impl<'a> Placed<'a> {
    pub fn kind(self) -> StatementKind {
        self.statement.kind
    }

    /// From the first token through the full stop.
    pub fn span(self) -> Span {
        self.root().span()
    }

    /// [`Self::span`] with the comments and white space before it.
    pub fn extent(self) -> Span {
        Span::new(self.start, self.start + self.statement.text.len())
    }

    /// The text of a range within [`Self::extent`].
    pub fn text(self, span: Span) -> &'a str {
        &self.statement.text[span.start - self.start..span.end - self.start]
    }

    /// Whether it is written in TPTP, which a statement in a `% wscan:` comment is not.
    pub fn is_tptp(self) -> bool {
        self.statement.modes[1] == Mode::Tptp
    }

    /// Whether it is a `thf` statement of TPTP.
    pub fn is_thf(self) -> bool {
        self.is_tptp() && self.root().text().starts_with("thf")
    }

    pub fn root(self) -> SyntaxNode<'a> {
        SyntaxNode::root(self.statement, self.start)
    }

    /// Every node, in preorder.
    pub fn nodes(self) -> impl Iterator<Item = SyntaxNode<'a>> {
        self.root().descendants()
    }

    /// The label of a formula, or the name of a problem.
    pub fn label(self) -> Option<SyntaxNode<'a>> {
        self.root().children().next().filter(|node| node.kind() == super::Kind::Label)
    }

    /// The formula of a statement that has exactly one.
    pub fn formula(self) -> Option<SyntaxNode<'a>> {
        self.root().children().find(|node| node.kind().is_formula())
    }

    /// The innermost node that a cursor at `offset` touches; a name wins over a neighbour.
    pub fn node_at(self, offset: usize) -> Option<SyntaxNode<'a>> {
        let mut node = Some(self.root()).filter(|root| root.span().touches(offset))?;
        while let Some(child) = node
            .children()
            .take_while(|child| child.span().start <= offset)
            .filter(|child| child.span().touches(offset))
            .max_by_key(|child| child.kind().is_named())
        {
            node = child;
        }
        Some(node)
    }

    /// The tokens and comments of [`Self::extent`], lexed anew.
    pub fn tokens(self) -> impl Iterator<Item = Lexeme> + 'a {
        Scanner::new(&self.statement.text, self.statement.modes[0])
            .map(move |lexeme| Lexeme { span: lexeme.span.shifted(self.start), ..lexeme })
    }

    /// About how much memory it takes in a document.
    pub fn bytes(self) -> usize {
        let Statement { text, nodes, diagnostics, .. } = &**self.statement;
        2 * (size_of::<Statement>() + text.len()) + size_of_val(&**nodes) + 2 * size_of_val(&**diagnostics)
    }

    pub fn has_errors(self) -> bool {
        self.statement.has_errors()
    }

    pub fn diagnostics(self) -> impl Iterator<Item = SpanDiagnostic> + 'a {
        self.statement.diagnostics.iter().map(move |diagnostic| diagnostic.clone().shifted(self.start))
    }
}
