//! What the engine gives back.

use std::sync::Arc;

use super::Problem;
use super::derivation::Derivation;
use super::groups::Placed;
use crate::logic::{Definition, Equation, Formula, Symbol};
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

/// The kinds of answer, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Grade {
    Witness,
    ChoiceWitness,
    FixpointWitness,
    /// A first-order result without a witness.
    Result,
    Fixpoint,
    Skolemized,
    Limit,
}

/// A limit, with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Steps(u64),
    Witness(u64),
    Seconds(f64),
    Megabytes(usize),
    Cancelled,
    /// Every route ended by itself, so a higher limit would change nothing.
    Exhausted,
}

/// Why no first-order answer was found.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub limit: Limit,
    /// The predicates that the search was about.
    pub predicates: Vec<Symbol>,
    /// The positions in [`Problem::formulas`] of those that feed the growth.
    pub inputs: Vec<usize>,
    /// The first few growing resolvents, with their variables free.
    pub resolvents: Vec<Formula>,
}

/// Witnesses that work together.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// One for each predicate of [`Answer::block`], in that order.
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
    /// The final proof, which `micros` leaves out.
    pub proof_micros: u64,
    /// The length of the derivation.
    pub steps: usize,
}

/// What is kept of the work, so that it can be shown.
#[derive(Clone, Debug)]
pub(super) enum Record {
    Nothing,
    /// In the answer's store. `inputs` has the position among the problem's formulas of each given member.
    Whole {
        derivation: Arc<Derivation>,
        definitions: Vec<Definition>,
        inputs: Vec<usize>,
    },
    Groups(Vec<Placed>),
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
    /// Witnesses of bound predicates outside the block. They may mention what is bound around them.
    pub inner_witnesses: Vec<Equation>,
    /// The same block by block, each with its choices and their condition.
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
    /// Why the external prover could not be used, if it was needed and failed.
    pub prover_fault: Option<String>,
    pub statistics: Statistics,
    pub(super) record: Record,
}

impl Answer {
    pub(super) fn empty(problem: Problem, outcome: Outcome) -> Self {
        Self {
            outcome,
            grade: Grade::Limit,
            block: problem.eliminate.clone(),
            universal: false,
            matrix: problem.formulas.clone(),
            result: None,
            result_choices: Vec::new(),
            solutions: Vec::new(),
            inner_witnesses: Vec::new(),
            definitions: Vec::new(),
            inner: Vec::new(),
            obstacle: None,
            stuck: Vec::new(),
            change: Change::default(),
            check: Check::Replayed,
            frame_conditions: Vec::new(),
            is_final: true,
            partial: None,
            valid: None,
            claims: vec![Verdict::Unknown; problem.claims.len()],
            prover_fault: None,
            statistics: Statistics::default(),
            record: Record::Nothing,
            problem,
        }
    }
}
