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
use super::model::{self, BareAxiom, Ontology};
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
    check_sayable(ontology, syntax, warnings)?;
    let prefixes = Prefixes::of(ontology);
    match syntax {
        Syntax::RdfXml => as_xml(rdf_xml::write(triples::descriptions(ontology), &prefixes)?),
        Syntax::Turtle => Ok(turtle::write(&triples::descriptions(ontology), &prefixes)),
        Syntax::OwlXml => as_xml(horned::owl_xml(ontology, &prefixes)?),
        Syntax::Functional => Ok(horned::functional(ontology, &prefixes)),
        Syntax::Manchester => frames::write(ontology, &prefixes, warnings),
    }
}

/// Functional syntax holds even what is not OWL 2. In the others it would be ill-formed, or come to mean something else.
fn check_sayable(ontology: &Ontology, syntax: Syntax, warnings: &mut Vec<Error>) -> Result<(), Error> {
    // The characters that an IRI cannot have, and those for which Java refuses the file.
    let (name, barred, frowned) = match syntax {
        Syntax::Functional => return Ok(()),
        Syntax::RdfXml => ("RDF/XML", "", "\"{}|\\^`"),
        Syntax::OwlXml => ("OWL/XML", "", " \"{}|\\^`"),
        Syntax::Turtle => ("Turtle", " \t", ""),
        Syntax::Manchester => ("Manchester syntax", " \t", ""),
    };
    let is_relative = |iri: &str| iri.split_once(':').is_none_or(|(scheme, _)| scheme.contains(['/', '#']));
    let (mut fault, mut odd) = (None, None);
    for axiom in &ontology.axioms {
        model::each_iri(axiom, |iri| {
            if is_relative(iri) || iri.contains(|it| barred.contains(it)) {
                fault.get_or_insert_with(|| format!("{}, which is no valid IRI", code(iri)));
            } else if iri.contains(|it| frowned.contains(it)) {
                odd.get_or_insert_with(|| code(iri));
            }
        });
        if matches!(&axiom.component, BareAxiom::HasKey(key) if key.vpe.is_empty()) {
            fault.get_or_insert_with(|| "a key without properties".to_owned());
        }
    }
    let advice = format!("for which Protégé and ROBOT may refuse {name}; they read it in .ofn");
    warnings.extend(odd.map(|iri| Error::new(format!("{iri} is no valid IRI, {advice}"))));
    fault.map_or(Ok(()), |fault| Err(Error::new(format!("{name} cannot hold {fault}; write .ofn"))))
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
