//! What kind of entity each IRI of a graph names: as it is declared, or else as it is used.

use rustc_hash::FxHashMap;

use super::graph::{RdfGraph, RdfNode, declared_by};
use crate::owl::model::{EntityKind, Iri};
use crate::owl::vocabulary;

const PROPERTIES: [EntityKind; 3] =
    [EntityKind::ObjectProperty, EntityKind::DataProperty, EntityKind::AnnotationProperty];

/// A set of kinds for each node.
pub struct EntityKinds<'a> {
    graph: &'a RdfGraph,
    bits: Vec<u8>,
}

impl<'a> EntityKinds<'a> {
    pub fn of(graph: &'a RdfGraph, imported: &[(EntityKind, Iri)]) -> Self {
        let mut kinds = Self { graph, bits: vec![0; graph.nodes().len()] };
        for (kind, iri) in imported {
            graph.find(iri).into_iter().for_each(|node| kinds.add(node, *kind));
        }
        for node in graph.nodes() {
            vocabulary::kind_of(graph.word(node)).into_iter().for_each(|kind| kinds.add(node, kind));
        }
        for triple in graph.with("rdf:type") {
            declared_by(graph.word(triple.object)).into_iter().for_each(|kind| kinds.add(triple.subject, kind));
        }
        kinds.guess_by_use();
        kinds.spread();
        // What is left is taken for an annotation property, which cannot have these.
        for triple in &graph.triples {
            match graph.word(triple.predicate) {
                "owl:equivalentProperty" | "owl:propertyDisjointWith" => {
                    kinds.guess(triple.subject, EntityKind::ObjectProperty)
                }
                "rdf:type" if graph.word(triple.object) == "owl:FunctionalProperty" => {
                    let is_data = graph.peek(triple.subject, "rdfs:range").is_some_and(|it| kinds.is_data_range(it));
                    kinds.guess(
                        triple.subject,
                        if is_data { EntityKind::DataProperty } else { EntityKind::ObjectProperty },
                    );
                }
                "rdfs:domain" | "rdfs:range" if graph.is_blank(triple.object) => {
                    let is_data = graph.peek(triple.subject, "rdfs:range").is_some_and(|it| kinds.is_data_range(it));
                    kinds.guess(
                        triple.subject,
                        if is_data { EntityKind::DataProperty } else { EntityKind::ObjectProperty },
                    );
                }
                _ => {}
            }
        }
        kinds.spread();
        kinds
    }

    fn add(&mut self, node: RdfNode, kind: EntityKind) {
        self.bits[node.index()] |= 1 << kind as u8;
    }

    pub fn is(&self, node: RdfNode, kind: EntityKind) -> bool {
        self.bits[node.index()] & 1 << kind as u8 != 0
    }

    pub fn property(&self, node: RdfNode) -> Option<EntityKind> {
        PROPERTIES.into_iter().find(|&kind| self.is(node, kind))
    }

    pub fn is_data_range(&self, node: RdfNode) -> bool {
        let first = || self.graph.peek(self.graph.peek(node, "owl:oneOf")?, "rdf:first");
        self.is(node, EntityKind::Datatype)
            || self.graph.is_blank(node)
                && (["owl:onDatatype", "owl:datatypeComplementOf"].iter().any(|it| self.graph.peek(node, it).is_some())
                    || first().is_some_and(|member| self.graph.literal(member).is_some()))
    }

    fn guess(&mut self, node: RdfNode, kind: EntityKind) {
        if self.property(node).is_none() {
            self.add(node, kind);
        }
    }

    fn guess_by_use(&mut self) {
        let graph = self.graph;
        for triple in &graph.triples {
            match (graph.word(triple.predicate), graph.word(triple.object)) {
                ("owl:inverseOf", _) => {
                    [triple.subject, triple.object]
                        .into_iter()
                        .for_each(|it| self.guess(it, EntityKind::ObjectProperty));
                }
                ("owl:propertyChainAxiom", _) => self.guess(triple.subject, EntityKind::ObjectProperty),
                ("rdf:type", class) if class != "owl:FunctionalProperty" && characteristic(class).is_some() => {
                    self.guess(triple.subject, EntityKind::ObjectProperty);
                }
                ("owl:onProperty", _) => {
                    let is_data = self.has_data_filler(triple.subject);
                    self.guess(
                        triple.object,
                        if is_data { EntityKind::DataProperty } else { EntityKind::ObjectProperty },
                    );
                }
                _ => {}
            }
        }
    }

    pub fn has_data_filler(&self, restriction: RdfNode) -> bool {
        self.graph.about(restriction).any(|triple| match self.graph.word(triple.predicate) {
            "owl:someValuesFrom" | "owl:allValuesFrom" => self.is_data_range(triple.object),
            "owl:hasValue" => self.graph.literal(triple.object).is_some(),
            word => word == "owl:onDataRange",
        })
    }

    /// Properties that an axiom relates are of one kind.
    fn spread(&mut self) {
        let (graph, mut neighbours) = (self.graph, FxHashMap::<RdfNode, Vec<RdfNode>>::default());
        for triple in &graph.triples {
            if let "rdfs:subPropertyOf" | "owl:equivalentProperty" | "owl:propertyDisjointWith" =
                graph.word(triple.predicate)
            {
                neighbours.entry(triple.subject).or_default().push(triple.object);
                neighbours.entry(triple.object).or_default().push(triple.subject);
            }
        }
        let mut open: Vec<RdfNode> = graph.nodes().filter(|node| neighbours.contains_key(node)).collect();
        while let Some(node) = open.pop() {
            let Some(kind) = self.property(node) else { continue };
            for &other in &neighbours[&node] {
                if self.property(other).is_none() {
                    self.add(other, kind);
                    open.push(other);
                }
            }
        }
    }
}

/// `Transitive` for `owl:TransitiveProperty`, and so on.
pub fn characteristic(class: &str) -> Option<&str> {
    const ALL: [&str; 7] =
        ["Functional", "InverseFunctional", "Reflexive", "Irreflexive", "Symmetric", "Asymmetric", "Transitive"];
    class.strip_prefix("owl:")?.strip_suffix("Property").filter(|name| ALL.contains(name))
}
