//! Decides satisfiability by bucket elimination: the diagrams that have a variable are conjoined and the variable is
//! quantified, the narrowest bucket first.
//!
//! On long thin circuits, such as comparators and adders, this takes linear time where a CDCL solver takes more than
//! quadratic.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;

use super::bdd::{Bdd, Diagrams};
use super::cone::Cone;
use super::memory::hold;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// The most variables in one bucket.
const WIDEST: usize = 48;
/// About what a gate takes, with its factor and its bucket.
const NODE_BYTES: usize = 400;

/// Of equally wide buckets, the one with the newest factor goes first, so the work sweeps along the circuit.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    width: usize,
    newest: Reverse<Option<usize>>,
}

struct Factor {
    bdd: Bdd,
    levels: Vec<usize>,
    size: usize,
}

/// A node of the circuit is the variable at the level of its number. A run that its budget stopped can be taken
/// up again.
pub struct Buckets<'a> {
    diagrams: Diagrams<'a>,
    factors: Vec<Factor>,
    /// For each variable, the factors that have it and are not used up.
    buckets: Vec<BTreeSet<usize>>,
    costs: Vec<Cost>,
    /// Costs with their variables, some of them outdated.
    queue: BinaryHeap<Reverse<(Cost, usize)>>,
    /// About how many nodes were in use when that was last seen.
    live_nodes: usize,
    is_refuted: bool,
    budget: &'a Budget,
}

impl<'a> Buckets<'a> {
    /// For the question whether the cone's first root can be true.
    pub fn new(cone: &Cone, budget: &'a Budget) -> Result<Self, Stop> {
        hold(budget, cone.nodes.len() * NODE_BYTES)?;
        let mut buckets = Self {
            diagrams: Diagrams::new(budget),
            factors: Vec::new(),
            buckets: vec![BTreeSet::new(); cone.nodes.len()],
            costs: vec![Cost::default(); cone.nodes.len()],
            queue: BinaryHeap::new(),
            live_nodes: 4 * cone.nodes.len(),
            is_refuted: false,
            budget,
        };
        let mut is_needed = vec![false; cone.nodes.len()];
        is_needed[cone.roots[0].node()] = true;
        let root = buckets.literal(cone.roots[0])?;
        buckets.add(buckets.factor(root)?);
        for (gate, &[a, b]) in (cone.first_gate()..cone.nodes.len()).map(Wire::of).zip(&cone.gates).rev() {
            if is_needed[gate.node()] {
                let operands = cone.as_choice(gate).unwrap_or([a, b, Wire::FALSE]);
                operands.iter().for_each(|operand| is_needed[operand.node()] = true);
                let [condition, high, low] = operands.map(|operand| buckets.literal(operand));
                let (value, gate) = (buckets.diagrams.choose(condition?, high?, low?)?, buckets.literal(gate)?);
                let definition = buckets.diagrams.choose(gate, value, !value)?;
                buckets.add(buckets.factor(definition)?);
            }
        }
        (0..cone.nodes.len()).for_each(|level| buckets.estimate(level));
        Ok(buckets)
    }

    /// `None` if the circuit is not thin.
    pub fn is_satisfiable(&mut self) -> Result<Option<bool>, Stop> {
        while let Some(&Reverse((cost, level))) = self.queue.peek().filter(|_| !self.is_refuted) {
            if cost != self.costs[level] || self.buckets[level].is_empty() {
                self.queue.pop();
            } else if cost.width > WIDEST {
                return Ok(None);
            } else {
                self.eliminate(level)?;
            }
        }
        Ok(Some(!self.is_refuted))
    }

    fn eliminate(&mut self, level: usize) -> Result<(), Stop> {
        if self.diagrams.nodes() > 2 * self.live_nodes {
            let live = self.factors.iter_mut().filter(|factor| !factor.levels.is_empty());
            self.diagrams.collect_garbage(&mut Vec::from_iter(live.map(|factor| &mut factor.bdd)))?;
            self.live_nodes = self.diagrams.nodes().max(self.factors.len());
        }
        let mut parts: Vec<&Factor> = self.buckets[level].iter().map(|&factor| &self.factors[factor]).collect();
        parts.sort_by_key(|part| part.size);
        let all = parts.into_iter().try_fold(Bdd::TRUE, |all, part| self.diagrams.and(all, part.bdd))?;
        let rest = self.diagrams.exists(level, all, &mut FxHashMap::default())?;
        let (rest, neighbours) = (self.factor(rest)?, self.neighbours(level));
        self.budget.spend(neighbours.len() * (8 + neighbours.len()))?;
        for factor in std::mem::take(&mut self.buckets[level]) {
            std::mem::take(&mut self.factors[factor].levels)
                .into_iter()
                .for_each(|at| _ = self.buckets[at].remove(&factor));
        }
        self.add(rest);
        neighbours.into_iter().for_each(|neighbour| self.estimate(neighbour));
        Ok(())
    }

    fn literal(&mut self, wire: Wire) -> Result<Bdd, Stop> {
        let variable =
            if wire.is_constant() { Bdd::FALSE } else { self.diagrams.node(wire.node(), Bdd::FALSE, Bdd::TRUE)? };
        Ok(variable.negated_if(wire.is_negated()))
    }

    fn factor(&self, bdd: Bdd) -> Result<Factor, Stop> {
        self.diagrams.support(bdd).map(|(levels, size)| Factor { bdd, levels, size })
    }

    fn add(&mut self, factor: Factor) {
        self.is_refuted |= factor.bdd == Bdd::FALSE;
        factor.levels.iter().for_each(|&level| _ = self.buckets[level].insert(self.factors.len()));
        self.factors.push(factor);
    }

    /// The variables in a variable's bucket.
    fn neighbours(&self, level: usize) -> Vec<usize> {
        let mut levels: Vec<usize> =
            self.buckets[level].iter().flat_map(|&at| &self.factors[at].levels).copied().collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    fn estimate(&mut self, level: usize) {
        let bucket = &self.buckets[level];
        let width = if bucket.len() > WIDEST { usize::MAX } else { self.neighbours(level).len() };
        self.costs[level] = Cost { width, newest: Reverse(bucket.last().copied()) };
        self.queue.push(Reverse((self.costs[level], level)));
    }
}
