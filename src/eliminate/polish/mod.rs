//! Makes results and witnesses small. A change is either a rewrite that keeps equivalence in context, or a guess
//! that the prover confirms.

mod result;
mod shrink;

pub use crate::prove::Samples;
pub use result::{Conjunct, tidy_result};

pub use shrink::{Shrinker, literal_guesses};
