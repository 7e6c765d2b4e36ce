//! Whether one function implies others, by whichever way to decide that ends first.

use super::buckets::Buckets;
use super::graph::Graph;
use super::sat::Sat;
use super::table::{TABLE_INPUTS, Table};
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// The solver's work in the first round, for each gate.
const FIRST_EFFORT: u64 = 50;

/// Gives, if it can with about so much work, a function that is satisfiable exactly if the implication fails, and that may be
/// easier to decide by a table or by elimination.
pub type Restatement<'a> = dyn FnMut(&mut Graph, u64) -> Result<Option<Wire>, Stop> + 'a;

/// Whether the goals hold wherever the premise does.
pub fn implies(graph: &mut Graph, premise: Wire, goals: &[Wire], budget: &Budget) -> Result<bool, Stop> {
    implies_or(graph, premise, goals, budget, &mut |graph, _| {
        let all = graph.all(goals.iter().copied());
        Ok(Some(graph.and(premise, !all)))
    })
}

pub fn implies_or(
    graph: &mut Graph,
    premise: Wire,
    goals: &[Wire],
    budget: &Budget,
    restate: &mut Restatement<'_>,
) -> Result<bool, Stop> {
    // What the solver learns of earlier goals serves for later ones, which are built on their gates.
    let [mut goals, given] = [goals, &[premise]].map(|wires| graph.conjuncts_until(wires, |_| false));
    goals.retain(|goal| given.binary_search(goal).is_err());
    if goals.is_empty() {
        return Ok(true);
    }
    let mut effort = FIRST_EFFORT * graph.cone(&[&goals[..], &[premise]].concat()).nodes.len().max(100) as u64;
    let (mut sat, mut proved, mut buckets) = (Sat::new(budget), 0, None);
    sat.require(graph, &[premise])?;
    loop {
        let by_search = budget.within(effort, || {
            while proved < goals.len() && !sat.allows(graph, &[!goals[proved]])? {
                proved += 1;
            }
            Ok(proved == goals.len())
        })?;
        if let Some(verdict) = by_search {
            return Ok(verdict);
        }
        effort = effort.saturating_mul(3);
        if buckets.is_none()
            && let Some(failure) = restate(graph, effort)?
        {
            let cone = graph.cone(&[failure]);
            if cone.leaves().len() <= TABLE_INPUTS {
                return Ok(Table::of(&cone, budget)?[0].is_empty());
            }
            buckets = Some(Buckets::new(&cone, budget)?);
        }
        if let Some(buckets) = &mut buckets
            && let Some(can_fail) = budget.within(effort, || buckets.is_satisfiable())?.flatten()
        {
            return Ok(!can_fail);
        }
    }
}
