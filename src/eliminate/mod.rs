//! The pipeline from a problem to its answer, with a folder for each stage:
//!
//! ```text
//! problem → split → search → read_off → tidy → assemble → check → answer
//! ```
//!
//! `questions` and `trace` start from the answer. Knows nothing of text or files, and is handed its clock, its threads
//! and its external prover. `docs/method.md` describes the method.

mod answer;
mod assemble;
mod by_hand;
mod cache;
mod check;
mod limits;
mod obstacle;
mod part;
mod pipeline;
mod problem;
mod question;
mod questions;
mod read_off;
mod runner;
mod search;
mod solution;
mod split;
#[cfg(test)]
mod tests;
mod tidy;
mod trace;

pub use answer::{Answer, Came, Check, Outcome};
pub use by_hand::choices;
pub use cache::Cache;
pub use limits::Discard;
pub use obstacle::{Limit, Obstacle};
pub use pipeline::solve;
pub use problem::{Claim, Options, Problem};
pub use question::{Finding, Question, Strength};
pub use runner::{InTurn, Runner};
pub use solution::Solution;
pub use trace::{Choices, Entry, Failure, Premise, Rule, Trace, TraceStep};
#[cfg(feature = "owl")]
pub use {
    limits::{Limits, Phase},
    runner::map,
};

pub use crate::calculus::Grade;
pub use crate::search::Pick;
