//! The one route for a caller that needs its answer in a fragment: definitions, Ackermann's lemma and purity, where
//! the fragment can say what they conclude, least growth first and within its allowance.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::calculus::{Bounds, Ids, Inference, Reason, definition_in, split, value_under};
use crate::logic::{Budget, Equation, Formula, Parts, Stop, Store, Symbol};
use crate::search::agenda::Agenda;
use crate::search::fragment::{Fit, Fragment, Sentence};
use crate::search::solver::Solver;

/// About the most symbols of a formula for each unit of the fragment's size. Conclusions that would be far past the
/// allowance by this measure are not worked out.
const SYMBOLS_PER_UNIT: u64 = 16;
/// The growth that it is worth to avoid an awkward sentence.
const AWKWARDNESS: i64 = 4;

/// Takes steps while there are any.
pub fn within_fragment(solver: &mut Solver<'_>, agenda: &mut Agenda<'_>, fragment: &dyn Fragment) -> Result<(), Stop> {
    let (store, budget) = (&mut *solver.store, solver.budget);
    let mut account = Account::new(fragment);
    let given: Vec<Formula> = agenda.derivation.live().map(|member| member.formula).collect();
    let mut allowance = fragment.allowance(account.book(store, &[], &given).max(0) as u64) as i64;
    while let Some((predicate, deferred)) = agenda.next() {
        let members = agenda.members_with(&[predicate]);
        let formulas = agenda.derivation.formulas(&members);
        budget.spend(4 + members.len())?;
        let growth = match account.best(store, &formulas, predicate, allowance, budget)? {
            Ok(step) if step.growth <= deferred.map_or(0, |growth| growth + growth / 4) => {
                let added: Vec<Formula> = step.conclusions.iter().map(|conclusion| conclusion.1).collect();
                allowance -= account.book(store, &formulas, &added);
                step.record(store, agenda, members);
                budget.hold(agenda.bytes(store))?;
                fragment.count_progress();
                continue;
            }
            Ok(step) => step.growth,
            // Steps that shrink the part may yet make room for it.
            Err(Hindrance::Growth(growth)) if deferred.is_none() => growth as i64,
            Err(_) => continue,
        };
        agenda.defer(predicate, growth);
    }
    Ok(())
}

/// Why a predicate stays. Numbers are positions among its formulas.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hindrance {
    /// These formulas bound it in terms of itself.
    Cycle(Vec<usize>),
    /// With either sign, it occurs in one of these formulas otherwise than as a bound.
    NoBound(Vec<usize>),
    /// The fragment cannot say what these formulas would become.
    Outside(Vec<usize>),
    /// It would add about so much.
    Growth(u64),
}

/// What keeps a predicate in these formulas, which are all that mention it, when nothing may be added.
pub fn hindrance(
    store: &mut Store,
    formulas: &[Formula],
    predicate: Symbol,
    fragment: &dyn Fragment,
    budget: &Budget,
) -> Result<Hindrance, Stop> {
    let mut account = Account::new(fragment);
    account.book(store, &[], formulas);
    let best = account.best(store, formulas, predicate, 0, budget)?;
    Ok(best.map_or_else(|hindrance| hindrance, |step| Hindrance::Growth(step.growth.max(0) as u64)))
}

/// A value for the predicate, with what is left of each formula before the value is put in.
struct Candidate {
    /// `None` for purity.
    reason: Option<Reason>,
    witness: Equation,
    /// The position of the formula that the rule wants first.
    first: usize,
    rests: Parts,
}

struct Step {
    candidate: Candidate,
    /// Each with the position of its formula.
    conclusions: Vec<(usize, Formula)>,
    growth: i64,
    awkward: i64,
}

impl Step {
    fn record(mut self, store: &Store, agenda: &mut Agenda<'_>, mut members: Ids) {
        let Candidate { reason, witness, first, .. } = self.candidate;
        self.conclusions.iter_mut().for_each(|conclusion| conclusion.0 = members[conclusion.0]);
        if first > 0 {
            members[..=first].rotate_right(1);
        }
        let inference = match reason {
            Some(reason) => Inference::Substitution { reason, witness, name: None },
            None => Inference::Purity(vec![(witness.predicate, witness.body == Formula::TRUE)]),
        };
        agenda.record(store, inference, members, &self.conclusions);
    }
}

/// A definition alone; or else the bounds, the upper one first since it says what is known of an instance; or else a
/// constant that satisfies every formula.
fn candidates(
    store: &mut Store,
    formulas: &[Formula],
    predicate: Symbol,
    budget: &Budget,
) -> Result<Vec<Candidate>, Stop> {
    let definitions: Vec<(usize, Equation)> =
        formulas.iter().enumerate().filter_map(|(at, &it)| Some((at, definition_in(store, it, predicate)?))).collect();
    let mut found = Vec::new();
    if let Some((first, witness)) = definitions.into_iter().min_by_key(|(_, witness)| store.size(witness.body)) {
        let mut rests = Parts::from_slice(formulas);
        rests[first] = Formula::TRUE;
        return Ok(vec![Candidate { reason: Some(Reason::Definition), witness, first, rests }]);
    }
    for sign in [false, true].into_iter().filter(|_| !formulas.is_empty()) {
        if let Some(bounds) = Bounds::of(store, formulas, (predicate, sign), false, budget)? {
            let body = bounds.bound(store, sign);
            let witness = store.over_parameters(predicate, body);
            found.push(Candidate { reason: Some(Reason::Ackermann(sign)), witness, first: 0, rests: bounds.rests });
        }
    }
    let is_met = |value: bool, formula: Formula| value_under(store, formula, &[(predicate, value)]) == Some(true);
    let tolerates = |value: bool, it: Formula| !store.occurs_with(predicate, !value, it) || is_met(value, it);
    let value = [true, false].into_iter().find(|&value| formulas.iter().all(|&it| tolerates(value, it)));
    if let Some(value) = value.filter(|_| found.is_empty()) {
        let rests = formulas.iter().map(|&it| if is_met(value, it) { Formula::TRUE } else { it }).collect();
        let witness = store.over_parameters(predicate, Formula::constant(value));
        found.push(Candidate { reason: None, witness, first: 0, rests });
    }
    Ok(found)
}

/// The formulas that are no bounds.
fn unbounded(store: &mut Store, formulas: &[Formula], predicate: Symbol, budget: &Budget) -> Result<Hindrance, Stop> {
    let (mut cycles, mut faults) = (Vec::new(), Vec::new());
    for (position, &formula) in formulas.iter().enumerate() {
        let mut signs = |recursive| {
            let splits = [false, true].map(|sign| split(store, formula, (predicate, sign), recursive, budget));
            splits.into_iter().try_fold(0, |count, split| Ok(count + usize::from(split?.is_some())))
        };
        let (plain, recursive) = (signs(false)?, signs(true)?);
        cycles.extend((plain == 0 && recursive > 0).then_some(position));
        faults.extend((plain < 2).then_some(position));
    }
    Ok(if cycles.is_empty() { Hindrance::NoBound(faults) } else { Hindrance::Cycle(cycles) })
}

/// The sentences that the live members are written in.
struct Account<'a> {
    fragment: &'a dyn Fragment,
    written: FxHashMap<Formula, Option<Rc<[Sentence]>>>,
    /// For each key, how many members have it.
    counts: FxHashMap<u64, i64>,
}

impl<'a> Account<'a> {
    fn new(fragment: &'a dyn Fragment) -> Self {
        Self { fragment, written: FxHashMap::default(), counts: FxHashMap::default() }
    }

    fn sentences(&mut self, store: &Store, formula: Formula) -> Option<Rc<[Sentence]>> {
        self.written.entry(formula).or_insert_with(|| self.fragment.sentences(store, formula).map(Rc::from)).clone()
    }

    /// Counts formulas out and in, and gives the growth.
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

    fn best(
        &mut self,
        store: &mut Store,
        formulas: &[Formula],
        predicate: Symbol,
        allowance: i64,
        budget: &Budget,
    ) -> Result<Result<Step, Hindrance>, Stop> {
        let (mut steps, mut hindrances) = (Vec::new(), Vec::new());
        for candidate in candidates(store, formulas, predicate, budget)? {
            match self.step(store, formulas, candidate, allowance.max(0), budget)? {
                Ok(step) => steps.push(step),
                Err(hindrance) => hindrances.push(hindrance),
            }
        }
        let growth = |it: &Hindrance| if let Hindrance::Growth(growth) = it { *growth } else { u64::MAX };
        Ok(match steps.into_iter().min_by_key(|step| step.growth + AWKWARDNESS * step.awkward) {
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
    ) -> Result<Result<Step, Hindrance>, Stop> {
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
        let (mut conclusions, mut outside, mut awkward) = (Vec::new(), Vec::new(), 0);
        for (position, &rest) in rests.iter().enumerate() {
            let instance = store.expand_all(rest, std::slice::from_ref(witness));
            budget.spend(8 * store.size(instance) as usize)?;
            store.each_conjunct(instance, &mut |conjunct| conclusions.push((position, conjunct)));
        }
        for &(position, formula) in &conclusions {
            match self.sentences(store, formula).filter(|all| all.iter().all(|it| it.fit != Fit::Outside)) {
                Some(all) => awkward += all.iter().filter(|it| it.fit == Fit::Awkward).count() as i64,
                None => outside.push(position),
            }
        }
        if !outside.is_empty() {
            return Ok(Err(Hindrance::Outside(outside)));
        } else if !self.fragment.can_define(store, witness) {
            return Ok(Err(Hindrance::Outside((0..formulas.len()).filter(|&at| rests[at] != formulas[at]).collect())));
        }
        let added: Vec<Formula> = conclusions.iter().map(|conclusion| conclusion.1).collect();
        let growth = self.book(store, formulas, &added);
        self.book(store, &added, formulas);
        Ok(if growth > allowance {
            Err(Hindrance::Growth(growth as u64))
        } else {
            Ok(Step { candidate, conclusions, growth, awkward })
        })
    }
}
