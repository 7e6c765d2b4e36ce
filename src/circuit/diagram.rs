//! Synthesis from the goal's decision diagram, by a circuit of the diagram's size that follows a path to `true`.
//!
//! At an input the path goes where the input says. At an output it takes a branch that can still reach `true`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::bdd::{Bdd, Diagrams};
use super::choice::Choice;
use super::graph::{Cone, Graph, Wire};
use crate::logic::{Budget, Stop};

/// For each node of the goal's diagram, the work for finding its projection as a diagram.
const PROJECTION_WORK: u64 = 400;

/// The cone's root is the goal, and `order` has its leaves.
pub fn synthesise(graph: &mut Graph, cone: &Cone, order: &[usize], budget: &Budget) -> Result<Choice, Stop> {
    let mut diagrams = Diagrams::new(budget);
    let goal = build(&mut diagrams, cone, order)?;
    let variables = order.iter().map(|&leaf| Wire::of(cone.nodes[leaf])).collect();
    let mut paths =
        Paths { graph, diagrams, variables, budget, projections: FxHashMap::default(), wires: FxHashMap::default() };
    let nodes = paths.nodes(goal)?;
    // Projections show which branches are equally good, but may be far larger than the goal.
    if budget.within(PROJECTION_WORK * nodes.len() as u64, || paths.project(&nodes))?.is_none() {
        paths.projections.clear();
    }
    paths.follow(&nodes)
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

struct Paths<'a> {
    graph: &'a mut Graph,
    diagrams: Diagrams<'a>,
    /// For each level.
    variables: Vec<Wire>,
    budget: &'a Budget,
    /// Diagrams with their outputs quantified existentially.
    projections: FxHashMap<Bdd, Bdd>,
    wires: FxHashMap<Bdd, Wire>,
}

impl Paths<'_> {
    /// The variable at the top, and the low and the high branch.
    fn open(&self, bdd: Bdd) -> (Wire, [Bdd; 2]) {
        let level = self.diagrams.level(bdd);
        (self.variables[level], self.diagrams.branches(bdd, level))
    }

    /// The diagrams that paths pass through, from the top down.
    fn nodes(&self, goal: Bdd) -> Result<Vec<Bdd>, Stop> {
        let mut pending = BTreeMap::from([((self.diagrams.level(goal), goal), ())]);
        let mut nodes = Vec::new();
        while let Some(((_, bdd), ())) = pending.pop_first().filter(|((_, bdd), ())| !bdd.is_constant()) {
            self.budget.spend(40)?;
            pending.extend(self.open(bdd).1.map(|branch| ((self.diagrams.level(branch), branch), ())));
            nodes.push(bdd);
        }
        Ok(nodes)
    }

    fn projection(&self, bdd: Bdd) -> Bdd {
        self.projections.get(&bdd).copied().unwrap_or(bdd)
    }

    fn project(&mut self, nodes: &[Bdd]) -> Result<(), Stop> {
        for &bdd in nodes.iter().rev() {
            let (variable, branches) = self.open(bdd);
            let [low, high] = branches.map(|branch| self.projection(branch));
            let projection = match self.graph.is_open(variable) {
                true => self.diagrams.or(low, high)?,
                false => self.diagrams.node(self.diagrams.level(bdd), low, high)?,
            };
            self.projections.insert(bdd, projection);
        }
        Ok(())
    }

    /// The inputs for which some outputs make the diagram true.
    fn solvable(&mut self, bdd: Bdd) -> Wire {
        let bdd = self.projection(bdd);
        if bdd.is_constant() {
            return Wire::constant(bdd == Bdd::TRUE);
        } else if bdd.is_negated() && !self.projections.is_empty() {
            return !self.solvable_at_top(!bdd);
        }
        self.solvable_at_top(bdd)
    }

    fn solvable_at_top(&mut self, bdd: Bdd) -> Wire {
        if let Some(&wire) = self.wires.get(&bdd) {
            return wire;
        }
        let (variable, branches) = self.open(bdd);
        let [low, high] = branches.map(|branch| self.solvable(branch));
        let wire = if self.graph.is_open(variable) {
            self.graph.or(low, high)
        } else {
            self.graph.choose(variable, high, low)
        };
        self.wires.insert(bdd, wire);
        wire
    }

    fn follow(&mut self, nodes: &[Bdd]) -> Result<Choice, Stop> {
        let mut reached: FxHashMap<Bdd, Wire> = nodes.first().map(|&top| (top, Wire::TRUE)).into_iter().collect();
        let mut choice = Choice::new();
        for level in nodes.chunk_by(|&a, &b| self.diagrams.level(a) == self.diagrams.level(b)).collect::<Vec<_>>() {
            for &bdd in level {
                self.graph.charge(20, self.budget)?;
                let Some(here) = reached.remove(&bdd) else { continue };
                let (variable, [low, high]) = self.open(bdd);
                let is_output = self.graph.is_open(variable);
                let goes_high = if low == Bdd::FALSE || high == Bdd::FALSE {
                    Wire::constant(low == Bdd::FALSE)
                } else if !is_output {
                    variable
                } else if self.projection(bdd) == self.projection(low) || self.projection(bdd) == self.projection(high)
                {
                    Wire::constant(self.projection(bdd) != self.projection(low))
                } else {
                    self.solvable(high)
                };
                let ways = [self.graph.and(here, !goes_high), self.graph.and(here, goes_high)];
                for (branch, way) in [low, high].into_iter().zip(ways).filter(|(_, way)| *way != Wire::FALSE) {
                    let so_far = reached.entry(branch).or_insert(Wire::FALSE);
                    *so_far = self.graph.or(*so_far, way);
                }
                if is_output {
                    let so_far = choice.entry(variable.node()).or_insert(Wire::FALSE);
                    *so_far = self.graph.or(*so_far, ways[1]);
                }
            }
        }
        Ok(choice)
    }
}
