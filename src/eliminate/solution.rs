//! Witnesses as an answer has them.

use crate::logic::{Equation, Formula, Symbol};

/// Witnesses that work together.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// One for each predicate that went, in the order of the problem.
    pub witnesses: Vec<Equation>,
    /// Free predicates: every instance gives a witness.
    pub parameters: Vec<Symbol>,
    /// Skolem symbols: some value of them makes the witnesses right.
    pub choices: Vec<Symbol>,
    /// Present if there are choices.
    pub condition: Option<Condition>,
}

/// Where the result holds, some choices meet this, and any that meet it give a witness. For a universal block:
/// where the result fails, and a counterexample.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// What it asks of the choices, for a reader who takes the result as given.
    pub short: Formula,
    /// The same with the rest of the result, so that it alone makes the witnesses work.
    pub whole: Formula,
}

impl Solution {
    /// The bodies and the condition.
    pub(super) fn formulas(&self) -> impl Iterator<Item = Formula> {
        let condition = self.condition.iter().flat_map(|condition| [condition.short, condition.whole]);
        self.witnesses.iter().map(|witness| witness.body).chain(condition)
    }
}
