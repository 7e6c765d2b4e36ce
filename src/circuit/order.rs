//! An order of variables under which a circuit's decision diagram may stay small.

use super::cone::Cone;
use super::graph::Graph;
use super::wire::Wire;

/// A node with more uses than this steers many bits, and says nothing of where one of them belongs.
const LOCAL_USES: u32 = 12;
/// A leaf beside one of the last so many slices extends the order.
const FRONT: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Interleaved, from the start of the circuit's longest chain: in an adder, the lowest bits.
    DeepestFirst,
    DeepestLast,
    /// For few variables of which the inputs are a function of the outputs, as a product is of its factors.
    OutputsFirst,
}

impl Order {
    /// The cone's leaves.
    pub fn leaves(self, graph: &Graph, cone: &Cone) -> Vec<usize> {
        let mut leaves = interleaved(cone);
        if self != Order::DeepestFirst {
            leaves.reverse();
        }
        if self == Order::OutputsFirst {
            leaves.sort_by_key(|&leaf| !graph.is_open(cone.original(Wire::of(leaf))));
        }
        leaves
    }
}

/// A leaf that extends the order starts a slice. Others join a slice, at its end.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct SlicePosition {
    slice: usize,
    arrival: usize,
}

/// The cone's leaves as a walk meets them, deepest operand first. A new leaf goes beside the furthest leaf of the
/// operand that it is combined with, so the bits of words that are added or compared come to lie side by side.
fn interleaved(cone: &Cone) -> Vec<usize> {
    let mut depths = vec![0_u32; cone.first_gate()];
    for [a, b] in &cone.gates {
        depths.push(1 + depths[a.node()].max(depths[b.node()]));
    }
    let uses = cone.uses();
    // For each node that was walked, the furthest place of its leaves.
    let mut furthest: Vec<Option<SlicePosition>> = vec![None; cone.nodes.len()];
    let (mut beside, mut slices, mut leaves) = (SlicePosition::default(), 0, Vec::new());
    let mut pending: Vec<usize> = cone.roots.iter().map(|root| root.node()).filter(|&node| node != 0).collect();
    while let Some(&node) = pending.last() {
        if furthest[node].is_none() {
            furthest[node] = Some(if let Some(operands) = cone.operands(Wire::of(node)) {
                let mut operands = operands.map(Wire::node);
                operands.sort_by_key(|&operand| (depths[operand], furthest[operand].is_some()));
                if operands.iter().any(|&operand| furthest[operand].is_none()) {
                    pending.extend(operands);
                    continue;
                }
                let local = operands.into_iter().filter(|&operand| uses[operand] <= LOCAL_USES);
                local.filter_map(|operand| furthest[operand]).max().unwrap_or(beside)
            } else {
                let starts_slice = beside.slice + FRONT >= slices;
                slices += usize::from(starts_slice);
                leaves.push(node);
                SlicePosition { slice: if starts_slice { slices } else { beside.slice }, arrival: leaves.len() }
            });
        }
        beside = furthest[node].filter(|_| uses[node] <= LOCAL_USES).unwrap_or(beside);
        pending.pop();
    }
    leaves.sort_by_key(|&leaf| furthest[leaf]);
    leaves
}
