//! Where a search stands, as a value from which it can go on.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use crate::calculus::{ClauseStep, PointedClause};

pub enum Standpoint {
    Purification(Tree),
    Saturation(Pass),
}

/// The clause sets that purifications have reached, and the moves from them.
#[derive(Default)]
pub struct Tree {
    pub nodes: Vec<Vertex>,
    pub queue: BinaryHeap<Reverse<Move>>,
    pub seen: FxHashSet<Vec<usize>>,
    /// It is yet to be looked at.
    pub reached: Option<Vertex>,
    /// About how many words the nodes hold.
    pub listed: usize,
    /// How many more derivations to pass over.
    pub skip: usize,
}

pub struct Vertex {
    pub parent: Option<usize>,
    pub depth: u64,
    pub state: State,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    pub cost: u64,
    pub node: Reverse<usize>,
    pub pointed: PointedClause,
    pub allowance: usize,
}

/// One given-clause loop.
pub struct Pass {
    pub state: State,
    /// How many steps the state had at its start.
    pub steps: usize,
    pub passive: Vec<usize>,
    pub active: Vec<usize>,
}

impl Pass {
    pub fn over(state: State) -> Self {
        Self { steps: state.steps.len(), passive: state.clauses.clone(), active: Vec::new(), state }
    }
}

/// A clause set, with the steps that led to it since it was copied.
#[derive(Clone, Debug, Default)]
pub struct State {
    pub clauses: Vec<usize>,
    pub steps: Vec<ClauseStep>,
}

impl State {
    pub fn contains(&self, clause: usize) -> bool {
        self.clauses.contains(&clause)
    }

    /// Takes a step that adds a clause.
    pub fn add(&mut self, clause: usize, step: ClauseStep) {
        if !self.contains(clause) {
            self.clauses.push(clause);
        }
        self.steps.push(step);
    }

    /// Takes a step that removes a clause.
    pub fn remove(&mut self, clause: usize, step: ClauseStep) {
        self.clauses.retain(|&other| other != clause);
        self.steps.push(step);
    }

    /// Takes a step that puts one clause in the place of another.
    pub fn replace(&mut self, old: usize, new: usize, step: ClauseStep) {
        if !self.contains(new) {
            self.clauses.iter_mut().filter(|clause| **clause == old).for_each(|clause| *clause = new);
        }
        self.remove(old, step);
    }
}
