//! A derivation under way, with the occurrences of each predicate and a queue of predicates by expected growth.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::calculus::{Derivation, Ids, Inference, RouteStep};
use crate::logic::{Budget, Formula, Sign, Stop, Store, Symbol, SymbolMap};

/// How much routine steps may add in all: a symbol for so much work of the step limit, and so many for each given one.
const GROWTH_ALLOWANCE: (u64, u64) = (20, 8);

/// With more predicates than this, one in a new member of at most so many symbols may go ahead of its equals, while
/// that member is still in the cache. A larger member could be rewritten again and again as it grows.
const FOLLOW: (usize, u64) = (1000, 16);

/// A member, with its share of steps and occurrence lists.
const BYTES_PER_MEMBER: usize = 160;

/// Up to this many symbols, the size of a predicate's members does not matter to its turn.
const SMALL_MEMBERS: u64 = 128;

/// The most other members that a route sees as hypotheses: with predicates of the derivation, and without.
const NEIGHBOURS: [usize; 2] = [24, 32];

type Priority = (i64, u32);

#[derive(Default)]
pub struct Occurrences {
    /// The members that mention the predicate, some of them dead.
    members: SmallVec<[usize; 4]>,
    /// The number of negative and of positive occurrences.
    pub counts: [u32; 2],
    /// The total size of the members that have those.
    pub sizes: [u64; 2],
    /// Changes since the predicate was last looked at.
    touches: usize,
    queued: bool,
    gone: bool,
}

impl Occurrences {
    /// About how many symbols Ackermann's lemma adds, with the occurrences of `sign` as bounds.
    pub fn growth(&self, sign: Sign) -> i64 {
        let (bounds, size) = (i64::from(self.counts[sign]), self.sizes[sign] as i64);
        (size - 3 * bounds - 3).saturating_mul(self.counts[!sign].into()) - size
    }

    /// Least growth first. Among equals, large members wait, or one would be rewritten for each link of a chain.
    fn priority(&self) -> Priority {
        (
            self.growth(Sign::Negative).min(self.growth(Sign::Positive)),
            ((self.sizes[0] + self.sizes[1]) / SMALL_MEMBERS + 1).ilog2(),
        )
    }
}

pub struct Agenda<'a> {
    pub derivation: &'a mut Derivation,
    /// How many more symbols routine steps may add.
    pub allowance: i64,
    slots: Vec<Occurrences>,
    slot_of: SymbolMap<Option<u32>>,
    /// Predicates whose occurrences changed, by estimated growth.
    fresh: BinaryHeap<Reverse<(Priority, usize)>>,
    /// Predicates that can go only by making the set larger, by that growth.
    deferred: BinaryHeap<Reverse<(i64, usize)>>,
    /// Those that may go ahead, latest last.
    near: Vec<usize>,
    normal_below: usize,
    /// The members without predicates of the derivation.
    settled: Vec<usize>,
}

impl<'a> Agenda<'a> {
    pub fn new(store: &Store, derivation: &'a mut Derivation, effort: u64, budget: &Budget) -> Result<Self, Stop> {
        let slot_of = derivation.predicates.iter().zip(0..).map(|(&predicate, slot)| (predicate, Some(slot))).collect();
        let slots =
            derivation.predicates.iter().map(|_| Occurrences { queued: true, ..Occurrences::default() }).collect();
        let (fresh, deferred) = (BinaryHeap::new(), BinaryHeap::new());
        let mut agenda = Self {
            derivation,
            allowance: 0,
            slots,
            slot_of,
            fresh,
            deferred,
            near: Vec::new(),
            normal_below: 0,
            settled: Vec::new(),
        };
        for predicate in agenda.derivation.steps.iter().flat_map(|step| step.inference.eliminates()) {
            let slot = agenda.slot(predicate);
            agenda.slots[slot].gone = true;
        }
        let mut size = 0;
        for id in 0..agenda.derivation.members.len() {
            let member = agenda.derivation.members[id];
            if member.live {
                budget.spend(store.size(member.formula) as usize)?;
                size += u64::from(store.size(member.formula));
                agenda.count(store, id, true);
            }
        }
        agenda.near.clear();
        budget.hold(agenda.bytes(store))?;
        let allowance = growth_allowance(effort, size);
        agenda.allowance = i64::try_from(allowance).unwrap_or(i64::MAX);
        agenda.fresh = agenda.slots.iter().enumerate().map(|(slot, found)| Reverse((found.priority(), slot))).collect();
        Ok(agenda)
    }

    /// About how much memory the work holds.
    pub fn bytes(&self, store: &Store) -> usize {
        store.bytes() + BYTES_PER_MEMBER * self.derivation.members.len()
    }

    fn slot(&self, predicate: Symbol) -> usize {
        self.slot_of.get(predicate).expect("the predicate is one of the derivation's") as usize
    }

    pub fn occurrences(&self, predicate: Symbol) -> &Occurrences {
        &self.slots[self.slot(predicate)]
    }

    /// The predicates that still occur.
    pub fn remaining(&self) -> Vec<Symbol> {
        let slots = self.derivation.predicates.iter().zip(&self.slots);
        slots.filter(|(_, found)| found.counts != [0, 0]).map(|(&predicate, _)| predicate).collect()
    }

    pub fn is_done(&self) -> bool {
        self.slots.iter().all(|found| found.counts == [0, 0])
    }

    /// Whether the formula mentions a predicate of the derivation.
    pub fn concerns(&self, store: &Store, formula: Formula) -> bool {
        let mut found = false;
        store.each_atom(formula, &mut |atom| found = found || self.slot_of.get(store.head(atom)).is_some());
        found
    }

    pub fn predicates_in(&self, store: &Store, formula: Formula) -> Vec<Symbol> {
        let mut found = Vec::new();
        store.each_atom(formula, &mut |atom| {
            found.extend(Some(store.head(atom)).filter(|&p| self.slot_of.get(p).is_some()))
        });
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The live members that mention one of the predicates, oldest first.
    pub fn members_with(&mut self, predicates: &[Symbol]) -> Ids {
        let mut ids = Ids::new();
        for &predicate in predicates {
            let slot = self.slot(predicate);
            let members = &mut self.slots[slot].members;
            members.retain(|id| self.derivation.members[*id].live);
            ids.extend_from_slice(members);
        }
        if predicates.len() > 1 {
            ids.sort_unstable();
            ids.dedup();
        }
        ids
    }

    /// The predicates that are linked to this one through members. They are added to `seen`, which has none of them.
    pub fn component(
        &mut self,
        store: &Store,
        predicate: Symbol,
        seen: &mut FxHashSet<Symbol>,
        budget: &Budget,
    ) -> Result<Vec<Symbol>, Stop> {
        let (mut found, mut read, mut next) = (vec![predicate], FxHashSet::default(), 0);
        seen.insert(predicate);
        while let Some(&predicate) = found.get(next) {
            for id in self.members_with(&[predicate]).into_iter().filter(|&id| read.insert(id)) {
                let formula = self.derivation.formula(id);
                budget.spend(store.size(formula) as usize)?;
                found.extend(self.predicates_in(store, formula).into_iter().filter(|&other| seen.insert(other)));
            }
            next += 1;
        }
        found.sort_by_key(|&predicate| self.slot(predicate));
        Ok(found)
    }

    /// Members without these predicates that may bear on their formulas: those that share another predicate of the
    /// derivation with them, and the newest that have none.
    pub fn neighbours(&self, store: &Store, predicates: &[Symbol], formulas: &[Formula]) -> Vec<Formula> {
        let mut others = store.symbols_of(formulas);
        others.retain(|symbol| self.slot_of.get(*symbol).is_some() && !predicates.contains(symbol));
        let is_live = |id: &&usize| self.derivation.members[**id].live;
        let linked = others.iter().flat_map(|&other| self.occurrences(other).members.iter().take(4 * NEIGHBOURS[0]));
        let linked = linked.filter(is_live).filter(|&&id| !store.mentions_any(predicates, self.derivation.formula(id)));
        let settled = self.settled.iter().rev().filter(is_live).take(NEIGHBOURS[1]);
        let mut ids: Vec<usize> = linked.take(NEIGHBOURS[0]).chain(settled).copied().collect();
        ids.sort_unstable();
        ids.dedup();
        self.derivation.formulas(&ids)
    }

    /// The live members that no earlier call gave.
    pub fn not_yet_normal(&mut self) -> Vec<usize> {
        let ids = std::mem::replace(&mut self.normal_below, self.derivation.members.len())..self.normal_below;
        ids.filter(|&id| self.derivation.members[id].live).collect()
    }

    /// The next predicate to look at, with the growth that it was deferred for.
    pub fn next(&mut self) -> Option<(Symbol, Option<i64>)> {
        loop {
            let (slot, deferred) = if let Some(slot) = self.near.pop() {
                let found = &self.slots[slot];
                if !found.queued || self.fresh.peek().is_none_or(|top| top.0.0 < found.priority()) {
                    continue;
                }
                self.slots[slot].queued = false;
                (slot, None)
            } else if let Some(Reverse((estimate, slot))) = self.fresh.pop() {
                if !self.slots[slot].queued {
                    continue;
                }
                let now = self.slots[slot].priority();
                if now > estimate && self.fresh.peek().is_some_and(|top| top.0.0 < now) {
                    self.fresh.push(Reverse((now, slot)));
                    continue;
                }
                self.slots[slot].queued = false;
                (slot, None)
            } else if let Some(Reverse((growth, slot))) = self.deferred.pop() {
                (slot, Some(growth))
            } else if self.wake_touched() {
                continue;
            } else {
                return None;
            };
            self.slots[slot].touches = 0;
            if !self.slots[slot].gone {
                return Some((self.derivation.predicates[slot], deferred));
            }
        }
    }

    pub fn defer(&mut self, predicate: Symbol, growth: i64) {
        self.deferred.push(Reverse((growth, self.slot(predicate))));
    }

    fn wake_touched(&mut self) -> bool {
        for (slot, found) in self.slots.iter_mut().enumerate().filter(|(_, found)| found.touches > 0 && !found.gone) {
            found.queued = true;
            self.fresh.push(Reverse((found.priority(), slot)));
        }
        !self.fresh.is_empty()
    }

    /// As [`Derivation::record`].
    pub fn record(&mut self, store: &Store, inference: Inference, removed: Ids, conclusions: &[(usize, Formula)]) {
        for predicate in inference.eliminates() {
            let slot = self.slot(predicate);
            self.slots[slot].gone = true;
        }
        removed.iter().for_each(|&id| self.count(store, id, false));
        for id in self.derivation.record(inference, removed, conclusions) {
            self.count(store, id, true);
        }
    }

    /// Takes a step that puts equivalent formulas in the place of one member.
    pub fn replace(&mut self, store: &Store, inference: Inference, id: usize, formulas: &[Formula]) {
        let conclusions: Vec<_> = formulas.iter().map(|&formula| (id, formula)).collect();
        self.record(store, inference, Ids::from_slice(&[id]), &conclusions);
    }

    pub fn take_route(&mut self, store: &Store, route: RouteStep, removed: Ids, conclusions: &[Formula]) {
        let conclusions: Vec<_> = conclusions.iter().map(|&formula| (removed[0], formula)).collect();
        self.record(store, Inference::Route(Box::new(route)), removed, &conclusions);
    }

    /// Counts a member in or out.
    fn count(&mut self, store: &Store, id: usize, added: bool) {
        let formula = self.derivation.formula(id);
        let mut found = SmallVec::<[(usize, [bool; 2]); 8]>::new();
        store.each_occurrence(formula, &mut |predicate, signs| {
            found.extend(self.slot_of.get(predicate).map(|slot| (slot as usize, signs)));
        });
        self.settled.extend((added && found.is_empty()).then_some(id));
        found.sort_unstable();
        let size = u64::from(store.size(formula));
        let is_followed = added && self.slots.len() > FOLLOW.0 && size <= FOLLOW.1;
        for run in found.chunk_by(|a, b| a.0 == b.0) {
            self.near.extend(is_followed.then_some(run[0].0));
            let occurrences = &mut self.slots[run[0].0];
            for sign in 0..2 {
                let count = run.iter().filter(|entry| entry.1[sign]).count() as u32;
                let size = if count > 0 { size } else { 0 };
                if added {
                    occurrences.counts[sign] += count;
                    occurrences.sizes[sign] += size;
                } else {
                    occurrences.counts[sign] -= count;
                    occurrences.sizes[sign] -= size;
                }
            }
            occurrences.members.extend(added.then_some(id));
            occurrences.touches += 1;
            // A look takes time in proportion to the occurrences, so a busy predicate waits for enough changes.
            if !occurrences.queued && !occurrences.gone && 4 * occurrences.touches >= occurrences.members.len() {
                occurrences.queued = true;
                self.fresh.push(Reverse((occurrences.priority(), run[0].0)));
            }
        }
    }
}

/// How many symbols may be added to formulas of this size.
pub(super) fn growth_allowance(effort: u64, size: u64) -> u64 {
    (effort / GROWTH_ALLOWANCE.0).saturating_add(size * GROWTH_ALLOWANCE.1)
}
