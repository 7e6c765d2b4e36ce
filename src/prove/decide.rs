//! The prover and the model finder in turns.

use super::cases::{Case, constants};
use super::finite::Model;
use super::goal::Goal;
use super::outside::{Consult, ExternalProver, Reply};
use super::prover::Prover;
use crate::logic::{Budget, Formula, Stop, Store};

/// About the work of the first round.
const FIRST_ROUND: u64 = 10_000;
/// All cases of a goal together get this many times the work of one.
const CASE_FACTOR: u64 = 10;
/// The largest countermodel that [`decide`] looks for.
const LARGEST_MODEL: usize = 64;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Refuted(Model),
    Unknown,
}

/// What [`decide`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    pub verdict: Verdict,
    /// Why the external prover could not be used, if it was needed and failed.
    pub fault: Option<String>,
}

/// A countermodel of at most `largest` elements, if one is found within `work` units.
pub fn countermodel(
    store: &mut Store,
    goal: Goal<'_>,
    largest: usize,
    work: u64,
    budget: &Budget,
) -> Result<Option<Model>, Stop> {
    goal.countermodel(store, &mut 1, largest, work, budget)
}

/// Runs the prover and the model finder in widening rounds, then the external prover. They give up after `work`
/// units on one case of the goal. Nothing is left in the store.
pub fn decide(
    store: &mut Store,
    goal: Goal<'_>,
    external: Option<(&ExternalProver, Consult)>,
    work: u64,
    budget: &Budget,
) -> Result<Decision, Stop> {
    store.scratch(|store| {
        let decided = |verdict| Ok(Decision { verdict, fault: None });
        let Some(mut prover) = Prover::new(store, goal, budget)? else { return decided(Verdict::Unknown) };
        let mut open = prover.premises.open_cases(store, goal.conclusion, budget)?;
        open.reverse();
        match budget
            .within(work.saturating_mul(CASE_FACTOR), || in_rounds(store, goal, &mut prover, &mut open, work))?
        {
            Some(Verdict::Unknown) | None => {}
            Some(verdict) => return decided(verdict),
        }
        let Some((program, consult)) = external else { return decided(Verdict::Unknown) };
        let closed = |case: &Case| {
            let (conjunction, pairs) = (store.and(case), constants(store, case));
            store.substitute(conjunction, &pairs)
        };
        let cases: Vec<Formula> = open.iter().map(closed).collect();
        let formulas = [&prover.premises.formulas[..], &[store.or(&cases)]].concat();
        match consult(program, store, &formulas, budget)? {
            Reply::Unsatisfiable => decided(Verdict::Proved),
            // A model that nobody has seen refutes nothing: it need not give the fixpoints their values.
            Reply::Satisfiable | Reply::GaveUp => decided(Verdict::Unknown),
            Reply::Fault(fault) => Ok(Decision { verdict: Verdict::Unknown, fault: Some(fault) }),
        }
    })
}

/// Removes cases as they are refuted, and stops at the first that is not.
fn in_rounds(
    store: &mut Store,
    goal: Goal<'_>,
    prover: &mut Prover<'_>,
    open: &mut Vec<Case>,
    work: u64,
) -> Result<Verdict, Stop> {
    // Each round has four times the work of the one before, so the last has three quarters of the whole.
    let rounds = (work / FIRST_ROUND).max(1).ilog(4);
    let (mut size, mut searched) = (1, 0);
    'cases: while let Some(case) = open.last() {
        for share in (0..=rounds).rev().map(|round| (work / 4) >> (2 * round)) {
            if prover.refute(store, case, 2 * share)?.is_some() {
                open.pop();
                continue 'cases;
            }
            if share > searched {
                searched = share;
                if let Some(model) = goal.countermodel(store, &mut size, LARGEST_MODEL, share, prover.budget)? {
                    return Ok(Verdict::Refuted(model));
                }
            }
        }
        return Ok(Verdict::Unknown);
    }
    Ok(Verdict::Proved)
}
