//! What the engine gives back.

use super::obstacle::Obstacle;
use super::problem::Problem;
use super::question::Finding;
use super::solution::Solution;
use super::trace::{Record, Trace};

use crate::calculus::Grade;
use crate::logic::{Definition, Formula, Symbol};
use crate::prove::Verdict;

/// What kind of result there is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    FirstOrder,
    Fixpoint,
    Skolemized,
    /// No result; [`Answer::obstacle`] says why.
    Limit,
    /// A fault of the engine, such as a derivation that the replay refused. Never an answer.
    Internal(String),
}

/// The strongest check that an answer has passed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    /// The derivation was replayed.
    Replayed,
    /// The prover also confirmed both obligations on the result and the witnesses as they are printed.
    Proved,
}

/// The result, or else the partial answer, as a change to the problem. Numbers are positions in
/// [`Problem::formulas`], in ascending order. A universal block goes as a whole.
#[derive(Clone, Debug, Default)]
pub struct Change {
    pub went: Vec<usize>,
    /// In the order of the result.
    pub came: Vec<Came>,
    /// How many of the problem's formulas stay as they are.
    pub unchanged: usize,
}

/// A conjunct of the result that the problem did not have.
#[derive(Clone, Debug)]
pub struct Came {
    pub formula: Formula,
    /// The formulas that it was derived from.
    pub sources: Vec<usize>,
}

/// The whole answer to a smaller question, in which the predicates that stay are ordinary symbols.
#[derive(Clone, Debug)]
pub struct Partial {
    pub eliminated: Vec<Symbol>,
    pub remaining: Vec<Symbol>,
    /// With `remaining` quantified as they were, this is equivalent to the problem.
    pub formula: Formula,
    /// Witnesses for `eliminated`, in terms of `remaining`.
    pub solution: Solution,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    /// From the parsed problem to the checked, simplified answer. Claims are not counted.
    pub micros: u64,
    /// The final proof and the naming of frame conditions, which `micros` leaves out.
    pub proof_micros: u64,
    /// The length of the derivation.
    pub steps: usize,
}

/// Every symbol that an answer shows has a name, and invented names are fresh.
#[derive(Clone, Debug)]
pub struct Answer {
    /// The problem as it was given. Its store also holds the formulas of the answer.
    pub problem: Problem,
    pub outcome: Outcome,
    pub grade: Grade,
    /// The predicates that get witnesses: the eliminated ones, or the outermost block.
    pub block: Vec<Symbol>,
    /// The block is universal, so the witnesses make the formula false whenever anything does.
    pub universal: bool,
    /// The formula that the block quantifies, one conjunct for each of the problem's formulas.
    pub matrix: Vec<Formula>,
    /// Closed. `None` after a limit or a fault.
    pub result: Option<Formula>,
    /// Skolem symbols that the result keeps.
    pub result_choices: Vec<Symbol>,
    /// Smallest first, at most [`super::Options::witnesses`]. Empty if no witness was found.
    pub solutions: Vec<Solution>,
    /// Witnesses of bound predicates outside the block, block by block. They may mention what is bound around them.
    pub inner: Vec<Solution>,
    /// Those that the result, the witnesses and the partial answer use, the problem's own included.
    pub definitions: Vec<Definition>,
    /// Present after a limit, and when the search for a first-order answer gave way to a fixpoint.
    pub obstacle: Option<Obstacle>,
    /// One for each set of predicates that stay, or that fell short of a first-order witness.
    pub stuck: Vec<Obstacle>,
    /// Present after a limit, and beside a result if only some predicates have witnesses.
    pub partial: Option<Partial>,
    pub change: Change,
    pub check: Check,
    /// Well-known conditions on a relation, such as `transitive`, whose conjunction is proved equivalent to the result.
    pub frame_conditions: Vec<String>,
    /// False for the best answer so far, while the search goes on. Its claims are all unknown.
    pub is_final: bool,
    /// For a formula equation: whether the witness makes the formulas valid.
    pub valid: Option<Verdict>,
    /// One for each of [`Problem::claims`].
    pub claims: Vec<Verdict>,
    /// One for each of [`Problem::questions`]. Empty until the answer is final.
    pub findings: Vec<Finding>,
    /// Why the external prover could not be used, if it was needed and failed.
    pub prover_fault: Option<String>,
    pub statistics: Statistics,
    pub(super) record: Record,
}

impl Answer {
    /// The derivation, made ready to show. Takes time in proportion to its length.
    pub fn trace(&self) -> Trace {
        self.record.trace(self.problem.store.clone(), self.problem.definitions.clone(), self.result.is_some())
    }
}
