//! Has the prover confirm the assembled answer, part by part, on the very formulas that are printed.
//!
//! With φ the formulas that a part was given, R those that it left and α the final witnesses, the obligations are
//! φ ⊨ R and R[α] ⊨ φ[α], under the part's hypotheses. Those are assumptions, or members that stay in the result. With
//! choices, the second has their condition C as a premise, and a third says that R ⊨ ∃ choices C.

use std::sync::atomic::{AtomicBool, Ordering};

use super::answer::Check;
use super::assemble::Assembled;
use super::compose::Composed;
use super::guards::Guards;
use super::job::Glossary;
use super::ledger::{Ledger, Placed};
use super::obligations::{Entailment, Obligations, Slice, Source};
use super::restate::assumptions;
use super::runner::{Runner, for_formulas, map};
use super::start::Start;
use crate::logic::Formula;
use crate::search::{Relevance, Width};

/// A part with more symbols than this is proved in slices, each from the premises that its conclusions came from.
const WHOLE_SIZE: u64 = 2000;
/// The conclusions of a slice.
const SLICE: usize = 8;
/// The most premises of a slice. The prover would take many times as long over more as the elimination did.
const MOST_PREMISES: usize = 4000;

/// Some obligations of one part.
struct Task<'a> {
    placed: &'a Placed,
    slice: Slice,
    /// For a slice: all that the part was given, and all that it left.
    pools: Option<&'a [Relevance; 2]>,
}

/// `None` if an obligation has a countermodel, so that the answer is wrong.
pub fn confirm(assembled: &Assembled, start: &Start, guards: &Guards<'_>, runner: &dyn Runner) -> Option<Check> {
    let (ledger, mut check) =
        (&assembled.ledger, if assembled.result.is_some() { Check::Replayed } else { Check::Proved });
    let mut parts: Vec<(usize, &Placed)> = ledger.placed.iter().enumerate().collect();
    if ledger.is_contradictory() {
        parts.retain(|(_, placed)| ledger.formulas(placed.record.left.clone()).contains(&Formula::FALSE));
        parts.truncate(1);
    }
    // An inner block has no first-order obligation, and a very long chain none that is worth the wait.
    let is_provable = |placed: &Placed| {
        placed.record.given.iter().all(|&id| !ledger.store.is_second_order(ledger.members[id].formula))
            && placed.record.solved.witnessed.conjuncts.iter().all(|conjunct| conjunct.sources.len() <= MOST_PREMISES)
    };
    parts.retain(|(_, placed)| !placed.record.solved.witnessed.derivation.steps.is_empty());
    if !parts.iter().all(|(_, placed)| is_provable(placed)) {
        return Some(Check::Replayed);
    }
    let glossary = Glossary::new(&ledger.definitions);
    let pools: Vec<_> = parts.iter().map(|(_, placed)| pools(ledger, placed)).collect();
    for Composed { solution, taken } in &assembled.solutions {
        let mut witnesses = vec![None; ledger.store.symbols().len()];
        solution.witnesses.iter().for_each(|witness| witnesses[witness.predicate.index()] = Some(witness));
        let source = Source { store: &ledger.store, glossary: &glossary, witnesses: &witnesses };
        let tasks: Vec<Task<'_>> = (parts.iter().zip(&pools))
            .flat_map(|(&(part, placed), pools)| {
                let pools = pools.as_ref();
                slices(ledger, placed, taken[part], pools.is_some()).into_iter().map(move |slice| Task {
                    placed,
                    slice,
                    pools,
                })
            })
            .collect();
        let has_failed = AtomicBool::new(false);
        let checks = map(for_formulas(runner, ledger.members.len()), &tasks, |task| {
            // One slice that is not proved decides the check, and no other can be refuted.
            if task.pools.is_some() && has_failed.load(Ordering::Relaxed) || guards.stop().is_some() {
                return Some(Check::Replayed);
            }
            let check = prove(task, source, guards, runner);
            has_failed.fetch_or(check != Some(Check::Proved), Ordering::Relaxed);
            check
        });
        check = checks.into_iter().try_fold(check, |least, check| Some(least.min(check?)))?;
    }
    if start.universal && check == Check::Proved && !ledger.is_contradictory() {
        check = negation(assembled, &glossary).cached(runner, &guards.budget())?;
    }
    Some(check)
}

fn pools(ledger: &Ledger, placed: &Placed) -> Option<[Relevance; 2]> {
    let sides = [ledger.formulas(placed.record.given.iter().copied()), ledger.formulas(placed.record.left.clone())];
    let is_large = sides.iter().map(|side| ledger.store.total_size(side)).sum::<u64>() > WHOLE_SIZE;
    (is_large && placed.choices.is_empty()).then(|| sides.map(|side| Relevance::new(&ledger.store, side, 0)))
}

fn slices(ledger: &Ledger, placed: &Placed, taken: usize, is_sliced: bool) -> Vec<Slice> {
    let (given, left) =
        (ledger.formulas(placed.record.given.iter().copied()), ledger.formulas(placed.record.left.clone()));
    if !is_sliced {
        let condition = placed.solutions[taken].condition.map(|condition| condition.short);
        let forward = Entailment { premises: given.clone(), conclusions: left.clone() };
        return vec![Slice { forward, backward: Entailment { premises: left, conclusions: given }, condition }];
    }
    let conjuncts = &placed.record.solved.witnessed.conjuncts;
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

/// Polishing draws on other formulas than a conclusion came from, so a slice that fails gets those near it too.
fn prove(task: &Task<'_>, source: Source<'_>, guards: &Guards<'_>, runner: &dyn Runner) -> Option<Check> {
    let Task { placed, slice, pools } = task;
    let attempt = |slice: &Slice, hypotheses: &[Formula]| {
        Obligations::new(source, slice, hypotheses, &placed.choices, pools.is_none()).cached(runner, &guards.budget())
    };
    let Some(pools) = pools else { return attempt(slice, &placed.hypotheses) };
    if attempt(slice, &[]) == Some(Check::Proved) {
        return Some(Check::Proved);
    }
    let mut wider = slice.clone();
    for (side, pool) in [&mut wider.forward, &mut wider.backward].into_iter().zip(*pools) {
        let mut formulas = [&side.conclusions[..], &side.premises].concat();
        let witnesses =
            source.store.symbols_of(&formulas).into_iter().filter_map(|p| *source.witnesses.get(p.index())?);
        formulas.extend(witnesses.map(|witness| witness.body));
        let used = source.glossary.used(source.store, &formulas, WHOLE_SIZE);
        formulas.extend(used.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body));
        if !side.conclusions.is_empty() {
            side.premises
                .extend(pool.select(source.store, &source.store.symbols_of(&formulas), &|_| true, Width::WIDE).all);
        }
    }
    attempt(&wider, &placed.hypotheses)
}

/// That the printed result of a universal block is the negation of the members.
fn negation(assembled: &Assembled, glossary: &Glossary<'_>) -> Obligations {
    let (ledger, printed) = (&assembled.ledger, vec![assembled.witnessed.existential]);
    let members = ledger.formulas(ledger.live());
    let forward = Entailment { premises: members.clone(), conclusions: printed.clone() };
    let slice = Slice { forward, backward: Entailment { premises: printed, conclusions: members }, condition: None };
    let source = Source { store: &ledger.store, glossary, witnesses: &[] };
    Obligations::new(source, &slice, &assumptions(ledger), &[], true)
}
