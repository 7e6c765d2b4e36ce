//! The derivation of an answer, as plain data to show.

mod data;
mod record;
mod steps;

#[cfg(test)]
pub use data::Rule;
pub use data::{Choices, Entry, Failure, Premise, Trace, TraceStep};
pub use record::{Home, PartRecord, PartTrace, Record, Recorded};
pub use steps::{entries, shown};
