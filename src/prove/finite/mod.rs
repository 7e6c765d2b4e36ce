//! Finite models: a SAT solver finds them, and direct evaluation checks them.

mod circuit;
mod ground;
mod structure;

pub use structure::{Model, Structure};

use crate::logic::{Budget, Clause, Definition, Formula, Stop, Store, Term};

/// A model of the closed formulas with exactly `size` elements, or `None` if there is none. A size that is
/// out of reach ends in [`Stop::Work`], so call this inside [`Budget::within`].
pub fn find(
    store: &Store,
    definitions: &[Definition],
    formulas: &[Formula],
    size: usize,
    budget: &Budget,
) -> Result<Option<Structure>, Stop> {
    let Some(mut structure) = ground::search(store, definitions, formulas, size, budget)? else { return Ok(None) };
    let confirmed = structure.satisfies(store, definitions, formulas, budget)?;
    debug_assert!(confirmed, "the SAT solver's assignment is no model");
    if confirmed { Ok(Some(structure)) } else { Err(Stop::Work) }
}

/// Whether the closed formulas have no model of at most this size. See [`find`].
pub fn has_none(
    store: &Store,
    definitions: &[Definition],
    formulas: &[Formula],
    largest: usize,
    budget: &Budget,
) -> Result<bool, Stop> {
    (1..=largest).try_fold(true, |none, size| Ok(none && find(store, definitions, formulas, size, budget)?.is_none()))
}

/// The most elements that a model of the clause can have, if the clause closes the domain as
/// `u = a ∨ u = b` and `u = v ∨ v = w ∨ u = w` do.
pub fn domain_bound(store: &Store, clause: &Clause) -> Option<usize> {
    let equations = clause.literals().iter().map(|l| store.sides(l.atom()).filter(|_| l.is_positive()));
    let equations: smallvec::SmallVec<[(Term, Term); 4]> = equations.collect::<Option<_>>()?;
    if equations.iter().all(|&(left, right)| left.is_var() && right.is_var() && left != right) {
        return clause.variable_count().checked_sub(1);
    }
    let names = |var: Term, term: Term, side: Term| var == side && !store.occurs(var, term);
    let (left, right) = equations[0];
    [left, right]
        .into_iter()
        .any(|var| var.is_var() && equations.iter().all(|&(l, r)| names(var, l, r) || names(var, r, l)))
        .then_some(equations.len())
}

/// If the clauses have no functions but constants, the constants of any model form a model. This is their number.
pub fn constant_bound<'a>(store: &Store, clauses: impl Iterator<Item = &'a Clause>) -> Option<usize> {
    let mut constants = smallvec::SmallVec::<[Term; 32]>::new();
    for literal in clauses.flat_map(|clause| clause.literals()) {
        for &argument in store.args(literal.atom()).iter().filter(|argument| !argument.is_var()) {
            if !store.args(argument).is_empty() {
                return None;
            }
            constants.push(argument);
        }
    }
    constants.sort_unstable();
    constants.dedup();
    Some(constants.len().max(1))
}
