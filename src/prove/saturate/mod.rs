//! The given-clause loop. Only active clauses simplify others; passive ones wait in a queue.

mod active;
mod index;
mod infer;
pub(super) mod matching;
mod rewrite;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

pub use active::Selection;

use crate::logic::{Budget, Clause, Literal, Literals, Stop, Store, Unifier, has_dual_pair};
use active::{Active, Masks};
use index::{Entry, Index, Query};
use infer::Inferences;
use matching::{Effect, Signature, effect};
use rewrite::{Rewriter, Rule};

/// One given clause in this many is the oldest, and the others are the lightest.
const AGE_PERIOD: usize = 6;
/// A derived literal may outweigh the input's heaviest by this much.
const WEIGHT_MARGIN: u32 = 200;

/// Whether the empty clause follows. Each clause comes with whether it is part of the goal.
pub fn refutes(
    store: &mut Store,
    input: &[(&Clause, bool)],
    selection: Selection,
    budget: &Budget,
) -> Result<bool, Stop> {
    let heaviest = input.iter().map(|entry| entry.0.weight()).max().unwrap_or(0);
    let mut state = Saturation {
        store,
        budget,
        selection,
        weight_limit: heaviest.saturating_add(WEIGHT_MARGIN),
        passive: Vec::with_capacity(2 * input.len()),
        lightest: BinaryHeap::with_capacity(2 * input.len()),
        oldest: 0,
        seen: FxHashSet::with_capacity_and_hasher(2 * input.len(), Default::default()),
        units: FxHashSet::default(),
        active: Vec::with_capacity(input.len()),
        index: Index::default(),
        offered: Masks::default(),
        rewriter: Rewriter::default(),
        unifier: Unifier::default(),
        conclusions: Vec::new(),
        refuted: false,
    };
    for &(clause, from_goal) in input {
        state.enqueue(Literals::from_slice(clause.literals()), from_goal, true)?;
    }
    for turn in 1.. {
        let Some((clause, from_goal)) = state.pick(turn).filter(|_| !state.refuted) else { break };
        state.process(clause, from_goal)?;
    }
    Ok(state.refuted)
}

struct Saturation<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    selection: Selection,
    weight_limit: u32,
    /// By age. A clause leaves a gap when it is picked.
    passive: Vec<Option<(Clause, bool)>>,
    lightest: BinaryHeap<Reverse<(u32, u32)>>,
    oldest: usize,
    /// Every clause that was ever queued, with its literals sorted.
    seen: FxHashSet<Literals>,
    /// The ground unit clauses, passive ones too.
    units: FxHashSet<Literal>,
    active: Vec<Active>,
    index: Index,
    /// What any active clause has offered.
    offered: Masks,
    rewriter: Rewriter,
    unifier: Unifier,
    conclusions: Vec<(Literals, bool)>,
    refuted: bool,
}

impl Saturation<'_> {
    fn pick(&mut self, turn: usize) -> Option<(Clause, bool)> {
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

    fn process(&mut self, clause: Clause, from_goal: bool) -> Result<(), Stop> {
        let Some((clause, signature)) = self.simplify_forward(clause)? else { return Ok(()) };
        if clause.is_empty() {
            self.refuted = true;
            return Ok(());
        }
        let rules = Rule::all_of(self.store, &clause);
        let simplified = self.simplify_backward(&clause, from_goal, signature, &rules)?;
        rules.into_iter().for_each(|rule| self.rewriter.add(self.store, rule, self.active.len()));
        self.note_unit(&clause);
        self.budget.spend(4 + clause.weight() as usize)?;
        let (given, masks) = Active::new(self.store, clause, from_goal, self.selection);
        self.active.push(given);
        self.index.add(self.store, Entry { signature, masks }, |number| &self.active[number].clause);
        self.offered.include(&masks);
        self.generate(masks)?;
        simplified.into_iter().try_for_each(|(literals, from_goal)| self.enqueue(literals, from_goal, true))?;
        let mut conclusions = std::mem::take(&mut self.conclusions);
        conclusions.drain(..).try_for_each(|(literals, from_goal)| self.enqueue(literals, from_goal, false))?;
        self.conclusions = conclusions;
        let clauses = self.passive.capacity() * 2 * size_of::<Clause>() + self.seen.capacity() * size_of::<Literals>();
        self.budget.hold(self.store.bytes() + clauses + self.active.capacity() * 4 * size_of::<Active>())
    }

    /// Draws the inferences between the newest active clause and all of them.
    fn generate(&mut self, masks: Masks) -> Result<(), Stop> {
        let number = self.active.len() - 1;
        let given = &self.active[number];
        let eligible: Literals = given.eligible.iter().map(|&position| given.clause.literals()[position]).collect();
        let has_equations = masks.may_superpose_into(&self.offered) || self.offered.may_superpose_into(&masks);
        let query = if has_equations { Query::All } else { Query::Partners(&eligible) };
        let partners = self.index.find(self.store, query, |entry| masks.may_meet(&entry.masks), self.budget)?;
        let mut inferences = Inferences {
            store: self.store,
            budget: self.budget,
            unifier: &mut self.unifier,
            weight_limit: self.weight_limit,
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

    /// Rewrites the literals and drops false ones. `None` if the clause is redundant.
    fn normalise(&mut self, mut literals: Literals) -> Result<Option<Clause>, Stop> {
        let mut constraints = 0;
        for literal in &mut literals {
            self.budget.spend(2 + self.store.weight(literal.atom()) as usize / 2)?;
            *literal = literal.with_atom(self.rewriter.normal_form(self.store, literal.atom(), self.budget)?);
            constraints += usize::from(self.store.constraint(*literal).is_some());
        }
        self.budget.spend(constraints * literals.len())?;
        let Some(mut literals) = self.store.reduce_constraints(&literals) else { return Ok(None) };
        let heavy = |literal: &Literal| self.store.weight(literal.atom()) > self.weight_limit;
        if literals.iter().any(heavy) {
            return Ok(None);
        }
        literals.iter_mut().for_each(|literal| *literal = self.store.ordered(*literal));
        literals.retain(|literal| !self.units.contains(&literal.dual()));
        let subsumed = literals.len() > 1 && literals.iter().any(|literal| self.units.contains(literal));
        Ok((!subsumed && !has_dual_pair(&literals, |_| true)).then(|| Clause::new(self.store, &literals)))
    }

    /// A `needed` clause is input, or replaces a deleted one. It is queued even if it was before, since the
    /// deleted clause may be what made that copy redundant.
    fn enqueue(&mut self, literals: Literals, from_goal: bool, needed: bool) -> Result<(), Stop> {
        if self.refuted {
            return Ok(());
        }
        let Some(clause) = self.normalise(literals)? else { return Ok(()) };
        self.refuted = clause.is_empty();
        let mut key = Literals::from_slice(clause.literals());
        key.sort_unstable();
        if self.seen.insert(key) || needed {
            self.note_unit(&clause);
            let factor = match (from_goal, needed) {
                (true, true) => 1,
                (false, false) => 3,
                _ => 2,
            };
            let weight = clause.weight().saturating_add(clause.len() as u32).saturating_mul(factor);
            self.lightest.push(Reverse((weight, self.passive.len() as u32)));
            self.passive.push(Some((clause, from_goal)));
        }
        Ok(())
    }

    fn note_unit(&mut self, clause: &Clause) {
        if clause.len() == 1 && clause.variable_count() == 0 {
            self.units.insert(clause.literals()[0]);
        }
    }

    /// Simplifies a clause by the active ones. `None` if it is redundant.
    fn simplify_forward(&mut self, clause: Clause) -> Result<Option<(Clause, Signature)>, Stop> {
        let mut literals = Literals::from_slice(clause.literals());
        'shorter: loop {
            let Some(clause) = self.normalise(literals)? else { return Ok(None) };
            let signature = Signature::of(self.store, &clause);
            let may_affect = |entry: &Entry| entry.signature.may_affect(&signature);
            for number in self.index.find(self.store, Query::General(&clause), may_affect, self.budget)? {
                match effect(self.store, &self.active[number as usize].clause, &clause, self.budget)? {
                    Some(Effect::Subsumes) => return Ok(None),
                    Some(Effect::Cuts(position)) => {
                        literals = without(&clause, position);
                        continue 'shorter;
                    }
                    None => {}
                }
            }
            return Ok(Some((clause, signature)));
        }
    }

    /// Deletes the active clauses that the given one simplifies, and gives what is left of them.
    fn simplify_backward(
        &mut self,
        given: &Clause,
        from_goal: bool,
        signature: Signature,
        rules: &[Rule],
    ) -> Result<Vec<(Literals, bool)>, Stop> {
        let may_affect = |entry: &Entry| signature.may_affect(&entry.signature);
        let (query, mut remains) = (if rules.is_empty() { Query::Special(given) } else { Query::All }, Vec::new());
        for number in self.index.find(self.store, query, |entry| !rules.is_empty() || may_affect(entry), self.budget)? {
            let other = &self.active[number as usize];
            let found = match self.index.entry(number).is_some_and(may_affect) {
                true => effect(self.store, given, &other.clause, self.budget)?,
                false => None,
            };
            let simplified = match found {
                Some(Effect::Subsumes) => None,
                Some(Effect::Cuts(position)) => Some(without(&other.clause, position)),
                None if !rules.is_empty() && is_reducible(self.store, &other.clause, rules, self.budget)? => {
                    Some(Literals::from_slice(other.clause.literals()))
                }
                None => continue,
            };
            self.index.remove(number);
            self.rewriter.remove(self.store, &other.clause, number as usize);
            remains.extend(simplified.map(|literals| (literals, from_goal || other.from_goal)));
        }
        Ok(remains)
    }
}

fn without(clause: &Clause, position: usize) -> Literals {
    let mut literals = Literals::from_slice(clause.literals());
    literals.remove(position);
    literals
}

fn is_reducible(store: &mut Store, clause: &Clause, rules: &[Rule], budget: &Budget) -> Result<bool, Stop> {
    budget.spend(1 + clause.weight() as usize / 4)?;
    Ok(clause.literals().iter().any(|literal| rules.iter().any(|rule| rule.reduces(store, literal.atom()))))
}
