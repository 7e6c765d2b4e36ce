//! Refutes a long thin circuit by running it on all inputs at once, from one end to the other.
//!
//! At each point it keeps the set of values that the wires across that point can have. A wire that comes from further
//! on is guessed, and checked when its gate is reached. On comparators and adders this takes linear time, where a
//! CDCL solver takes more than quadratic.

use super::cone::Cone;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// A circuit is not thin if the wires across some point have more sets of values than this.
const MOST_STATES: usize = 1 << 13;

/// One bit for each wire across the point.
type FrontierState = u128;

/// Whether it is shown that the roots cannot all be true. `levels` places the leaves along the circuit.
pub fn refutes(cone: &Cone, levels: &[usize], budget: &Budget) -> Result<bool, Stop> {
    let places = places(cone, levels);
    let mut nodes: Vec<usize> = (1..cone.nodes.len()).collect();
    nodes.sort_by_key(|&node| places[node]);
    let mut demands = vec![[false; 2]; cone.nodes.len()];
    cone.roots.iter().for_each(|root| demands[root.node()][usize::from(root.is_negated())] = true);
    // A node is needed for its own step and for that of each gate that uses it.
    let mut needs = vec![1; cone.nodes.len()];
    cone.gates.iter().flatten().for_each(|operand| needs[operand.node()] += 1);
    let mut frontier = Frontier { states: vec![0], bits: vec![0; cone.nodes.len()], taken: 0, needs, budget };
    for node in nodes {
        budget.spend(4 + frontier.states.len() / 8)?;
        let operands = cone.operands(Wire::of(node));
        if operands.is_none() && demands[node] == [false; 2] {
            frontier.release(node);
            continue;
        } else if frontier.step(node, operands)?.is_none() {
            return Ok(false);
        }
        for (demand, is_negated) in demands[node].into_iter().zip([false, true]) {
            let bit = frontier.bits[node];
            if demand {
                frontier.states.retain(|state| (state & bit == 0) == is_negated);
            }
        }
        operands.iter().flatten().map(|operand| operand.node()).chain([node]).for_each(|node| frontier.release(node));
    }
    Ok(frontier.states.is_empty() || demands[0][0])
}

/// A gate stands with its later operand, unless that is a gate that lies wholly further on than the other.
fn places(cone: &Cone, levels: &[usize]) -> Vec<usize> {
    let mut places = [&[0], levels].concat();
    let mut first_levels = places.clone();
    for operands in &cone.gates {
        let mut operands = operands.map(Wire::node);
        operands.sort_by_key(|&operand| first_levels[operand]);
        let [near, far] = operands;
        let is_guessed = far >= cone.first_gate() && first_levels[far] > places[near];
        places.push(if is_guessed { places[near] } else { places[near].max(places[far]) });
        first_levels.push(first_levels[near]);
    }
    places
}

struct Frontier<'a> {
    /// Bits that are not taken mean nothing.
    states: Vec<FrontierState>,
    /// For each node its bit, or 0 if it has had none yet.
    bits: Vec<FrontierState>,
    taken: FrontierState,
    needs: Vec<u32>,
    budget: &'a Budget,
}

impl Frontier<'_> {
    /// Gives the node its value in each state. `None` if the circuit is not thin.
    fn step(&mut self, node: usize, operands: Option<[Wire; 2]>) -> Result<Option<()>, Stop> {
        let Some([a, b]) = operands else { return self.guess(node) };
        if self.guess(a.node())?.and(self.guess(b.node())?).is_none() {
            return Ok(None);
        }
        let ones = |wire: Wire| if wire.is_negated() { 0 } else { self.bits[wire.node()] };
        let (mask, ones) = (self.bits[a.node()] | self.bits[b.node()], ones(a) | ones(b));
        if self.bits[node] != 0 {
            let bit = self.bits[node];
            self.states.retain(|state| (state & mask == ones) == (state & bit != 0));
        } else {
            let Some(bit) = self.take(node) else { return Ok(None) };
            self.states
                .iter_mut()
                .for_each(|state| *state = if *state & mask == ones { *state | bit } else { *state & !bit });
        }
        Ok(Some(()))
    }

    /// Gives a node that has no value yet both values.
    fn guess(&mut self, node: usize) -> Result<Option<()>, Stop> {
        if self.bits[node] != 0 {
            return Ok(Some(()));
        }
        self.budget.spend(self.states.len())?;
        self.states.iter_mut().for_each(|state| *state &= self.taken);
        self.states.sort_unstable();
        self.states.dedup();
        let count = self.states.len();
        Ok(self.take(node).filter(|_| count <= MOST_STATES).map(|bit| {
            self.states.extend_from_within(..);
            self.states[count..].iter_mut().for_each(|state| *state |= bit);
        }))
    }

    fn take(&mut self, node: usize) -> Option<FrontierState> {
        self.bits[node] = FrontierState::checked_shl(1, self.taken.trailing_ones())?;
        self.taken |= self.bits[node];
        Some(self.bits[node])
    }

    fn release(&mut self, node: usize) {
        self.needs[node] -= 1;
        if self.needs[node] == 0 {
            self.taken &= !self.bits[node];
        }
    }
}
