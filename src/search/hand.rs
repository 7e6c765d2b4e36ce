//! Derivations that start with pointed clauses picked by hand.

use super::scan::{PICK_WORK, Plan, Workspace};
use super::solver::Solver;
use crate::calculus::{Derivation, Ids, Inference, Method, RouteStep, Scan};
use crate::logic::{Formula, Stop};

/// Purifies the picks, and searches on from there. If that does not end, the derivation stays as it was.
pub fn follow_picks(solver: &mut Solver<'_>, derivation: &mut Derivation, hypotheses: &[Formula]) -> Result<(), Stop> {
    for fixpoints in [false, true] {
        let search = |mut workspace: Workspace<'_>, plan: Plan<'_>| workspace.search(Plan { fixpoints, ..plan });
        if let Some(scan) = with_picks(solver, derivation, hypotheses, search)?.flatten() {
            take(solver, derivation, hypotheses, scan);
            break;
        }
    }
    Ok(())
}

/// Takes the steps of the picks alone, up to one that fails, and gives the first resolvents of that one. `None` if
/// the members are no clause set.
pub fn after_picks(
    solver: &mut Solver<'_>,
    derivation: &mut Derivation,
    hypotheses: &[Formula],
) -> Result<Option<Option<Vec<Formula>>>, Stop> {
    let found = with_picks(solver, derivation, hypotheses, |workspace, plan| workspace.by_hand(&plan))?;
    Ok(found.map(|(scan, growth)| {
        let growth =
            growth.map(|clauses| clauses.iter().map(|&clause| scan.disjunction(solver.store, clause)).collect());
        take(solver, derivation, hypotheses, scan);
        growth
    }))
}

fn with_picks<T>(
    solver: &mut Solver<'_>,
    derivation: &Derivation,
    hypotheses: &[Formula],
    task: impl FnOnce(Workspace<'_>, Plan<'_>) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    let (formulas, settings, budget) = (derivation.given_formulas(), solver.settings, solver.budget);
    if formulas.is_empty() || formulas.iter().any(|&formula| solver.store.is_second_order(formula)) {
        return Ok(None);
    }
    let plan = Plan { picks: &settings.picks, closure_limit: settings.witness_limit, ..solver.plan() };
    // Each pick has an allowance of its own, which ends first.
    let found = budget.within(settings.effort.saturating_add(PICK_WORK * (settings.picks.len() as u64 + 1)), || {
        let workspace = Workspace::new(solver.store, &formulas, &derivation.predicates, hypotheses, budget)?;
        workspace.map(|workspace| task(workspace, plan)).transpose()
    });
    Ok(found?.flatten())
}

fn take(solver: &mut Solver<'_>, derivation: &mut Derivation, hypotheses: &[Formula], scan: Scan) {
    let conclusions: Vec<_> = scan.conclusions(solver.store).into_iter().map(|formula| (0, formula)).collect();
    let route = RouteStep {
        predicates: derivation.predicates.clone(),
        hypotheses: hypotheses.to_vec(),
        method: Method::Scan(scan),
    };
    derivation.record(Inference::Route(Box::new(route)), Ids::from_iter(0..derivation.given), &conclusions);
}
