//! The conjuncts of the whole problem, as the answers of its parts take their places.

use std::ops::Range;
use std::sync::Arc;

use super::conjuncts::Opening;
use crate::calculus::{Conjunct, Sources, union};
use crate::eliminate::part::{Mover, PartOutcome};
use crate::eliminate::problem::Problem;
use crate::eliminate::trace::{Home, PartRecord, Recorded};
use crate::logic::{Definition, Formula, Store, Symbol, SymbolSet};
use crate::search::{Part, parts};

#[derive(Clone)]
pub struct Assertion {
    pub formula: Formula,
    /// The position of the problem's formula whose place it takes.
    pub input: usize,
    /// The problem's formulas that it was derived from.
    pub sources: Sources,
    /// A step has made it.
    pub is_new: bool,
    /// No part has replaced it.
    pub is_live: bool,
}

/// The answer to one part. A part that is placed later may start from what an earlier one left.
#[derive(Clone)]
pub struct Settled {
    pub record: PartRecord,
    /// In the problem's store.
    pub outcome: Arc<PartOutcome>,
    /// The members, none of them live, of a complete answer without witnesses.
    pub result: Option<Range<usize>>,
    pub definitions: Range<usize>,
}

#[derive(Clone)]
pub struct Elimination {
    pub store: Store,
    /// The problem's, then those of the parts.
    pub definitions: Vec<Definition>,
    pub assumptions: Vec<Formula>,
    /// Those of the [`Opening`], then those that the parts have left. The live ones are equivalent to the former.
    pub members: Vec<Assertion>,
    pub placed: Vec<Settled>,
    /// The predicates that no part has eliminated with a witness.
    pub open: Vec<Symbol>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Merge {
    No,
    /// Picks number the clauses of all parts together.
    All,
}

impl Elimination {
    /// Takes the problem's store.
    pub fn new(problem: &mut Problem, opening: &Opening) -> Self {
        let store = problem.store.take();
        let (definitions, assumptions) = (problem.definitions.clone(), problem.assumptions.clone());
        let given = |&(formula, input): &(Formula, usize)| Assertion {
            formula,
            input,
            sources: Sources::from_slice(&[input]),
            is_new: false,
            is_live: true,
        };
        let mut members = Vec::with_capacity(opening.members.len() + 8);
        members.extend(opening.members.iter().map(given));
        Self { store, definitions, assumptions, members, placed: Vec::new(), open: opening.predicates.clone() }
    }

    pub fn live(&self) -> impl Iterator<Item = usize> {
        (0..self.members.len()).filter(|&id| self.members[id].is_live)
    }

    pub fn formulas(&self, ids: impl IntoIterator<Item = usize>) -> Vec<Formula> {
        ids.into_iter().map(|id| self.members[id].formula).collect()
    }

    /// Whether `false` is a member, so that nothing else matters.
    pub fn is_contradictory(&self) -> bool {
        self.members.iter().any(|member| member.formula == Formula::FALSE)
    }

    /// The parts of the live members, with their positions here, and the members that are in none.
    pub fn split(&self, merge: Merge) -> (Vec<Part>, Vec<usize>) {
        let mut live: Vec<usize> = self.live().collect();
        let mut parts = parts(&self.store, &self.formulas(live.iter().copied()), &self.open);
        for position in parts.iter_mut().flat_map(|part| &mut part.formulas) {
            *position = std::mem::replace(&mut live[*position], usize::MAX);
        }
        if merge == Merge::All && !parts.is_empty() {
            let mut formulas: Vec<usize> = parts.into_iter().flat_map(|part| part.formulas).collect();
            formulas.sort_unstable();
            parts = vec![Part { predicates: self.open.clone(), formulas }];
        }
        live.retain(|&id| id != usize::MAX);
        (parts, live)
    }

    /// Puts the answers of some parts in the place of the members that they were given.
    pub fn place_all(&mut self, answers: impl IntoIterator<Item = (Vec<usize>, Recorded)>) {
        let first = self.placed.len();
        answers.into_iter().for_each(|(given, recorded)| self.place(given, recorded));
        let went = self.placed[first..].iter().flat_map(|placed| &placed.outcome.witnessed.solutions[0].witnesses);
        let went: SymbolSet = went.map(|witness| witness.predicate).collect();
        self.open.retain(|&predicate| !went.has(predicate));
    }

    /// Only what the answer mentions is moved down.
    fn place(&mut self, given: Vec<usize>, mut steps: Recorded) {
        let outcome = match &mut steps.home {
            Home::Problem => steps.outcome.clone(),
            Home::Elsewhere(home) => {
                Arc::new(steps.outcome.moved(&mut Mover { transfer: &mut home.1, from: &home.0, to: &mut self.store }))
            }
        };
        let definitions = self.definitions.len()..self.definitions.len() + outcome.definitions.len();
        self.definitions.extend_from_slice(&outcome.definitions);
        let left = self.add_members(&given, &outcome.witnessed.conjuncts, true);
        let result = outcome.result.as_ref().map(|part| self.add_members(&given, &part.conjuncts, false));
        given.iter().for_each(|&id| self.members[id].is_live = false);
        self.placed.push(Settled { record: PartRecord { steps, given, left }, outcome, result, definitions });
    }

    fn add_members(&mut self, given: &[usize], conjuncts: &[Conjunct], is_live: bool) -> Range<usize> {
        let first = self.members.len();
        for &Conjunct { formula, origin, ref sources, untouched, .. } in conjuncts {
            let origin = &self.members[given[origin]];
            self.members.push(match untouched {
                true => Assertion { is_live, ..origin.clone() },
                false => Assertion {
                    formula,
                    input: origin.input,
                    sources: self.sources(given, sources),
                    is_new: true,
                    is_live,
                },
            });
        }
        first..self.members.len()
    }

    /// The problem's formulas behind some of the members that a part was given.
    pub fn sources(&self, given: &[usize], positions: &[usize]) -> Sources {
        union(positions.iter().map(|&at| &self.members[given[at]].sources))
    }
}
