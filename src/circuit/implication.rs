//! Whether one function implies others, by whichever of two ways to decide satisfiability ends first.

use super::buckets;
use super::graph::{Graph, Wire};
use super::sat::Sat;
use crate::logic::{Budget, Stop};

/// The solver's work before elimination is first tried, for each gate.
const FIRST_EFFORT: u64 = 100;

/// Whether the goals hold wherever the premise does.
pub fn implies(graph: &mut Graph, premise: Wire, goals: &[Wire], budget: &Budget) -> Result<bool, Stop> {
    let mut goals: Vec<Wire> = goals.iter().flat_map(|&goal| graph.conjuncts_until(goal, |_| false)).collect();
    let given = graph.conjuncts_until(premise, |_| false);
    goals.retain(|goal| given.binary_search(goal).is_err());
    // Earlier goals are lemmas for later ones, which are built on their gates.
    goals.sort_unstable();
    goals.dedup();
    if goals.is_empty() {
        return Ok(true);
    }
    let mut effort = FIRST_EFFORT * graph.cone(&[&goals[..], &[premise]].concat()).nodes.len() as u64;
    let (mut sat, mut proved, mut may_be_thin) = (Sat::new(budget), 0, true);
    sat.require(graph, &[premise])?;
    loop {
        let by_search = budget.within(effort, || {
            for &goal in &goals[proved..] {
                if sat.allows(graph, &[!goal])? {
                    return Ok(false);
                }
                proved += 1;
            }
            Ok(true)
        })?;
        if let Some(verdict) = by_search {
            return Ok(verdict);
        }
        effort = effort.saturating_mul(3);
        if may_be_thin {
            let fails = !graph.all(goals.iter().copied());
            match budget.within(effort*100, || buckets::allows(graph, &[premise, fails], budget))? {
                Some(Some(can_fail)) => return Ok(!can_fail),
                outcome => may_be_thin = outcome.is_none(),
            }
        }
    }
}
