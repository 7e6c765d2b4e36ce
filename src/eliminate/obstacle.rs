//! Says why no first-order answer was found: the limit, the input that feeds the growth, and its first resolvents.

use super::derivation::{Derivation, Inference, Method, Step};
use super::scan::{ClauseStep, Unfolding, Workspace};
use super::solver::Solver;
use super::{Limit, Obstacle, Options};
use crate::logic::{Formula, Stop, Store, Symbol};

const RESOLVENTS: usize = 3;
const EVIDENCE_WORK: u64 = 50_000;

pub fn limit(stop: Stop, options: &Options) -> Limit {
    match stop {
        Stop::Work => Limit::Steps(options.step_limit),
        Stop::Time => Limit::Seconds(options.time_limit.unwrap_or_default().as_secs_f64()),
        Stop::Memory => Limit::Megabytes(options.memory_limit),
        Stop::Cancelled => Limit::Cancelled,
    }
}

/// Where a fixpoint came in.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fixpoint {
    InWitness,
    InResult,
}

/// `None` for a complete derivation without fixpoints.
pub fn obstacle(
    solver: &mut Solver<'_>,
    derivation: &Derivation,
    inputs: &[usize],
    complete: bool,
    stop: Stop,
) -> Result<Option<Obstacle>, Stop> {
    let worst = fixpoint_in(derivation);
    if complete && worst.is_none() {
        return Ok(None);
    }
    let (thorough, store) = (solver.is_thorough(), &mut *solver.store);
    let mut eliminated = vec![false; store.symbols().len()];
    derivation.predicates.iter().for_each(|predicate| eliminated[predicate.index()] = true);
    let occurrences = |store: &Store, formula: Formula| {
        let mut found = Vec::new();
        store.each_atom(formula, &mut |atom| found.extend(Some(store.head(atom)).filter(|p| eliminated[p.index()])));
        found
    };
    let stuck: Vec<usize> = if complete {
        derivation
            .steps
            .iter()
            .filter(|step| fixpoint_of(step) == worst)
            .flat_map(|step| step.removed.iter().copied())
            .collect()
    } else {
        let is_stuck = |formula| store.is_second_order(formula) || !occurrences(store, formula).is_empty();
        (0..derivation.members.len())
            .filter(|&id| derivation.members[id].live && is_stuck(derivation.formula(id)))
            .collect()
    };

    // A member with one occurrence is used up by one resolution, so it feeds nothing.
    let feeds = |id: &usize| {
        store.is_second_order(derivation.formula(*id)) || occurrences(store, derivation.formula(*id)).len() > 1
    };
    let mut feeding = sources(derivation, stuck.iter().copied().filter(feeds));
    feeding.retain(feeds);
    if feeding.is_empty() {
        feeding = sources(derivation, stuck.iter().copied());
    }
    let mut inputs: Vec<usize> = feeding.iter().map(|&id| inputs[id]).collect();
    inputs.dedup();

    let mut resolvents = Vec::new();
    let formulas = derivation.formulas(&stuck);
    if thorough && formulas.iter().all(|&formula| !store.is_second_order(formula)) {
        let predicates: Vec<Symbol> = derivation.predicates.clone();
        let budget = solver.budget;
        let growth =
            || Workspace::new(store, &formulas, &predicates, &[], budget)?.map(|w| w.growth(RESOLVENTS)).transpose();
        if let Some(scan) = budget.within(EVIDENCE_WORK, growth)?.flatten() {
            resolvents.extend(scan.last.iter().map(|&clause| scan.disjunction(store, clause)));
        }
    }
    let limit = match stop {
        Stop::Work if complete && worst == Some(Fixpoint::InWitness) => Limit::Witness(solver.options.witness_limit),
        Stop::Work if !solver.starved => Limit::Exhausted,
        _ => limit(stop, solver.options),
    };
    Ok(Some(Obstacle { limit, inputs, resolvents, predicates: Vec::new() }))
}

/// The given members that these come from, in ascending order.
fn sources(derivation: &Derivation, members: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut marked = vec![false; derivation.members.len()];
    members.for_each(|id| marked[id] = true);
    for step in derivation.steps.iter().rev() {
        if marked[step.added.clone()].contains(&true) {
            step.removed.iter().for_each(|&id| marked[id] = true);
        }
    }
    (0..derivation.given).filter(|&id| marked[id]).collect()
}

fn fixpoint_in(derivation: &Derivation) -> Option<Fixpoint> {
    derivation.steps.iter().filter_map(fixpoint_of).max()
}

fn fixpoint_of(step: &Step) -> Option<Fixpoint> {
    match &step.inference {
        Inference::InnerBlock(block) => fixpoint_in(&block.inner).filter(|&found| found == Fixpoint::InResult),
        Inference::Route(route) => match &route.method {
            Method::Fixpoint { .. } => Some(Fixpoint::InResult),
            Method::Scan(scan) => {
                let unfolds = |step: &ClauseStep| {
                    matches!(step, ClauseStep::PurifiedClauseDeletion { unfolding: Unfolding::Fixpoint, .. })
                };
                scan.steps.iter().any(unfolds).then_some(Fixpoint::InWitness)
            }
            Method::CaseSplit { branches, .. } => branches.iter().filter_map(fixpoint_in).max(),
            Method::Skolemisation { inner, .. } => fixpoint_in(inner),
            Method::Contradiction(_) | Method::Unrolling { .. } => None,
        },
        _ => None,
    }
}
