//! The checks that an answer can pass.

use serde::Serialize;

/// How an answer was checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Check {
    /// An independent checker replayed the derivation.
    Replayed,
    /// The prover also confirmed the result and the witnesses as they are printed.
    Proved,
}
