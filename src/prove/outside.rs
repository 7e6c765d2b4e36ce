//! What is asked of a prover outside this process. The caller runs it.

use std::path::PathBuf;
use std::time::Duration;

use crate::logic::{Budget, Formula, Stop, Store};

/// E or Vampire, for goals that the built-in prover leaves open.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExternalProver {
    /// Gets Vampire's flags if its file name contains `vampire`, and else those of E.
    pub program: PathBuf,
    pub time: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(target_family = "wasm", allow(dead_code))]
pub enum Reply {
    Unsatisfiable,
    Satisfiable,
    GaveUp,
    /// The program could not be used, for this reason.
    Fault(String),
}

/// Asks whether closed first-order formulas have a model. The last is the negated conjecture.
pub type Consult = fn(&ExternalProver, &Store, &[Formula], &Budget) -> Result<Reply, Stop>;
