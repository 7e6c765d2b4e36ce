//! Counterexample-guided synthesis: find an input that has a solution and that no case covers, and make a case of it.

use rustc_hash::FxHashMap;

use super::choice::{CoveredCase, CoveredCases, OutputFunctions, Relation, first_of};
use super::cone::Cone;
use super::graph::Graph;
use super::sat::Sat;
use super::widen;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// So many cases are taken as the solver finds them. A cover that needs more takes time to make each a wide one.
const PLAIN_CASES: usize = 64;

/// A run that its budget stopped can be taken up again.
pub struct Cover<'a> {
    relation: Relation,
    budget: &'a Budget,
    sat: Sat<'a>,
    /// What the solver has yet to be told.
    unsaid: Vec<Wire>,
    cases: Vec<CoveredCase>,
}

impl<'a> Cover<'a> {
    pub fn new(relation: Relation, budget: &'a Budget) -> Self {
        Self { relation, budget, sat: Sat::new(budget), unsaid: vec![relation.care, relation.goal], cases: Vec::new() }
    }

    pub fn into_cases(self) -> CoveredCases {
        CoveredCases { relation: self.relation, cases: self.cases }
    }

    pub fn run(&mut self, graph: &mut Graph) -> Result<OutputFunctions, Stop> {
        let cone = graph.cone(&[self.relation.goal]);
        loop {
            while let Some(&wire) = self.unsaid.last() {
                self.sat.require(graph, &[wire])?;
                self.unsaid.pop();
            }
            if !self.sat.allows(graph, &[])? {
                return first_of(graph, &self.cases, OutputFunctions::new(), self.budget);
            }
            self.budget.spend(cone.nodes.len())?;
            let mut values = self.sat.values(&cone);
            if self.cases.len() >= PLAIN_CASES {
                values = self.widened(graph, &cone, &values)?;
            }
            let choice = Projection::of(graph, &cone, &values);
            let case = CoveredCase::new(graph, self.relation.goal, choice, self.budget)?;
            self.unsaid.push(!case.guard);
            self.cases.push(case);
        }
    }

    /// The values of the goal's cone in a model with the same inputs, whose case may cover more.
    fn widened(&self, graph: &Graph, cone: &Cone, values: &[u64]) -> Result<Vec<u64>, Stop> {
        let is_true = |wire: Wire| cone.local(wire).is_some_and(|wire| wire.lanes(values) & 1 == 1);
        let branch = graph.open_cone(&widen::branch(graph, self.relation.goal, is_true));
        let mut leaves: Vec<bool> = branch.leaf_wires().into_iter().map(is_true).collect();
        widen::widen(graph, &branch, &mut leaves, self.budget)?;
        let widened =
            |leaf: usize| branch.leaves().binary_search(&cone.leaves()[leaf]).ok().map(|at| leaves[at].into());
        Ok(cone.simulate(|leaf| widened(leaf).unwrap_or(values[1 + leaf])))
    }
}

/// Functions that have a model's values at its inputs, and meet the goal at many others.
///
/// Where the model needs a parity to have a value, the parity is solved for an output. The other outputs keep
/// their values.
struct Projection<'a> {
    graph: &'a mut Graph,
    cone: &'a Cone,
    values: &'a [u64],
    /// For a node of the cone: the wires, of which it is the parity.
    solved: FxHashMap<usize, Vec<Wire>>,
    images: Vec<Option<Wire>>,
    is_visited: Vec<bool>,
}

impl<'a> Projection<'a> {
    fn of(graph: &'a mut Graph, cone: &'a Cone, values: &'a [u64]) -> OutputFunctions {
        let (images, is_visited) = (vec![None; values.len()], vec![false; values.len()]);
        let mut projection = Self { graph, cone, values, solved: FxHashMap::default(), images, is_visited };
        projection.justify();
        let outputs: Vec<usize> = (1..cone.first_gate()).filter(|&leaf| projection.is_open(Wire::of(leaf))).collect();
        outputs.into_iter().map(|leaf| (cone.nodes[leaf], projection.image(Wire::of(leaf)))).collect()
    }

    fn value(&self, wire: Wire) -> bool {
        wire.lanes(self.values) & 1 == 1
    }

    fn is_open(&self, wire: Wire) -> bool {
        self.graph.is_open(self.cone.original(wire))
    }

    fn as_xor(&self, wire: Wire) -> Option<[Wire; 2]> {
        self.cone.as_choice(wire).filter(|&[_, high, low]| high == !low).map(|[condition, _, low]| [condition, low])
    }

    /// Walks down the gates whose values make the goal true.
    fn justify(&mut self) {
        let mut is_needed = vec![false; self.values.len()];
        is_needed[self.cone.roots[0].node()] = true;
        for gate in (self.cone.first_gate()..self.values.len()).rev().map(Wire::of) {
            let Some([a, b]) = self.cone.operands(gate).filter(|_| is_needed[gate.node()] && self.is_open(gate)) else {
                continue;
            };
            if let Some(operands) = self.as_xor(gate) {
                if !self.solve(operands, vec![Wire::constant(self.value(gate))], &is_needed) {
                    operands.iter().for_each(|operand| is_needed[operand.node()] = true);
                }
            } else if self.value(gate) {
                (is_needed[a.node()], is_needed[b.node()]) = (true, true);
            } else {
                let cost = |&wire: &Wire| (self.value(wire), !is_needed[wire.node()], !self.is_open(wire));
                let reason = std::cmp::min_by_key(a, b, cost);
                is_needed[reason.node()] = true;
            }
        }
    }

    /// Solves `a ^ b = parity of others` for an output.
    fn solve(&mut self, [a, b]: [Wire; 2], others: Vec<Wire>, is_needed: &[bool]) -> bool {
        [[a, b], [b, a]].into_iter().any(|[unknown, other]| {
            if !self.is_open(unknown) || is_needed[unknown.node()] || others.len() > 4 {
                return false;
            }
            let others = [&others[..], &[other]].concat();
            if let Some(operands) = self.as_xor(unknown) {
                return self.solve(operands, others, is_needed);
            }
            let is_free = unknown.node() < self.cone.first_gate() && !self.solved.contains_key(&unknown.node());
            if is_free {
                self.solved.insert(unknown.node(), [others, vec![Wire::constant(unknown.is_negated())]].concat());
            }
            is_free
        })
    }

    /// A node that depends on itself through the solved parities keeps its value there.
    fn image(&mut self, wire: Wire) -> Wire {
        let node = Wire::of(wire.node());
        let image = if !self.is_open(node) {
            self.cone.original(node)
        } else if let Some(image) = self.images[node.node()] {
            image
        } else if std::mem::replace(&mut self.is_visited[node.node()], true) {
            Wire::constant(self.value(node))
        } else {
            let image = if let Some([a, b]) = self.cone.operands(node) {
                let (a, b) = (self.image(a), self.image(b));
                self.graph.and(a, b)
            } else if let Some(terms) = self.solved.remove(&node.node()) {
                terms.into_iter().fold(Wire::FALSE, |parity, term| {
                    let term = self.image(term);
                    self.graph.xor(parity, term)
                })
            } else {
                Wire::constant(self.value(node))
            };
            *self.images[node.node()].insert(image)
        };
        image.negated_if(wire.is_negated())
    }
}
