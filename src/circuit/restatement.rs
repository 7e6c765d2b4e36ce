//! A shortcut for the check, through the decision diagram of the premise, which is thinner than its gates.

use rustc_hash::FxHashMap;

use super::diagram::Diagram;
use super::frontier;
use super::graph::Graph;
use super::implication::by_table;
use super::order::Order;
use super::table::TABLE_INPUTS;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

pub struct Restatement<'a> {
    premise: Wire,
    /// The premise with the outputs at their images.
    met: Wire,
    images: &'a [Wire],
    /// The orders whose diagram was built and proved nothing.
    failed: Vec<Order>,
    budget: &'a Budget,
}

impl<'a> Restatement<'a> {
    pub fn new(premise: Wire, met: Wire, images: &'a [Wire], budget: &'a Budget) -> Self {
        Self { premise, met, images, failed: Vec::new(), budget }
    }

    /// Whether it is shown that `met` holds wherever `given` does, or if nothing is given, the premise for some y.
    pub fn proves(&mut self, graph: &mut Graph, given: Option<Wire>, work: u64) -> Result<bool, Stop> {
        let (budget, has_few_inputs) = (self.budget, graph.cone(&[self.met]).leaves().len() <= TABLE_INPUTS);
        if let Some(given) = given.filter(|_| has_few_inputs) {
            return by_table(graph, given, self.met, budget);
        }
        let orders = match has_few_inputs {
            true => [(Order::DeepestLast, work / 8), (Order::OutputsFirst, work.saturating_mul(8))],
            false => [(Order::DeepestLast, work / 3), (Order::DeepestFirst, work / 6)],
        };
        let cone = graph.open_cone(&[self.premise]);
        for (order, work) in orders.into_iter().filter(|(order, _)| !self.failed.contains(order)).collect::<Vec<_>>() {
            let Some(mut diagram) = budget.within(work, || Diagram::new(graph, &cone, order, budget))?.flatten() else {
                continue;
            };
            let given = given.unwrap_or_else(|| diagram.projected(graph));
            let is_shown = if has_few_inputs {
                by_table(graph, given, self.met, budget)
            } else {
                self.by_frontier(graph, &diagram, given)
            };
            if is_shown? {
                return Ok(true);
            }
            self.failed.push(order);
        }
        Ok(false)
    }

    fn by_frontier(&self, graph: &mut Graph, diagram: &Diagram<'_>, given: Wire) -> Result<bool, Stop> {
        let met = diagram.at(graph, self.images);
        graph.charge(10 * diagram.size(), self.budget)?;
        let levels: FxHashMap<usize, usize> =
            diagram.variables.iter().map(|variable| variable.node()).zip(0..).collect();
        let cone = graph.cone_until(&[given, !met], |node| levels.contains_key(&node));
        let levels: Vec<usize> = cone.leaves().iter().map(|leaf| levels.get(leaf).copied().unwrap_or(0)).collect();
        frontier::refutes(&cone, &levels, self.budget)
    }
}
