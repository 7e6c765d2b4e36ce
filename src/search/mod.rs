//! Chooses the steps of a derivation. It makes no answer and no text.
//!
//! A problem is split into [`parts`], each of which sees the hypotheses that bear on it. A [`Search`]
//! takes one part through the rows of the schedule. Each row names routes, and each route has a file in `routes/`.

mod agenda;
mod attempt;
mod climb;

mod hand;
mod inner;
mod parts;

mod routes;
mod routine;
mod scan;
mod schedule;
mod solver;
mod state;

pub use climb::derive;
pub use hand::after_picks;
pub use parts::{Part, parts};
pub use scan::{Pick, Workspace};
pub use schedule::{Row, SCHEDULE, WORK_PER_STEP};
pub use solver::{Notes, Settings, Solver, Strategy};
pub use state::Search;
#[cfg(feature = "owl")]
pub use {agenda::Agenda, routine::split_conjunctions};
