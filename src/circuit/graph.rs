//! And-inverter graphs: Boolean functions as shared two-input conjunctions, with negation on the wires.

use std::cell::RefCell;
use std::ops::Not;

use rustc_hash::FxHashMap;

use crate::logic::{Budget, Stop};

/// About what a node takes, with its place in the hash table.
const NODE_BYTES: usize = 40;

/// A node or its negation, numbered as in AIGER.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Wire(u32);

impl Wire {
    pub const FALSE: Wire = Wire(0);
    pub const TRUE: Wire = Wire(1);

    pub fn of(node: usize) -> Wire {
        Wire((node as u32) << 1)
    }

    pub fn constant(value: bool) -> Wire {
        Wire(value.into())
    }

    pub fn node(self) -> usize {
        self.code() >> 1
    }

    pub fn code(self) -> usize {
        self.0 as usize
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn is_constant(self) -> bool {
        self.node() == 0
    }

    pub fn negated_if(self, condition: bool) -> Wire {
        Wire(self.0 ^ u32::from(condition))
    }

    /// What the wire becomes when each node becomes its entry of `images`.
    pub fn under(self, images: &[Wire]) -> Wire {
        images[self.node()].negated_if(self.is_negated())
    }

    /// The wire's value in 64 assignments at once, given each node's.
    pub fn lanes(self, values: &[u64]) -> u64 {
        if self.is_negated() { !values[self.node()] } else { values[self.node()] }
    }
}

impl Not for Wire {
    type Output = Wire;

    fn not(self) -> Wire {
        Wire(self.0 ^ 1)
    }
}

/// Node 0 is `false`, the variables follow, and each gate comes after its operands.
#[derive(Clone, Debug)]
pub struct Graph {
    variables: usize,
    operands: Vec<[Wire; 2]>,
    is_open: Vec<bool>,
    index: FxHashMap<[Wire; 2], Wire>,
    /// For [`Graph::cone_until`]: all zero between calls.
    places: RefCell<Vec<u32>>,
}

impl Graph {
    /// The variables are the nodes `1..=variables`; those that are not `outputs` are inputs.
    pub fn new(variables: usize, outputs: &[usize]) -> Self {
        let mut is_open = vec![false; variables + 1];
        outputs.iter().for_each(|&output| is_open[output] = true);
        let operands = vec![[Wire::FALSE; 2]; variables + 1];
        Self { variables, operands, is_open, index: FxHashMap::default(), places: RefCell::default() }
    }

    pub fn nodes(&self) -> usize {
        self.operands.len()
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
        budget.hold(self.nodes() * NODE_BYTES)?;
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
        let mut pending = std::collections::BinaryHeap::from([wire]);
        let mut conjuncts = Vec::new();
        while let Some(wire) = pending.pop() {
            match self.operands(wire) {
                _ if pending.peek() == Some(&wire) || wire == Wire::TRUE => {}
                Some(operands) if !wire.is_negated() && self.is_open(wire) => pending.extend(operands),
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

    pub fn cone(&self, roots: &[Wire]) -> Cone {
        self.cone_until(roots, |_| false)
    }

    /// The part of the cone that depends on outputs. Its leaves are outputs and functions of the inputs.
    pub fn open_cone(&self, roots: &[Wire]) -> Cone {
        self.cone_until(roots, |node| !self.is_open[node])
    }

    /// The gates below the roots, down to variables and the nodes that pass the test.
    pub fn cone_until(&self, roots: &[Wire], is_leaf: impl Fn(usize) -> bool) -> Cone {
        let mut places = self.places.borrow_mut();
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

fn as_choice(wire: Wire, operands: impl Fn(Wire) -> Option<[Wire; 2]>) -> Option<[Wire; 3]> {
    let [left, right] = operands(wire).filter(|both| both.iter().all(|operand| operand.is_negated()))?;
    let ([a, b], [c, d]) = (operands(left)?, operands(right)?);
    let arms = [(a, b, c, d), (a, b, d, c), (b, a, c, d), (b, a, d, c)];
    let (condition, high, _, low) = arms.into_iter().find(|(one, _, other, _)| *one == !*other)?;
    Some([condition, high.negated_if(!wire.is_negated()), low.negated_if(!wire.is_negated())])
}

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

    /// The roots, built in `graph` over the images of the leaves.
    pub fn build(&self, graph: &mut Graph, image: impl FnMut(usize) -> Wire) -> Vec<Wire> {
        let mut images = Vec::with_capacity(self.nodes.len());
        images.push(Wire::FALSE);
        images.extend(self.leaves().iter().copied().map(image));
        for [a, b] in &self.gates {
            images.push(graph.and(a.under(&images), b.under(&images)));
        }
        self.roots.iter().map(|root| root.under(&images)).collect()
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
