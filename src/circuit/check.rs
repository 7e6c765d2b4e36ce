//! Confirms a circuit: F(x, y) & ~F(x, f(x)) has no model, and the result is F(x, f(x)).
//!
//! A SAT solver is slow to see that two copies of a circuit agree, so the recovered gates are put into both sides
//! first. They are hints and are not trusted: each is confirmed on its own clauses.

use super::clauses::{Circuit, Specification};
use super::gates::{Gate, Gates};
use super::graph::{Graph, Wire};
use super::sat::Sat;
use super::table::Table;
use crate::logic::{Budget, Stop};

/// Up to this many variables, trying all their values is quicker than a search.
const TABLE_VARIABLES: usize = 10;
/// The same for the inputs of a whole circuit, which may be as irregular as a table.
pub const TABLE_INPUTS: usize = 20;

pub fn holds(specification: &Specification, hints: &Gates, circuit: &Circuit, budget: &Budget) -> Result<bool, Stop> {
    let mut graph = circuit.graph.clone();
    if circuit.functions.len() != specification.outputs.len()
        || circuit.roots().iter().any(|&root| graph.is_open(root))
        || !are_sound(specification, &hints.gates, budget)?
    {
        return Ok(false);
    }
    let premise = hints.apply(specification, &mut graph, &mut specification.identity());
    let mut images = specification.identity();
    specification.outputs.iter().zip(&circuit.functions).for_each(|(&output, &function)| images[output] = function);
    let mut is_settled = vec![false; specification.clauses.len()];
    for gate in &hints.gates {
        if gate.image(&mut graph, &images) == images[gate.literal.node()] {
            gate.settled.iter().for_each(|&clause| is_settled[clause] = true);
        }
    }
    let mut constants = hints.gates.iter().filter(|gate| gate.function.leaves().is_empty());
    if !constants.all(|gate| gate.image(&mut graph, &images) == images[gate.literal.node()]) {
        is_settled.fill(false);
    }
    let open = (0..is_settled.len()).filter(|&clause| !is_settled[clause]);
    let mut goals: Vec<Wire> = open.map(|clause| specification.clause(&mut graph, clause, &images)).collect();
    goals.sort_unstable();
    graph.charge(4 * specification.clauses.len(), budget)?;
    let all = graph.all(goals.iter().copied());
    let cone = graph.cone(&[all, circuit.result]);
    let mut sat = Sat::new(budget);
    if cone.leaves().len() <= TABLE_INPUTS && cone.gates.len() > 1 << (cone.leaves().len() / 2 + 2) {
        // The circuit is run on every input, and the solver is asked only whether F has a model where it fails.
        let tables = Table::of(&cone, budget)?;
        for cube in tables[0].cubes(&cone.leaf_wires()) {
            sat.require(&graph, &Vec::from_iter(cube.into_iter().map(|wire| !wire)))?;
        }
        return Ok(tables[0] == tables[1] && !sat.allows(&graph, &[premise])?);
    }
    sat.require(&graph, &[premise])?;
    if sat.allows(&graph, &[!circuit.result])? {
        return Ok(false);
    }
    // F(x, f(x)) implies the premise, and so the result. It remains that the result implies it.
    if all == circuit.result {
        return Ok(true);
    }
    let mut sat = Sat::new(budget);
    sat.require(&graph, &[circuit.result])?;
    for goal in goals {
        if sat.allows(&graph, &[!goal])? {
            return Ok(false);
        }
        sat.require(&graph, &[goal])?;
    }
    Ok(true)
}

/// Whether giving the gates their values, one after the other, keeps every model a model, and each gate settles the
/// clauses that it claims to. Gates that are constant keep their values, so the later ones may rely on them.
fn are_sound(specification: &Specification, gates: &[Gate], budget: &Budget) -> Result<bool, Stop> {
    let (mut graph, occurrences) = (specification.graph(), specification.occurrences());
    let (mut images, variables) = (specification.identity(), graph.nodes());
    for gate in gates {
        let (literal, variable) = (gate.literal, gate.literal.node());
        if !graph.is_open(literal) || images[variable].is_constant() || gate.function.leaves().contains(&variable) {
            return Ok(false);
        }
        let all = |graph: &mut Graph, clauses: &[usize], images: &[Wire]| {
            let clauses: Vec<Wire> = clauses.iter().map(|&at| specification.clause(graph, at, images)).collect();
            graph.all(clauses)
        };
        let reasons = all(&mut graph, &gate.reasons, &images);
        images[variable] = gate.image(&mut graph, &images);
        let value = literal.under(&images);
        let settled = all(&mut graph, &gate.settled, &images);
        let (rises, falls) = (graph.all([reasons, !literal, value]), graph.all([reasons, literal, !value]));
        let mut fault = graph.or(rises, !settled);
        if is_satisfiable(&graph, falls, budget)? {
            let own = all(&mut graph, &occurrences[literal.code()], &images);
            fault = graph.or(fault, !own);
        }
        if is_satisfiable(&graph, fault, budget)? {
            return Ok(false);
        }
        if !gate.function.leaves().is_empty() {
            images[variable] = Wire::of(variable);
        }
        graph.truncate(variables);
    }
    Ok(true)
}

fn is_satisfiable(graph: &Graph, wire: Wire, budget: &Budget) -> Result<bool, Stop> {
    let cone = graph.cone(&[wire]);
    budget.spend(4 * cone.nodes.len())?;
    if cone.leaves().len() <= TABLE_VARIABLES {
        return Ok(!Table::of(&cone, budget)?[0].is_empty());
    }
    Sat::new(budget).allows(graph, &[wire])
}
