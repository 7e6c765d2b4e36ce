//! From clauses to a confirmed circuit.

use super::choice::Relation;
use super::clauses::{Circuit, Specification};
use super::gates::{self, Gates};
use super::graph::Wire;
use super::search::Search;
use super::{check, sweep, tidy};
use crate::logic::{Budget, Stop};

/// The work for making a circuit smaller: so much for each gate, and at most about half a second.
const SWEEP_WORK: (u64, u64) = (8_000, 20_000_000);

/// `None` if the check refused the circuit, which is a bug.
pub fn synthesise(specification: &Specification, budget: &Budget) -> Result<Option<Circuit>, Stop> {
    let gates = gates::recover(specification, budget)?;
    let found = find(specification, &gates, budget)?;
    let swept = smaller(specification, &found, budget)?;
    let holds = |circuit| check::holds(specification, &gates, circuit, budget);
    // Merged gates may hide from the check how the circuit was made.
    let verdict = budget.within(budget.spent() + SWEEP_WORK.1, || holds(&swept))?;
    Ok(match verdict {
        Some(verdict) => verdict.then_some(swept),
        None => holds(&found)?.then_some(found),
    })
}

/// For a caller that checks the circuit in another form.
pub fn unconfirmed(specification: &Specification, budget: &Budget) -> Result<Circuit, Stop> {
    smaller(specification, &find(specification, &gates::recover(specification, budget)?, budget)?, budget)
}

fn smaller(specification: &Specification, circuit: &Circuit, budget: &Budget) -> Result<Circuit, Stop> {
    let cone = circuit.graph.cone(&circuit.roots());
    let work = (SWEEP_WORK.0 * cone.gates.len() as u64).min(SWEEP_WORK.1);
    let mut graph = specification.graph();
    let roots = sweep::sweep(&cone, &mut graph, work, budget)?;
    tidy::flattened(Circuit::of_roots(graph, roots), budget)
}

fn find(specification: &Specification, gates: &Gates, budget: &Budget) -> Result<Circuit, Stop> {
    let (mut graph, mut images) = (specification.graph(), specification.identity());
    let goal = gates.apply(specification, &mut graph, &mut images);
    let choice = Search::new(&mut graph, budget).solve(Relation { goal, care: Wire::TRUE })?;
    for &output in &specification.outputs {
        images[output] = choice.get(&output).copied().unwrap_or(Wire::FALSE);
    }
    let result = gates.apply(specification, &mut graph, &mut images);
    Ok(Circuit { graph, functions: specification.outputs.iter().map(|&output| images[output]).collect(), result })
}
