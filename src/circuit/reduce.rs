//! What the shape of a goal gives away: outputs whose best value is plain, and parts that share no output.

use super::choice::{OutputFunctions, substitute};
use super::graph::Graph;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// Adds to `choice` the outputs that a conjunct fixes and those that occur with one sign only. Gives what is left.
pub fn reduce(graph: &mut Graph, mut goal: Wire, choice: &mut OutputFunctions, budget: &Budget) -> Result<Wire, Stop> {
    loop {
        let mut found = unates(graph, goal, budget)?;
        for conjunct in graph.conjuncts(goal) {
            let [a, b] = graph.as_xor(conjunct).unwrap_or([conjunct, Wire::FALSE]);
            for (output, other) in [(a, b), (b, a)] {
                if graph.operands(output).is_none() && graph.is_open(output) && !graph.is_open(other) {
                    found.insert(output.node(), other.negated_if(!output.is_negated()));
                }
            }
        }
        if found.is_empty() {
            return Ok(goal);
        }
        goal = substitute(graph, goal, &found, budget)?;
        choice.extend(found);
    }
}

fn unates(graph: &Graph, goal: Wire, budget: &Budget) -> Result<OutputFunctions, Stop> {
    let cone = graph.open_cone(&[goal]);
    budget.spend(cone.nodes.len())?;
    let mut occurs = vec![false; 2 * cone.nodes.len()];
    occurs[cone.roots[0].code()] = true;
    for (gate, operands) in (cone.first_gate()..cone.nodes.len()).map(Wire::of).zip(&cone.gates).rev() {
        for is_negated in [false, true] {
            let is_met = occurs[gate.negated_if(is_negated).code()];
            operands.iter().for_each(|operand| occurs[operand.negated_if(is_negated).code()] |= is_met);
        }
    }
    let outputs = (1..cone.first_gate()).map(Wire::of).filter(|&leaf| graph.is_open(cone.original(leaf)));
    let unate = outputs.filter(|&leaf| occurs[leaf.code()] != occurs[(!leaf).code()]);
    Ok(unate.map(|leaf| (cone.nodes[leaf.node()], Wire::constant(occurs[leaf.code()]))).collect())
}

/// The wires, each of which has an output, in groups that share none.
pub fn components(graph: &Graph, wires: &[Wire]) -> Vec<Vec<Wire>> {
    let cone = graph.open_cone(wires);
    let mut leaders: Vec<usize> = (0..cone.nodes.len()).collect();
    let leader = |leaders: &mut [usize], mut node: usize| {
        while leaders[node] != node {
            leaders[node] = leaders[leaders[node]];
            node = leaders[node];
        }
        node
    };
    for (gate, operands) in (cone.first_gate()..).zip(&cone.gates) {
        for operand in operands.iter().filter(|&&operand| graph.is_open(cone.original(operand))) {
            let (a, b) = (leader(&mut leaders, gate), leader(&mut leaders, operand.node()));
            leaders[a.max(b)] = a.min(b);
        }
    }
    let mut led: Vec<(usize, Wire)> =
        cone.roots.iter().map(|root| leader(&mut leaders, root.node())).zip(wires.iter().copied()).collect();
    led.sort_unstable();
    led.chunk_by(|a, b| a.0 == b.0).map(|group| group.iter().map(|&(_, wire)| wire).collect()).collect()
}
