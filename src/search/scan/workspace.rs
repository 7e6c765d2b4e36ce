//! The clauses of one search, and the set that a step works on.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::calculus::{ClauseSet, ClauseStep, Closure, PointedClause, Scan, background};
use crate::logic::{Budget, Clause, Equation, Formula, Literal, Stop, Store, Symbol, Target};

/// A clause set, with the steps that led to it since it was copied.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub clauses: Vec<usize>,
    pub steps: Vec<ClauseStep>,
}

impl State {
    pub fn contains(&self, clause: usize) -> bool {
        self.clauses.contains(&clause)
    }

    /// Takes a step that adds a clause.
    pub fn add(&mut self, clause: usize, step: ClauseStep) {
        if !self.contains(clause) {
            self.clauses.push(clause);
        }
        self.steps.push(step);
    }

    /// Takes a step that removes a clause.
    pub fn remove(&mut self, clause: usize, step: ClauseStep) {
        self.clauses.retain(|&other| other != clause);
        self.steps.push(step);
    }

    /// Takes a step that puts one clause in the place of another.
    pub fn replace(&mut self, old: usize, new: usize, step: ClauseStep) {
        if !self.contains(new) {
            self.clauses.iter_mut().filter(|clause| **clause == old).for_each(|clause| *clause = new);
        }
        self.remove(old, step);
    }
}

/// Interns every clause that a search meets, so that a state is a short list of numbers.
pub struct Workspace<'a> {
    pub(super) store: &'a mut Store,
    pub(super) budget: &'a Budget,
    pub(super) predicates: &'a [Symbol],
    pub(super) clauses: IndexSet<Clause, FxBuildHasher>,
    pub(super) background: Vec<usize>,
    pub(super) initial: Vec<usize>,
    pub(super) closures: FxHashMap<PointedClause, Option<Closure>>,
    /// A closure reached its limit.
    pub(super) cut_closure: bool,
    abbreviations: Vec<Equation>,
    verbatim: bool,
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
        let (abbreviations, closures) = (set.abbreviations, FxHashMap::default());
        Ok(Some(Self {
            store,
            budget,
            predicates,
            clauses,
            background,
            initial,
            closures,
            cut_closure: false,
            abbreviations,
            verbatim,
        }))
    }

    /// About how much memory the store and the clauses hold. Long clauses keep their literals on the heap.
    pub(super) fn bytes(&self) -> usize {
        self.store.bytes() + self.clauses.capacity() * 3 * size_of::<Clause>()
    }

    pub(super) fn intern(&mut self, clause: Clause) -> Result<usize, Stop> {
        self.budget.spend(10 + 2 * clause.weight() as usize)?;
        self.budget.hold(self.bytes())?;
        Ok(self.clauses.insert_full(clause).0)
    }

    pub(super) fn literal(&self, pointed: PointedClause) -> Literal {
        self.clauses[pointed.clause].literals()[pointed.literal]
    }

    pub(super) fn is_eliminated(&self, literal: Literal) -> bool {
        self.predicates.contains(&self.store.predicate(literal))
    }

    pub(super) fn has_eliminated(&self, clause: usize) -> bool {
        self.clauses[clause].literals().iter().any(|&literal| self.is_eliminated(literal))
    }

    /// The first of the background and of `candidates` that subsumes the target.
    pub(super) fn subsumer(
        &self,
        target: &Target<'_>,
        candidates: &[usize],
        except: Option<usize>,
        one_to_one: &dyn Fn(Literal) -> bool,
    ) -> Result<Option<usize>, Stop> {
        self.budget.spend(2 + (candidates.len() + self.background.len()) / 8)?;
        for &candidate in self.background.iter().chain(candidates.iter().filter(|&&other| Some(other) != except)) {
            if target.is_subsumed_by(&self.clauses[candidate], one_to_one, self.budget)? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    pub(super) fn finish(self, steps: Vec<ClauseStep>, last: Vec<usize>) -> Scan {
        let Self { abbreviations, initial, verbatim, background, .. } = self;
        Scan { abbreviations, clauses: self.clauses.into_iter().collect(), initial, verbatim, background, steps, last }
    }
}
