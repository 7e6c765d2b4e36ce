//! What a step would cost: by the language's sentences, and by the predicates that could no longer go after it.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Blocks;
use super::candidates::{Candidate, Hindrance, candidates, unbounded};
use crate::calculus::{Ids, Inference};
use crate::logic::{Budget, Formula, Sign, Stop, Store, Symbol};
use crate::owl::forget::language::{Fit, Round, Sentence};
use crate::search::Agenda;

/// About the most symbols of a formula for each unit of the language's size. Conclusions that would be far past the
/// allowance by this measure are not worked out.
const SYMBOLS_PER_UNIT: u64 = 16;
/// The growth that it is worth to avoid an awkward sentence.
const AWKWARDNESS: i64 = 4;
/// And to keep another predicate free to go. The step waits, so that the other can go first.
const BLOCKING: i64 = 1000;

pub struct Offer {
    candidate: Candidate,
    /// Each with the position of its formula.
    pub conclusions: Vec<(usize, Formula)>,
    pub growth: i64,
    /// The growth, with penalties.
    pub cost: i64,
}

impl Offer {
    pub fn record(mut self, store: &Store, agenda: &mut Agenda<'_>, mut members: Ids) {
        let Candidate { reason, witness, first, .. } = self.candidate;
        self.conclusions.iter_mut().for_each(|conclusion| conclusion.0 = members[conclusion.0]);
        if first > 0 {
            members[..=first].rotate_right(1);
        }
        let inference = match reason {
            Some(reason) => Inference::Substitution { reason, witness, name: None },
            None => Inference::Purity(vec![(witness.predicate, Sign::of(witness.body == Formula::TRUE))]),
        };
        agenda.record(store, inference, members, &self.conclusions);
    }
}

/// The sentences that the live members are written in.
pub struct Account<'a> {
    round: &'a Round<'a>,
    /// For the live members, and for the conclusions of the steps that are being compared.
    written: FxHashMap<Formula, Option<Rc<[Sentence]>>>,
    tried: Vec<Formula>,
    /// For each key, how many members have it.
    counts: FxHashMap<u64, i64>,
    blocks: Blocks,
}

impl<'a> Account<'a> {
    pub fn new(round: &'a Round<'a>, predicates: &[Symbol]) -> Self {
        Self {
            round,
            written: FxHashMap::default(),
            tried: Vec::new(),
            counts: FxHashMap::default(),
            blocks: Blocks::new(predicates),
        }
    }

    fn sentences(&mut self, store: &Store, formula: Formula) -> Option<Rc<[Sentence]>> {
        let write = || {
            self.tried.push(formula);
            self.round.sentences(store, formula).map(Rc::from)
        };
        self.written.entry(formula).or_insert_with(write).clone()
    }

    /// Counts formulas out and in, and gives the growth.
    pub fn commit(&mut self, store: &Store, removed: &[Formula], added: &[Formula]) -> i64 {
        self.blocks.commit(store, removed, added);
        let growth = self.book(store, removed, added);
        let kept: FxHashSet<&Formula> = added.iter().collect();
        self.tried.extend(removed);
        self.tried.retain(|formula| !kept.contains(formula));
        growth
    }

    fn book(&mut self, store: &Store, removed: &[Formula], added: &[Formula]) -> i64 {
        let mut growth = 0;
        for (formulas, change) in [(added, 1), (removed, -1)] {
            for &formula in formulas {
                for sentence in self.sentences(store, formula).iter().flat_map(|all| all.iter()) {
                    let count = self.counts.entry(sentence.key).or_default();
                    growth += if *count == 0 || *count + change == 0 { change * sentence.size as i64 } else { 0 };
                    *count += change;
                }
            }
        }
        growth
    }

    pub fn best(
        &mut self,
        store: &mut Store,
        formulas: &[Formula],
        predicate: Symbol,
        allowance: i64,
        budget: &Budget,
    ) -> Result<Result<Offer, Hindrance>, Stop> {
        for formula in self.tried.drain(..) {
            self.written.remove(&formula);
        }
        let (mut steps, mut hindrances) = (Vec::new(), Vec::new());
        for candidate in candidates(store, formulas, predicate, budget)? {
            match self.step(store, formulas, candidate, allowance.max(0), budget)? {
                Ok(step) => steps.push(step),
                Err(hindrance) => hindrances.push(hindrance),
            }
        }
        let growth = |it: &Hindrance| if let Hindrance::Growth(growth) = it { *growth } else { u64::MAX };
        Ok(match steps.into_iter().min_by_key(|step| step.cost) {
            Some(step) => Ok(step),
            None => Err(match hindrances.into_iter().min_by_key(growth) {
                Some(hindrance) => hindrance,
                None => unbounded(store, formulas, predicate, budget)?,
            }),
        })
    }

    fn step(
        &mut self,
        store: &mut Store,
        formulas: &[Formula],
        candidate: Candidate,
        allowance: i64,
        budget: &Budget,
    ) -> Result<Result<Offer, Hindrance>, Stop> {
        let Candidate { witness, rests, .. } = &candidate;
        let mut uses = 0u64;
        rests
            .iter()
            .for_each(|&rest| store.each_atom(rest, &mut |it| uses += u64::from(store.head(it) == witness.predicate)));
        let least = uses.saturating_mul(store.size(witness.body).into()) / SYMBOLS_PER_UNIT;
        let present: u64 = formulas.iter().map(|&formula| u64::from(store.size(formula))).sum();
        if least > (allowance as u64).saturating_add(present) {
            return Ok(Err(Hindrance::Growth(least)));
        }
        let (mut conclusions, mut outside) = (Vec::new(), Vec::new());
        for (position, &rest) in rests.iter().enumerate() {
            let instance = store.expand_all(rest, std::slice::from_ref(witness));
            budget.spend(8 * store.size(instance) as usize)?;
            store.each_conjunct(instance, &mut |conjunct| conclusions.push((position, conjunct)));
        }
        for &(position, formula) in &conclusions {
            let fits = self.sentences(store, formula).is_some_and(|all| all.iter().all(|it| it.fit != Fit::Outside));
            outside.extend((!fits).then_some(position));
        }
        if !outside.is_empty() {
            return Ok(Err(Hindrance::Outside(outside)));
        } else if !self.round.can_define(store, witness) {
            return Ok(Err(Hindrance::Outside((0..formulas.len()).filter(|&at| rests[at] != formulas[at]).collect())));
        }
        let added: Vec<Formula> = conclusions.iter().map(|conclusion| conclusion.1).collect();
        let growth = self.book(store, formulas, &added);
        self.book(store, &added, formulas);
        if growth > allowance {
            return Ok(Err(Hindrance::Growth(growth as u64)));
        }
        let awkwardness = AWKWARDNESS * (self.awkward(store, &added) - self.awkward(store, formulas)).max(0);
        let cost = growth + awkwardness + BLOCKING * self.blocks.newly_blocked(store, formulas, &added) as i64;
        Ok(Ok(Offer { candidate, conclusions, growth, cost }))
    }

    fn awkward(&mut self, store: &Store, formulas: &[Formula]) -> i64 {
        let each = formulas.iter().filter_map(|&formula| self.sentences(store, formula));
        each.map(|all| all.iter().filter(|sentence| sentence.fit == Fit::Awkward).count() as i64).sum()
    }
}
