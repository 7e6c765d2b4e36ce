//! Formulas that have no model need no witness.

use crate::calculus::{Grade, Method};
use crate::logic::{Formula, Stop};
use crate::prove::{Goal, Samples, prove};
use crate::search::attempt::{Cost, FEW_PREDICATES, Found, Route};
use crate::search::solver::Solver;

pub const CONTRADICTION: Route = Route {
    name: "contradiction",
    best: Grade::Witness,
    cost: Cost::Proof,
    most_predicates: FEW_PREDICATES,
    follow: |solver, attempt| match solver.strategy.scan_only {
        true => Ok(None),
        false => refutation(solver, &[attempt.hypotheses, attempt.formulas].concat(), attempt.work / 2),
    },
};

/// The step to `false`, if the prover refutes the formulas within `work`.
fn refutation(solver: &mut Solver<'_>, formulas: &[Formula], work: u64) -> Result<Found, Stop> {
    let (definitions, budget) = (&solver.notes.definitions[..], solver.budget);
    if !formulas.contains(&Formula::FALSE) && Samples::satisfying(solver.store, definitions, formulas, budget)?.any() {
        return Ok(None);
    }
    let (goal, before) = (Goal { definitions, hypotheses: formulas, conclusion: Formula::FALSE }, budget.spent());
    let proof = prove(solver.store, goal, work, budget)?;
    solver.notes.starved |= budget.spent() - before >= work / 2;
    Ok(proof.map(|proof| (Method::Contradiction(proof.into()), vec![Formula::FALSE])))
}
