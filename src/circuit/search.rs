//! Takes a relation apart, and gives each piece to the methods in turn, with more work in each round.

use rustc_hash::FxHashMap;

use super::choice::{CoveredCase, CoveredCases, OutputFunctions, Relation, first_of, outputs};
use super::cover::Cover;
use super::diagram::Diagram;
use super::graph::Graph;
use super::order::Order;
use super::reduce::{components, reduce};
use super::table::TABLE_INPUTS;
use super::tabulate::tabulate;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// The work of each method in the first round, for each gate of the goal.
const FIRST_EFFORT: u64 = 16;
const GROWTH: u64 = 3;
/// In rounds of more work than this, the first answer is taken without waiting for a smaller one.
const LEISURE: u64 = 200_000;

#[derive(Clone, Copy, Debug)]
enum SynthesisMethod {
    /// A decision diagram, whose variables are the outputs and either the inputs or the largest functions of them.
    Diagram {
        over: LeafKinds,
        order: Order,
    },
    Disjuncts,
    Cover,
}

#[derive(Clone, Copy, Debug)]
enum LeafKinds {
    Inputs,
    Functions,
}

/// Each with its parts of a round's work. A diagram is small or hopeless, so it needs less than a search does.
const METHODS: &[(SynthesisMethod, u64)] = &[
    (SynthesisMethod::Diagram { over: LeafKinds::Functions, order: Order::DeepestLast }, 2),
    (SynthesisMethod::Diagram { over: LeafKinds::Functions, order: Order::DeepestFirst }, 1),
    (SynthesisMethod::Disjuncts, 6),
    (SynthesisMethod::Cover, 12),
    (SynthesisMethod::Diagram { over: LeafKinds::Inputs, order: Order::DeepestLast }, 1),
];

/// With few inputs and few outputs, a cover is often a slow way to list their rows, and a diagram a quick one.
const METHODS_FOR_A_TABLE: &[(SynthesisMethod, u64)] = &[
    (SynthesisMethod::Diagram { over: LeafKinds::Functions, order: Order::DeepestLast }, 2),
    (SynthesisMethod::Disjuncts, 4),
    (SynthesisMethod::Cover, 4),
    (SynthesisMethod::Diagram { over: LeafKinds::Inputs, order: Order::OutputsFirst }, 64),
];

pub struct FunctionSearch<'a> {
    graph: &'a mut Graph,
    budget: &'a Budget,
    /// The disjuncts that are solved for all inputs.
    solved: FxHashMap<Wire, CoveredCase>,
    /// The covers that gave answers, as hints for the check.
    pub covers: Vec<CoveredCases>,
}

impl<'a> FunctionSearch<'a> {
    pub fn new(graph: &'a mut Graph, budget: &'a Budget) -> Self {
        Self { graph, budget, solved: FxHashMap::default(), covers: Vec::new() }
    }

    pub fn solve(&mut self, Relation { goal, care }: Relation) -> Result<OutputFunctions, Stop> {
        let mut choice = OutputFunctions::new();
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
    fn in_rounds(&mut self, relation: Relation) -> Result<OutputFunctions, Stop> {
        let budget = self.budget;
        let mut cover = Cover::new(relation, budget);
        let cone = self.graph.cone(&[relation.goal]);
        let unknowns = outputs(self.graph, relation.goal).len();
        let fits_table = unknowns.max(cone.leaves().len() - unknowns) <= TABLE_INPUTS;
        let mut effort = FIRST_EFFORT * (16 + cone.gates.len() as u64);
        loop {
            let mut answers = Vec::new();
            for &(method, parts) in if fits_table { METHODS_FOR_A_TABLE } else { METHODS } {
                let is_small =
                    |(_, answer): &(SynthesisMethod, OutputFunctions)| self.size(answer) <= cone.gates.len() / 4 + 2;
                if answers.iter().any(|answer| effort > LEISURE || is_small(answer)) {
                    break;
                }
                let work = effort.saturating_mul(if answers.is_empty() { parts } else { parts.div_ceil(6).max(2) });
                let answer = budget.within(work, || match method {
                    SynthesisMethod::Diagram { over, order } => self.by_diagram(relation.goal, over, order),
                    SynthesisMethod::Disjuncts => self.by_disjuncts(relation, work),
                    SynthesisMethod::Cover => cover.run(self.graph).map(Some),
                })?;
                answers.extend(answer.flatten().map(|answer| (method, answer)));
            }
            if let Some((method, best)) = answers.into_iter().min_by_key(|(_, answer)| self.size(answer)) {
                self.covers.extend(matches!(method, SynthesisMethod::Cover).then(|| cover.into_cases()));
                return Ok(best);
            }
            effort = effort.saturating_mul(GROWTH);
        }
    }

    fn size(&self, choice: &OutputFunctions) -> usize {
        self.graph.cone(&Vec::from_iter(choice.values().copied())).gates.len()
    }

    fn by_diagram(&mut self, goal: Wire, over: LeafKinds, order: Order) -> Result<Option<OutputFunctions>, Stop> {
        let open = self.graph.open_cone(&[goal]);
        let cone = match over {
            LeafKinds::Functions => open,
            LeafKinds::Inputs
                if order != Order::OutputsFirst
                    && open.leaf_wires().iter().all(|&leaf| self.graph.operands(leaf).is_none()) =>
            {
                return Ok(None);
            }
            LeafKinds::Inputs => self.graph.cone(&[goal]),
        };
        let Some(diagram) = Diagram::new(self.graph, &cone, order, self.budget)? else { return Ok(None) };
        let nodes = self.graph.nodes();
        let choice = match order {
            Order::OutputsFirst => tabulate(&diagram, self.graph, self.budget),
            _ => diagram.follow(self.graph),
        };
        choice.inspect_err(|_| self.graph.truncate(nodes)).map(Some)
    }

    /// ∃y (A | B) is ∃y A | ∃y B, so each disjunct is a case. Those that are hard alone are left for the inputs that
    /// the others do not cover.
    fn by_disjuncts(
        &mut self,
        Relation { goal, care }: Relation,
        effort: u64,
    ) -> Result<Option<OutputFunctions>, Stop> {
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
                let case = CoveredCase::new(self.graph, goal, choice, budget)?;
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
