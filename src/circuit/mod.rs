//! Boolean functions as and-inverter graphs, and their synthesis from clauses.

pub mod aiger;
mod bdd;
mod buckets;
mod check;
mod choice;
mod clauses;
mod cone;
mod cover;
mod definition;
mod diagram;
pub mod dimacs;
mod formulas;
mod gates;
mod graph;
mod implication;
mod memory;
mod order;
mod reading;
mod reduce;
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
pub use formulas::{Synthesis, entails};
pub use synthesis::synthesise;
