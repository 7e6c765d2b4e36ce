//! Takes a relation apart, and gives each piece to the methods in turn, with more work in each round.

use rustc_hash::FxHashMap;

use super::choice::{Case, Choice, Relation, first_of, outputs};
use super::cover::Cover;
use super::graph::{Graph, Wire};
use super::reduce::{components, reduce};
use super::tabulate::Tabulation;
use super::{diagram, order};
use crate::logic::{Budget, Stop};

/// The work of each method in the first round, for each gate of the goal.
const FIRST_EFFORT: u64 = 64;
const GROWTH: u64 = 4;

#[derive(Clone, Copy, Debug)]
enum Method {
    /// A decision diagram, whose variables are the outputs and either the inputs or the largest functions of them.
    Diagram {
        over: Leaves,
        order: Order,
    },
    Disjuncts,
    Cover,
    Table,
}

#[derive(Clone, Copy, Debug)]
enum Leaves {
    Inputs,
    Functions,
}

#[derive(Clone, Copy, Debug)]
enum Order {
    DeepestFirst,
    DeepestLast,
}

const METHODS: [Method; 7] = [
    Method::Diagram { over: Leaves::Functions, order: Order::DeepestLast },
    Method::Diagram { over: Leaves::Functions, order: Order::DeepestFirst },
    Method::Disjuncts,
    Method::Cover,
    Method::Diagram { over: Leaves::Inputs, order: Order::DeepestLast },
    Method::Diagram { over: Leaves::Inputs, order: Order::DeepestFirst },
    Method::Table,
];

pub struct Search<'a> {
    graph: &'a mut Graph,
    budget: &'a Budget,
    /// The disjuncts that are solved for all inputs.
    solved: FxHashMap<Wire, Case>,
}

impl<'a> Search<'a> {
    pub fn new(graph: &'a mut Graph, budget: &'a Budget) -> Self {
        Self { graph, budget, solved: FxHashMap::default() }
    }

    pub fn solve(&mut self, Relation { goal, care }: Relation) -> Result<Choice, Stop> {
        let mut choice = Choice::new();
        let goal = reduce(self.graph, goal, &mut choice, self.budget)?;
        let (open, closed): (Vec<Wire>, Vec<Wire>) =
            self.graph.conjuncts(goal).into_iter().partition(|&conjunct| self.graph.is_open(conjunct));
        let care = self.graph.all(closed.into_iter().chain([care]));
        for component in components(self.graph, &open) {
            let goal = self.graph.all(component);
            let (open, closed): (Vec<Wire>, Vec<Wire>) = self.disjuncts(goal).partition(|&d| self.graph.is_open(d));
            choice.extend(if closed.is_empty() {
                self.in_rounds(Relation { goal, care })?
            } else {
                let (goal, anyway) = (self.graph.any(open), self.graph.any(closed));
                let care = self.graph.and(care, !anyway);
                self.solve(Relation { goal, care })?
            });
        }
        Ok(choice)
    }

    fn disjuncts(&self, goal: Wire) -> impl Iterator<Item = Wire> + use<> {
        self.graph.conjuncts(!goal).into_iter().map(|conjunct| !conjunct)
    }

    /// The smallest answer of the first round that has any.
    fn in_rounds(&mut self, relation: Relation) -> Result<Choice, Stop> {
        let budget = self.budget;
        let mut cover = Cover::new(relation, budget);
        let mut table = Tabulation::new(self.graph, relation, budget);
        let mut effort = FIRST_EFFORT * (16 + self.graph.cone(&[relation.goal]).gates.len() as u64);
        loop {
            let mut answers = Vec::new();
            for method in METHODS {
                let answer = budget
                    .within(effort, || match method {
                        Method::Diagram { over, order } => self.by_diagram(relation.goal, over, order),
                        Method::Disjuncts => self.by_disjuncts(relation, effort),
                        Method::Cover => cover.run(self.graph).map(Some),
                        Method::Table => table.as_mut().map(|table| table.run(self.graph)).transpose(),
                    })?
                    .flatten();
                answers.extend(answer);
            }
            if let Some(best) = answers.into_iter().min_by_key(|answer| self.size(answer)) {
                return Ok(best);
            }
            effort = effort.saturating_mul(GROWTH);
        }
    }

    fn size(&self, choice: &Choice) -> usize {
        self.graph.cone(&Vec::from_iter(choice.values().copied())).gates.len()
    }

    fn by_diagram(&mut self, goal: Wire, over: Leaves, order: Order) -> Result<Option<Choice>, Stop> {
        let open = self.graph.open_cone(&[goal]);
        let cone = match over {
            Leaves::Functions => open,
            Leaves::Inputs if open.leaf_wires().iter().all(|&leaf| self.graph.operands(leaf).is_none()) => {
                return Ok(None);
            }
            Leaves::Inputs => self.graph.cone(&[goal]),
        };
        self.budget.spend(4 * cone.nodes.len())?;
        let mut leaves = order::interleaved(&cone);
        if let Order::DeepestLast = order {
            leaves.reverse();
        }
        let nodes = self.graph.nodes();
        diagram::synthesise(self.graph, &cone, &leaves, self.budget)
            .inspect_err(|_| self.graph.truncate(nodes))
            .map(Some)
    }

    /// ∃y (A | B) is ∃y A | ∃y B, so each disjunct is a case. Those that are hard alone are left for the inputs that
    /// the others do not cover.
    fn by_disjuncts(&mut self, Relation { goal, care }: Relation, effort: u64) -> Result<Option<Choice>, Stop> {
        let disjuncts: Vec<Wire> = self.disjuncts(goal).collect();
        if disjuncts.len() < 2 {
            return Ok(None);
        }
        let (budget, mut cases, mut hard) = (self.budget, Vec::new(), Vec::new());
        let share = effort / 2 / disjuncts.iter().filter(|d| !self.solved.contains_key(d)).count().max(1) as u64;
        for goal in disjuncts {
            if !self.solved.contains_key(&goal)
                && let Some(choice) = budget.within(share, || self.solve(Relation { goal, care: Wire::TRUE }))?
            {
                let case = Case::new(self.graph, goal, choice, budget)?;
                self.solved.insert(goal, case);
            }
            match self.solved.get(&goal) {
                Some(case) => cases.push(case.clone()),
                None => hard.push(goal),
            }
        }
        if cases.is_empty() {
            return Ok(None);
        }
        let (goal, care) = (self.graph.any(hard), self.graph.all(cases.iter().map(|case| !case.guard).chain([care])));
        let mut rest = self.solve(Relation { goal, care })?;
        outputs(self.graph, goal).into_iter().for_each(|output| _ = rest.entry(output).or_insert(Wire::FALSE));
        first_of(self.graph, &cases, rest, budget).map(Some)
    }
}
