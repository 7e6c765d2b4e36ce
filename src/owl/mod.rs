//! OWL ontologies: reading and writing them, and forgetting their classes with the engine.
//!
//! Knows nothing of arguments, and fetches nothing from the network. `docs/ontologies.md` has the contract.

mod concept;
mod error;
mod forget;
pub mod model;
mod names;
mod read;
mod symbol_table;
mod terms;
#[cfg(test)]
mod tests;
mod translation;
mod vocabulary;
mod witness;
mod write;

pub use concept::Profile;
pub use error::{Error, printable};
pub use forget::{Cause, DEEPEST, ForgetSettings, Forgotten, Progress, forget, witness_ontology};
pub use names::{names, quoted};
pub use read::{Imports, LoadedOntology, OntologyFiles, decode, is_ontology, parse};
pub use terms::{GivenTerm, TermFinder, terms};
pub use translation::translation;
pub use witness::class_expression;
pub use write::{Manchester, Prefixes, Syntax, write};
