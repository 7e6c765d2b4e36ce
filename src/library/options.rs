//! What a caller asks for.

use std::path::PathBuf;
use std::time::Duration;

use crate::eliminate;
use crate::formats::InputFormat;
use crate::logic::Cancel;
use crate::problem::{Meter, Overrides, Unit};
use crate::prove::ExternalProver;
use crate::render::report::Diagnostic;
use crate::syntax::{self, Language};

const PROVER_TIME: Duration = Duration::from_secs(5);

/// What to read, what to eliminate, and within which limits. Start from [`Options::default`] and set fields.
///
/// A limit that is `None` is the one in the text's `set` statement, or else the default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The language of the text. If `None`, DIMACS and ontologies are known by their content, and TPTP by `path`.
    pub language: Option<Language>,
    /// Where the text came from. Includes are relative to it; without it they are errors, and no file is read.
    pub path: Option<PathBuf>,
    /// Answer only the problem of this name.
    pub problem: Option<String>,
    /// Eliminate these predicates, each `name` or `name/arity`, in place of those that the text names.
    pub eliminate: Vec<String>,
    /// Eliminate all predicates but these, in place of those that the text names.
    pub keep: Option<Vec<String>>,
    /// How many witnesses to list at most.
    pub witnesses: Option<usize>,
    /// Put the derivation in each report.
    pub derivation: bool,
    /// Purify only one-sided pointed clauses.
    pub one_sided: bool,
    /// The inferences that the search may try for one part of a problem.
    pub step_limit: Option<u64>,
    /// The inferences for making the witness of one deletion first-order.
    pub witness_limit: Option<u64>,
    /// The time for each problem. Zero means no limit.
    pub time_limit: Option<Duration>,
    /// The memory for each problem, in megabytes.
    pub memory_limit: Option<usize>,
    /// E or Vampire, to run on goals that the built-in prover leaves open.
    pub prover: Option<PathBuf>,
    /// The time for each run of `prover`. If `None`, five seconds.
    pub prover_time: Option<Duration>,
    /// The threads for the independent parts of a large problem. If `None`, one for each core.
    pub threads: Option<usize>,
    /// Keep a clone of this to stop the work from another thread.
    pub cancel: Cancel,
}

impl Options {
    pub(crate) fn format(&self) -> Option<InputFormat> {
        self.language.map(InputFormat::Statements)
    }

    /// The limits on reading. Only those that the caller gives hold, since a text may set its own.
    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.time_limit.filter(|limit| !limit.is_zero()), self.memory_limit, self.cancel.clone())
    }

    pub(crate) fn overrides(&self) -> Overrides {
        Overrides { eliminate: self.eliminate.clone(), keep: self.keep.clone(), ..Overrides::default() }
    }

    /// What the caller gives wins over what the text sets.
    pub(super) fn for_engine(&self, unit: &Unit) -> eliminate::Options {
        let set = unit.options(&eliminate::Options::default());
        let time = self.prover_time.unwrap_or(PROVER_TIME);
        eliminate::Options {
            step_limit: self.step_limit.unwrap_or(set.step_limit),
            witness_limit: self.witness_limit.unwrap_or(set.witness_limit),
            time_limit: self.time_limit.or(set.time_limit).filter(|limit| !limit.is_zero()),
            memory_limit: self.memory_limit.unwrap_or(set.memory_limit),
            one_sided: self.one_sided || set.one_sided,
            witnesses: self.witnesses.unwrap_or(set.witnesses).max(1),
            prover: self.prover.clone().map(|program| ExternalProver { program, time }),
            ..set
        }
    }

    /// The error for a run in which `found` problems had the name that was asked for.
    pub(crate) fn unknown_problem(&self, found: usize) -> Option<Diagnostic> {
        let name = self.problem.as_deref().filter(|_| found == 0)?;
        Some(Diagnostic::error(format!("there is no problem named {}", syntax::code(name))))
    }
}
