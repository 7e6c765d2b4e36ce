//! Turns a problem and a budget into a derivation, and from it a result and witnesses.
//!
//! Knows nothing of text or files, and starts no threads.

mod answer;
mod problem;
mod trace;

pub use answer::{Answer, Grade, Limit, Obstacle, Outcome, Partial, Solution, Statistics};
pub use problem::{Claim, Options, Pick, Problem};
pub use trace::{Choices, Entry, Premise, Rule, Trace, TraceStep};

use std::sync::Arc;

use crate::logic::Cancel;

/// A part of a large problem that shares no eliminated predicate with the rest, in a store of its own.
pub struct Group {}

/// What was found for a [`Group`].
#[derive(Debug)]
pub struct GroupAnswer {}

impl Group {
    /// Equal for groups with the same content and options, whatever problem they came from.
    pub fn fingerprint(&self) -> u128 {
        0
    }

    pub fn solve(&self) -> GroupAnswer {
        GroupAnswer {}
    }
}

impl GroupAnswer {
    /// False if the clock, the memory limit or a cancel cut the work short.
    pub fn is_reusable(&self) -> bool {
        true
    }
}

/// Answers the groups of a problem, in their order. This is where a caller adds threads, a cache or progress.
pub type Runner<'a> = &'a dyn Fn(&[Group]) -> Vec<Arc<GroupAnswer>>;

/// The [`Runner`] that takes one group after the other.
pub fn in_turn(groups: &[Group]) -> Vec<Arc<GroupAnswer>> {
    groups.iter().map(|group| Arc::new(group.solve())).collect()
}

/// Answers a problem. The answer's store extends the problem's, so the problem's ids hold in it.
pub fn solve(problem: Problem, _options: &Options, _cancel: &Cancel, _runner: Runner<'_>) -> Answer {
    Answer::empty(problem, Outcome::Limit)
}

/// The clause set after `options.picks`, from which the user picks the next pointed clause.
pub fn choices(problem: Problem, _options: &Options, _cancel: &Cancel) -> Choices {
    Choices { store: problem.store, clauses: Vec::new(), picks: Vec::new(), failed: None }
}
