//! The given-clause loop. Only active clauses simplify others; passive ones wait in a queue.

mod active;
mod index;
mod infer;
mod matching;
mod propagate;
mod rewrite;
mod simplify;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

pub use active::Selection;
pub use propagate::propagation;

use super::proof::{Deduction, Parent, trimmed};
use crate::logic::{Budget, Clause, Literals, Stop, Store, Unifier};
use active::{Active, Deduced, Masks};
use index::{Bits, ClauseIndex, Kinship, Shelf};
use infer::{Conclusion, Inferences};
use matching::{Effect, Signature, effect};
use rewrite::Demodulator;
use simplify::Simplifier;

/// One given clause in this many is the oldest, and the others are the lightest.
const AGE_PERIOD: usize = 6;
/// A derived literal may outweigh the input's heaviest by this much.
const WEIGHT_MARGIN: u32 = 200;

/// How the empty clause follows, if it does. Each clause comes with whether it is part of the goal. A search that
/// finds none leaves nothing in the store.
pub fn refutation(
    store: &mut Store,
    input: &[(&Clause, bool)],
    selection: Selection,
    budget: &Budget,
) -> Result<Option<Vec<Deduction>>, Stop> {
    let (extent, heaviest) = (store.extent(), input.iter().map(|entry| entry.0.weight()).max().unwrap_or(0));
    let mut state = Saturation {
        store,
        budget,
        selection,
        simplifier: Simplifier::new(heaviest.saturating_add(WEIGHT_MARGIN), 4 * input.len()),
        passive: Vec::with_capacity(2 * input.len()),
        lightest: BinaryHeap::with_capacity(2 * input.len()),
        oldest: 0,
        seen: FxHashSet::with_capacity_and_hasher(2 * input.len(), Default::default()),
        active: Vec::new(),
        index: ClauseIndex::default(),
        offered: Masks::default(),
        unifier: Unifier::default(),
        conclusions: Vec::new(),
        is_refuted: false,
    };
    let outcome = state.run(input);
    if state.is_refuted {
        return Ok(Some(trimmed(state.simplifier.deductions)));
    }
    store.truncate(extent);
    outcome.map(|()| None)
}

struct Saturation<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    selection: Selection,
    simplifier: Simplifier,
    /// By age. A clause leaves a gap when it is picked.
    passive: Vec<Option<Deduced>>,
    lightest: BinaryHeap<Reverse<(u32, u32)>>,
    oldest: usize,
    /// Every clause that was ever queued, with its literals sorted.
    seen: FxHashSet<Literals>,
    active: Vec<Active>,
    index: ClauseIndex,
    /// What any active clause has offered.
    offered: Masks,
    unifier: Unifier,
    conclusions: Vec<Conclusion>,
    /// The last deduction is the empty clause.
    is_refuted: bool,
}

/// Why a clause is queued.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Arrival {
    Inferred,
    /// It is input, or replaces a deleted one. It is queued even if it was before, since the deleted clause may be
    /// what made that copy redundant.
    Needed,
}

impl Saturation<'_> {
    fn run(&mut self, input: &[(&Clause, bool)]) -> Result<(), Stop> {
        for (position, &(clause, from_goal)) in input.iter().enumerate() {
            if self.is_refuted {
                break;
            }
            let number = self.simplifier.record(Deduction::Input(position, Literals::from_slice(clause.literals())));
            let given = Deduced { clause: clause.clone(), number, from_goal };
            let simpler = self.simplifier.again(self.store, given, self.budget)?;
            simpler.into_iter().for_each(|simpler| _ = self.queue(simpler, Arrival::Needed));
        }
        for turn in 1.. {
            let Some(given) = self.pick(turn).filter(|_| !self.is_refuted) else { break };
            self.process(given)?;
        }
        Ok(())
    }

    fn pick(&mut self, turn: usize) -> Option<Deduced> {
        loop {
            let position = if turn.is_multiple_of(AGE_PERIOD) {
                self.oldest += 1;
                self.oldest - 1
            } else {
                self.lightest.pop()?.0.1 as usize
            };
            if let Some(picked) = self.passive.get_mut(position)?.take() {
                return Some(picked);
            }
        }
    }

    fn process(&mut self, given: Deduced) -> Result<(), Stop> {
        let Some((given, signature)) = self.simplify_forward(given)? else { return Ok(()) };
        if given.clause.is_empty() {
            self.is_refuted = true;
            return Ok(());
        }
        let demodulators = Demodulator::all_of(self.store, &given);
        let simplified = self.simplify_backward(&given, signature, &demodulators)?;
        demodulators.into_iter().for_each(|demodulator| self.simplifier.rewriter.add(self.store, demodulator));
        self.simplifier.note_unit(&given);
        self.budget.spend(4 + given.clause.weight() as usize)?;
        let (given, masks) = Active::new(self.store, given, self.selection);
        self.active.push(given);
        self.index.add(self.store, Bits { signature, masks }, &self.active);
        self.offered.include(&masks);
        self.generate(masks)?;
        simplified.into_iter().try_for_each(|conclusion| self.conclude(conclusion, Arrival::Needed))?;
        let mut conclusions = std::mem::take(&mut self.conclusions);
        conclusions.drain(..).try_for_each(|conclusion| self.conclude(conclusion, Arrival::Inferred))?;
        self.conclusions = conclusions;
        let clauses = self.passive.capacity() * 2 * size_of::<Deduced>() + self.seen.capacity() * size_of::<Literals>();
        let deductions = self.simplifier.deductions.capacity() * size_of::<Deduction>();
        self.budget.hold(self.store.bytes() + clauses + deductions + self.active.capacity() * 4 * size_of::<Active>())
    }

    /// Draws the inferences between the newest active clause and all of them.
    fn generate(&mut self, masks: Masks) -> Result<(), Stop> {
        let (number, store) = (self.active.len() - 1, &*self.store);
        let given = &self.active[number];
        let targets = if self.offered.may_superpose_into(&masks) { &given.targets[..] } else { &[] };
        let queries = (given.eligible_atoms(store).map(|atom| (Shelf::Eligible, atom)))
            .chain(given.sources.iter().map(|source| (Shelf::Targets, source.term)))
            .chain(targets.iter().map(|target| (Shelf::Sources, target.0)));
        let partners =
            self.index.find(store, Kinship::Unifiable, queries, |entry| masks.may_meet(&entry.masks), self.budget)?;
        let mut inferences = Inferences {
            store: self.store,
            budget: self.budget,
            unifier: &mut self.unifier,
            weight_limit: self.simplifier.weight_limit,
            conclusions: &mut self.conclusions,
        };
        inferences.within_clause(given)?;
        for (partner, entry) in partners.into_iter().filter_map(|at| Some((at as usize, self.index.entry(at)?))) {
            let other = &self.active[partner];
            let pairs = [(given, &masks, other, &entry.masks), (other, &entry.masks, given, &masks)];
            for &(first, first_masks, second, second_masks) in &pairs[usize::from(partner == number)..] {
                if first_masks.may_resolve_with(second_masks) {
                    inferences.resolve(first, second)?;
                }
                if first_masks.may_superpose_into(second_masks) {
                    inferences.superpose(first, second)?;
                }
            }
        }
        Ok(())
    }

    /// A conclusion that is not queued leaves no deduction.
    fn conclude(&mut self, conclusion: Conclusion, cause: Arrival) -> Result<(), Stop> {
        let mark = self.simplifier.deductions.len();
        if !self.is_refuted {
            let simpler = self.simplifier.concluded(self.store, conclusion, self.budget)?;
            if !simpler.is_some_and(|simpler| self.queue(simpler, cause)) {
                self.simplifier.deductions.truncate(mark);
            }
        }
        Ok(())
    }

    fn queue(&mut self, derived: Deduced, cause: Arrival) -> bool {
        let (clause, mut key) = (&derived.clause, Literals::from_slice(derived.clause.literals()));
        self.is_refuted = clause.is_empty();
        key.sort_unstable();
        let is_queued = self.seen.insert(key) || cause == Arrival::Needed;
        if is_queued {
            self.simplifier.note_unit(&derived);
            let factor = 3 - u32::from(derived.from_goal) - u32::from(cause == Arrival::Needed);
            let weight = clause.weight().saturating_add(clause.len() as u32).saturating_mul(factor);
            self.lightest.push(Reverse((weight, self.passive.len() as u32)));
            self.passive.push(Some(derived));
        }
        is_queued
    }

    /// Simplifies a clause by the active ones. `None` if it is redundant.
    fn simplify_forward(&mut self, given: Deduced) -> Result<Option<(Deduced, Signature)>, Stop> {
        let mut simpler = self.simplifier.again(self.store, given, self.budget)?;
        'shorter: while let Some(given) = simpler {
            let signature = Signature::of(self.store, &given.clause);
            let atoms = given.clause.literals().iter().map(|literal| (Shelf::Heaviest, literal.atom()));
            let may_affect = |entry: &Bits| entry.signature.may_affect(&signature);
            for number in self.index.find(self.store, Kinship::Generalisation, atoms, may_affect, self.budget)? {
                let general = &self.active[number as usize].derived;
                match effect(self.store, &general.clause, &given.clause, self.budget)? {
                    Some((Effect::Subsumes, _)) => return Ok(None),
                    Some((Effect::Cuts(position), bindings)) => {
                        let shorter = Conclusion::cut(&given, position, general, &bindings);
                        simpler = self.simplifier.concluded(self.store, shorter, self.budget)?;
                        continue 'shorter;
                    }
                    None => {}
                }
            }
            return Ok(Some((given, signature)));
        }
        Ok(None)
    }

    /// Deletes the active clauses that the given one simplifies, and gives what is left of them.
    fn simplify_backward(
        &mut self,
        given: &Deduced,
        signature: Signature,
        demodulators: &[Demodulator],
    ) -> Result<Vec<Conclusion>, Stop> {
        let may_affect = |entry: &Bits| signature.may_affect(&entry.signature);
        let numbers = if demodulators.is_empty() {
            let atoms = given.clause.literals().iter().map(|literal| (Shelf::Atoms, literal.atom()));
            let heaviest = atoms.max_by_key(|query| self.store.weight(query.1));
            self.index.find(self.store, Kinship::Instance, heaviest.into_iter(), may_affect, self.budget)?
        } else {
            let may_reduce = |entry: &Bits| demodulators.iter().any(|it| entry.signature.may_have(it.head(self.store)));
            self.index.scan(|entry| may_affect(entry) || may_reduce(entry), self.budget)?
        };
        let mut remains = Vec::new();
        for number in numbers {
            let other = &self.active[number as usize].derived;
            let found = match self.index.entry(number).is_some_and(may_affect) {
                true => effect(self.store, &given.clause, &other.clause, self.budget)?,
                false => None,
            };
            let mut simplified = match found {
                Some((Effect::Subsumes, _)) => None,
                Some((Effect::Cuts(position), bindings)) => Some(Conclusion::cut(other, position, given, &bindings)),
                None if Demodulator::any_reduces(demodulators, self.store, &other.clause, self.budget)? => {
                    Some(Conclusion {
                        literals: Literals::from_slice(other.clause.literals()),
                        deduction: Deduction::Instance(Parent::plain(other.number)),
                        from_goal: other.from_goal,
                    })
                }
                None => continue,
            };
            simplified.iter_mut().for_each(|simplified| simplified.from_goal |= given.from_goal);
            self.index.remove(number);
            self.simplifier.rewriter.remove(self.store, other);
            remains.extend(simplified);
        }
        Ok(remains)
    }
}
