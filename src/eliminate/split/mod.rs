//! Splits a problem into conjuncts, and those into parts, each with the hypotheses and definitions that bear on it.

mod conjuncts;
mod distinct;
mod elimination;
mod glossary;
mod surroundings;

pub use conjuncts::Opening;
pub use distinct::Distinct;
pub use elimination::{Assertion, Elimination, Merge, Settled};
pub use glossary::Glossary;
pub use surroundings::Surroundings;
