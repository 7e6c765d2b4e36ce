//! Decides entailments: proved, refuted with a finite model, or unknown. Knows nothing of elimination.

mod cases;
mod external;
mod finite;
mod induction;
mod invariants;
mod prover;
mod relevance;
mod saturate;
mod task;
#[cfg(test)]
mod tests;

pub use external::ExternalProver;

use crate::logic::{Budget, Definition, DefinitionKind, Formula, Stop, Store, Symbol};
use cases::{Case, at_constants};
use external::Reply;
use prover::Prover;
use task::Task;

/// About the work of the first round of [`decide`].
const FIRST_ROUND: u64 = 10_000;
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
/// proportion to its size, is not counted against them. The store gets nothing new.
pub fn proves(store: &mut Store, goal: Goal<'_>, work: u64, budget: &Budget) -> Result<bool, Stop> {
    if goal.conclusion == Formula::TRUE || goal.hypotheses.contains(&goal.conclusion) {
        return Ok(true);
    }
    let Some((mut prover, mut open)) = prepare(store, goal, budget)? else { return Ok(false) };
    budget.within(work, || close_cases(&mut prover, &mut open, work))?;
    Ok(open.is_empty())
}

/// A countermodel of at most `max_size` elements, if one is found within `work` units.
pub fn countermodel(
    store: &mut Store,
    goal: Goal<'_>,
    max_size: usize,
    work: u64,
    budget: &Budget,
) -> Result<Option<Model>, Stop> {
    let Some(task) = budget.within(u64::MAX, || Task::new(store, goal, budget))? else { return Ok(None) };
    search_sizes(&task, &mut 1, max_size, work, budget)
}

/// Runs the prover and the model finder in widening rounds of `work` units in all, then the external prover.
pub fn decide(
    store: &mut Store,
    goal: Goal<'_>,
    external: Option<&ExternalProver>,
    work: u64,
    budget: &Budget,
) -> Result<Decision, Stop> {
    let decided = |verdict| Ok(Decision { verdict, fault: None });
    let Some((mut prover, mut open)) = prepare(store, goal, budget)? else { return decided(Verdict::Unknown) };
    // Each round has four times the work of the one before, so the last has three quarters of the whole.
    let rounds = (work / FIRST_ROUND).max(1).ilog(4);
    let mut size = 1;
    for round in (0..=rounds).rev() {
        let share = (work / 4) >> (2 * round);
        budget.within(2 * share, || close_cases(&mut prover, &mut open, 2 * share))?;
        if open.is_empty() {
            return decided(Verdict::Proved);
        }
        if let Some(model) = search_sizes(&prover.task, &mut size, LARGEST_MODEL, share, budget)? {
            return decided(Verdict::Refuted(model));
        }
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
        let mut cases = prover.cases(prover.task.denial)?;
        cases.reverse();
        Ok((prover, cases))
    })
}

/// Removes cases as they are refuted, and stops at the first that is not.
fn close_cases(prover: &mut Prover<'_>, open: &mut Vec<Case>, work: u64) -> Result<(), Stop> {
    let end = prover.budget.spent().saturating_add(work);
    let inductive = prover.task.definitions.iter().any(|definition| definition.kind != DefinitionKind::Let);
    while let Some(case) = open.last() {
        let left = end.saturating_sub(prover.budget.spent());
        let refuted = match inductive {
            true => prover.refutes(case, &[], left / 8)? || prover.refutes_by_induction(case, left - left / 8)?,
            false => prover.refutes(case, &[], left)?,
        };
        if !refuted {
            break;
        }
        open.pop();
    }
    Ok(())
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
