//! Recursive bounds that stop growing: an unrolling that the prover shows to be a witness.

use super::fixpoint::horn_forms;
use crate::calculus::{Grade, Method};
use crate::logic::{Equation, Formula, Junction, Sign, Stop};
use crate::prove::{Oracle, Proof};
use crate::search::attempt::{Attempt, Cost, FEW_PREDICATES, Found, Route};
use crate::search::solver::Solver;

/// The most unrollings to try before the widest round.
const EARLY_DEPTH: usize = 6;

pub const UNROLLING: Route = Route {
    name: "unrolling",
    best: Grade::Witness,
    cost: Cost::Proof,
    most_predicates: FEW_PREDICATES,
    follow: unrolling,
};

/// Cuts an unrolling off where the prover shows that it is a witness.
fn unrolling(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    let (mut chains, work) = (Vec::new(), attempt.work / 4);
    for (signs, form) in horn_forms(solver, attempt)? {
        chains.push(([form.constant(solver.store, true), form.constant(solver.store, false)], form, signs));
    }
    if chains.is_empty() {
        return Ok(None);
    }
    let limit = solver.settings.witness_limit;
    let is_widest = attempt.work >= solver.settings.effort / 16;
    let deepest = if is_widest { limit } else { limit.min(EARLY_DEPTH) };
    for depth in 1..=deepest {
        for (values, form, signs) in &mut chains {
            for value in values.iter_mut() {
                *value = form.unrolled(solver.store, value, solver.budget)?;
            }
            let mut guesses = values.to_vec();
            if let (1, [bound], &[(_, sign)]) = (depth, &values[0][..], &signs[..]) {
                guesses.extend(invariants(solver, attempt, bound, sign));
            }
            let consequences = form.rests_at(solver.store, &values[0]);
            if let Some((witnesses, proof)) = first_proved(solver, attempt, &consequences, guesses, work)? {
                return Ok(Some((
                    Method::Unrolling { signs: signs.clone(), depth, witnesses, proof: proof.into() },
                    consequences,
                )));
            }
        }
    }
    *if deepest == limit { &mut solver.notes.reached_witness_limit } else { &mut solver.notes.starved } = true;
    Ok(None)
}

/// A bound that is not inductive may be so together with a literal from the hypotheses.
fn invariants(solver: &mut Solver<'_>, attempt: &Attempt<'_>, bound: &Equation, sign: Sign) -> Vec<Vec<Equation>> {
    let mut literals = Vec::new();
    solver.store.literal_guesses(
        bound.predicate,
        attempt.predicates,
        &[attempt.formulas, attempt.hypotheses].concat(),
        &mut literals,
    );
    literals.sort_unstable();
    literals.dedup();
    let strengthened = |literal| {
        vec![Equation {
            body: solver.store.junction(Junction::Or.under(sign), &[bound.body, literal]),
            ..bound.clone()
        }]
    };
    literals.into_iter().map(strengthened).collect()
}

fn first_proved(
    solver: &mut Solver<'_>,
    attempt: &Attempt<'_>,
    consequences: &[Formula],
    guesses: Vec<Vec<Equation>>,
    work: u64,
) -> Result<Option<(Vec<Equation>, Proof)>, Stop> {
    let hypotheses = [attempt.hypotheses, consequences].concat();
    let mut oracle = Oracle::new(solver.store, &solver.notes.definitions, &hypotheses, solver.budget)?;
    let whole = solver.store.and(attempt.formulas);
    // Without samples only the unrollings themselves are worth the prover's time.
    let count = if oracle.samples.any() { guesses.len() } else { 2 };
    for witnesses in guesses.into_iter().take(count) {
        if oracle.samples.admit(solver.store, &witnesses, attempt.formulas)? {
            let conclusion = solver.store.expand_all(whole, &witnesses);
            if let Some(proof) = oracle.prove(solver.store, conclusion, work)? {
                return Ok(Some((witnesses, proof)));
            }
            solver.notes.starved = true;
        }
    }
    Ok(None)
}
