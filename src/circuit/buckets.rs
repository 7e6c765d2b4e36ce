//! Decides satisfiability by bucket elimination: the diagrams that have a variable are conjoined and the variable is
//! quantified, those with the fewest neighbours first.
//!
//! On long thin circuits, such as comparators and adders, this takes linear time where a CDCL solver takes more than
//! quadratic. On others it soon gives up.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use rustc_hash::FxHashMap;

use super::bdd::{Bdd, Diagrams};
use super::graph::{Graph, Wire};
use crate::logic::{Budget, Stop};

/// The most variables in one bucket.
const WIDEST: usize = 48;

/// Whether the wires can all be true. `None` if the circuit is not thin.
pub fn allows(graph: &Graph, wires: &[Wire], budget: &Budget) -> Result<Option<bool>, Stop> {
    let cone = graph.cone(wires);
    let mut buckets = Buckets {
        diagrams: Diagrams::new(budget),
        factors: Vec::new(),
        buckets: vec![BTreeSet::new(); cone.nodes.len()],
        budget,
    };
    let mut is_needed = vec![false; cone.nodes.len()];
    for &root in &cone.roots {
        is_needed[root.node()] = true;
        let literal = buckets.literal(root)?;
        buckets.add(literal)?;
    }
    for (gate, &[a, b]) in (cone.first_gate()..cone.nodes.len()).map(Wire::of).zip(&cone.gates).rev() {
        if is_needed[gate.node()] {
            let operands = cone.as_choice(gate).unwrap_or([a, b, Wire::FALSE]);
            operands.iter().for_each(|operand| is_needed[operand.node()] = true);
            let [condition, high, low] = operands.map(|operand| buckets.literal(operand));
            let (value, gate) = (buckets.diagrams.choose(condition?, high?, low?)?, buckets.literal(gate)?);
            let definition = buckets.diagrams.choose(gate, value, !value)?;
            buckets.add(definition)?;
        }
    }
    buckets.eliminate()
}

struct Factor {
    bdd: Bdd,
    levels: Vec<usize>,
    size: usize,
}

/// A node of the circuit is the variable at the level of its number.
struct Buckets<'a> {
    diagrams: Diagrams<'a>,
    factors: Vec<Factor>,
    /// For each variable, the factors that have it and are not used up.
    buckets: Vec<BTreeSet<usize>>,
    budget: &'a Budget,
}

impl Buckets<'_> {
    fn literal(&mut self, wire: Wire) -> Result<Bdd, Stop> {
        let variable = if wire.is_constant() { Bdd::FALSE } else { self.diagrams.node(wire.node(), Bdd::FALSE, Bdd::TRUE)? };
        Ok(variable.negated_if(wire.is_negated()))
    }

    fn add(&mut self, bdd: Bdd) -> Result<(), Stop> {
        let (levels, size) = self.diagrams.support(bdd)?;
        levels.iter().for_each(|&level| _ = self.buckets[level].insert(self.factors.len()));
        self.factors.push(Factor { bdd, levels, size });
        Ok(())
    }

    /// A guess at the size of the conjunction of a variable's bucket. `usize::MAX` if the bucket is too wide.
    fn cost(&self, level: usize) -> usize {
        if self.buckets[level].len() > WIDEST {
            return usize::MAX;
        }
        let factors = || self.buckets[level].iter().map(|&factor| &self.factors[factor]);
        let mut levels: Vec<usize> = factors().flat_map(|factor| &factor.levels).copied().collect();
        levels.sort_unstable();
        levels.dedup();
        let Some(largest) = factors().max_by_key(|factor| factor.size) else { return 0 };
        let k: f64 = std::env::var("K").map_or(2.0, |k| k.parse().unwrap());
        if levels.len() > WIDEST { usize::MAX } else { (largest.size as f64 * k.powi((levels.len() - largest.levels.len()) as i32)) as usize }
    }

    fn eliminate(mut self) -> Result<Option<bool>, Stop> {
        let mut costs: Vec<usize> = (0..self.buckets.len()).map(|level| self.cost(level)).collect();
        let mut queue: BinaryHeap<_> = costs.iter().copied().zip(0..).map(Reverse).collect();
        while let Some(Reverse((cost, level))) = queue.pop() {
            if cost != costs[level] || self.buckets[level].is_empty() {
                continue;
            } else if cost == usize::MAX {
                return Ok(None);
            }
            let (mut all, mut neighbours) = (Bdd::TRUE, BTreeSet::<usize>::new());
            for factor in std::mem::take(&mut self.buckets[level]) {
                all = self.diagrams.and(all, self.factors[factor].bdd)?;
                let levels = std::mem::take(&mut self.factors[factor].levels);
                levels.iter().for_each(|&other| _ = self.buckets[other].remove(&factor));
                neighbours.extend(levels);
            }
            let rest = self.diagrams.exists(level, all, &mut FxHashMap::default())?;
            if rest == Bdd::FALSE {
                return Ok(Some(false));
            }
            self.add(rest)?;
            if std::env::var("BK").is_ok() { eprintln!("BK {} {} {level}", neighbours.len(), self.budget.spent()); }//DBG
            self.budget.spend(neighbours.len() * (8 + neighbours.len()))?;
            for neighbour in neighbours {
                costs[neighbour] = self.cost(neighbour);
                queue.push(Reverse((costs[neighbour], neighbour)));
            }
        }
        Ok(Some(self.factors.iter().all(|factor| factor.bdd != Bdd::FALSE)))
    }
}
