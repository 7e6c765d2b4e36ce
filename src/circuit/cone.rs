//! A circuit as a list of gates, for walking and simulating it.

use super::wire::{Wire, as_choice};

/// A circuit cut out of a graph and numbered densely: `false`, the leaves, the gates.
#[derive(Clone, Debug)]
pub struct Cone {
    /// The graph's node for each of the cone's.
    pub nodes: Vec<usize>,
    pub gates: Vec<[Wire; 2]>,
    pub roots: Vec<Wire>,
}

impl Cone {
    pub fn first_gate(&self) -> usize {
        self.nodes.len() - self.gates.len()
    }

    /// As nodes of the graph.
    pub fn leaves(&self) -> &[usize] {
        &self.nodes[1..self.first_gate()]
    }

    pub fn leaf_wires(&self) -> Vec<Wire> {
        self.leaves().iter().copied().map(Wire::of).collect()
    }

    pub fn operands(&self, wire: Wire) -> Option<[Wire; 2]> {
        Some(self.gates[wire.node().checked_sub(self.first_gate())?])
    }

    pub fn as_choice(&self, wire: Wire) -> Option<[Wire; 3]> {
        as_choice(wire, |wire| self.operands(wire))
    }

    /// The graph's wire for one of the cone's.
    pub fn original(&self, wire: Wire) -> Wire {
        Wire::of(self.nodes[wire.node()]).negated_if(wire.is_negated())
    }

    /// The cone's wire for one of the graph's.
    pub fn local(&self, wire: Wire) -> Option<Wire> {
        let (leaves, gates) = self.nodes.split_at(self.first_gate());
        let node = leaves
            .binary_search(&wire.node())
            .or_else(|_| gates.binary_search(&wire.node()).map(|at| leaves.len() + at));
        Some(Wire::of(node.ok()?).negated_if(wire.is_negated()))
    }

    /// How many gates and roots use each node.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.len()];
        self.gates.iter().flatten().chain(&self.roots).for_each(|wire| uses[wire.node()] += 1);
        uses
    }

    /// The same circuit in fewer gates, operands first. Each is a choice with the three wires of
    /// [`Cone::as_choice`], or else the conjunction of its wires.
    pub fn wide_gates(&self) -> Vec<(Wire, Vec<Wire>)> {
        let (uses, mut gates) = (self.uses(), Vec::new());
        let mut is_needed = vec![false; self.nodes.len()];
        self.roots.iter().for_each(|root| is_needed[root.node()] = true);
        for gate in (self.first_gate()..self.nodes.len()).rev().map(Wire::of) {
            if is_needed[gate.node()] {
                let operands = self.as_choice(gate).map_or_else(|| self.unshared_conjuncts(gate, &uses), Vec::from);
                operands.iter().for_each(|operand| is_needed[operand.node()] = true);
                gates.push((gate, operands));
            }
        }
        gates.reverse();
        gates
    }

    /// The clauses that say what one of [`Cone::wide_gates`] computes (Tseitin).
    pub fn each_clause(&self, gate: Wire, operands: &[Wire], mut visit: impl FnMut(&[Wire])) {
        if let Some([condition, high, low]) = self.as_choice(gate) {
            for (gate, high, low) in [(gate, high, low), (!gate, !high, !low)] {
                visit(&[!condition, !high, gate]);
                visit(&[condition, !low, gate]);
            }
        } else {
            operands.iter().for_each(|&operand| visit(&[!gate, operand]));
            visit(&Vec::from_iter(operands.iter().map(|&operand| !operand).chain([gate])));
        }
    }

    fn unshared_conjuncts(&self, gate: Wire, uses: &[u32]) -> Vec<Wire> {
        let (mut pending, mut conjuncts) = (vec![gate], Vec::new());
        while let Some(wire) = pending.pop() {
            let is_inner = !wire.is_negated() && uses[wire.node()] == 1 && self.as_choice(wire).is_none();
            match self.operands(wire).filter(|_| wire == gate || is_inner) {
                Some(operands) => pending.extend(operands),
                None => conjuncts.push(wire),
            }
        }
        conjuncts
    }

    /// The value of each node in 64 assignments at once. `leaf` is given positions in [`Cone::leaves`].
    pub fn simulate(&self, leaf: impl FnMut(usize) -> u64) -> Vec<u64> {
        let mut values = Vec::with_capacity(self.nodes.len());
        values.push(0);
        values.extend((0..self.leaves().len()).map(leaf));
        for [a, b] in &self.gates {
            values.push(a.lanes(&values) & b.lanes(&values));
        }
        values
    }
}
