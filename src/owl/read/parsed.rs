//! One file, by the reader for its syntax.

use rustc_hash::FxHashMap;

use super::text::{self, Family};
use super::{canonical, horned, manchester, obo, rdf, xml};
use crate::owl::error::{Fault, NO_ONTOLOGY};
use crate::owl::model::{Iri, Kind, Ontology};

/// A file that is parsed. RDF is not yet axioms, since what its triples mean depends on what its imports declare.
pub enum Parsed {
    Axioms(Ontology, FxHashMap<Iri, Iri>),
    Graph(rdf::Graph),
}

impl Parsed {
    /// `base` is the IRI of the file itself.
    pub fn of(text: &str, base: &str, warnings: &mut Vec<Fault>) -> Result<Self, Fault> {
        Ok(match text::family_of(text).ok_or_else(|| Fault::new(0, NO_ONTOLOGY))? {
            Family::Xml => {
                let (document, root) = xml::Document::open(text)?;
                match root.local_name() {
                    "RDF" => Parsed::Graph(rdf::read_xml(document, root, base, warnings)?),
                    "Ontology" => Parsed::Axioms(horned::read_owl_xml(document, &root)?, FxHashMap::default()),
                    _ => return Err(Fault::new(root.at, NO_ONTOLOGY)),
                }
            }
            Family::Turtle => Parsed::Graph(rdf::read_turtle(text, base)?),
            Family::Obo => Parsed::Axioms(obo::read(text)?, FxHashMap::default()),
            Family::Manchester => Parsed::Axioms(manchester::read(text)?, FxHashMap::default()),
            Family::Functional => {
                horned::read_functional(text).map(|(ontology, originals)| Parsed::Axioms(ontology, originals))?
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

    pub fn declarations(&self) -> Vec<(Kind, Iri)> {
        match self {
            Parsed::Axioms(ontology, _) => ontology.entities().into_iter().collect(),
            Parsed::Graph(graph) => graph.declarations().map(|(kind, iri)| (kind, iri.clone())).collect(),
        }
    }

    pub fn finish(
        self,
        declared: &[(Kind, Iri)],
        anonymous: &mut usize,
        warnings: &mut Vec<Fault>,
    ) -> Result<Ontology, Fault> {
        let (mut ontology, originals) = match self {
            Parsed::Axioms(ontology, originals) => (ontology, originals),
            Parsed::Graph(graph) => (rdf::axioms(&graph, declared, warnings)?, FxHashMap::default()),
        };
        canonical::canonical(&mut ontology, &originals, anonymous);
        Ok(ontology)
    }
}
