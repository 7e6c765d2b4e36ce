//! Has the prover confirm the assembled answer, part by part, on the very formulas that are printed.
//!
//! With φ the formulas that a part was given, R those that it left and α the final witnesses, the obligations are
//! φ ⊨ R and R[α] ⊨ φ[α], under the part's hypotheses. Those are assumptions, or members that stay in the result. With
//! choices, the second has their condition C as a premise, and a third says that R ⊨ ∃ choices C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use super::obligations::{Coverage, Entailment, Meanings, Obligations, Slice};
use crate::eliminate::answer::Check;
use crate::eliminate::assemble::{Assembled, Composed, assumptions};
use crate::eliminate::limits::Limits;
use crate::eliminate::runner::{Runner, map};
use crate::eliminate::split::{Elimination, Glossary, Opening, Settled};
use crate::logic::{Budget, Formula, Stop, Store};
use crate::prove::{Relevance, Width};

/// A part with more symbols than this is proved in slices, each from the premises that its conclusions came from.
const WHOLE_SIZE: u64 = 2000;
/// The conclusions of a slice.
const SLICE: usize = 8;
/// The most premises of a slice. The prover would take many times as long over more as the elimination did.
const MOST_PREMISES: usize = 4000;

/// A thread takes so many slices at a time.
const BATCH: usize = 32;

/// Some obligations of one part.
struct Duty<'a> {
    placed: &'a Settled,
    slice: Slice,
    /// For a slice: all that the part was given, and all that it left.
    pools: Option<&'a [Relevance; 2]>,
}

/// `None` if an obligation has a countermodel, so that the answer is wrong.
pub fn check(assembled: &mut Assembled, opening: &Opening, limits: &Limits<'_>, runner: &dyn Runner) -> Option<Check> {
    let (elimination, budget) = (&mut assembled.elimination, limits.budget());
    let mut check = if assembled.result.is_some() { Check::Replayed } else { Check::Proved };
    let mut parts: Vec<(usize, &Settled)> = elimination.placed.iter().enumerate().collect();
    if elimination.is_contradictory() {
        parts.retain(|(_, placed)| elimination.formulas(placed.record.left.clone()).contains(&Formula::FALSE));
        parts.truncate(1);
    }
    // An inner block has no first-order obligation, and a very long chain none that is worth the wait.
    let is_provable = |placed: &Settled| {
        placed.record.given.iter().all(|&id| !elimination.store.is_second_order(elimination.members[id].formula))
            && placed.outcome.witnessed.conjuncts.iter().all(|conjunct| conjunct.sources.len() <= MOST_PREMISES)
    };
    parts.retain(|(_, placed)| {
        let own = &placed.outcome.witnessed;
        own.conjuncts.len() != placed.record.given.len() || own.conjuncts.iter().any(|conjunct| !conjunct.untouched)
    });
    if !parts.iter().all(|(_, placed)| is_provable(placed)) {
        return Some(Check::Replayed);
    }
    let glossary = Glossary::new(&elimination.definitions);
    let Ok(pools) = parts.iter().map(|(_, placed)| pools(elimination, placed, &budget)).collect::<Result<Vec<_>, _>>()
    else {
        return Some(Check::Replayed);
    };
    for Composed { solution, taken } in &assembled.solutions {
        let (meanings, mut duties) = (&Meanings::new(&glossary, &solution.witnesses), Vec::new());
        for (&(part, placed), pools) in parts.iter().zip(&pools).take_while(|_| !limits.is_abandoned()) {
            let slices = slices(elimination, placed, taken[part], pools.is_some());
            duties.extend(slices.into_iter().map(|slice| Duty { placed, slice, pools: pools.as_deref() }));
        }
        let has_failed = AtomicBool::new(false);
        let all = |store: &mut Store, duties: &[Duty<'_>]| {
            let budget = limits.budget();
            duties.iter().try_fold(Check::Proved, |least, duty| {
                // One slice that is not proved decides the check, and no other can be refuted.
                if duty.pools.is_some() && has_failed.load(Ordering::Relaxed) || budget.spend(0).is_err() {
                    return Some(Check::Replayed);
                }
                let check = prove(store, duty, meanings, &budget)?;
                has_failed.fetch_or(check != Check::Proved, Ordering::Relaxed);
                Some(least.min(check))
            })
        };
        let checks = if duties.len() <= BATCH {
            vec![all(&mut elimination.store, &duties)]
        } else {
            elimination.store.freeze_unless_viewed();
            // A proof leaves nothing in its store, so each thread needs only one.
            let spare = Mutex::new(Vec::new());
            let spare = || spare.lock().unwrap_or_else(PoisonError::into_inner);
            map(runner, &Vec::from_iter(duties.chunks(BATCH)), |duties| {
                let taken = spare().pop();
                let mut store = taken.unwrap_or_else(|| elimination.store.clone());
                let check = all(&mut store, duties);
                spare().push(store);
                check
            })
        };
        check = checks.into_iter().try_fold(check, |least, check| Some(least.min(check?)))?;
    }
    if opening.universal && check == Check::Proved && !elimination.is_contradictory() {
        // The printed result of a universal block must be the negation of the members.
        let (members, printed) = (elimination.formulas(elimination.live()), vec![assembled.witnessed.existential]);
        let forward = Entailment { premises: members.clone(), conclusions: printed.clone() };
        let slice =
            Slice { forward, backward: Entailment { premises: printed, conclusions: members }, condition: None };
        let meanings = &Meanings::new(&glossary, &[]);
        let obligations = Obligations {
            meanings,
            hypotheses: &assumptions(elimination),
            choices: &[],
            coverage: Coverage::Whole,
            budget: &budget,
        };
        check = obligations.check(&mut elimination.store, &slice)?;
    }
    Some(check)
}

fn pools(elimination: &Elimination, placed: &Settled, budget: &Budget) -> Result<Option<Box<[Relevance; 2]>>, Stop> {
    let [given, left] =
        [elimination.formulas(placed.record.given.iter().copied()), elimination.formulas(placed.record.left.clone())];
    let store = &elimination.store;
    if store.total_size(&given) + store.total_size(&left) <= WHOLE_SIZE || !placed.outcome.choices().is_empty() {
        return Ok(None);
    }
    Ok(Some(Box::new([Relevance::new(store, given, 0, budget)?, Relevance::new(store, left, 0, budget)?])))
}

fn slices(elimination: &Elimination, placed: &Settled, taken: usize, is_sliced: bool) -> Vec<Slice> {
    let (given, left) =
        (elimination.formulas(placed.record.given.iter().copied()), elimination.formulas(placed.record.left.clone()));
    if !is_sliced {
        let condition = placed.outcome.witnessed.solutions[taken].condition.map(|condition| condition.short);
        let forward = Entailment { premises: given.clone(), conclusions: left.clone() };
        return vec![Slice { forward, backward: Entailment { premises: left, conclusions: given }, condition }];
    }
    let conjuncts = &placed.outcome.witnessed.conjuncts;
    let mut descendants = vec![Vec::new(); given.len().div_ceil(SLICE)];
    for (position, conjunct) in conjuncts.iter().enumerate() {
        conjunct.sources.iter().for_each(|&source| descendants[source / SLICE].push(position));
    }
    let entailment = |mut premises: Vec<usize>, pool: &[Formula], conclusions: &[Formula]| {
        premises.sort_unstable();
        premises.dedup();
        Entailment {
            premises: premises.iter().take(MOST_PREMISES).map(|&at| pool[at]).collect(),
            conclusions: conclusions.to_vec(),
        }
    };
    let forward = conjuncts.chunks(SLICE).zip(left.chunks(SLICE)).map(|(own, conclusions)| {
        let sources = own.iter().flat_map(|conjunct| &conjunct.sources).copied().collect();
        Slice { forward: entailment(sources, &given, conclusions), ..Slice::default() }
    });
    let backward = descendants.into_iter().zip(given.chunks(SLICE));
    let backward =
        backward.map(|(own, conclusions)| Slice { backward: entailment(own, &left, conclusions), ..Slice::default() });
    forward.chain(backward).collect()
}

/// Tidying draws on other formulas than a conclusion came from, so a slice that fails gets those near it too.
fn prove(
    store: &mut Store,
    Duty { placed, slice, pools }: &Duty<'_>,
    meanings: &Meanings<'_>,
    budget: &Budget,
) -> Option<Check> {
    let (hypotheses, choices) = (&placed.outcome.hypotheses[..], &placed.outcome.choices()[..]);
    let within = |coverage, hypotheses| Obligations { meanings, hypotheses, choices, coverage, budget };
    let Some(pools) = pools else { return within(Coverage::Whole, hypotheses).check(store, slice) };
    if within(Coverage::Slice, &[]).check(store, slice) == Some(Check::Proved) {
        return Some(Check::Proved);
    }
    let mut wider = slice.clone();
    for (side, pool) in
        [&mut wider.forward, &mut wider.backward].into_iter().zip(*pools).filter(|it| !it.0.conclusions.is_empty())
    {
        let mut formulas = [&side.conclusions[..], &side.premises].concat();
        let witnesses = store.symbols_of(&formulas).into_iter().filter_map(|predicate| meanings.witness(predicate));
        formulas.extend(witnesses.map(|witness| witness.body));
        let used = meanings.glossary.used(store, &formulas, WHOLE_SIZE).0;
        formulas.extend(used.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body));
        side.premises.extend(pool.select(store, &store.symbols_of(&formulas), &|_| true, Width::WIDE).all);
    }
    match within(Coverage::Slice, hypotheses).check(store, &wider) {
        Some(Check::Proved) => Some(Check::Proved),
        _ => within(Coverage::DeepSlice, hypotheses).check(store, &wider),
    }
}
