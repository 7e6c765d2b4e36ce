//! Makes a circuit of few inputs as a person would write it, from its truth tables.

use super::clauses::Circuit;
use super::graph::Graph;
use super::table::{Table, factored, prime_cover};
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// With more inputs, two-level forms are seldom short.
const INPUTS: usize = 12;
/// Nor do people read forms with more cubes than this.
const CUBES: usize = 24;

/// Each function as a factored two-level form that is right where the result holds, if that is no larger.
pub fn flattened(mut circuit: Circuit, budget: &Budget) -> Result<Circuit, Stop> {
    let mut roots = circuit.roots();
    let cone = circuit.graph.cone(&roots);
    if cone.leaves().len() > INPUTS || cone.gates.is_empty() {
        return Ok(circuit);
    }
    let (tables, variables) = (Table::of(&cone, budget)?, cone.leaf_wires());
    let graph = &mut circuit.graph;
    let solvable = &tables[circuit.functions.len()];
    for (position, (root, table)) in roots.iter_mut().zip(&tables).enumerate() {
        graph.charge(16 + (1 << variables.len()), budget)?;
        let (on, off) = match position < circuit.functions.len() {
            true => (solvable.and(table), solvable.without(table)),
            false => (table.clone(), table.complement()),
        };
        let forms = [(&off, &on, true), (&on, &off, false)].into_iter().filter_map(|(on, off, is_negated)| {
            let cubes = prime_cover(on, off, &variables);
            (cubes.len() <= CUBES).then(|| factored(graph, cubes).negated_if(is_negated))
        });
        let forms: Vec<Wire> = [*root].into_iter().chain(forms).collect();
        *root = forms.into_iter().min_by_key(|&form| size(graph, &[form])).unwrap_or(*root);
    }
    Ok(if size(graph, &roots) <= cone.nodes.len() { Circuit::of_roots(circuit.graph, roots) } else { circuit })
}

fn size(graph: &Graph, roots: &[Wire]) -> usize {
    graph.cone(roots).nodes.len()
}
