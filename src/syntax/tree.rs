//! The tree of one statement, stored flat in preorder.

use std::borrow::Cow;

use super::lexer::Mode;
use super::{Kind, Span, SpanDiagnostic, StatementKind, is_numeral, names};

pub(super) const NONE: u32 = u32::MAX;
pub(super) const POSITIVE: u8 = 1;
pub(super) const NEGATIVE: u8 = 2;
/// The name is spelled exactly as it reads.
pub(super) const VERBATIM: u8 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Raw {
    pub kind: Kind,
    pub flags: u8,
    pub name_length: u16,
    pub start: u32,
    pub end: u32,
    /// The nodes of the subtree, this one included.
    pub size: u32,
    pub parent: u32,
    /// The node that introduces this local name.
    pub binder: u32,
}

impl Raw {
    pub fn name_span(&self) -> Span {
        Span::new(self.start as usize, self.start as usize + usize::from(self.name_length))
    }

    #[inline]
    pub fn name<'a>(&self, text: &'a str) -> Cow<'a, str> {
        let spelling = &text[self.name_span().range()];
        if self.flags & VERBATIM != 0 { Cow::Borrowed(spelling) } else { names::read(spelling, self.kind) }
    }
}

/// Reorders a tree from postorder, in which a parser finishes nodes, and links each node to its parent.
pub(super) fn to_preorder(postorder: &[Raw], ancestors: &mut Vec<(u32, u32)>) -> Box<[Raw]> {
    let mut preorder: Box<[Raw]> = postorder.into();
    ancestors.clear();
    for (index, node) in postorder.iter().enumerate().rev() {
        while ancestors.pop_if(|&mut (first, _)| first > index as u32).is_some() {}
        // Before a node come, in preorder, its ancestors and whatever was finished before it began.
        let first = index as u32 + 1 - node.size;
        let place = first + ancestors.len() as u32;
        preorder[place as usize] = Raw { parent: ancestors.last().map_or(NONE, |parent| parent.1), ..*node };
        ancestors.push((first, place));
    }
    preorder
}

/// A statement with the comments and white space before it. It does not know its place; see [`super::Placed`].
#[derive(Debug, PartialEq, Eq)]
pub struct Statement {
    pub(super) kind: StatementKind,
    pub(super) text: Box<str>,
    /// In preorder, the root first.
    pub(super) nodes: Box<[Raw]>,
    pub(super) diagnostics: Box<[SpanDiagnostic]>,
    /// The state of the lexer before the text and after it.
    pub(super) modes: [Mode; 2],
}

impl Statement {
    pub(super) fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(SpanDiagnostic::is_error)
    }
}

/// A node of a placed statement.
#[derive(Clone, Copy)]
pub struct SyntaxNode<'a> {
    statement: &'a Statement,
    base: u32,
    index: u32,
}

impl PartialEq for SyntaxNode<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.statement, other.statement) && self.index == other.index
    }
}

impl std::fmt::Debug for SyntaxNode<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}", self.kind())?;
        if self.kind().is_named() {
            write!(f, ":{}", self.name())?;
        }
        if self.raw().size > 1 { f.debug_list().entries(self.children()).finish() } else { Ok(()) }
    }
}

impl<'a> SyntaxNode<'a> {
    pub(super) fn root(statement: &'a Statement, start: usize) -> SyntaxNode<'a> {
        SyntaxNode { statement, base: start as u32, index: 0 }
    }

    #[inline]
    fn raw(self) -> &'a Raw {
        &self.statement.nodes[self.index as usize]
    }

    fn link(self, index: u32) -> Option<SyntaxNode<'a>> {
        (index != NONE).then_some(SyntaxNode { index, ..self })
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.raw().kind
    }

    /// The position among the statement's nodes, in preorder.
    pub fn index(self) -> usize {
        self.index as usize
    }

    pub fn span(self) -> Span {
        Span::new((self.base + self.raw().start) as usize, (self.base + self.raw().end) as usize)
    }

    pub fn text(self) -> &'a str {
        &self.statement.text[self.raw().start as usize..self.raw().end as usize]
    }

    /// The name without its quotes and escapes; empty unless [`Kind::is_named`].
    #[inline]
    pub fn name(self) -> Cow<'a, str> {
        self.raw().name(&self.statement.text)
    }

    /// The name as it is written.
    pub fn spelling(self) -> &'a str {
        &self.statement.text[self.raw().name_span().range()]
    }

    pub fn name_span(self) -> Span {
        self.raw().name_span().shifted(self.base as usize)
    }

    pub fn parent(self) -> Option<SyntaxNode<'a>> {
        self.link(self.raw().parent)
    }

    /// This node, its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = SyntaxNode<'a>> {
        std::iter::successors(Some(self), |node| node.parent())
    }

    #[inline]
    pub fn children(self) -> impl Iterator<Item = SyntaxNode<'a>> + Clone {
        let (mut next, end) = (self.index + 1, self.index + self.raw().size);
        std::iter::from_fn(move || {
            let child = (next < end).then_some(SyntaxNode { index: next, ..self })?;
            next += child.raw().size;
            Some(child)
        })
    }

    /// Whether a child is of this kind.
    pub fn has(self, kind: Kind) -> bool {
        self.children().any(|child| child.kind() == kind)
    }

    /// This node and all below it, in preorder.
    pub fn descendants(self) -> impl ExactSizeIterator<Item = SyntaxNode<'a>> + Clone {
        (self.index..self.index + self.raw().size).map(move |index| SyntaxNode { index, ..self })
    }

    /// The number of arguments or parameters written here; for `Declared`, the stated arity if there is one.
    pub fn arity(self) -> Option<usize> {
        match self.kind() {
            Kind::Atom | Kind::Function | Kind::Distinct | Kind::Defined => Some(self.children().count()),
            Kind::Letter => Some(1),
            Kind::TypedPredicate | Kind::TypedFunction | Kind::PredicateBinder => {
                self.children().count().checked_sub(1)
            }
            Kind::Declared | Kind::Varied => self.children().next()?.name().parse().ok(),
            _ => None,
        }
    }

    /// For a name local to the statement, the node that introduces it: its binder, or the first occurrence of a
    /// free variable or a modal letter. That node is its own binder.
    #[inline]
    pub fn binder(self) -> Option<SyntaxNode<'a>> {
        self.link(self.raw().binder)
    }

    /// Whether this names a predicate or function of the problem, as opposed to something local.
    #[inline]
    pub fn is_symbol(self) -> bool {
        use Kind::*;
        matches!(self.kind(), Atom | Function | Distinct | Declared | Varied | Defined | TypedPredicate | TypedFunction)
            && self.raw().binder == NONE
    }

    /// Whether this is a name in TPTP's single quotes that reads like a numeral or a distinct object, and is none.
    pub fn is_look_alike(self) -> bool {
        let is_object = |name: &str| name.len() > 1 && name.starts_with('"') && name.ends_with('"') || is_numeral(name);
        self.statement.modes[1] == Mode::Tptp && self.spelling().starts_with('\'') && is_object(&self.name())
    }

    /// The accessibility relation of a `Box` or `Diamond`. `[*]` and `[!=]` have none.
    pub fn relation(self) -> Option<Cow<'a, str>> {
        if !matches!(self.kind(), Kind::Box | Kind::Diamond) || self.has(Kind::Everywhere) || self.has(Kind::Elsewhere)
        {
            return None;
        }
        let modality = self.children().next().filter(|child| child.kind() == Kind::Modality);
        Some(modality.map_or(Cow::Borrowed("R"), |modality| Cow::Owned(format!("R_{}", modality.name()))))
    }

    /// Whether a formula occurs positively in its statement or equation. Under `<->` it occurs both ways.
    pub fn is_positive(self) -> bool {
        self.raw().flags & POSITIVE != 0
    }

    pub fn is_negative(self) -> bool {
        self.raw().flags & NEGATIVE != 0
    }

    /// The formula inside any brackets.
    pub fn ungrouped(self) -> SyntaxNode<'a> {
        self.descendants().find(|node| node.kind() != Kind::Group).unwrap_or(self)
    }
}
