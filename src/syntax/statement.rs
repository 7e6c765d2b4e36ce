//! One statement, and a statement at its place in a document.

use std::sync::Arc;

use super::lexer::{Mode, Scanner};
use super::tree::Raw;
use super::{Diagnostic, Lexeme, Node, Span};

/// The children of the statement's root node are given for each kind. After a syntax error some may be absent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StatementKind {
    /// The comments and white space after the last statement.
    Blank,
    /// A `Label` perhaps, and a formula.
    Formula,
    /// Likewise: a TPTP conjecture or question.
    Conjecture,
    /// A `Label`, the problem's name.
    Problem,
    /// `Declared` names, and ground `Atom`s.
    Eliminate,
    /// `Declared` names.
    Keep,
    /// Likewise.
    Solve,
    /// A formula.
    Assume,
    /// A formula.
    Expect,
    /// `Equation`s.
    Witness,
    /// Likewise.
    Let,
    /// Likewise.
    Least,
    /// Likewise.
    Greatest,
    /// A modal formula.
    Modal,
    /// `Nominal`s.
    Nominal,
    /// `Declared` names, with `Priority` between and `Maximised` before some. Then `Varied` ones.
    Circumscribe,
    /// Constants.
    Distinct,
    /// A formula, then the `Declared` names after `over`.
    Sufficient,
    /// Likewise.
    Necessary,
    /// A formula.
    Interpolate,
    /// A `Label`, and a `TypedPredicate` or `TypedFunction`.
    Type,
    /// A `Path`, and in TPTP a `Label` for each selected formula.
    Include,
    /// A `Setting` and a `Value`.
    Set,
    /// Text that is no statement of the language.
    Unreadable,
}

/// The words that start a .soqe statement.
pub const KEYWORDS: [(&str, StatementKind); 19] = [
    ("problem", StatementKind::Problem),
    ("eliminate", StatementKind::Eliminate),
    ("keep", StatementKind::Keep),
    ("solve", StatementKind::Solve),
    ("assume", StatementKind::Assume),
    ("expect", StatementKind::Expect),
    ("witness", StatementKind::Witness),
    ("let", StatementKind::Let),
    ("least", StatementKind::Least),
    ("greatest", StatementKind::Greatest),
    ("modal", StatementKind::Modal),
    ("circumscribe", StatementKind::Circumscribe),
    ("include", StatementKind::Include),
    ("set", StatementKind::Set),
    ("nominal", StatementKind::Nominal),
    ("distinct", StatementKind::Distinct),
    ("sufficient", StatementKind::Sufficient),
    ("necessary", StatementKind::Necessary),
    ("interpolate", StatementKind::Interpolate),
];

impl StatementKind {
    pub(super) fn of_keyword(word: &str) -> Option<StatementKind> {
        KEYWORDS.iter().find(|entry| entry.0 == word).map(|entry| entry.1)
    }

    pub fn keyword(self) -> Option<&'static str> {
        KEYWORDS.iter().find(|entry| entry.1 == self).map(|entry| entry.0)
    }

    /// Whether its word is a keyword only where no formula could go on from it, and so is free to be a name.
    pub(super) fn is_soft(self) -> bool {
        matches!(self, StatementKind::Nominal | StatementKind::Distinct) || self.is_question()
    }

    /// `sufficient`, `necessary` or `interpolate`.
    pub fn is_question(self) -> bool {
        matches!(self, StatementKind::Sufficient | StatementKind::Necessary | StatementKind::Interpolate)
    }

    /// `let`, `least` or `greatest`.
    pub fn is_definition(self) -> bool {
        matches!(self, StatementKind::Let | StatementKind::Least | StatementKind::Greatest)
    }
}

/// A statement with the comments and white space before it. It does not know its place; see [`Placed`].
#[derive(Debug, PartialEq, Eq)]
pub struct Statement {
    pub(super) kind: StatementKind,
    pub(super) text: Box<str>,
    /// In preorder, the root first.
    pub(super) nodes: Box<[Raw]>,
    pub(super) diagnostics: Box<[Diagnostic]>,
    /// The state of the lexer before the text and after it.
    pub(super) modes: [Mode; 2],
}

impl Statement {
    pub(super) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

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

    pub fn root(self) -> Node<'a> {
        Node::root(self.statement, self.start)
    }

    /// Every node, in preorder.
    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        self.root().descendants()
    }

    /// The label of a formula, or the name of a problem.
    pub fn label(self) -> Option<Node<'a>> {
        self.root().children().next().filter(|node| node.kind() == super::Kind::Label)
    }

    /// The formula of a statement that has exactly one.
    pub fn formula(self) -> Option<Node<'a>> {
        self.root().children().find(|node| node.kind().is_formula())
    }

    /// The innermost node that a cursor at `offset` touches; a name wins over a neighbour.
    pub fn node_at(self, offset: usize) -> Option<Node<'a>> {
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

    pub fn diagnostics(self) -> impl Iterator<Item = Diagnostic> + 'a {
        self.statement.diagnostics.iter().map(move |diagnostic| diagnostic.clone().shifted(self.start))
    }
}
