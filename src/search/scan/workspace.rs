//! The clauses of one search.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::frontier::Standpoint;
use crate::calculus::{ClauseSet, ClauseStep, Closure, PointedClause, Scan, background};
use crate::logic::{Budget, Clause, Equation, Formula, Literal, Stop, Store, Symbol, Target};

/// Interns every clause that a search meets, so that a state is a short list of numbers.
pub struct Workspace<'a> {
    pub(super) store: &'a mut Store,
    pub(super) budget: &'a Budget,
    pub(super) predicates: &'a [Symbol],
    pub(super) own: Paused,
}

/// All that a search has, but for the store and the budget.
#[derive(Default)]
pub struct Paused {
    pub(super) clauses: IndexSet<Clause, FxBuildHasher>,
    pub(super) background: Vec<usize>,
    pub(super) initial: Vec<usize>,
    pub(super) closures: FxHashMap<PointedClause, Option<Closure>>,
    /// The limit that a closure has reached.
    pub(super) cut_closure: Option<usize>,
    /// Where the search stood when its work ran out.
    pub(super) frontier: Option<Standpoint>,
    abbreviations: Vec<Equation>,
    verbatim: bool,
}

impl Paused {
    /// Whether it has given up nothing that a search with this limit on closures would not.
    pub fn holds_for(&self, closure_limit: usize) -> bool {
        self.cut_closure.is_none_or(|limit| limit >= closure_limit)
    }
}

impl<'a> Workspace<'a> {
    /// `None` if the formulas need Skolem symbols.
    pub fn new(
        store: &'a mut Store,
        formulas: &[Formula],
        predicates: &'a [Symbol],
        hypotheses: &[Formula],
        budget: &'a Budget,
    ) -> Result<Option<Self>, Stop> {
        let Some(set) = ClauseSet::of(store, formulas, predicates, &[], budget)? else { return Ok(None) };
        budget.spend(8 * (formulas.len() + hypotheses.len()))?;
        let mut clauses = IndexSet::with_capacity_and_hasher(2 * set.clauses.len() + 8, FxBuildHasher);
        clauses.extend(set.clauses);
        let verbatim = set.verbatim && clauses.len() == formulas.len();
        let initial = (0..clauses.len()).collect();
        let background =
            background(store, hypotheses).into_iter().map(|clause| clauses.insert_full(clause).0).collect();
        let own =
            Paused { clauses, background, initial, abbreviations: set.abbreviations, verbatim, ..Paused::default() };
        Ok(Some(Self::resume(own, store, predicates, budget)))
    }

    pub fn resume(own: Paused, store: &'a mut Store, predicates: &'a [Symbol], budget: &'a Budget) -> Self {
        Self { store, budget, predicates, own }
    }

    pub fn pause(self) -> Paused {
        self.own
    }

    pub fn has_cut_closure(&self) -> bool {
        self.own.cut_closure.is_some()
    }

    /// About how much memory the store and the clauses hold. Long clauses keep their literals on the heap.
    pub(super) fn bytes(&self) -> usize {
        self.store.bytes() + self.own.clauses.capacity() * 3 * size_of::<Clause>()
    }

    pub(super) fn intern(&mut self, clause: Clause) -> Result<usize, Stop> {
        self.budget.spend(10 + 2 * clause.weight() as usize)?;
        self.budget.hold(self.bytes())?;
        Ok(self.own.clauses.insert_full(clause).0)
    }

    pub(super) fn literal(&self, pointed: PointedClause) -> Literal {
        self.own.clauses[pointed.clause].literals()[pointed.literal]
    }

    pub(super) fn is_eliminated(&self, literal: Literal) -> bool {
        self.predicates.contains(&self.store.predicate(literal))
    }

    pub(super) fn has_eliminated(&self, clause: usize) -> bool {
        self.own.clauses[clause].literals().iter().any(|&literal| self.is_eliminated(literal))
    }

    /// The first of the background and of `candidates` that subsumes the target.
    pub(super) fn subsumer(
        &self,
        target: &Target<'_>,
        candidates: &[usize],
        except: Option<usize>,
        one_to_one: &dyn Fn(Literal) -> bool,
    ) -> Result<Option<usize>, Stop> {
        self.budget.spend(2 + (candidates.len() + self.own.background.len()) / 8)?;
        for &candidate in self.own.background.iter().chain(candidates.iter().filter(|&&other| Some(other) != except)) {
            if target.is_subsumed_by(&self.own.clauses[candidate], one_to_one, self.budget)? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    pub(super) fn finish(&mut self, steps: Vec<ClauseStep>, last: Vec<usize>) -> Scan {
        let Paused { clauses, abbreviations, initial, verbatim, background, .. } = std::mem::take(&mut self.own);
        Scan { abbreviations, clauses: clauses.into_iter().collect(), initial, verbatim, background, steps, last }
    }
}
