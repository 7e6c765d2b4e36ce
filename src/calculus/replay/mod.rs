//! The replay checker. It walks a derivation, tests each side condition and builds each conclusion again.
//!
//! It shares the rules and normal forms with the search, and none of its choices, indexes or subsumption code.

mod clauses;
mod fault;
mod steps;
mod subsumption;

pub use fault::Fault;
pub use steps::replay;
#[cfg(test)]
pub use subsumption::Denial;
