//! Synthesis from the goal's decision diagram, by a circuit of the diagram's size that follows a path to `true`.
//!
//! At an input the path goes where the input says. At an output it takes a branch that can still reach `true`.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::bdd::{Bdd, Diagrams};
use super::choice::OutputFunctions;
use super::cone::Cone;
use super::graph::Graph;
use super::order::Order;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// For each node of the goal's diagram, the work for finding its projection as a diagram.
const PROJECTION_WORK: u64 = 400;

/// A goal F(x, y) as a diagram.
pub struct Diagram<'a> {
    diagrams: Diagrams<'a>,
    pub goal: Bdd,
    /// The diagrams that paths pass through, from the top down.
    nodes: Vec<Bdd>,
    /// For each level.
    pub variables: Vec<Wire>,
    budget: &'a Budget,
    /// The nodes with their outputs quantified existentially, or nothing.
    projections: FxHashMap<Bdd, Bdd>,
    wires: FxHashMap<Bdd, Wire>,
}

/// Passes the inputs for which the path reaches a node on to its branches. Gives those that go to the high one.
fn branch_off(
    graph: &mut Graph,
    reached: &mut FxHashMap<Bdd, Wire>,
    bdd: Bdd,
    branches: [Bdd; 2],
    goes_high: Wire,
) -> Wire {
    let here = reached.remove(&bdd).unwrap_or(Wire::FALSE);
    let ways = [graph.and(here, !goes_high), graph.and(here, goes_high)];
    for (branch, way) in
        branches.into_iter().zip(ways).filter(|&(branch, way)| way != Wire::FALSE && branch != Bdd::FALSE)
    {
        let so_far = reached.entry(branch).or_insert(Wire::FALSE);
        *so_far = graph.or(*so_far, way);
    }
    ways[1]
}

fn build(diagrams: &mut Diagrams<'_>, cone: &Cone, order: &[usize]) -> Result<Bdd, Stop> {
    let mut bdds = vec![Bdd::FALSE; cone.nodes.len()];
    for (level, &leaf) in order.iter().enumerate() {
        bdds[leaf] = diagrams.node(level, Bdd::FALSE, Bdd::TRUE)?;
    }
    let of = |wire: Wire, bdds: &[Bdd]| bdds[wire.node()].negated_if(wire.is_negated());
    for (gate, operands) in cone.wide_gates() {
        let mut parts: Vec<Bdd> = operands.iter().map(|&operand| of(operand, &bdds)).collect();
        bdds[gate.node()] = if cone.as_choice(gate).is_some() {
            diagrams.choose(parts[0], parts[1], parts[2])?
        } else {
            // From the bottom up, each part adds to the top of what there is.
            parts.sort_by_key(|&part| diagrams.level(part));
            parts.into_iter().try_rfold(Bdd::TRUE, |all, part| diagrams.and(all, part))?
        };
    }
    Ok(of(cone.roots[0], &bdds))
}

impl<'a> Diagram<'a> {
    /// The cone's root is the goal. `None` if the diagram outgrows the memory, which other methods may not.
    pub fn new(graph: &Graph, cone: &Cone, order: Order, budget: &'a Budget) -> Result<Option<Self>, Stop> {
        match Self::within_memory(graph, cone, order, budget) {
            Err(Stop::Memory) => Ok(None),
            built => built.map(Some),
        }
    }

    fn within_memory(graph: &Graph, cone: &Cone, order: Order, budget: &'a Budget) -> Result<Self, Stop> {
        budget.spend(4 * cone.nodes.len())?;
        let (mut diagrams, order) = (Diagrams::new(budget), order.leaves(graph, cone));
        let goal = build(&mut diagrams, cone, &order)?;
        let variables = order.iter().map(|&leaf| Wire::of(cone.nodes[leaf])).collect();
        let (projections, wires) = Default::default();
        let mut diagram = Self { diagrams, goal, nodes: Vec::new(), variables, budget, projections, wires };
        diagram.list_nodes()?;
        // Projections show which branches are equally good, but may be far larger than the goal.
        if budget.within(PROJECTION_WORK * diagram.size() as u64, || diagram.project(graph))?.is_none() {
            diagram.projections.clear();
        }
        Ok(diagram)
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// ∃y F(x, y).
    pub fn projected(&mut self, graph: &mut Graph) -> Wire {
        self.solvable(graph, self.goal)
    }

    /// F with the outputs at their images, as a circuit that follows the path from the top.
    pub fn at(&self, graph: &mut Graph, images: &[Wire]) -> Wire {
        let mut reached = FxHashMap::from_iter([(self.goal, Wire::TRUE)]);
        for &bdd in &self.nodes {
            let (variable, branches) = self.open(bdd);
            let goes_high = if graph.is_open(variable) { variable.under(images) } else { variable };
            branch_off(graph, &mut reached, bdd, branches, goes_high);
        }
        reached.get(&Bdd::TRUE).copied().unwrap_or(Wire::FALSE)
    }

    /// The variable at the top, and the low and the high branch.
    pub fn open(&self, bdd: Bdd) -> (Wire, [Bdd; 2]) {
        let level = self.diagrams.level(bdd);
        (self.variables[level], self.diagrams.branches(bdd, level))
    }

    fn list_nodes(&mut self) -> Result<(), Stop> {
        let mut pending = BTreeSet::from([(self.diagrams.level(self.goal), self.goal)]);
        while let Some((_, bdd)) = pending.pop_first().filter(|(_, bdd)| !bdd.is_constant()) {
            self.budget.spend(10)?;
            pending.extend(self.open(bdd).1.map(|branch| (self.diagrams.level(branch), branch)));
            self.nodes.push(bdd);
        }
        Ok(())
    }

    fn projection(&self, bdd: Bdd) -> Bdd {
        self.projections.get(&bdd).copied().unwrap_or(bdd)
    }

    fn project(&mut self, graph: &Graph) -> Result<(), Stop> {
        for &bdd in self.nodes.iter().rev() {
            let (variable, branches) = self.open(bdd);
            let [low, high] = branches.map(|branch| self.projection(branch));
            let projection = match graph.is_open(variable) {
                true => self.diagrams.or(low, high)?,
                false => self.diagrams.node(self.diagrams.level(bdd), low, high)?,
            };
            self.projections.insert(bdd, projection);
        }
        Ok(())
    }

    /// The inputs for which some outputs make the diagram true.
    fn solvable(&mut self, graph: &mut Graph, bdd: Bdd) -> Wire {
        let bdd = self.projection(bdd);
        if bdd.is_constant() {
            return Wire::constant(bdd == Bdd::TRUE);
        } else if bdd.is_negated() && !self.projections.is_empty() {
            return !self.solvable_at_top(graph, !bdd);
        }
        self.solvable_at_top(graph, bdd)
    }

    fn solvable_at_top(&mut self, graph: &mut Graph, bdd: Bdd) -> Wire {
        if let Some(&wire) = self.wires.get(&bdd) {
            return wire;
        }
        let (variable, branches) = self.open(bdd);
        let [low, high] = branches.map(|branch| self.solvable(graph, branch));
        let wire = if graph.is_open(variable) { graph.or(low, high) } else { graph.choose(variable, high, low) };
        self.wires.insert(bdd, wire);
        wire
    }

    pub fn follow(mut self, graph: &mut Graph) -> Result<OutputFunctions, Stop> {
        let mut reached = FxHashMap::from_iter([(self.goal, Wire::TRUE)]);
        let mut choice = OutputFunctions::new();
        for bdd in std::mem::take(&mut self.nodes) {
            graph.charge(10, self.budget)?;
            if !reached.contains_key(&bdd) {
                continue;
            }
            let (variable, [low, high]) = self.open(bdd);
            let is_output = graph.is_open(variable);
            let goes_high = if low == Bdd::FALSE || high == Bdd::FALSE {
                Wire::constant(low == Bdd::FALSE)
            } else if !is_output {
                variable
            } else if self.projection(bdd) == self.projection(low) || self.projection(bdd) == self.projection(high) {
                Wire::constant(self.projection(bdd) != self.projection(low))
            } else {
                self.solvable(graph, high)
            };
            let way_high = branch_off(graph, &mut reached, bdd, [low, high], goes_high);
            if is_output {
                let so_far = choice.entry(variable.node()).or_insert(Wire::FALSE);
                *so_far = graph.or(*so_far, way_high);
            }
        }
        Ok(choice)
    }
}
