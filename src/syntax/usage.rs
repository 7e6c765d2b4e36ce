//! How a run of statements uses its symbols.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Kind, Placed, StatementKind, SyntaxNode};

/// How a symbol is used in a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// Otherwise it is a function or a constant.
    pub predicate: bool,
    /// That of the first use that shows one.
    pub arity: Option<usize>,
    /// The positive occurrences in formulas, as opposed to assumptions, definitions and claims.
    pub positive: u32,
    pub negative: u32,
    /// Named by `eliminate` or `solve`.
    pub declared: bool,
    /// Named by `keep`.
    pub kept: bool,
    /// Defined by `let`, `least` or `greatest`.
    pub defined: bool,
}

impl Usage {
    fn of(node: SyntaxNode<'_>, statement: StatementKind) -> Usage {
        let counts = node.kind() == Kind::Atom && statement == StatementKind::Formula;
        let listed = node.kind() == Kind::Declared;
        Usage {
            predicate: !matches!(node.kind(), Kind::Function | Kind::Distinct | Kind::TypedFunction),
            arity: node.arity(),
            positive: u32::from(counts && node.is_positive()),
            negative: u32::from(counts && node.is_negative()),
            declared: listed && matches!(statement, StatementKind::Eliminate | StatementKind::Solve),
            kept: listed && statement == StatementKind::Keep,
            defined: node.kind() == Kind::Defined && statement.is_definition(),
        }
    }

    /// A box says `R(u, v) -> …` and a diamond `R(u, v) & …`.
    fn of_relation(node: SyntaxNode<'_>) -> Usage {
        let (same, other) = (u32::from(node.is_positive()), u32::from(node.is_negative()));
        let (positive, negative) = if node.kind() == Kind::Box { (other, same) } else { (same, other) };
        Usage { predicate: true, arity: Some(2), positive, negative, ..Usage::default() }
    }

    /// The usage over two stretches of statements.
    pub fn and(self, later: Usage) -> Usage {
        Usage {
            predicate: self.predicate,
            arity: self.arity.or(later.arity),
            positive: self.positive + later.positive,
            negative: self.negative + later.negative,
            declared: self.declared || later.declared,
            kept: self.kept || later.kept,
            defined: self.defined || later.defined,
        }
    }

    /// Whether the problem eliminates it, given [`super::Section::has_keep`].
    pub fn is_eliminated(self, has_keep: bool) -> bool {
        self.declared || (has_keep && !self.kept && !self.defined && self.positive + self.negative > 0)
    }
}

#[derive(Debug, Default)]
pub(super) struct UsageTable {
    pub symbols: FxHashMap<Box<str>, Usage>,
    pub has_keep: bool,
    /// There is more than plain formulas.
    pub has_directives: bool,
}

impl UsageTable {
    pub fn of<'a>(statements: impl Iterator<Item = Placed<'a>>) -> Self {
        let mut table = UsageTable::default();
        for placed in statements {
            table.has_keep |= placed.kind() == StatementKind::Keep;
            table.has_directives |= is_directive(&placed);
            for node in placed.nodes() {
                if node.is_symbol() {
                    table.add(node.name(), Usage::of(node, placed.kind()));
                } else if let Some(relation) = node.relation() {
                    table.add(relation, Usage::of_relation(node));
                }
            }
        }
        table
    }

    fn add(&mut self, name: Cow<'_, str>, usage: Usage) {
        match self.symbols.get_mut(&*name) {
            Some(known) => *known = known.and(usage),
            None => drop(self.symbols.insert(name.into(), usage)),
        }
    }
}

pub(super) fn is_directive(placed: &Placed<'_>) -> bool {
    !matches!(
        placed.kind(),
        StatementKind::Formula | StatementKind::Type | StatementKind::Blank | StatementKind::Unreadable
    )
}
