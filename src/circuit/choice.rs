//! The question that the methods answer, and what they share.

use std::collections::BTreeMap;

use super::graph::Graph;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// Asks for values of the outputs that make `goal` true wherever some do and `care`, which has no outputs, holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    pub goal: Wire,
    pub care: Wire,
}

/// Functions for some outputs. In an answer, any value serves for the others.
pub type OutputFunctions = BTreeMap<usize, Wire>;

/// The wire with the chosen functions in place of their outputs.
pub fn substitute(graph: &mut Graph, wire: Wire, choice: &OutputFunctions, budget: &Budget) -> Result<Wire, Stop> {
    let cone = graph.open_cone(&[wire]);
    graph.charge(2 * cone.nodes.len(), budget)?;
    Ok(graph.build(&cone, |leaf| choice.get(&leaf).copied().unwrap_or(Wire::of(leaf)))[0])
}

/// A choice, and the inputs for which it meets the goal.
#[derive(Clone, Debug)]
pub struct CoveredCase {
    pub guard: Wire,
    pub choice: OutputFunctions,
}

impl CoveredCase {
    /// Outputs that matter and have no function are made false.
    pub fn new(graph: &mut Graph, goal: Wire, mut choice: OutputFunctions, budget: &Budget) -> Result<Self, Stop> {
        let rest = substitute(graph, goal, &choice, budget)?;
        choice.extend(outputs(graph, rest).into_iter().map(|output| (output, Wire::FALSE)));
        Ok(Self { guard: substitute(graph, rest, &choice, budget)?, choice })
    }
}

/// Cases of which one holds wherever the relation has a solution.
#[derive(Clone, Debug)]
pub struct CoveredCases {
    pub relation: Relation,
    pub cases: Vec<CoveredCase>,
}

/// The decision list: the choice of the first case whose guard holds, or else `otherwise`.
pub fn first_of(
    graph: &mut Graph,
    cases: &[CoveredCase],
    mut otherwise: OutputFunctions,
    budget: &Budget,
) -> Result<OutputFunctions, Stop> {
    for case in cases.iter().rev().filter(|case| case.guard != Wire::FALSE) {
        graph.charge(4 * case.choice.len(), budget)?;
        for (&output, &function) in &case.choice {
            let later = otherwise.entry(output).or_insert(function);
            *later = graph.choose(case.guard, function, *later);
        }
    }
    Ok(otherwise)
}

/// The outputs below the wire.
pub fn outputs(graph: &Graph, wire: Wire) -> Vec<usize> {
    graph.open_cone(&[wire]).leaves().iter().copied().filter(|&leaf| graph.is_open(Wire::of(leaf))).collect()
}
