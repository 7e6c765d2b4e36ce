//! And-inverter graphs: Boolean functions as shared two-input conjunctions, with negation on the wires.

use std::collections::BinaryHeap;
use std::ops::Not;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::cone::Cone;
use super::memory::hold;
use super::wire::{Wire, as_choice};
use crate::logic::{Budget, Stop};

/// About what a node takes, with its place in the hash table.
const NODE_BYTES: usize = 40;

/// Node 0 is `false`, the variables follow, and each gate comes after its operands.
#[derive(Debug)]
pub struct Graph {
    variables: usize,
    operands: Vec<[Wire; 2]>,
    is_open: Vec<bool>,
    index: FxHashMap<[Wire; 2], Wire>,
    /// For [`Graph::cone_until`]: all zero between calls.
    places: Mutex<Vec<u32>>,
}

impl Clone for Graph {
    fn clone(&self) -> Self {
        let (operands, is_open, index) = (self.operands.clone(), self.is_open.clone(), self.index.clone());
        Self { variables: self.variables, operands, is_open, index, places: Mutex::default() }
    }
}

impl Graph {
    /// The variables are the nodes `1..=variables`; those that are not `outputs` are inputs.
    pub fn new(variables: usize, outputs: &[usize]) -> Self {
        let mut is_open = vec![false; variables + 1];
        outputs.iter().for_each(|&output| is_open[output] = true);
        let operands = vec![[Wire::FALSE; 2]; variables + 1];
        Self { variables, operands, is_open, index: FxHashMap::default(), places: Mutex::default() }
    }

    pub fn nodes(&self) -> usize {
        self.operands.len()
    }

    pub fn has_variables_of(&self, other: &Graph) -> bool {
        self.is_open[..=self.variables] == other.is_open[..=other.variables]
    }

    /// Whether an output lies below the wire.
    pub fn is_open(&self, wire: Wire) -> bool {
        self.is_open[wire.node()]
    }

    /// The operands of the wire's node, if that is a gate.
    pub fn operands(&self, wire: Wire) -> Option<[Wire; 2]> {
        (wire.node() > self.variables).then(|| self.operands[wire.node()])
    }

    /// Charges for work on so many nodes, and for the graph's memory.
    pub fn charge(&self, nodes: usize, budget: &Budget) -> Result<(), Stop> {
        hold(budget, self.nodes() * NODE_BYTES)?;
        budget.spend(nodes)
    }

    /// Forgets the gates that were made since the graph had so many nodes.
    pub fn truncate(&mut self, nodes: usize) {
        for operands in self.operands.drain(nodes..) {
            self.index.remove(&operands);
        }
        self.is_open.truncate(nodes);
    }

    pub fn and(&mut self, a: Wire, b: Wire) -> Wire {
        let (a, b) = (a.min(b), a.max(b));
        if a == Wire::FALSE || a == !b {
            return Wire::FALSE;
        } else if a == Wire::TRUE || a == b {
            return b;
        }
        if let Some([c, d]) = self.operands(b) {
            if a == !c || a == !d {
                return if b.is_negated() { a } else { Wire::FALSE };
            } else if a == c || a == d {
                return if b.is_negated() { self.and(a, !(if a == c { d } else { c })) } else { b };
            }
            match self.operands(a).filter(|_| a.is_negated() && b.is_negated()) {
                Some([e, f]) if e == c && f == !d => return !c,
                Some([e, f]) if e == !c && f == d => return !d,
                _ => {}
            }
        }
        *self.index.entry([a, b]).or_insert_with(|| {
            self.is_open.push(self.is_open[a.node()] || self.is_open[b.node()]);
            self.operands.push([a, b]);
            Wire::of(self.operands.len() - 1)
        })
    }

    pub fn or(&mut self, a: Wire, b: Wire) -> Wire {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Wire, b: Wire) -> Wire {
        let is_negated = a.is_negated() != b.is_negated();
        let (a, b) = (Wire::of(a.node()), Wire::of(b.node()));
        let (both, neither) = (self.and(a, b), self.and(!a, !b));
        self.and(!both, !neither).negated_if(is_negated)
    }

    /// `if condition { high } else { low }`.
    pub fn choose(&mut self, condition: Wire, high: Wire, low: Wire) -> Wire {
        if high == low {
            return high;
        } else if high == !low {
            return self.xor(condition, low);
        }
        let (high, low) = (self.and(condition, high), self.and(!condition, low));
        self.or(high, low)
    }

    /// The conjunction, with what is free of outputs gathered in one operand.
    pub fn all(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        let mut wires: Vec<Wire> = wires.into_iter().collect();
        wires.sort_unstable_by_key(|&wire| (self.is_open(wire), wire));
        wires.dedup();
        if wires.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Wire::FALSE;
        }
        wires.into_iter().fold(Wire::TRUE, |all, wire| self.and(all, wire))
    }

    pub fn any(&mut self, wires: impl IntoIterator<Item = Wire>) -> Wire {
        !self.all(wires.into_iter().map(Wire::not))
    }

    /// The wires of which this is the conjunction. Those without outputs are not taken apart.
    pub fn conjuncts(&self, wire: Wire) -> Vec<Wire> {
        self.conjuncts_until(&[wire], |wire| !self.is_open(wire))
    }

    /// Those of several wires, each once and in ascending order.
    pub fn conjuncts_until(&self, wires: &[Wire], is_leaf: impl Fn(Wire) -> bool) -> Vec<Wire> {
        let mut pending = BinaryHeap::from(wires.to_vec());
        let mut conjuncts = Vec::new();
        while let Some(wire) = pending.pop() {
            match self.operands(wire) {
                _ if pending.peek() == Some(&wire) || wire == Wire::TRUE => {}
                Some(operands) if !wire.is_negated() && !is_leaf(wire) => pending.extend(operands),
                _ => conjuncts.push(wire),
            }
        }
        conjuncts.reverse();
        conjuncts
    }

    /// `[condition, high, low]`, if the wire has the shape that [`Graph::choose`] makes.
    pub fn as_choice(&self, wire: Wire) -> Option<[Wire; 3]> {
        as_choice(wire, |wire| self.operands(wire))
    }

    /// Two wires of which this is the exclusive or.
    pub fn as_xor(&self, wire: Wire) -> Option<[Wire; 2]> {
        self.as_choice(wire).filter(|&[_, high, low]| high == !low).map(|[condition, _, low]| [condition, low])
    }

    /// The cone's roots, built over the images of the leaves.
    pub fn build(&mut self, cone: &Cone, image: impl FnMut(usize) -> Wire) -> Vec<Wire> {
        let mut images = Vec::with_capacity(cone.nodes.len());
        images.push(Wire::FALSE);
        images.extend(cone.leaves().iter().copied().map(image));
        for [a, b] in &cone.gates {
            images.push(self.and(a.under(&images), b.under(&images)));
        }
        cone.roots.iter().map(|root| root.under(&images)).collect()
    }

    pub fn cone(&self, roots: &[Wire]) -> Cone {
        self.cone_until(roots, |_| false)
    }

    /// The part of the cone that depends on outputs. Its leaves are outputs and functions of the inputs.
    pub fn open_cone(&self, roots: &[Wire]) -> Cone {
        self.cone_until(roots, |node| !self.is_open[node])
    }

    /// The gates below the roots, down to variables and the nodes that pass the test.
    pub fn cone_until(&self, roots: &[Wire], is_leaf: impl Fn(usize) -> bool) -> Cone {
        let mut places = self.places.lock().expect("no walk has panicked");
        places.resize(self.nodes(), 0);
        let (mut nodes, mut gates) = (vec![0], Vec::new());
        let mut pending = roots.to_vec();
        while let Some(wire) = pending.pop() {
            if !wire.is_constant() && std::mem::replace(&mut places[wire.node()], 1) == 0 {
                match self.operands(wire).filter(|_| !is_leaf(wire.node())) {
                    Some(operands) => {
                        gates.push(wire.node());
                        pending.extend(operands);
                    }
                    None => nodes.push(wire.node()),
                }
            }
        }
        nodes.sort_unstable();
        gates.sort_unstable();
        nodes.extend(&gates);
        nodes.iter().zip(0..).for_each(|(&node, place)| places[node] = place);
        let local = |wire: Wire| Wire::of(places[wire.node()] as usize).negated_if(wire.is_negated());
        let gates = gates.iter().map(|&gate| self.operands[gate].map(local)).collect();
        let roots = roots.iter().copied().map(local).collect();
        nodes.iter().for_each(|&node| places[node] = 0);
        Cone { nodes, gates, roots }
    }
}
