//! Decides entailments: a proof, a finite countermodel, or unknown. Knows nothing of elimination.

mod cases;
mod decide;
mod finite;
mod goal;
mod induction;
pub mod interpolate;
mod invariants;
mod oracle;
mod outside;
mod premises;
mod proof;
mod prover;
mod relevance;
mod samples;
mod sat;
mod saturate;
mod tautology;
#[cfg(test)]
mod tests;

pub use decide::{Verdict, countermodel, decide};
pub use finite::Model;
pub use goal::Goal;
pub use oracle::Oracle;
pub use outside::{Consult, ExternalProver, Reply};
pub use proof::Proof;
pub use prover::prove;
pub use relevance::{Hypotheses, Relevance, Width};
pub use samples::Samples;
pub use sat::{Lit, SatSolver};
pub use tautology::{COLUMNS, is_tautology};
