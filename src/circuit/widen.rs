//! Among the solutions for one input, seeks one that serves many inputs: a tabu search for values of the outputs
//! that meet most of the goal's conjuncts whatever the inputs are.

use super::cone::Cone;
use super::graph::Graph;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

const STEPS: usize = 100;
/// For so many steps, and a few more, a flipped output stays as it is.
const TENURE: usize = 3;

/// The conjuncts of the goal, or of its disjunct that is true, as far down as that goes.
pub fn branch(graph: &Graph, mut goal: Wire, is_true: impl Fn(Wire) -> bool) -> Vec<Wire> {
    loop {
        let mut conjuncts = graph.conjuncts(goal);
        conjuncts.retain(|&conjunct| graph.is_open(conjunct));
        let &[only] = &conjuncts[..] else { return conjuncts };
        match graph.conjuncts(!only).into_iter().map(|denied| !denied).find(|&d| d != only && is_true(d)) {
            Some(disjunct) => goal = disjunct,
            None => return conjuncts,
        }
    }
}

/// `cone` is the open cone of the conjuncts, which `values` of its leaves make true. Changes those of the outputs.
pub fn widen(graph: &Graph, cone: &Cone, values: &mut [bool], budget: &Budget) -> Result<(), Stop> {
    let outputs: Vec<usize> = (0..values.len()).filter(|&leaf| graph.is_open(Wire::of(cone.leaves()[leaf]))).collect();
    let (mut current, mut free_from, mut best) = (values.to_vec(), vec![0; values.len()], usize::MAX);
    for step in 0..STEPS {
        let mut moves = Vec::new();
        // Lane 63 has the values as they are.
        for flips in outputs.chunks(63) {
            budget.spend(cone.nodes.len() / 2)?;
            let mut leaves: Vec<u64> = current.iter().map(|&value| u64::MAX * u64::from(value)).collect();
            flips.iter().enumerate().for_each(|(lane, &leaf)| leaves[leaf] ^= 1 << lane);
            let (is_met, doubts) = judge(graph, cone, &leaves);
            best = best.min(doubts[63]);
            let legal = flips.iter().enumerate().filter(|&(lane, _)| is_met >> lane & 1 == 1);
            moves.extend(legal.map(|(lane, &leaf)| (doubts[lane], leaf)));
        }
        let allowed = moves.into_iter().filter(|&(doubts, leaf)| free_from[leaf] <= step || doubts < best);
        let Some((doubts, leaf)) = allowed.min_by_key(|&(doubts, leaf)| (doubts, free_from[leaf])) else { break };
        (current[leaf], free_from[leaf]) = (!current[leaf], step + TENURE + (step + leaf) % (1 + outputs.len() / 8));
        if doubts < best {
            values.copy_from_slice(&current);
        }
    }
    Ok(())
}

/// The lanes in which all roots are true, and for each lane how many of them other inputs might make false.
fn judge(graph: &Graph, cone: &Cone, leaves: &[u64]) -> (u64, [usize; 64]) {
    let values = cone.simulate(|leaf| leaves[leaf]);
    // For each wire's code, the lanes in which it is true whatever the inputs are.
    let mut sure = vec![0, u64::MAX];
    for (&node, &lanes) in cone.leaves().iter().zip(leaves) {
        sure.extend(if graph.is_open(Wire::of(node)) { [lanes, !lanes] } else { [0; 2] });
    }
    for &[a, b] in &cone.gates {
        sure.extend([sure[a.code()] & sure[b.code()], sure[(!a).code()] | sure[(!b).code()]]);
    }
    let mut doubts = [0; 64];
    for root in &cone.roots {
        let mut lanes = !sure[root.code()];
        while lanes != 0 {
            doubts[lanes.trailing_zeros() as usize] += 1;
            lanes &= lanes - 1;
        }
    }
    (cone.roots.iter().fold(u64::MAX, |all, root| all & root.lanes(&values)), doubts)
}
