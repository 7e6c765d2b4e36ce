//! A set of triples in the order of the file, found by their subjects.

use std::cell::Cell;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::owl::model::{EntityKind, Iri, Iris, OwlLiteral};
use crate::owl::vocabulary;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RdfNode(u32);

impl RdfNode {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

enum NodeValue {
    /// With its [`vocabulary::word`], or else an empty string.
    Iri(Iri, String),
    Blank,
    Literal(OwlLiteral),
}

pub struct Triple {
    pub subject: RdfNode,
    pub predicate: RdfNode,
    pub object: RdfNode,
    pub at: usize,
    /// It is part of some axiom.
    pub is_used: Cell<bool>,
}

#[derive(Default)]
pub struct RdfGraph {
    pub triples: Vec<Triple>,
    pub prefixes: BTreeMap<String, String>,
    terms: Vec<(NodeValue, SmallVec<[u32; 4]>)>,
    nodes: FxHashMap<oxrdf::Term, RdfNode>,
    known: FxHashSet<[RdfNode; 3]>,
    iris: Iris,
}

impl RdfGraph {
    pub fn add(&mut self, triple: oxrdf::Triple, at: usize) {
        let nodes = [triple.subject.into(), triple.predicate.into(), triple.object].map(|term| self.node(term));
        let [subject, predicate, object] = nodes;
        if self.known.insert(nodes) {
            self.terms[subject.index()].1.push(self.triples.len() as u32);
            self.triples.push(Triple { subject, predicate, object, at, is_used: Cell::new(false) });
        }
    }

    fn node(&mut self, term: oxrdf::Term) -> RdfNode {
        *self.nodes.entry(term).or_insert_with_key(|term| {
            let term = match term {
                oxrdf::Term::NamedNode(name) => {
                    NodeValue::Iri(self.iris.get(name.as_str()), vocabulary::word(name.as_str()).unwrap_or_default())
                }
                oxrdf::Term::BlankNode(_) => NodeValue::Blank,
                oxrdf::Term::Literal(it) => NodeValue::Literal(match it.language() {
                    Some(lang) => OwlLiteral::Language { literal: it.value().to_owned(), lang: lang.to_owned() },
                    None => OwlLiteral::Datatype {
                        literal: it.value().to_owned(),
                        datatype_iri: self.iris.get(it.datatype().as_str()),
                    },
                }),
            };
            self.terms.push((term, SmallVec::new()));
            RdfNode(self.terms.len() as u32 - 1)
        })
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = RdfNode> + use<> {
        (0..self.terms.len() as u32).map(RdfNode)
    }

    pub fn find(&self, iri: &str) -> Option<RdfNode> {
        self.nodes.get(&oxrdf::NamedNode::new_unchecked(iri).into()).copied()
    }

    pub fn iri(&self, node: RdfNode) -> Option<&Iri> {
        if let NodeValue::Iri(iri, _) = &self.terms[node.index()].0 { Some(iri) } else { None }
    }

    pub fn literal(&self, node: RdfNode) -> Option<&OwlLiteral> {
        if let NodeValue::Literal(literal) = &self.terms[node.index()].0 { Some(literal) } else { None }
    }

    pub fn is_blank(&self, node: RdfNode) -> bool {
        matches!(self.terms[node.index()].0, NodeValue::Blank)
    }

    /// Such as `owl:Class`. It is empty for a node outside the standard vocabularies.
    pub fn word(&self, node: RdfNode) -> &str {
        if let NodeValue::Iri(_, word) = &self.terms[node.index()].0 { word } else { "" }
    }

    pub fn about(&self, subject: RdfNode) -> impl Iterator<Item = &Triple> {
        self.terms[subject.index()].1.iter().map(|&position| &self.triples[position as usize])
    }

    pub fn with(&self, predicate: &str) -> impl Iterator<Item = &Triple> {
        self.triples.iter().filter(move |triple| self.word(triple.predicate) == predicate)
    }

    /// The first object of this subject and predicate.
    pub fn peek(&self, subject: RdfNode, predicate: &str) -> Option<RdfNode> {
        self.about(subject).find(|triple| self.word(triple.predicate) == predicate).map(|triple| triple.object)
    }

    /// As [`RdfGraph::peek`], and marks the triple as used.
    pub fn take(&self, subject: RdfNode, predicate: &str) -> Option<RdfNode> {
        let triple = self.about(subject).find(|triple| self.word(triple.predicate) == predicate)?;
        triple.is_used.set(true);
        Some(triple.object)
    }

    pub fn has_type(&self, subject: RdfNode, class: &str) -> bool {
        self.about(subject).any(|it| self.word(it.object) == class && self.word(it.predicate) == "rdf:type")
    }

    /// The ontology that no other in the file imports.
    pub fn header(&self) -> Option<RdfNode> {
        let imported: FxHashSet<RdfNode> = self.with("owl:imports").map(|triple| triple.object).collect();
        let all = self.with("rdf:type").filter(|triple| self.word(triple.object) == "owl:Ontology");
        all.map(|triple| triple.subject).min_by_key(|node| imported.contains(node))
    }

    pub fn imports(&self) -> Vec<Iri> {
        self.with("owl:imports").filter_map(|triple| self.iri(triple.object).cloned()).collect()
    }

    pub fn declarations(&self) -> impl Iterator<Item = (EntityKind, &Iri)> {
        self.with("rdf:type").filter_map(|it| Some((declared_by(self.word(it.object))?, self.iri(it.subject)?)))
    }
}

/// What it declares to give an IRI this type.
pub fn declared_by(class: &str) -> Option<EntityKind> {
    Some(match class {
        "owl:Class" | "rdfs:Class" => EntityKind::Class,
        "rdfs:Datatype" | "owl:DataRange" => EntityKind::Datatype,
        "owl:ObjectProperty" => EntityKind::ObjectProperty,
        "owl:DatatypeProperty" => EntityKind::DataProperty,
        "owl:AnnotationProperty" | "owl:OntologyProperty" => EntityKind::AnnotationProperty,
        "owl:NamedIndividual" => EntityKind::Individual,
        _ => return None,
    })
}
