//! Truth tables, and small circuits for functions that are given by tables or by cubes.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::cone::Cone;
use super::graph::Graph;
use super::memory::hold;
use super::wire::Wire;
use crate::logic::{Budget, Stop};
use crate::prove::COLUMNS;

/// Up to this many inputs, a circuit can be run on all of their values.
pub const TABLE_INPUTS: usize = 20;

/// Factoring takes quadratic time, so it is done among so many neighbouring cubes at a time.
const FACTORED_CUBES: usize = 256;

/// A conjunction of different wires.
pub type Cube = Vec<Wire>;

/// Bit `i` of a row's number is the value of variable `i`. Less than a word of rows is repeated to fill one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    variables: usize,
    words: SmallVec<[u64; 1]>,
}

impl Table {
    pub fn empty(variables: usize) -> Self {
        Self { variables, words: smallvec![0; 1 << variables.saturating_sub(6)] }
    }

    /// One for each root, over the leaves.
    pub fn of(cone: &Cone, budget: &Budget) -> Result<Vec<Self>, Stop> {
        let words = 1_usize << cone.leaves().len().saturating_sub(6);
        hold(budget, words * cone.roots.len() * size_of::<u64>())?;
        let mut tables = vec![Self::empty(cone.leaves().len()); cone.roots.len()];
        for word in 0..words {
            budget.spend(1 + cone.nodes.len() / 8)?;
            let beyond = |leaf: usize| u64::MAX * (word >> (leaf - COLUMNS.len()) & 1) as u64;
            let values = cone.simulate(|leaf| COLUMNS.get(leaf).copied().unwrap_or_else(|| beyond(leaf)));
            tables.iter_mut().zip(&cone.roots).for_each(|(table, root)| table.words[word] = root.lanes(&values));
        }
        Ok(tables)
    }

    pub fn has(&self, row: usize) -> bool {
        self.words[row / 64] >> (row % 64) & 1 == 1
    }

    pub fn insert(&mut self, row: usize) {
        for bit in (row % 64..64).step_by(1 << self.variables) {
            self.words[row / 64] |= 1 << bit;
        }
    }

    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    pub fn complement(&self) -> Self {
        self.with(self, |a, _| !a)
    }

    pub fn and(&self, other: &Self) -> Self {
        self.with(other, |a, b| a & b)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.with(other, |a, b| a | b)
    }

    pub fn without(&self, other: &Self) -> Self {
        self.with(other, |a, b| a & !b)
    }

    fn meets(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    fn with(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let words = self.words.iter().zip(&other.words).map(|(&a, &b)| operation(a, b)).collect();
        Self { variables: self.variables, words }
    }

    /// Where the last variable is false, and where it is true.
    fn halves(&self) -> [Self; 2] {
        let variables = self.variables - 1;
        let words = match COLUMNS.get(variables) {
            Some(column) => {
                let (low, high, shift) = (self.words[0] & !column, self.words[0] & column, 1 << variables);
                [smallvec![low | low << shift], smallvec![high | high >> shift]]
            }
            None => <[_; 2]>::from(self.words.split_at(self.words.len() / 2)).map(SmallVec::from_slice),
        };
        words.map(|words| Self { variables, words })
    }

    fn joined(low: &Self, high: &Self) -> Self {
        let words = match COLUMNS.get(low.variables) {
            Some(column) => smallvec![low.words[0] & !column | high.words[0] & column],
            None => low.words.iter().chain(&high.words).copied().collect(),
        };
        Self { variables: low.variables + 1, words }
    }
}

/// Prime cubes, none of them needless, that cover `on` and avoid `off` (Minato and Morreale).
pub fn prime_cover(on: &Table, off: &Table, variables: &[Wire]) -> Vec<Cube> {
    fn cover(on: &Table, off: &Table, variables: &[Wire], cubes: &mut Vec<Cube>) -> Table {
        if on.is_empty() {
            return on.clone();
        } else if off.is_empty() {
            cubes.push(Cube::new());
            return off.complement();
        }
        let (on, off, last) = (on.halves(), off.halves(), variables[on.variables - 1]);
        let [low, high] = [0, 1].map(|side| {
            let first = cubes.len();
            let covered = cover(&on[side].and(&off[1 - side]), &off[side], variables, cubes);
            cubes[first..].iter_mut().for_each(|cube| cube.push(last.negated_if(side == 0)));
            covered
        });
        let both = cover(&on[0].without(&low).or(&on[1].without(&high)), &off[0].or(&off[1]), variables, cubes);
        Table::joined(&low.or(&both), &high.or(&both))
    }
    let mut cubes = Vec::new();
    cover(on, off, variables, &mut cubes);
    cubes
}

/// The disjunction of the cubes, with the most frequent wires factored out.
pub fn factored(graph: &mut Graph, mut cubes: Vec<Cube>) -> Wire {
    let mut terms = Vec::new();
    if cubes.len() > FACTORED_CUBES {
        cubes.sort_unstable();
        terms.extend(cubes.chunks(FACTORED_CUBES).map(|chunk| factored(graph, chunk.to_vec())));
        return graph.any(terms);
    }
    loop {
        let wires = sorted_wires(&cubes);
        let most = wires.chunk_by(Wire::eq).max_by_key(|run| run.len()).filter(|run| run.len() > 1);
        let Some(&[factor, ..]) = most else { break };
        let (mut with, without): (Vec<Cube>, _) = cubes.into_iter().partition(|cube| cube.contains(&factor));
        let wires = sorted_wires(&with);
        let common: Cube = wires.chunk_by(Wire::eq).filter(|run| run.len() == with.len()).map(|run| run[0]).collect();
        with.iter_mut().for_each(|cube| cube.retain(|wire| common.binary_search(wire).is_err()));
        let (common, quotient) = (graph.all(common), factored(graph, with));
        terms.push(graph.and(common, quotient));
        cubes = without;
    }
    terms.extend(cubes.into_iter().map(|cube| graph.all(cube)));
    graph.any(terms)
}

fn sorted_wires(cubes: &[Cube]) -> Vec<Wire> {
    let mut wires = cubes.concat();
    wires.sort_unstable();
    wires
}

/// Shannon's expansion of partial functions, which drops a variable wherever the free rows allow it.
#[derive(Default)]
pub struct Expansion {
    known: FxHashMap<(Table, Table), Wire>,
}

impl Expansion {
    /// A function that is true in the rows `on` and false in the rows `off`. Every call has the same variables.
    pub fn function(&mut self, graph: &mut Graph, on: &Table, off: &Table, variables: &[Wire]) -> Wire {
        if on.is_empty() || off.is_empty() {
            return Wire::constant(!on.is_empty());
        } else if on.words < off.words {
            return !self.function(graph, off, on, variables);
        }
        let key = (on.clone(), off.clone());
        if let Some(&wire) = self.known.get(&key) {
            return wire;
        }
        let ([on_low, on_high], [off_low, off_high]) = (on.halves(), off.halves());
        let last = variables[on.variables - 1];
        let wire = if !on_low.meets(&off_high) && !on_high.meets(&off_low) {
            self.function(graph, &on_low.or(&on_high), &off_low.or(&off_high), variables)
        } else if !on_low.meets(&on_high) && !off_low.meets(&off_high) {
            let low = self.function(graph, &on_low.or(&off_high), &off_low.or(&on_high), variables);
            graph.xor(last, low)
        } else {
            let low = self.function(graph, &on_low, &off_low, variables);
            let high = self.function(graph, &on_high, &off_high, variables);
            graph.choose(last, high, low)
        };
        self.known.insert(key, wire);
        wire
    }
}
