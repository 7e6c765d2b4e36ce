//! Variables and interned terms. An atom is a term whose head is a predicate.

use std::sync::Arc;

use super::arena::Arena;
use super::intern::Index;
use super::symbols::{Sort, Symbol};

const VARIABLE_TAG: u32 = 1 << 31;
const FIRST_PARAMETER: u32 = 1 << 23;
pub(super) const FIRST_NAMED: u32 = 1 << 24;

/// A first-order variable: either numbered, as in clauses, or made by a store with a name to print.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(super) u32);

impl Var {
    /// The variables of a clause are `numbered(0)`, `numbered(1)`, …. They are the same in every store.
    pub fn numbered(index: usize) -> Var {
        debug_assert!(index < FIRST_NAMED as usize);
        Var(index as u32)
    }

    /// The variable for an argument position of a witness. It is numbered, and no quantifier binds it.
    pub fn parameter(position: usize) -> Var {
        Var(FIRST_PARAMETER + position as u32)
    }

    pub fn is_parameter(self) -> bool {
        (FIRST_PARAMETER..FIRST_NAMED).contains(&self.0)
    }

    /// The first numbered variable that is not taken.
    pub fn first_unused(taken: impl Fn(Var) -> bool) -> Var {
        let mut var = Var(0);
        while taken(var) {
            var.0 += 1;
        }
        var
    }

    pub fn is_numbered(self) -> bool {
        self.0 < FIRST_NAMED
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Its position among the variables that a store has made.
    pub(super) fn made(self) -> Option<usize> {
        self.0.checked_sub(FIRST_NAMED).map(|position| position as usize)
    }

    pub fn term(self) -> Term {
        Term(self.0 | VARIABLE_TAG)
    }
}

/// A variable, or a symbol applied to terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(pub(super) u32);

impl Term {
    #[inline]
    pub fn as_var(self) -> Option<Var> {
        self.is_var().then_some(Var(self.0 & !VARIABLE_TAG))
    }

    #[inline]
    pub fn is_var(self) -> bool {
        self.0 & VARIABLE_TAG != 0
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Application {
    pub head: Symbol,
    pub arity: u32,
    /// Up to two arguments are here. Of more, the first entry has their position in the list of all.
    pub arguments: [Term; 2],
    pub weight: u32,
    pub depth: u16,
    pub ground: bool,
}

#[derive(Clone, Debug, Default, Hash)]
pub(super) struct VariableEntry {
    pub name: Option<Arc<str>>,
    pub sort: Sort,
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub applications: Arena<Application>,
    pub arguments: Arena<Term>,
    /// Anchored at the head.
    pub index: Index,
    pub variables: Arena<VariableEntry>,
}

impl Terms {
    pub fn with_capacity(terms: usize) -> Self {
        Self {
            applications: Arena::with_capacity(terms),
            arguments: Arena::with_capacity(terms / 4),
            index: Index::default(),
            variables: Arena::with_capacity(terms / 8),
        }
    }

    pub fn bytes(&self) -> usize {
        self.applications.bytes() + self.arguments.bytes() + self.index.bytes() + self.variables.bytes()
    }
}
