//! What the engine is asked.

use std::time::Duration;

use super::question::Question;
use crate::logic::{Definition, Equation, Formula, Store, Symbol};
use crate::prove::ExternalProver;
use crate::search::{Pick, Settings, WORK_PER_STEP};

/// `∃ eliminate: formulas`, under assumptions. All formulas are closed.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub store: Store,
    /// The predicates of `eliminate`, `solve` or `keep`. If there are none and the only formula starts with
    /// second-order quantifiers, that block's predicates get the witnesses.
    pub eliminate: Vec<Symbol>,
    /// May hold second-order quantifiers, each with a symbol of its own. Answers name these by position.
    pub formulas: Vec<Formula>,
    /// First-order, and free of eliminated predicates.
    pub assumptions: Vec<Formula>,
    /// First-order, and free of eliminated predicates. Those that only claims use play no part in finding the answer.
    pub definitions: Vec<Definition>,
    /// Groups of constants that are assumed pairwise unequal. They are never written out pair by pair.
    pub distinct: Vec<Vec<Symbol>>,
    pub claims: Vec<Claim>,
    pub questions: Vec<Question>,
    /// For each proposition that `formulas` have in the place of a forgotten atom, that the two are equivalent. With
    /// these the formulas say what was written, which is what questions are asked under.
    pub stand_ins: Vec<Formula>,
    /// The problem is a formula equation (`solve`).
    pub decide_validity: bool,
}

/// Something the user states about the answer. First-order, and free of eliminated predicates.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Claim {
    /// The result is equivalent to this.
    Expect(Formula),
    /// These are witnesses together: all the `witness` statements of a problem make one claim.
    Witness(Vec<Equation>),
}

/// Limits and strategy.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Options {
    /// The work that the long rows of the schedule may take together, counted in inferences of ordinary cost.
    pub step_limit: u64,
    /// Inferences for making the witness of one deletion first-order.
    pub witness_limit: u64,
    pub time_limit: Option<Duration>,
    /// In megabytes.
    pub memory_limit: usize,
    /// Purify only one-sided pointed clauses.
    pub one_sided: bool,
    /// How many witnesses to list at most, the first included.
    pub witnesses: usize,
    pub prover: Option<ExternalProver>,
    /// Pointed clauses to purify first, in this order.
    pub picks: Vec<Pick>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            step_limit: 200_000,
            witness_limit: 100,
            time_limit: Some(Duration::from_secs(60)),
            memory_limit: 2048,
            one_sided: false,
            witnesses: 1,
            prover: None,
            picks: Vec::new(),
        }
    }
}

impl Options {
    pub fn settings(&self) -> Settings {
        Settings {
            effort: self.step_limit.saturating_mul(WORK_PER_STEP),
            witness_limit: usize::try_from(self.witness_limit).unwrap_or(usize::MAX),
            one_sided: self.one_sided,
            picks: self.picks.clone(),
        }
    }
}
