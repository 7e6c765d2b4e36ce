//! A SAT solver that is asked about the wires of a graph, within a budget.

use rustc_hash::FxHashMap;

use super::cone::Cone;
use super::graph::Graph;
use super::wire::Wire;
use crate::logic::{Budget, Stop};
use crate::prove::{Lit, SatSolver};

/// Holds the clauses of just those gates that it was asked about.
pub struct Sat<'a> {
    solver: SatSolver<'a>,
    literals: FxHashMap<usize, Lit>,
}

impl<'a> Sat<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let mut sat = Self { solver: SatSolver::new(budget), literals: FxHashMap::default() };
        let falsum = sat.literal(Wire::FALSE);
        sat.solver.add([!falsum]);
        sat
    }

    /// From now on, one of the wires is true.
    pub fn require(&mut self, graph: &Graph, clause: &[Wire]) -> Result<(), Stop> {
        let literals = self.encode(graph, clause)?;
        self.solver.add(literals);
        Ok(())
    }

    /// Whether the wires can all be true.
    pub fn allows(&mut self, graph: &Graph, wires: &[Wire]) -> Result<bool, Stop> {
        let assumptions = self.encode(graph, wires)?;
        self.solver.allows(&assumptions)
    }

    /// A variable's value, after [`Sat::allows`] said yes. One that the solver never saw is false.
    pub fn value(&self, variable: usize) -> bool {
        self.literals.get(&variable).is_some_and(|&literal| self.solver.value(literal))
    }

    /// The value of each node of a cone whose leaves are variables, in the lowest lane.
    pub fn values(&self, cone: &Cone) -> Vec<u64> {
        cone.simulate(|leaf| self.value(cone.leaves()[leaf]).into())
    }

    fn literal(&mut self, wire: Wire) -> Lit {
        let literal = self.literals.entry(wire.node()).or_insert_with(|| self.solver.variable());
        if wire.is_negated() { !*literal } else { *literal }
    }

    /// Tseitin's translation, with one variable for a whole choice or a whole tree of conjunctions.
    fn encode(&mut self, graph: &Graph, wires: &[Wire]) -> Result<Vec<Lit>, Stop> {
        let cone = graph.cone_until(wires, |node| self.literals.contains_key(&node));
        // A gate that has a variable must have its clauses, so nothing may stop the loop.
        self.solver.charge(4 * wires.len() + 12 * cone.gates.len())?;
        let mut literals = Vec::new();
        for (gate, operands) in cone.wide_gates().into_iter().rev() {
            self.literal(cone.original(gate));
            cone.each_clause(gate, &operands, |clause| {
                literals.extend(clause.iter().map(|&wire| self.literal(cone.original(wire))));
                self.solver.add(literals.drain(..));
            });
        }
        Ok(wires.iter().map(|&wire| self.literal(wire)).collect())
    }
}
