//! Boolean functions as and-inverter graphs, and their synthesis from clauses.

pub mod aiger;
mod bdd;
mod check;
mod choice;
mod clauses;
mod cover;
mod definition;
mod diagram;
pub mod dimacs;
mod formulas;
mod gates;
mod graph;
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
mod writing;

pub use formulas::Synthesis;
pub use synthesis::synthesise;
