//! What a route is, what it is given, and what it gives back.

use super::solver::Solver;
use crate::calculus::{Derivation, Grade, Lists, Method, Recast, Restated};
use crate::logic::{Formula, Stop, Store, Symbol, SymbolSet};
use crate::prove::Proof;

/// A way to eliminate the predicates, and the formulas that it leaves.
pub type Found = Option<(Method, Vec<Formula>)>;

/// Derives anew inside a route, with answers no worse than the grade and with this effort. Says whether it could.
pub type Nest = fn(&mut Solver<'_>, &mut Derivation, &[Formula], Grade, u64) -> Result<bool, Stop>;

/// Turns an attempt into a step, or finds none.
pub struct Route {
    pub name: &'static str,
    /// The best kind of answer that it can give.
    pub best: Grade,
    pub cost: Cost,
    /// The most predicates that it takes on together.
    pub most_predicates: usize,
    pub follow: fn(&mut Solver<'_>, &Attempt<'_>) -> Result<Found, Stop>,
}

/// More predicates than this make the choices of a search too many.
pub const FEW_PREDICATES: usize = 6;

/// More recursive formulas than this, over several predicates, are a tangle.
const FEW_RECURSIVE: usize = 6;

/// Whether the predicates recur through so many formulas that their resolvents multiply, and a search for a
/// first-order answer next to never ends.
pub fn is_tangle(store: &Store, formulas: &[Formula], predicates: &[Symbol]) -> bool {
    let own = SymbolSet::of(predicates);
    let is_recursive = |&&formula: &&Formula| {
        let (mut signs, mut open) = ([false; 2], 0);
        store.each_occurrence(formula, &mut |predicate, here| {
            signs = [0, 1].map(|side| signs[side] || here[side] && own.has(predicate));
        });
        store.each_atom(formula, &mut |atom| open += usize::from(own.has(store.head(atom)) && !store.is_ground(atom)));
        signs == [true; 2] && open > 1
    };
    predicates.len() > 1 && formulas.iter().filter(is_recursive).nth(FEW_RECURSIVE).is_some()
}

/// How a route's work follows from the effort of its row.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cost {
    /// A search that may not end.
    Search,
    /// Calls of the prover.
    Proof,
    /// It derives anew, so it is as good as the routes inside it.
    Nested,
    /// In proportion to its formulas, so it gets what it needs.
    Linear,
}

/// Some predicates, with all members that mention them.
#[derive(Clone, Copy)]
pub struct Attempt<'a> {
    pub predicates: &'a [Symbol],
    pub formulas: &'a [Formula],
    pub hypotheses: &'a [Formula],
    /// The worst kind of answer to accept.
    pub aim: Grade,
    /// The work that the route has.
    pub work: u64,
    pub nest: Nest,
}

impl Attempt<'_> {
    pub fn restate(&self, solver: &mut Solver<'_>, recast: &Recast) -> Result<Option<Restated>, Stop> {
        let lists =
            Lists { hypotheses: self.hypotheses, definitions: &solver.notes.definitions, budget: solver.budget };
        recast.apply(solver.store, self.formulas, self.predicates, lists)
    }

    /// A whole derivation from other formulas.
    pub fn derive(
        &self,
        solver: &mut Solver<'_>,
        predicates: &[Symbol],
        formulas: &[Formula],
    ) -> Result<Option<Derivation>, Stop> {
        let mut derivation = Derivation::new(predicates, formulas);
        let is_done = (self.nest)(solver, &mut derivation, self.hypotheses, self.aim, self.work)?;
        Ok(is_done.then_some(derivation))
    }
}

/// The step that `inner` completes, with proofs of its obligations.
pub fn recast_step(
    solver: &mut Solver<'_>,
    recast: Recast,
    restated: Restated,
    proofs: Vec<Proof>,
    inner: Derivation,
) -> Found {
    let (result, mut conclusions) = (inner.result(solver.store), Vec::new());
    solver.store.conjuncts(result, &mut conclusions);
    Some((Method::Recast { recast, values: restated.values, proofs: proofs.into(), inner }, conclusions))
}
