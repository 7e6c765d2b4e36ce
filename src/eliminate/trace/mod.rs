//! The derivation of an answer, as plain data to show.

mod data;
mod record;
mod steps;

pub use data::{Choices, Entry, Failure, Premise, Rule, Trace, TraceStep};
pub use record::{Home, PartRecord, PartTrace, Record, Recorded};
pub use steps::{entries, shown};
