//! From clauses to a confirmed circuit.

use super::choice::{CoveredCases, Relation};
use super::clauses::{Circuit, Specification};
use super::gates::{self, FoundGates};
use super::implication::implies;
use super::search::FunctionSearch;
use super::wire::Wire;
use super::{check, sweep, tidy};
use crate::logic::{Budget, Stop};

/// The work for making a circuit smaller, for each gate.
const GATE_WORK: u64 = 4_000;
/// The most work for that: about a third of a second.
const POLISH_WORK: u64 = 10_000_000;
/// The work for confirming the smaller circuit, for each hundredth of the gates that it saves.
const CONFIRMING_WORK: u64 = 1_000_000;
/// A decision list of more cases than this is confirmed only with its hints, so it stays as it is.
const MANY_CASES: usize = 24;

/// A circuit, and the hints with which it can be confirmed.
#[derive(Debug)]
pub struct Unconfirmed {
    pub circuit: Circuit,
    pub covers: Vec<CoveredCases>,
}

/// `None` if the check refused the circuit, which is a bug.
pub fn synthesise(specification: &Specification, budget: &Budget) -> Result<Option<Circuit>, Stop> {
    let gates = gates::recover(specification, budget)?;
    let mut found = find(specification, &gates, budget)?;
    if !check::holds(specification, &gates, &found.covers, &found.circuit, budget)? {
        return Ok(None);
    }
    // From here on a limit only costs some gates.
    Ok(Some(polished(specification, &gates, &mut found, budget).ok().flatten().unwrap_or(found.circuit)))
}

/// For a caller that has the circuit checked later.
pub fn candidate(specification: &Specification, budget: &Budget) -> Result<Unconfirmed, Stop> {
    let gates = gates::recover(specification, budget)?;
    let mut found = find(specification, &gates, budget)?;
    let smaller = polished(specification, &gates, &mut found, budget)?;
    Ok(smaller.map_or(found, |circuit| Unconfirmed { circuit, covers: Vec::new() }))
}

/// A smaller circuit that is confirmed. Merged gates may hide too much from the check, and then there is none.
fn polished(
    specification: &Specification,
    gates: &FoundGates,
    found: &mut Unconfirmed,
    budget: &Budget,
) -> Result<Option<Circuit>, Stop> {
    if found.covers.iter().any(|cover| cover.cases.len() > MANY_CASES) {
        return Ok(None);
    }
    let (mut roots, size) = (found.circuit.roots(), found.circuit.size());
    let Circuit { graph, result, .. } = &mut found.circuit;
    let work = (GATE_WORK * size as u64).min(POLISH_WORK);
    if budget.within(work / 4, || implies(graph, Wire::TRUE, &[*result], budget))? == Some(true) {
        roots[specification.outputs.len()] = Wire::TRUE;
    }
    let (cone, mut graph) = (graph.cone(&roots), specification.graph());
    let roots = sweep::sweep(&cone, &mut graph, work, budget)?;
    let smaller = tidy::flattened(Circuit::of_roots(graph, roots), budget)?;
    let saved = 100 * size.saturating_sub(smaller.size()) / size.max(1) + 1;
    let holds =
        budget.within(CONFIRMING_WORK * saved as u64, || check::holds(specification, gates, &[], &smaller, budget))?;
    debug_assert_ne!(holds, Some(false), "polishing keeps a circuit right");
    Ok((holds == Some(true)).then_some(smaller))
}

fn find(specification: &Specification, gates: &FoundGates, budget: &Budget) -> Result<Unconfirmed, Stop> {
    let (mut graph, mut images) = (specification.graph(), specification.identity());
    let goal = gates.apply(specification, &mut graph, &mut images);
    let mut search = FunctionSearch::new(&mut graph, budget);
    let (choice, covers) = (search.solve(Relation { goal, care: Wire::TRUE })?, search.covers);
    for &output in &specification.outputs {
        images[output] = choice.get(&output).copied().unwrap_or(Wire::FALSE);
    }
    let result = gates.apply(specification, &mut graph, &mut images);
    let functions = specification.outputs.iter().map(|&output| images[output]).collect();
    Ok(Unconfirmed { circuit: Circuit { graph, functions, result }, covers })
}
