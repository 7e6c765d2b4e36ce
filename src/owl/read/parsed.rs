//! One file, by the reader for its syntax.

use rustc_hash::FxHashMap;

use super::text::{self, Family};
use super::{canonical, horned, manchester, obo, rdf, xml};
use crate::owl::error::{Flaw, NO_ONTOLOGY};
use crate::owl::model::{EntityKind, Iri, Ontology};
use crate::problem::Meter;

/// A file that is parsed. RDF is not yet axioms, since what its triples mean depends on what its imports declare.
pub enum Parsed {
    Axioms(Ontology, FxHashMap<Iri, Iri>),
    Graph(rdf::RdfGraph),
}

impl Parsed {
    /// `base` is the IRI of the file itself.
    pub fn of(text: &str, base: &str, warnings: &mut Vec<Flaw>, meter: &Meter) -> Result<Self, Flaw> {
        let family = text::family_of(text).ok_or_else(|| Flaw::new(0, NO_ONTOLOGY))?;
        // About what its axioms take, for each byte of the text.
        meter.keep(text.len() * if family == Family::Xml { 6 } else { 12 })?;
        Ok(match family {
            Family::Xml => {
                let (document, root) = xml::XmlDocument::open(text)?;
                match root.local_name() {
                    "RDF" => Parsed::Graph(rdf::read_xml(document, root, base, warnings, meter)?),
                    "Ontology" => Parsed::Axioms(horned::read_owl_xml(document, &root, meter)?, FxHashMap::default()),
                    _ => return Err(Flaw::new(root.at, NO_ONTOLOGY)),
                }
            }
            Family::Turtle => Parsed::Graph(rdf::read_turtle(text, base, meter)?),
            Family::Obo => Parsed::Axioms(obo::read(text, meter)?, FxHashMap::default()),
            Family::Manchester => Parsed::Axioms(manchester::read(text, meter)?, FxHashMap::default()),
            Family::Functional => {
                horned::read_functional(text, meter).map(|(ontology, originals)| Parsed::Axioms(ontology, originals))?
            }
        })
    }

    pub fn imports(&self) -> Vec<Iri> {
        match self {
            Parsed::Axioms(ontology, originals) => {
                ontology.imports.iter().map(|import| originals.get(import).unwrap_or(import).clone()).collect()
            }
            Parsed::Graph(graph) => graph.imports(),
        }
    }

    /// The IRIs that it gives for itself and its version, but those that only say where the file is.
    pub fn names(&self) -> Vec<Iri> {
        let names: Vec<&Iri> = match self {
            Parsed::Axioms(ontology, originals) => {
                ontology.iri.iter().chain(&ontology.version).map(|iri| originals.get(iri).unwrap_or(iri)).collect()
            }
            Parsed::Graph(graph) => {
                let version = graph.header().and_then(|header| graph.peek(header, "owl:versionIRI"));
                graph.header().into_iter().chain(version).filter_map(|node| graph.iri(node)).collect()
            }
        };
        names.into_iter().filter(|name| !name.starts_with("file:") && !name.ends_with(obo::UNNAMED)).cloned().collect()
    }

    pub fn declarations(&self) -> Vec<(EntityKind, Iri)> {
        match self {
            Parsed::Axioms(ontology, _) => ontology.entities().into_iter().collect(),
            Parsed::Graph(graph) => graph.declarations().map(|(kind, iri)| (kind, iri.clone())).collect(),
        }
    }

    pub fn finish(
        self,
        declared: &[(EntityKind, Iri)],
        anonymous: &mut usize,
        warnings: &mut Vec<Flaw>,
        meter: &Meter,
    ) -> Result<Ontology, Flaw> {
        let (mut ontology, originals) = match self {
            Parsed::Axioms(ontology, originals) => (ontology, originals),
            Parsed::Graph(graph) => (rdf::axioms(&graph, declared, warnings, meter)?, FxHashMap::default()),
        };
        canonical::canonical(&mut ontology, &originals, anonymous, meter)?;
        Ok(ontology)
    }
}
