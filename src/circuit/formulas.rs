//! Synthesis for formulas: witnesses for closed atoms, in terms of the rest of the formulas.
//!
//! Different leaves are taken to be independent, so what is confirmed here holds whatever they mean.

use super::clauses::Circuit;
use super::graph::Wire;
use super::reading::{Encoding, Reader};
use super::{check, gates, synthesis, writing};
use crate::logic::{Budget, Equation, Formula, Stop, Store};

/// With the unknowns at their `values`, the formulas are equivalent to `result`, which holds wherever any values
/// make them true. Values and result are made of the formulas' other leaves and the definitions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Synthesis {
    /// Of new propositions. Each may use earlier ones.
    pub definitions: Vec<Equation>,
    /// One for each unknown.
    pub values: Vec<Formula>,
    pub result: Formula,
}

impl Synthesis {
    /// The formulas are closed, and the unknowns are distinct closed atoms. Given enough work, this always succeeds.
    pub fn find(store: &mut Store, formulas: &[Formula], unknowns: &[Formula], budget: &Budget) -> Result<Self, Stop> {
        let Encoding { specification, leaves, .. } = Encoding::new(store, formulas, unknowns, budget)?;
        let mut circuit = synthesis::unconfirmed(&specification, budget)?;
        circuit.functions.truncate(unknowns.len());
        Ok(Self::of_circuit(store, &circuit, |variable| leaves[variable - 1]))
    }

    /// `input` gives the formula that a variable stands for.
    pub fn of_circuit(store: &mut Store, circuit: &Circuit, input: impl FnMut(usize) -> Formula) -> Self {
        let (definitions, mut values) = writing::write(store, &circuit.graph.cone(&circuit.roots()), input);
        let result = values.pop().expect("the result is among the roots");
        Self { definitions, values, result }
    }

    /// Whether this is a synthesis for the formulas. That the defined propositions are new is the caller's to check.
    pub fn holds(
        &self,
        store: &mut Store,
        formulas: &[Formula],
        unknowns: &[Formula],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let encoding = Encoding::new(store, formulas, unknowns, budget)?;
        if self.values.len() != unknowns.len() || !encoding.leaves.iter().take(unknowns.len()).eq(unknowns) {
            return Ok(false);
        }
        let Some(circuit) = self.circuit(store, &encoding) else { return Ok(false) };
        let hints = gates::recover(&encoding.specification, budget)?;
        check::holds(&encoding.specification, &hints, &circuit, budget)
    }

    /// `None` if anything is used but inputs and earlier definitions.
    fn circuit(&self, store: &mut Store, encoding: &Encoding) -> Option<Circuit> {
        let inputs = encoding.leaves.iter().copied().zip((1..).map(Wire::of)).skip(self.values.len());
        let mut reader = Reader::new(encoding.specification.graph(), inputs);
        reader.define_all(store, &self.definitions)?;
        let mut functions = self.values.iter().map(|&value| reader.wire(store, value)).collect::<Option<Vec<_>>>()?;
        let result = reader.wire(store, self.result)?;
        let image = |leaf: usize| functions.get(leaf - 1).copied().unwrap_or(Wire::of(leaf));
        let subformulas = encoding.subformulas.build(&mut reader.graph, image);
        functions.extend(subformulas);
        Some(Circuit { graph: reader.graph, functions, result })
    }
}
