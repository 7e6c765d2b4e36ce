//! Reads an ontology in any of six syntaxes. What cannot be read is an error or a warning with its place.

mod canonical;
mod catalog;
mod cut;
mod horned;
mod imports;
mod manchester;
mod obo;
mod parsed;
mod rdf;
mod text;
mod tokens;
mod xml;

pub use canonical::sort_operands;
pub use imports::{Imports, LoadedOntology, parse};
pub use obo::obo_iri;
pub use text::{OntologyFiles, decode, is_ontology};
