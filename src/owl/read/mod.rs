//! Reads an ontology in any of six syntaxes. What cannot be read is an error or a warning with its place.

mod canonical;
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
pub use imports::{Imports, Loaded, is_ontology, parse};
pub use obo::obo_iri;
pub use text::{Files, decode};
