//! The pipeline from a problem to its answer, with a file for each stage:
//!
//! ```text
//! start → rounds (job → search → conclude: replay, read off, polish) → ledger → assemble → confirm → finish → claims → inquiry
//! ```
//!
//! Knows nothing of text or files, and starts no threads. `docs/method.md` describes the method.

mod answer;
mod assemble;
mod claims;
mod compose;
mod conclude;
mod confirm;
mod finish;
mod frames;
mod guards;
mod hand;
mod inquiry;
mod job;
mod ledger;
mod obligations;
mod obstacle;
mod piece;
mod pipeline;
mod polish;
mod problem;
mod question;
mod read_off;
mod record;
mod restate;
mod rounds;
mod runner;
mod show;
mod start;
#[cfg(test)]
mod tests;
mod trace;

pub use answer::{Answer, Came, Check, Outcome};
pub use hand::choices;
pub use piece::{Limit, Obstacle, Solution};
pub use pipeline::solve;
pub use problem::{Claim, Options, Problem};
pub use question::{Finding, Question, Strength};
pub use runner::{Cache, InTurn, Runner};
pub use trace::{Choices, Entry, Failure, Premise, Trace, TraceStep};

pub use crate::calculus::Grade;
pub use crate::search::Pick;
