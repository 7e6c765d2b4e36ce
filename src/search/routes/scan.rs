//! SCAN: purification to a witness, or saturation, which gives Horn clauses a witness and others a result alone.

use crate::calculus::{ClauseStep, Grade, Method};
use crate::logic::{Blocking, Formula, Sign, Stop};
use crate::search::attempt::{Attempt, Cost, FEW_PREDICATES, Found, Route};
use crate::search::scan::{Plan, Workspace};
use crate::search::solver::Solver;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// In a narrow round, a closure has one resolvent for so much work, so that one that cannot end takes little of it.
const WORK_PER_CLOSURE_STEP: u64 = 5000;

/// No more searches than this wait for more work, which bounds their memory.
const MOST_PAUSED: usize = 64;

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

pub const FORWARD_CHAINING: Route = Route {
    name: "forward chaining",
    most_predicates: 4 * FEW_PREDICATES,
    follow: |solver, attempt| scan(solver, attempt, Way::Chain { selected: Sign::Negative }),
    ..SCAN
};

pub const BACKWARD_CHAINING: Route = Route {
    name: "backward chaining",
    follow: |solver, attempt| scan(solver, attempt, Way::Chain { selected: Sign::Positive }),
    ..FORWARD_CHAINING
};

#[derive(Clone, Copy, Hash)]
enum Way {
    /// Saturation, if no clause has two eliminated literals of the other sign.
    Chain {
        selected: Sign,
    },
    Purify {
        fixpoints: bool,
    },
    Saturate {
        selected: Sign,
    },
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
        if work < solver.settings.effort / 8 { limit.min(4 + (work / WORK_PER_CLOSURE_STEP) as usize) } else { limit };
    let (store, notes, budget) = (&mut *solver.store, &mut *solver.notes, solver.budget);
    let search = if let Way::Chain { selected } = way { Way::Saturate { selected } } else { way };
    let key = FxBuildHasher.hash_one((predicates, formulas, hypotheses, solver.strategy, search));
    let workspace = match notes.paused.remove(&key).filter(|paused| paused.holds_for(closure_limit)) {
        Some(paused) => Some(Workspace::resume(paused, store, predicates, budget)),
        None => Workspace::new(store, formulas, predicates, hypotheses, budget)?,
    };
    let Some(mut workspace) = workspace else { return Ok(None) };
    let outcome = match way {
        Way::Chain { selected } if !workspace.is_horn(selected) => return Ok(None),
        Way::Chain { selected } | Way::Saturate { selected } => workspace.saturate(selected).map(Some),
        Way::Purify { fixpoints } => workspace.search(Plan { fixpoints, closure_limit, ..plan }),
    };
    *if closure_limit == limit { &mut notes.reached_witness_limit } else { &mut notes.starved } |=
        workspace.has_cut_closure();
    if matches!(outcome, Err(Stop::Work)) && notes.paused.len() < MOST_PAUSED {
        notes.paused.insert(key, workspace.pause());
    }
    let Some(scan) = outcome? else { return Ok(None) };
    notes.first_deleted = scan.steps.iter().find_map(|step| match step {
        ClauseStep::PurifiedClauseDeletion { pointed, .. } => Some(scan.literal(*pointed).sign()),
        _ => None,
    });
    let conclusions = scan.conclusions(solver.store);
    Ok(Some((Method::Scan(scan), conclusions)))
}
