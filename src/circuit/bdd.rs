//! Shared binary decision diagrams with negated edges, whose every step is charged to a budget.

use std::ops::Not;

use rustc_hash::{FxHashMap, FxHashSet};

use super::memory::hold;
use crate::logic::{Budget, Stop};

/// About what a node takes, with its places in the two tables.
const NODE_BYTES: usize = 64;
/// The work of one step of an operation: two look-ups that often miss the processor's cache.
const STEP_WORK: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bdd(u32);

impl Bdd {
    pub const FALSE: Bdd = Bdd(0);
    pub const TRUE: Bdd = Bdd(1);

    fn index(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, condition: bool) -> Bdd {
        Bdd(self.0 ^ u32::from(condition))
    }
}

impl Not for Bdd {
    type Output = Bdd;

    fn not(self) -> Bdd {
        Bdd(self.0 ^ 1)
    }
}

/// `low` is never negated, which makes diagrams canonical.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BddNode {
    level: u32,
    low: Bdd,
    high: Bdd,
}

pub struct Diagrams<'a> {
    budget: &'a Budget,
    nodes: Vec<BddNode>,
    index: FxHashMap<BddNode, Bdd>,
    /// Recent calls of [`Diagrams::choose`] with their results. Its length is a power of two.
    cache: Vec<([Bdd; 3], Bdd)>,
}

impl<'a> Diagrams<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let leaf = BddNode { level: u32::MAX, low: Bdd::FALSE, high: Bdd::FALSE };
        Self { budget, nodes: vec![leaf], index: FxHashMap::default(), cache: vec![([Bdd::FALSE; 3], Bdd::FALSE); 64] }
    }

    /// Level 0 is tested first. Constants come last.
    pub fn level(&self, bdd: Bdd) -> usize {
        self.nodes[bdd.index()].level as usize
    }

    /// The diagram where the variable at `level`, which is not below its top, is false, and where it is true.
    pub fn branches(&self, bdd: Bdd, level: usize) -> [Bdd; 2] {
        let node = self.nodes[bdd.index()];
        if node.level as usize == level {
            [node.low, node.high].map(|b| b.negated_if(bdd.is_negated()))
        } else {
            [bdd; 2]
        }
    }

    /// The branches have only later levels.
    pub fn node(&mut self, level: usize, low: Bdd, high: Bdd) -> Result<Bdd, Stop> {
        if low == high {
            return Ok(low);
        } else if self.nodes.len() > self.cache.len() {
            hold(self.budget, 2 * self.nodes.len() * NODE_BYTES)?;
            self.cache.extend_from_within(..);
        }
        let flip = low.is_negated();
        let node = BddNode { level: level as u32, low: low.negated_if(flip), high: high.negated_if(flip) };
        let bdd = self.index.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            Bdd((self.nodes.len() as u32 - 1) << 1)
        });
        Ok(bdd.negated_if(flip))
    }

    pub fn and(&mut self, a: Bdd, b: Bdd) -> Result<Bdd, Stop> {
        self.choose(a.min(b), a.max(b), Bdd::FALSE)
    }

    pub fn or(&mut self, a: Bdd, b: Bdd) -> Result<Bdd, Stop> {
        self.and(!a, !b).map(Bdd::not)
    }

    /// The levels that the diagram tests, in ascending order, and the number of its nodes.
    pub fn support(&self, bdd: Bdd) -> Result<(Vec<usize>, usize), Stop> {
        let (mut pending, mut seen, mut levels) = (vec![bdd], FxHashSet::default(), Vec::new());
        while let Some(bdd) = pending.pop() {
            if !bdd.is_constant() && seen.insert(bdd.index()) {
                self.budget.spend(2)?;
                levels.push(self.level(bdd));
                pending.extend(self.branches(bdd, self.level(bdd)));
            }
        }
        levels.sort_unstable();
        levels.dedup();
        Ok((levels, seen.len()))
    }

    /// `if condition { high } else { low }`.
    pub fn choose(&mut self, condition: Bdd, high: Bdd, low: Bdd) -> Result<Bdd, Stop> {
        let given = |branch: Bdd, value: bool| match branch {
            _ if branch == condition || branch == !condition => Bdd::FALSE.negated_if(value == (branch == condition)),
            _ => branch,
        };
        let (high, low) = (given(high, true), given(low, false));
        if condition == Bdd::TRUE || (high == low && condition != Bdd::FALSE) {
            return Ok(if condition == Bdd::TRUE { high } else { low });
        } else if condition == Bdd::FALSE {
            return Ok(low);
        } else if high.is_constant() && low.is_constant() {
            return Ok(condition.negated_if(low == Bdd::TRUE));
        }
        let key = [condition, high, low];
        let hash =
            key.iter().fold(0_u64, |hash, bdd| (hash ^ u64::from(bdd.0)).wrapping_mul(0x9E37_79B9_7F4A_7C15)) >> 32;
        let (known, result) = self.cache[hash as usize & (self.cache.len() - 1)];
        if known == key {
            return Ok(result);
        }
        self.budget.spend(STEP_WORK)?;
        let level = self.level(condition).min(self.level(high)).min(self.level(low));
        let [condition, high, low] = key.map(|bdd| self.branches(bdd, level));
        let (low, high) = (self.choose(condition[0], high[0], low[0])?, self.choose(condition[1], high[1], low[1])?);
        let result = self.node(level, low, high)?;
        let slot = hash as usize & (self.cache.len() - 1);
        self.cache[slot] = (key, result);
        Ok(result)
    }
}
