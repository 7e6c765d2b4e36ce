//! Writes circuits in AIGER, in its ASCII and its binary form.

use super::clauses::{Circuit, Specification};
use super::cone::Cone;
use super::graph::Graph;
use super::reading::{LeafFormulas, WireReader, collect_leaves};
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
) -> Option<Aiger> {
    let mut leaves = LeafFormulas::from_iter(hidden.iter().copied());
    for &Equation { predicate, .. } in definitions {
        leaves.insert((store.arity(predicate) == 0).then(|| store.atom(predicate, &[]))?);
    }
    let first = leaves.len();
    let mut given = LeafFormulas::default();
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
    let mut reader = WireReader::new(Graph::new(inputs.len(), &[]), variables());
    reader.define_all(store, definitions)?;
    let outputs = outputs.iter().map(|(formula, name)| Some((reader.wire(store, *formula)?, name.clone())));
    let outputs = outputs.collect::<Option<Vec<_>>>()?;
    Some(Aiger::new(&reader.graph, inputs, outputs))
}

/// A combinational circuit with named inputs and outputs.
pub struct Aiger {
    /// Its roots are the inputs, which are its leaves in their order, and then the outputs.
    cone: Cone,
    inputs: Vec<String>,
    outputs: Vec<String>,
}

impl Aiger {
    /// `inputs` has every variable that the outputs use, in ascending order.
    fn new(graph: &Graph, inputs: Vec<(Wire, String)>, outputs: Vec<(Wire, String)>) -> Self {
        let cone = graph.cone(&Vec::from_iter(inputs.iter().chain(&outputs).map(|&(wire, _)| wire)));
        let [inputs, outputs] = [inputs, outputs].map(|wires| wires.into_iter().map(|(_, name)| name).collect());
        Self { cone, inputs, outputs }
    }

    /// The functions of a circuit, and a last output `result`.
    pub fn of_circuit(circuit: &Circuit, specification: &Specification, name: impl Fn(usize) -> String) -> Self {
        let inputs = (1..=specification.variables).filter(|&variable| !circuit.graph.is_open(Wire::of(variable)));
        let inputs = inputs.map(|input| (Wire::of(input), name(input))).collect();
        let names = specification.outputs.iter().map(|&output| name(output)).chain(["result".to_owned()]);
        Self::new(&circuit.graph, inputs, circuit.roots().into_iter().zip(names).collect())
    }

    pub fn ascii(&self) -> Vec<u8> {
        let gates = self.gates().map(|[gate, larger, smaller]| format!("{gate} {larger} {smaller}\n"));
        self.file("aag", &self.cone.roots, String::from_iter(gates).as_bytes())
    }

    /// It lists no inputs, and gives each gate as two differences, seven bits to a byte.
    pub fn binary(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for mut difference in self.gates().flat_map(|[gate, larger, smaller]| [gate - larger, larger - smaller]) {
            while difference >= 0x80 {
                bytes.push(difference as u8 | 0x80);
                difference >>= 7;
            }
            bytes.push(difference as u8);
        }
        self.file("aig", &self.cone.roots[self.inputs.len()..], &bytes)
    }

    fn gates(&self) -> impl Iterator<Item = [usize; 3]> {
        let gates = (self.cone.first_gate()..).zip(&self.cone.gates);
        gates.map(|(node, &[a, b])| [Wire::of(node), a.max(b), a.min(b)].map(Wire::code))
    }

    fn file(&self, form: &str, listed: &[Wire], gates: &[u8]) -> Vec<u8> {
        let Self { cone, inputs, outputs } = self;
        let mut head =
            format!("{form} {} {} 0 {} {}\n", cone.nodes.len() - 1, inputs.len(), outputs.len(), cone.gates.len());
        head.extend(listed.iter().map(|wire| format!("{}\n", wire.code())));
        let mut table = String::new();
        for (kind, names) in [('i', inputs), ('o', outputs)] {
            let line = |(at, name): (usize, &String)| format!("{kind}{at} {}\n", name.replace(char::is_control, " "));
            table.extend(names.iter().enumerate().map(line));
        }
        [head.as_bytes(), gates, table.as_bytes()].concat()
    }
}
