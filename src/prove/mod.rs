//! Decides entailments: proved, refuted with a finite model, or unknown. Knows nothing of elimination.

mod cases;
mod external;
mod finite;
mod induction;
pub mod interpolate;
mod invariants;
mod oracle;
mod prover;
mod relevance;
mod samples;
mod saturate;
mod task;
#[cfg(test)]
mod tests;

pub use external::ExternalProver;
pub use oracle::Oracle;
pub use relevance::is_about_equality_alone;
pub use samples::Samples;

use crate::logic::{Budget, Definition, DefinitionKind, Formula, Stop, Store, Symbol};
use cases::{Case, at_constants};
use external::Reply;
use prover::Prover;
use task::Task;

/// About the work of the first round of [`decide`].
const FIRST_ROUND: u64 = 10_000;
/// All cases of a goal together get this many times the work of one.
const CASE_FACTOR: u64 = 10;
/// The largest countermodel that [`decide`] looks for.
const LARGEST_MODEL: usize = 64;

/// Do the hypotheses entail the conclusion, with defined predicates read as their definitions?
///
/// All formulas are closed. They may have second-order quantifiers, over predicates that no definition
/// mentions: a countermodel gives these their true value, but a proof uses only the outermost existential ones
/// of hypotheses and universal ones of the conclusion.
#[derive(Clone, Copy, Debug)]
pub struct Goal<'a> {
    pub definitions: &'a [Definition],
    pub hypotheses: &'a [Formula],
    pub conclusion: Formula,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Refuted(Model),
    Unknown,
}

/// A structure over the elements `0..size`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub size: usize,
    /// Each function's values, at the argument tuples in lexicographic order.
    pub functions: Vec<(Symbol, Vec<usize>)>,
    /// The tuples at which each predicate holds.
    pub predicates: Vec<(Symbol, Vec<Vec<usize>>)>,
}

/// What [`decide`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decision {
    pub verdict: Verdict,
    /// Why the external prover could not be used, if it was needed and failed.
    pub fault: Option<String>,
}

/// Whether the built-in prover finds a proof within `work` units. Reading the goal, which takes time in
/// proportion to its size, is not counted against them.
pub fn proves(store: &Store, goal: Goal<'_>, work: u64, budget: &Budget) -> Result<bool, Stop> {
    if goal.conclusion == Formula::TRUE || goal.hypotheses.contains(&goal.conclusion) {
        return Ok(true);
    }
    let Some((mut prover, mut open)) = prepare(store, goal, budget)? else { return Ok(false) };
    let end = budget.spent().saturating_add(work);
    while let Some(case) = open.pop() {
        if !refutes(&mut prover, &case, end.saturating_sub(budget.spent()))? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A countermodel of at most `max_size` elements, if one is found within `work` units.
pub fn countermodel(
    store: &Store,
    goal: Goal<'_>,
    max_size: usize,
    work: u64,
    budget: &Budget,
) -> Result<Option<Model>, Stop> {
    let Some(task) = budget.within(u64::MAX, || Task::new(store, goal, budget))? else { return Ok(None) };
    search_sizes(&task, &mut 1, max_size, work, budget)
}

/// Runs the prover and the model finder in widening rounds, then the external prover. They give up after `work`
/// units on one case of the goal.
pub fn decide(
    store: &mut Store,
    goal: Goal<'_>,
    external: Option<&ExternalProver>,
    work: u64,
    budget: &Budget,
) -> Result<Decision, Stop> {
    let decided = |verdict| Ok(Decision { verdict, fault: None });
    let Some((mut prover, mut open)) = prepare(store, goal, budget)? else { return decided(Verdict::Unknown) };
    match budget.within(work.saturating_mul(CASE_FACTOR), || in_rounds(&mut prover, &mut open, work))? {
        Some(Verdict::Unknown) | None => {}
        Some(verdict) => return decided(verdict),
    }
    let Some(external) = external else { return decided(Verdict::Unknown) };
    let store = &mut prover.task.store;
    let cases: Vec<Formula> = open.iter().map(|case| at_constants(store, case)).collect();
    prover.premises.push(store.or(&cases));
    match external.run(store, &prover.premises, budget)? {
        Reply::Unsatisfiable => decided(Verdict::Proved),
        // A model that nobody has seen refutes nothing: it need not give the fixpoints their values.
        Reply::Satisfiable | Reply::GaveUp => decided(Verdict::Unknown),
        Reply::Fault(fault) => Ok(Decision { verdict: Verdict::Unknown, fault: Some(fault) }),
    }
}

/// The prover for a goal and the cases to refute, the first of them last. `None` if the goal is too large.
fn prepare<'a>(store: &Store, goal: Goal<'_>, budget: &'a Budget) -> Result<Option<(Prover<'a>, Vec<Case>)>, Stop> {
    budget.within(u64::MAX, || {
        let mut prover = Prover::new(Task::new(store, goal, budget)?, budget)?;
        let mut cases = prover.open_cases()?;
        cases.reverse();
        Ok((prover, cases))
    })
}

/// Removes cases as they are refuted, and stops at the first that is not.
fn in_rounds(prover: &mut Prover<'_>, open: &mut Vec<Case>, work: u64) -> Result<Verdict, Stop> {
    // Each round has four times the work of the one before, so the last has three quarters of the whole.
    let rounds = (work / FIRST_ROUND).max(1).ilog(4);
    let (mut size, mut searched) = (1, 0);
    'cases: while let Some(case) = open.last() {
        for share in (0..=rounds).rev().map(|round| (work / 4) >> (2 * round)) {
            if refutes(prover, case, 2 * share)? {
                open.pop();
                continue 'cases;
            }
            if share > searched {
                searched = share;
                if let Some(model) = search_sizes(&prover.task, &mut size, LARGEST_MODEL, share, prover.budget)? {
                    return Ok(Verdict::Refuted(model));
                }
            }
        }
        return Ok(Verdict::Unknown);
    }
    Ok(Verdict::Proved)
}

fn refutes(prover: &mut Prover<'_>, case: &[Formula], work: u64) -> Result<bool, Stop> {
    if prover.task.definitions.iter().all(|definition| definition.kind == DefinitionKind::Let) {
        return prover.refutes(case, &[], work);
    }
    Ok(prover.refutes(case, &[], work / 8)? || prover.refutes_by_induction(case, work - work / 8)?)
}

/// Tries each size from `size` on, and leaves it at the first that is not ruled out.
fn search_sizes(
    task: &Task,
    size: &mut usize,
    largest: usize,
    work: u64,
    budget: &Budget,
) -> Result<Option<Model>, Stop> {
    let found = budget.within(work, || {
        while *size <= largest {
            if let Some(model) = task.countermodel(*size, budget)? {
                return Ok(Some(model));
            }
            *size += 1;
        }
        Ok(None)
    })?;
    Ok(found.flatten())
}
