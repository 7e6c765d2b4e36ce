//! Synthesis for formulas: witnesses for closed atoms, in terms of the rest of the formulas.
//!
//! Different leaves are taken to be independent, so what is confirmed here holds whatever they mean.

use std::sync::Arc;

use super::graph::Graph;
use super::implication::implies;
use super::reading::{ClauseEncoding, LeafFormulas, WireReader, collect_leaves};
use super::synthesis::{Unconfirmed, candidate};
use super::wire::Wire;
use super::{check, gates, writing};
use crate::logic::{Budget, Definition, DefinitionKind, Equation, Formula, Stop, Store, Symbol, SymbolKind};

/// With the unknowns at their `values`, the formulas are equivalent to `result`, which holds wherever any values
/// make them true. Values and result are made of the formulas' other leaves and the definitions.
#[derive(Clone, Debug)]
pub struct Synthesis {
    /// Of new propositions. Each may use earlier ones.
    pub definitions: Vec<Equation>,
    /// One for each unknown.
    pub values: Vec<Formula>,
    pub result: Formula,
    /// The circuit that these spell out.
    candidate: Arc<Unconfirmed>,
}

impl Synthesis {
    /// The formulas are closed, and the unknowns are distinct closed atoms. Given enough work, this always succeeds.
    pub fn find(store: &mut Store, formulas: &[Formula], unknowns: &[Formula], budget: &Budget) -> Result<Self, Stop> {
        let encoding = ClauseEncoding::new(store, formulas, unknowns, budget)?;
        let candidate = Arc::new(candidate(&encoding.specification, budget)?);
        Ok(Self::spell(store, candidate, &encoding, &mut |store| store.invent("D", 0, SymbolKind::Predicate)))
    }

    /// Whether this is a synthesis for the formulas. That the defined propositions are new is the caller's to check.
    pub fn holds(
        &self,
        store: &mut Store,
        formulas: &[Formula],
        unknowns: &[Formula],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let encoding = ClauseEncoding::new(store, formulas, unknowns, budget)?;
        let (specification, Unconfirmed { circuit, covers }) = (&encoding.specification, &*self.candidate);
        if encoding.unknowns != unknowns.len()
            || !check::holds(specification, &gates::recover(specification, budget)?, covers, circuit, budget)?
            || circuit.graph.cone(&circuit.roots()).leaves().last().is_some_and(|&last| last > encoding.leaves.len())
        {
            return Ok(false);
        }
        let mut names = self.definitions.iter().map(|definition| definition.predicate);
        let mut name = |store: &mut Store| names.next().unwrap_or_else(|| store.invent("D", 0, SymbolKind::Predicate));
        let again = Self::spell(store, self.candidate.clone(), &encoding, &mut name);
        Ok((&again.definitions, &again.values, again.result) == (&self.definitions, &self.values, self.result))
    }

    fn spell(
        store: &mut Store,
        candidate: Arc<Unconfirmed>,
        encoding: &ClauseEncoding,
        name: &mut dyn FnMut(&mut Store) -> Symbol,
    ) -> Self {
        let circuit = &candidate.circuit;
        let cone = circuit.graph.cone(&[&circuit.functions[..encoding.unknowns], &[circuit.result]].concat());
        let leaves: Vec<Formula> = cone.leaves().iter().map(|variable| encoding.leaves[variable - 1]).collect();
        let (definitions, mut values) = writing::write(store, &cone, &leaves, name);
        let result = values.pop().expect("the result is among the roots");
        Self { definitions, values, result, candidate }
    }
}

/// Whether the hypotheses give the conclusion by their connectives alone, with the propositions that `let` defines
/// read as their bodies.
pub fn entails(
    store: &mut Store,
    definitions: &[Definition],
    hypotheses: &[Formula],
    conclusion: Formula,
    budget: &Budget,
) -> Result<bool, Stop> {
    let lets = definitions.iter().filter(|definition| definition.kind == DefinitionKind::Let);
    let gates: Vec<Equation> =
        lets.flat_map(|d| &d.equations).filter(|gate| gate.variables.is_empty()).cloned().collect();
    let mut leaves = LeafFormulas::from_iter(gates.iter().map(|gate| store.atom(gate.predicate, &[])));
    let formulas = [hypotheses, &[conclusion]].concat();
    collect_leaves(
        store,
        &Vec::from_iter(gates.iter().map(|gate| gate.body).chain(formulas.iter().copied())),
        &mut leaves,
    );
    let inputs = leaves.iter().copied().skip(gates.len()).zip((1..).map(Wire::of));
    let mut reader = WireReader::new(Graph::new(leaves.len(), &[]), inputs);
    let wires =
        reader.define_all(store, &gates).and_then(|()| formulas.iter().map(|&f| reader.wire(store, f)).collect());
    let Some::<Vec<Wire>>(mut wires) = wires else { return Ok(false) };
    let goals = wires.split_off(hypotheses.len());
    let premise = reader.graph.all(wires);
    implies(&mut reader.graph, premise, &goals, budget)
}
