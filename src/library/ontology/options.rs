//! What to forget, and within which limits.

use std::path::PathBuf;
use std::time::Duration;

use crate::eliminate;
use crate::logic::Cancel;
use crate::owl::Profile;
use crate::problem::Meter;

const DEFAULT_GROWTH: f64 = 1.6;

/// The flags of `wscan forget`. With no terms, the ontology is copied.
///
/// A term is an IRI, a CURIE, a label, or the last part of an IRI.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The classes to forget.
    pub eliminate: Vec<String>,
    /// Files with more of them, one on a line.
    pub eliminate_files: Vec<PathBuf>,
    /// Terms that must stay. If no class is named to forget, all other classes are forgotten.
    pub keep: Vec<String>,
    /// Files with more of them, one on a line.
    pub keep_files: Vec<PathBuf>,
    /// The language of new axioms.
    pub profile: Profile,
    /// Work on the file alone, and keep its import declarations.
    pub no_imports: bool,
    /// The largest size of the output over that of the input, in names in logical axioms. `None` is 1.6.
    pub max_growth: Option<f64>,
    /// As [`crate::Options::time_limit`].
    pub time_limit: Option<Duration>,
    /// In megabytes.
    pub memory_limit: Option<usize>,
    /// `None` is one for each core.
    pub threads: Option<usize>,
    /// Stops the work. The classes that have not gone by then stay.
    pub cancel: Cancel,
}

impl Options {
    pub(super) fn growth(&self) -> f64 {
        self.max_growth.unwrap_or(DEFAULT_GROWTH)
    }

    /// The limits on reading.
    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.time_limit.filter(|limit| !limit.is_zero()), self.memory_limit, self.cancel.clone())
    }

    pub(super) fn for_engine(&self) -> eliminate::Options {
        let default = eliminate::Options::default();
        eliminate::Options {
            time_limit: self.time_limit.or(default.time_limit).filter(|limit| !limit.is_zero()),
            memory_limit: self.memory_limit.unwrap_or(default.memory_limit),
            ..default
        }
    }
}
