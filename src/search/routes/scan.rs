//! SCAN: purification to a witness, or saturation to a result alone.

use crate::calculus::{ClauseStep, Grade, Method};
use crate::logic::{Blocking, Formula, Sign, Stop};
use crate::search::attempt::{Attempt, Cost, FEW_PREDICATES, Found, Route};
use crate::search::scan::{Plan, Workspace};
use crate::search::solver::Solver;

/// In a narrow round, a closure has one resolvent for so much work, so that one that cannot end takes little of it.
const WORK_PER_CLOSURE_STEP: u64 = 5000;

pub const SCAN: Route = Route {
    name: "SCAN",
    best: Grade::Witness,
    cost: Cost::Search,
    most_predicates: FEW_PREDICATES,
    follow: |solver, attempt| scan(solver, attempt, Way::Purify { fixpoints: false }),
};

/// Accepts deletions whose witness is a fixpoint.
pub const SCAN_TO_FIXPOINT: Route = Route {
    name: "SCAN with fixpoints",
    best: Grade::FixpointWitness,
    follow: |solver, attempt| scan(solver, attempt, Way::Purify { fixpoints: true }),
    ..SCAN
};

pub const SATURATION_NEGATIVE: Route = Route {
    name: "saturation on negative literals",
    best: Grade::Result,
    follow: |solver, attempt| scan(solver, attempt, Way::Saturate { selected: Sign::Negative }),
    ..SCAN
};

pub const SATURATION_POSITIVE: Route = Route {
    name: "saturation on positive literals",
    follow: |solver, attempt| scan(solver, attempt, Way::Saturate { selected: Sign::Positive }),
    ..SATURATION_NEGATIVE
};

#[derive(Clone, Copy)]
enum Way {
    Purify { fixpoints: bool },
    Saturate { selected: Sign },
}

fn scan(solver: &mut Solver<'_>, attempt: &Attempt<'_>, way: Way) -> Result<Found, Stop> {
    let Attempt { predicates, formulas, hypotheses, work, .. } = *attempt;
    let needs_skolem = |&formula: &Formula| {
        Sign::BOTH.iter().any(|&sign| Blocking { predicates, sign }.occurs_in(solver.store, formula))
    };
    if formulas.iter().any(needs_skolem) {
        return Ok(None);
    }
    let (limit, plan) = (solver.settings.witness_limit, solver.plan());
    let closure_limit =
        if work < solver.settings.effort { limit.min(4 + (work / WORK_PER_CLOSURE_STEP) as usize) } else { limit };
    let Some(workspace) = Workspace::new(solver.store, formulas, predicates, hypotheses, solver.budget)? else {
        return Ok(None);
    };
    let notes = &mut *solver.notes;
    let was_cut = if closure_limit == limit { &mut notes.reached_witness_limit } else { &mut notes.starved };
    let scan = match way {
        Way::Saturate { selected } => Some(workspace.saturate(selected)?),
        Way::Purify { fixpoints } => workspace.search(Plan { fixpoints, closure_limit, ..plan }, was_cut)?,
    };
    let Some(scan) = scan else { return Ok(None) };
    notes.first_deleted = scan.steps.iter().find_map(|step| match step {
        ClauseStep::PurifiedClauseDeletion { pointed, .. } => Some(scan.literal(*pointed).sign()),
        _ => None,
    });
    let conclusions = scan.conclusions(solver.store);
    Ok(Some((Method::Scan(scan), conclusions)))
}
