//! Turns formulas and answers into text: .soqe, Unicode, Markdown, JSON, TPTP and LaTeX.
//!
//! A [`Printer`] writes formulas in one [`Notation`]. A [`Report`] is an answer with its formulas written out,
//! and the text, JSON, Markdown and LaTeX forms are layouts of it. This layer knows nothing of the protocol.

mod allowance;
mod breaking;
mod check;
mod classes;
mod countermodel;
mod definitions;
mod derivation;
mod finding;
pub mod json;
pub mod latex;
pub mod markdown;
mod notation;
mod origin;
mod outline;
mod printer;
pub mod report;
mod reporting;
mod rule;
mod scope;
#[cfg(test)]
mod tests;
mod tex;
mod text;
pub mod theory;
pub mod tptp;
mod witness;
pub mod wording;

pub use allowance::Allowance;
pub use breaking::{broken, broken_after};
pub use classes::ClassExpressions;
pub use countermodel::{Countermodel, FunctionTable, PredicateTable};
pub use definitions::{DefinitionIndex, definitions_used};
pub use derivation::{Derivation, Entry, Premise, Step};
pub use finding::Finding;
pub use notation::Notation;
pub use origin::Origin;
pub use outline::{found, reads_as_change};
pub use printer::Printer;
pub use report::Report;
pub use reporting::Purpose;
pub use rule::RuleWords;
pub use witness::Witness;
