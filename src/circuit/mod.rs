//! Boolean functions as and-inverter graphs, and their synthesis from clauses.
//!
//! ```text
//! clauses → gates → search (reduce; diagram, tabulate, cover) → check → sweep, tidy → check → AIGER or formulas
//! ```
//!
//! Only the check, with what it calls, and the translations from and to formulas have to be trusted. Knows nothing of
//! files or of derivations, starts no threads, and counts all its work, so that one input gives one circuit.

pub mod aiger;
mod bdd;
mod check;
mod choice;
mod clauses;
mod cone;
mod cover;
mod definition;
mod diagram;
mod formulas;
mod frontier;
mod gates;
mod graph;
mod implication;
mod memory;
mod order;
mod reading;
mod reduce;
mod restatement;
mod sat;
mod search;
mod sweep;
mod synthesis;
mod table;
mod tabulate;
#[cfg(test)]
mod tests;
mod tidy;
mod widen;
mod wire;
mod writing;

pub use bdd::{Bdd, Diagrams};
pub use clauses::{Circuit, Specification};
pub use formulas::{Synthesis, entails};
pub use synthesis::synthesise;
pub use wire::Wire;
