//! Orders of variables under which a circuit's decision diagram may stay small.

use super::graph::{Cone, Wire};

/// A node with more uses than this steers many bits, and says nothing of where one of them belongs.
const LOCAL_USES: u32 = 12;

/// The cone's leaves as a walk meets them, deepest operand first. A new leaf goes right after the one that was met
/// last, so the bits of words that are added or compared come to lie side by side (after Fujii, Ootomo and Hori).
pub fn interleaved(cone: &Cone) -> Vec<usize> {
    let mut depths = vec![0_u32; cone.first_gate()];
    for [a, b] in &cone.gates {
        depths.push(1 + depths[a.node()].max(depths[b.node()]));
    }
    let uses = cone.uses();
    // A list that starts and ends at node 0, and for each node that was walked, the leaf at which that ended.
    let (mut next, mut ends) = (vec![0; cone.first_gate()], vec![None; cone.nodes.len()]);
    let mut last = 0;
    let mut pending: Vec<(usize, bool)> = cone.roots.iter().rev().map(|root| (root.node(), false)).collect();
    while let Some((node, is_walked)) = pending.pop() {
        match (ends[node], cone.operands(Wire::of(node))) {
            _ if is_walked || node == 0 => ends[node] = Some(last),
            (Some(end), _) => last = if uses[node] <= LOCAL_USES { end } else { last },
            (None, Some(mut operands)) => {
                operands.sort_by_key(|operand| (depths[operand.node()], ends[operand.node()].is_some()));
                pending.extend([(node, true), (operands[0].node(), false), (operands[1].node(), false)]);
            }
            (None, None) => {
                next[node] = std::mem::replace(&mut next[last], node);
                (last, ends[node]) = (node, Some(node));
            }
        }
    }
    std::iter::successors(Some(next[0]), |&leaf| Some(next[leaf])).take_while(|&leaf| leaf != 0).collect()
}
