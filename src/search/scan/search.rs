//! Best-first search over the choice of pointed clauses.
//!
//! Each purification gets an allowance of new clauses. One that runs out goes back into the queue with a wider
//! allowance and a higher cost, so it never holds up the others. States seen before are dropped.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::frontier::{Move, Standpoint, State, Tree, Vertex};
use super::purify::Purification;
use super::workspace::Workspace;
use crate::calculus::{ClauseStep, PointedClause, Scan, Unfolding, is_one_sided, is_open};
use crate::logic::{Literal, Sign, Stop, Symbol};

/// New clauses for the first attempt at a pointed clause that is not one-sided.
const FIRST_ALLOWANCE: usize = 3;
/// Work for each clause of an allowance.
const WORK_PER_CLAUSE: u64 = 2000;
/// The cost of purifying against the preferred sign.
const AGAINST_BIAS: u64 = 200;
/// New clauses for a pointed clause that was picked by hand.
const PICK_ALLOWANCE: usize = 200;
/// The work for those.
pub const PICK_WORK: u64 = WORK_PER_CLAUSE * PICK_ALLOWANCE as u64;

/// A pointed clause chosen by hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pick {
    /// For a search, the clause's position in the set, from 1. For its callers, the clause's number in the trace.
    pub clause: usize,
    /// The position of the designated literal in the clause's disjunction.
    pub literal: usize,
}

/// What a search is after.
#[derive(Clone, Copy, Debug, Default)]
pub struct Plan<'a> {
    pub one_sided: bool,
    /// The sign of the literals to purify first.
    pub bias: Option<Sign>,
    /// The most resolvents in a finite closure.
    pub closure_limit: usize,
    /// Accept a deletion whose witness is a fixpoint.
    pub fixpoints: bool,
    /// Do without extended purity deletion, so that the witness keeps its parameter.
    pub parameters: bool,
    /// Pass over this many derivations.
    pub skip: usize,
    pub picks: &'a [Pick],
}

impl Workspace<'_> {
    /// `None` if every choice was tried. Most searches that fail run out of budget instead.
    pub fn search(&mut self, plan: Plan<'_>) -> Result<Option<Scan>, Stop> {
        let mut tree = match self.own.frontier.take() {
            Some(Standpoint::Purification(tree)) => tree,
            _ => Tree {
                reached: Some(Vertex { parent: None, depth: 0, state: self.follow_picks(&plan)?.0 }),
                skip: plan.skip,
                ..Tree::default()
            },
        };
        match self.best_first(&mut tree, &plan) {
            Ok(goal) => Ok(goal.map(|goal| self.path_to(goal, tree.nodes))),
            Err(stop) => {
                self.own.frontier = Some(Standpoint::Purification(tree));
                Err(stop)
            }
        }
    }

    /// After a [`Stop`] the tree still has the move that was under way.
    fn best_first(&mut self, tree: &mut Tree, plan: &Plan<'_>) -> Result<Option<Vertex>, Stop> {
        let Tree { nodes, queue, seen, reached, listed, skip } = tree;
        loop {
            if let Some(node) = reached.take() {
                let mut key: Vec<usize> =
                    node.state.clauses.iter().copied().filter(|&c| self.has_eliminated(c)).collect();
                key.sort_unstable();
                if key.is_empty() && *skip == 0 {
                    return Ok(Some(node));
                } else if key.is_empty() {
                    *skip -= 1;
                } else if seen.insert(key) || *skip > 0 {
                    let moves = self.enqueue(&node, nodes.len(), plan, queue);
                    *listed += 2 * node.state.clauses.len() + 16 * node.state.steps.len();
                    nodes.push(node);
                    self.budget.spend(10 + 4 * moves)?;
                    self.budget.hold(self.bytes() + *listed * size_of::<usize>() + queue.len() * size_of::<Move>())?;
                }
            }
            let Some(&Reverse(next)) = queue.peek() else { return Ok(None) };
            let Move { node: Reverse(parent), pointed, allowance, .. } = next;
            let mut state = State { clauses: nodes[parent].state.clauses.clone(), steps: Vec::new() };
            let work = WORK_PER_CLAUSE * (allowance as u64 + 2);
            let outcome = self.budget.within(work, || self.advance(&mut state, pointed, allowance, plan))?;
            queue.pop();
            match outcome {
                Some(Purification::Complete | Purification::Subsumed) => {
                    *reached = Some(Vertex { parent: Some(parent), depth: nodes[parent].depth + 1, state });
                }
                Some(Purification::Circular) => {}
                Some(Purification::Unfinished) | None => {
                    let cost = next.cost + next.cost / 2 + 12 * allowance as u64;
                    queue.push(Reverse(Move { cost, allowance: 3 * allowance, ..next }));
                }
            }
        }
    }

    /// The state after the picks as a derivation so far, and the first resolvents of the pick that failed.
    pub fn by_hand(mut self, plan: &Plan<'_>) -> Result<(Scan, Option<Vec<usize>>), Stop> {
        let (state, failed) = self.follow_picks(plan)?;
        let mut growth = None;
        if let Some(&Pick { clause, literal }) = failed.map(|position| &plan.picks[position]) {
            let mut next = state.clone();
            self.purify(&mut next, PointedClause { clause: state.clauses[clause - 1], literal }, FIRST_ALLOWANCE)?;
            growth = Some(next.clauses.into_iter().filter(|&clause| !state.contains(clause)).collect());
        }
        Ok((self.finish(state.steps, state.clauses), growth))
    }

    /// The first resolvents of a purification that does not end soon.
    pub fn growth(mut self, count: usize) -> Result<Scan, Stop> {
        let start = self.start(true)?;
        let mut candidates = self.pointed_clauses(&start);
        candidates.sort_by_key(|p| is_one_sided(self.store, &self.own.clauses[p.clause], p.literal));
        let mut longest = Vec::new();
        for pointed in candidates {
            let mut state = State { clauses: start.clauses.clone(), steps: Vec::new() };
            let outcome = self.purify(&mut state, pointed, count)?;
            let mut added: Vec<usize> = state.clauses.into_iter().filter(|&clause| !start.contains(clause)).collect();
            added.retain(|&clause| self.has_eliminated(clause));
            if outcome == Purification::Unfinished {
                return Ok(self.finish(Vec::new(), added));
            }
            longest = std::cmp::max_by_key(added, longest, Vec::len);
        }
        Ok(self.finish(Vec::new(), longest))
    }

    pub(super) fn start(&mut self, purity: bool) -> Result<State, Stop> {
        let mut state = State { clauses: self.own.initial.clone(), steps: Vec::new() };
        self.tidy(&mut state, self.own.initial.clone())?;
        if purity {
            self.delete_pure(&mut state);
        }
        Ok(state)
    }

    fn follow_picks(&mut self, plan: &Plan<'_>) -> Result<(State, Option<usize>), Stop> {
        let mut state = self.start(!plan.parameters)?;
        let plan = Plan { fixpoints: true, ..*plan };
        for (position, pick) in plan.picks.iter().enumerate() {
            let pointed = state
                .clauses
                .get(pick.clause.wrapping_sub(1))
                .map(|&clause| PointedClause { clause, literal: pick.literal });
            let Some(pointed) = pointed.filter(|pointed| self.pointed_clauses(&state).contains(pointed)) else {
                return Ok((state, Some(position)));
            };
            let mut next = state.clone();
            match self.budget.within(PICK_WORK, || self.advance(&mut next, pointed, PICK_ALLOWANCE, &plan))? {
                Some(Purification::Complete | Purification::Subsumed) => state = next,
                _ => return Ok((state, Some(position))),
            }
        }
        Ok((state, None))
    }

    /// Purifies and deletes a pointed clause, then simplifies. Without a witness of the kind asked for, the
    /// outcome is [`Purification::Circular`].
    fn advance(
        &mut self,
        state: &mut State,
        pointed: PointedClause,
        allowance: usize,
        plan: &Plan<'_>,
    ) -> Result<Purification, Stop> {
        let before = state.clauses.clone();
        let outcome = self.purify(state, pointed, allowance)?;
        match outcome {
            Purification::Unfinished | Purification::Circular => return Ok(outcome),
            Purification::Subsumed => {}
            Purification::Complete => {
                let unfolding = self.unfolding(state, pointed, plan.closure_limit)?;
                let Some(unfolding) = unfolding.or(plan.fixpoints.then_some(Unfolding::Fixpoint)) else {
                    return Ok(Purification::Circular);
                };
                state.remove(pointed.clause, ClauseStep::PurifiedClauseDeletion { pointed, unfolding });
            }
        }
        let new = state.clauses.iter().copied().filter(|clause| !before.contains(clause)).collect();
        self.tidy(state, new)?;
        if !plan.parameters {
            self.delete_pure(state);
        }
        Ok(outcome)
    }

    fn pointed_clauses(&self, state: &State) -> Vec<PointedClause> {
        let all = state.clauses.iter().flat_map(|&clause| {
            (0..self.own.clauses[clause].len()).map(move |literal| PointedClause { clause, literal })
        });
        all.filter(|&pointed| self.is_eliminated(self.literal(pointed))).collect()
    }

    /// A move costs what is left to purify in its direction, and what it is expected to add. Gives their number.
    fn enqueue(&self, node: &Vertex, index: usize, plan: &Plan<'_>, queue: &mut BinaryHeap<Reverse<Move>>) -> usize {
        let pointed_clauses = self.pointed_clauses(&node.state);

        let slot = |literal: Literal| {
            let predicate: Symbol = self.store.predicate(literal);
            (
                self.predicates.iter().position(|&other| other == predicate).unwrap_or(0),
                usize::from(literal.is_positive()),
            )
        };
        let (mut counts, mut weights) =
            (vec![[0u64; 2]; self.predicates.len()], vec![[0u64; 2]; self.predicates.len()]);
        for &pointed in &pointed_clauses {
            let (predicate, sign) = slot(self.literal(pointed));
            counts[predicate][sign] += 1;
            weights[predicate][sign] += u64::from(self.own.clauses[pointed.clause].weight());
        }
        let least = |weights: &[u64; 2]| weights[0].min(weights[1]);
        let all: u64 = weights.iter().map(least).sum();
        for &pointed in &pointed_clauses {
            let (clause, literal) = (&self.own.clauses[pointed.clause], self.literal(pointed));
            let (predicate, sign) = slot(literal);
            let open = clause.literals().iter().filter(|&&other| is_open(self.store, literal, other)).count() as u64;
            if open > 0 && plan.one_sided {
                continue;
            }
            let (partners, weight) = (counts[predicate][1 - sign] - open, u64::from(clause.weight()));
            let left = all - least(&weights[predicate]) + weights[predicate][sign];
            let growth = partners * weight * (1 + 2 * open) / 2;
            let bias = if plan.bias == Some(!literal.sign()) { AGAINST_BIAS } else { 0 };
            let allowance =
                if open == 0 { FIRST_ALLOWANCE + 2 * partners as usize } else { FIRST_ALLOWANCE + partners as usize };
            let cost = left + growth + bias + node.depth;
            queue.push(Reverse(Move { cost, node: Reverse(index), pointed, allowance }));
        }
        pointed_clauses.len()
    }

    fn path_to(&mut self, goal: Vertex, mut nodes: Vec<Vertex>) -> Scan {
        let (mut steps, mut parent) = (goal.state.steps, goal.parent);
        while let Some(index) = parent {
            steps.splice(0..0, std::mem::take(&mut nodes[index].state.steps));
            parent = nodes[index].parent;
        }
        self.finish(steps, goal.state.clauses)
    }
}
