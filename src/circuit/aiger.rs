//! Writes circuits in the ASCII form of AIGER.

use std::fmt::Write;

use super::graph::Graph;
use super::reading::{Leaves, Reader, collect_leaves};
use super::wire::Wire;
use crate::logic::{Equation, Formula, Node, Store};

/// The circuit of named formulas, whose inputs are the propositions in them and in `problem` that are neither
/// defined nor `hidden`. `None` if the outputs have other leaves.
pub fn of_formulas(
    store: &mut Store,
    definitions: &[Equation],
    problem: &[Formula],
    hidden: &[Formula],
    outputs: &[(Formula, String)],
) -> Option<String> {
    let mut leaves = Leaves::from_iter(hidden.iter().copied());
    for &Equation { predicate, .. } in definitions {
        leaves.insert((store.arity(predicate) == 0).then(|| store.atom(predicate, &[]))?);
    }
    let first = leaves.len();
    let mut given = Leaves::default();
    collect_leaves(store, problem, &mut given);
    let name = |leaf: Formula| match store.node(leaf) {
        Node::Atom(atom) if store.args(atom).is_empty() => Some(store.name(store.head(atom)).to_owned()),
        _ => None,
    };
    leaves.extend(given.into_iter().filter(|&leaf| name(leaf).is_some()));
    let bodies =
        definitions.iter().map(|definition| definition.body).chain(outputs.iter().map(|&(formula, _)| formula));
    collect_leaves(store, &Vec::from_iter(bodies), &mut leaves);
    let variables = || leaves.iter().copied().skip(first).zip((1..).map(Wire::of));
    let inputs = variables().map(|(leaf, wire)| Some((wire, name(leaf)?))).collect::<Option<Vec<_>>>()?;
    let mut reader = Reader::new(Graph::new(inputs.len(), &[]), variables());
    reader.define_all(store, definitions)?;
    let outputs = outputs.iter().map(|(formula, name)| Some((reader.wire(store, *formula)?, name.clone())));
    let outputs = outputs.collect::<Option<Vec<_>>>()?;
    Some(write(&reader.graph, &inputs, &outputs))
}

/// `inputs` has every variable that the outputs use.
pub(super) fn write(graph: &Graph, inputs: &[(Wire, String)], outputs: &[(Wire, String)]) -> String {
    let roots: Vec<Wire> = inputs.iter().chain(outputs).map(|&(wire, _)| wire).collect();
    let cone = graph.cone(&roots);
    let (sources, sinks) = cone.roots.split_at(inputs.len());
    let mut text = format!("aag {} {} 0 {} {}\n", cone.nodes.len() - 1, inputs.len(), outputs.len(), cone.gates.len());
    for wire in sources.iter().chain(sinks) {
        let _ = writeln!(text, "{}", wire.code());
    }
    for (node, [a, b]) in (cone.first_gate()..).zip(&cone.gates) {
        let _ = writeln!(text, "{} {} {}", Wire::of(node).code(), a.max(b).code(), a.min(b).code());
    }
    for (kind, wires) in [('i', inputs), ('o', outputs)] {
        for (position, (_, name)) in wires.iter().enumerate() {
            let _ = writeln!(text, "{kind}{position} {}", name.replace(char::is_control, " "));
        }
    }
    text
}
