//! Makes results, witnesses and conditions small. A change is either a rewrite that keeps equivalence in context, or
//! a guess that the prover confirms.
//!
//! Rewriting takes work in proportion to a part. Guessing takes a fixed amount of it, and only where atoms can meet.

mod condense;
mod condition;
mod cost;
mod merge;
mod names;
mod result;
mod shape;
mod shrink;
mod witnesses;

pub use condense::{Condenser, Line};
pub use condition::inner_solution;
pub use result::{GUESS_WORK, tidy_result};
pub use shape::{MOST_SYMBOLS, invites_guesses, readable_definitions};
pub use witnesses::WitnessTidier;
