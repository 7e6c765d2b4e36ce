//! Named predicate expressions: `let`, and simultaneous least and greatest fixpoints.

use super::{Formula, Symbol, Var};

/// `predicate(variables) := body`. A witness has this form too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    pub predicate: Symbol,
    /// Distinct, one for each argument.
    pub variables: Vec<Var>,
    pub body: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DefinitionKind {
    Let,
    Least,
    Greatest,
}

/// One `let`, or one group of simultaneous equations that are positive in the predicates they define.
/// In a list, a definition uses only earlier ones. Bodies have no free variable but their own.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub kind: DefinitionKind,
    pub equations: Vec<Equation>,
}
