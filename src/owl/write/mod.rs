//! Writes an ontology in any of five syntaxes. What a syntax cannot say is a warning or an error.

mod frames;
mod horned;
mod manchester;
mod prefixes;
mod rdf_xml;
mod terms;
mod triples;
mod turtle;

use std::path::Path;

pub use manchester::Manchester;
pub use prefixes::Prefixes;

use super::error::Error;
use super::model::Ontology;
use crate::syntax::code;

/// The syntaxes that can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// RDF/XML: `.owl` or `.rdf`.
    RdfXml,
    /// Turtle: `.ttl`.
    Turtle,
    /// OWL/XML: `.owx`.
    OwlXml,
    /// Functional syntax: `.ofn`.
    Functional,
    /// Manchester syntax: `.omn`.
    Manchester,
}

impl Syntax {
    /// The syntax that the extension stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "owl" | "rdf" => Syntax::RdfXml,
            "ttl" => Syntax::Turtle,
            "owx" => Syntax::OwlXml,
            "ofn" => Syntax::Functional,
            "omn" => Syntax::Manchester,
            _ => return None,
        })
    }
}

/// The axioms keep their order, which should be that of [`Ontology::sort`].
pub fn write(ontology: &Ontology, syntax: Syntax, warnings: &mut Vec<Error>) -> Result<String, Error> {
    let prefixes = Prefixes::of(ontology);
    match syntax {
        Syntax::RdfXml => as_xml(rdf_xml::write(triples::descriptions(ontology), &prefixes)?),
        Syntax::Turtle => Ok(turtle::write(&triples::descriptions(ontology), &prefixes)),
        Syntax::OwlXml => as_xml(horned::owl_xml(ontology, &prefixes)?),
        Syntax::Functional => Ok(horned::functional(ontology, &prefixes)),
        Syntax::Manchester => frames::write(ontology, &prefixes, warnings),
    }
}

/// An XML reader would take a bare CR for a line end, and refuses other control characters in any form.
fn as_xml(text: String) -> Result<String, Error> {
    let is_barred = |it: char| it < ' ' && !matches!(it, '\t' | '\n' | '\r') || matches!(it, '\u{FFFE}' | '\u{FFFF}');
    match text.lines().find(|line| line.contains(is_barred)) {
        Some(line) => {
            let near = line.split(is_barred).next().unwrap_or("").rsplit('>').next().unwrap_or("");
            Err(Error::new(format!("XML cannot hold the control character after {}; write .ofn or .ttl", code(near))))
        }
        None if text.contains('\r') => Ok(text.replace('\r', "&#13;")),
        None => Ok(text),
    }
}
