//! Semantic tokens: what each name is, which a grammar alone cannot tell.

use rustc_hash::FxHashMap;

use super::Snapshot;
use super::scope::{Occurrence, Scope};
use crate::syntax::{Kind, Node, Placed, Span, StatementKind};

/// Up to this many bytes, names are looked up one by one. For more it pays to list all symbols first.
const SHORT_RANGE: usize = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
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
pub struct Token {
    pub span: Span,
    pub role: Role,
    pub is_declaration: bool,
}

/// The tokens of the statements that meet `range`, in order.
pub fn tokens(snapshot: &Snapshot, range: Span) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut statements = snapshot.document.statements_in(range).peekable();
    for (index, section) in snapshot.document.sections().enumerate() {
        let end = section.span().end;
        if statements.peek().is_none_or(|next| next.span().start >= end) {
            continue;
        }
        let scope = Scope::of(snapshot, index, section);
        let is_long = end.min(range.end) - statements.peek().map_or(0, |next| next.start) > SHORT_RANGE;
        let symbols = if is_long { scope.symbols() } else { FxHashMap::default() };
        let is_eliminated = |name: &str| {
            symbols.get(name).copied().or_else(|| scope.usage(name)).is_some_and(|usage| scope.is_eliminated(usage))
        };
        while let Some(statement) = statements.next_if(|next| next.span().start < end) {
            tokens.extend(statement.nodes().filter_map(|node| {
                let is_declaration = Occurrence { file: 0, statement, node }.is_declaration();
                Some(Token { span: node.name_span(), role: role(statement, node, is_eliminated)?, is_declaration })
            }));
        }
    }
    tokens
}

fn role(statement: Placed<'_>, node: Node<'_>, is_eliminated: impl Fn(&str) -> bool) -> Option<Role> {
    Some(match node.kind() {
        Kind::Variable | Kind::Binder => Role::Variable,
        Kind::Function | Kind::Distinct if node.children().next().is_none() => Role::Constant,
        Kind::Function => Role::Function,
        Kind::PredicateBinder | Kind::Letter => Role::Eliminated,
        Kind::Defined if statement.kind() == StatementKind::Witness => Role::Eliminated,
        Kind::Atom | Kind::Declared | Kind::Varied | Kind::Defined => {
            if node.binder().is_some() || is_eliminated(&node.name()) { Role::Eliminated } else { Role::Predicate }
        }
        Kind::Label if statement.kind() == StatementKind::Problem => Role::Problem,
        Kind::Label => Role::Label,
        _ => return None,
    })
}
