//! Whether one function implies others, by a solver that takes turns with some shortcut.

use super::graph::Graph;
use super::sat::Sat;
use super::table::{TABLE_INPUTS, Table};
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// The solver's work in the first round, for each gate.
const FIRST_EFFORT: u64 = 30;
const LONG_ROUND: u64 = 100_000;

/// Whether it could show the implication in another way, with about so much work.
pub type Shortcut<'a> = dyn FnMut(&mut Graph, u64) -> Result<bool, Stop> + 'a;

/// Whether the goals hold wherever the premise does.
pub fn implies(graph: &mut Graph, premise: Wire, goals: &[Wire], budget: &Budget) -> Result<bool, Stop> {
    implies_or(graph, premise, goals, budget, &mut |graph, work| {
        let all = graph.all(goals.iter().copied());
        Ok(budget.within(work, || by_table(graph, premise, all, budget))? == Some(true))
    })
}

/// Whether the two have few variables, and the goal holds in every row in which the premise does.
pub fn by_table(graph: &Graph, premise: Wire, goal: Wire, budget: &Budget) -> Result<bool, Stop> {
    let cone = graph.cone(&[premise, goal]);
    if cone.leaves().len() > TABLE_INPUTS {
        return Ok(false);
    }
    Table::of(&cone, budget).map(|tables| tables[0].without(&tables[1]).is_empty())
}

pub fn implies_or(
    graph: &mut Graph,
    premise: Wire,
    goals: &[Wire],
    budget: &Budget,
    shortcut: &mut Shortcut<'_>,
) -> Result<bool, Stop> {
    // What the solver learns of earlier goals serves for later ones, which are built on their gates.
    let [mut goals, given] = [goals, &[premise]].map(|wires| graph.conjuncts_until(wires, |_| false));
    goals.retain(|goal| given.binary_search(goal).is_err());
    if goals.is_empty() {
        return Ok(true);
    }
    let mut effort = FIRST_EFFORT * graph.cone(&[&goals[..], &[premise]].concat()).nodes.len().max(100) as u64;
    // On a large circuit even the solver's first round may be a long one.
    if effort > LONG_ROUND && shortcut(graph, 4 * effort)? {
        return Ok(true);
    }
    let (mut sat, mut proved) = (Sat::new(budget), 0);
    sat.require(graph, &[premise])?;
    loop {
        let by_search = budget.within(effort, || {
            while proved < goals.len() && !sat.allows(graph, &[!goals[proved]])? {
                proved += 1;
            }
            Ok(proved == goals.len())
        })?;
        effort = effort.saturating_mul(3);
        if let Some(verdict) = by_search {
            return Ok(verdict);
        } else if shortcut(graph, effort)? {
            return Ok(true);
        }
    }
}
