//! The search for a SCAN derivation: the choice of pointed clauses, their purification, and saturation.

mod frontier;
mod purify;
mod redundancy;
mod saturate;
mod search;
mod workspace;

pub use search::{PICK_WORK, Pick, Plan};
pub use workspace::{Paused, Workspace};
