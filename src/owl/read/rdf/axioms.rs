//! The axiom that each triple states, with the annotations that other triples give it.

use horned_owl::model::{self as horned, AnnotationSubject, AnnotationValue, SubObjectPropertyExpression as Sub};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expressions::GraphReader;
use super::graph::{RdfGraph, RdfNode, Triple, declared_by};
use super::kinds::{EntityKinds, characteristic};
use crate::owl::error::{Flaw, Read};
use crate::owl::model::{
    self, Annotation, Annotations, Axiom, BareAxiom, EntityKind, Iri, Ontology, OwlLiteral, Text, class,
};
use crate::owl::read::canonical::sort_operands;
use crate::owl::vocabulary::{OWL, XSD};
use crate::problem::Meter;
use crate::syntax::code;

/// The types of nodes that stand for a whole axiom, and carry its annotations.
const AXIOM_NODES: [&str; 5] = [
    "owl:AllDisjointClasses",
    "owl:AllDisjointProperties",
    "owl:AllDifferent",
    "owl:NegativePropertyAssertion",
    "swrl:Imp",
];

/// `imported` has the entities of the files that are read together with this one.
pub fn axioms(
    graph: &RdfGraph,
    imported: &[(EntityKind, Iri)],
    warnings: &mut Vec<Flaw>,
    meter: &Meter,
) -> Read<Ontology> {
    let mut mapper =
        TripleMapper { it: GraphReader::new(graph, EntityKinds::of(graph, imported)), reified: FxHashMap::default() };
    let mut ontology = Ontology { prefixes: graph.prefixes.clone(), ..Ontology::default() };
    let mut reifications = Vec::new();
    for triple in graph.with("owl:annotatedSource") {
        meter.step()?;
        mapper.it.at.set(triple.at);
        let part = |word| mapper.it.part(triple.subject, word);
        let key = [part("owl:annotatedSource")?, part("owl:annotatedProperty")?, part("owl:annotatedTarget")?];
        mapper.reified.entry(key).or_default().push(triple.subject);
        reifications.push((triple, key));
    }
    graph.with("owl:imports").for_each(|triple| triple.is_used.set(true));
    let header = graph.header();
    let mut carriers: FxHashSet<RdfNode> =
        header.into_iter().chain(reifications.iter().map(|it| it.0.subject)).collect();
    if let Some(header) = header {
        ontology.iri = graph.iri(header).cloned();
        ontology.version = graph.take(header, "owl:versionIRI").and_then(|node| graph.iri(node).cloned());
        ontology.annotations = mapper.annotations(header)?;
    }
    ontology.imports = graph.imports();
    for triple in graph.with("rdf:type").filter(|triple| AXIOM_NODES.contains(&graph.word(triple.object))) {
        meter.step()?;
        mapper.it.at.set(triple.at);
        let statement = mapper.of_node(triple.subject, graph.word(triple.object))?;
        ontology.axioms.push(Axiom::new(statement, mapper.annotations(triple.subject)?));
        carriers.insert(triple.subject);
    }
    // An annotated axiom is written twice, and the two need not share their blank nodes.
    let mut annotated = FxHashSet::default();
    for (triple, key) in reifications.into_iter().filter(|(_, key)| !carriers.contains(&key[0])) {
        meter.step()?;
        mapper.it.at.set(triple.at);
        if let Some(statement) = mapper.of_triple(key)? {
            annotated.insert(statement.clone());
            ontology.axioms.push(Axiom::new(statement, mapper.annotations(triple.subject)?));
        }
    }
    for triple in graph.triples.iter().filter(|triple| !carriers.contains(&triple.subject)) {
        meter.step()?;
        mapper.it.at.set(triple.at);
        if let Some(statement) = mapper.of_triple([triple.subject, triple.predicate, triple.object])? {
            triple.is_used.set(true);
            ontology.axioms.extend((!annotated.contains(&statement)).then(|| statement.into()));
        }
    }
    warnings.extend(left_over(graph));
    Ok(ontology)
}

fn left_over(graph: &RdfGraph) -> Option<Flaw> {
    let mut unused = graph.triples.iter().filter(|it| !it.is_used.get() && graph.word(it.predicate) != "rdf:type");
    let first = unused.next()?;
    let predicate = code(graph.iri(first.predicate)?);
    let others = match unused.count() {
        0 => String::new(),
        count => format!(", like {count} more"),
    };
    Some(Flaw::new(first.at, format!("this triple with {predicate} is part of no axiom, and is left out{others}")))
}

/// Whether triples with this predicate are parts of expressions, and say nothing by themselves.
fn is_structural(word: &str) -> bool {
    const OWL_WORDS: &str = "intersectionOf unionOf complementOf oneOf onProperty onProperties someValuesFrom \
        allValuesFrom hasValue hasSelf minCardinality maxCardinality cardinality minQualifiedCardinality \
        maxQualifiedCardinality qualifiedCardinality onClass onDataRange onDatatype withRestrictions \
        datatypeComplementOf members distinctMembers imports";
    word.strip_prefix("owl:").is_some_and(|local| OWL_WORDS.split(' ').any(|known| known == local))
        || matches!(word, "rdf:first" | "rdf:rest" | "rdf:langRange")
        || word.starts_with("swrl:")
        || word.starts_with("xsd:")
}

struct TripleMapper<'a> {
    it: GraphReader<'a>,
    /// The nodes that annotate each triple.
    reified: FxHashMap<[RdfNode; 3], Vec<RdfNode>>,
}

impl TripleMapper<'_> {
    /// All that is said of a node and is not yet used.
    fn annotations(&self, node: RdfNode) -> Read<Annotations> {
        let graph = self.it.graph;
        let is_annotation = |triple: &&Triple| match graph.word(triple.predicate) {
            "rdf:type" => graph.word(triple.object).is_empty(),
            "owl:annotatedSource" | "owl:annotatedProperty" | "owl:annotatedTarget" => false,
            _ => !triple.is_used.get(),
        };
        let mut annotations = Annotations::new();
        for triple in graph.about(node).filter(is_annotation) {
            triple.is_used.set(true);
            let bare = self.annotation(triple.predicate, triple.object)?;
            match self.reified.get(&[node, triple.predicate, triple.object]) {
                Some(nodes) => {
                    for &inner in nodes {
                        let ann = self.it.nested(|| self.annotations(inner))?;
                        annotations.insert(Annotation { ann, ..bare.clone() });
                    }
                }
                None => annotations.extend([bare]),
            }
        }
        Ok(annotations)
    }

    fn annotation(&self, property: RdfNode, value: RdfNode) -> Read<Annotation> {
        let value: AnnotationValue<Text> = match (self.it.graph.iri(value), self.it.graph.literal(value)) {
            (Some(iri), _) => iri.clone().into(),
            (_, Some(literal)) => literal.clone().into(),
            _ => self.it.anonymous(value).into(),
        };
        Ok(model::annotation(self.it.name(property)?, value))
    }

    fn of_node(&self, node: RdfNode, class: &str) -> Read<BareAxiom> {
        let it = &self.it;
        let part = |word| it.part(node, word);
        let members = || it.graph.take(node, "owl:distinctMembers").map_or_else(|| part("owl:members"), Ok);
        let first = it.graph.peek(node, "owl:members").and_then(|list| it.graph.peek(list, "rdf:first"));
        let mut statement: BareAxiom = match class {
            "owl:AllDisjointClasses" => horned::DisjointClasses(it.list(members()?, |n| it.expression(n))?).into(),
            "owl:AllDisjointProperties" if first.is_some_and(|first| it.kinds.is(first, EntityKind::DataProperty)) => {
                horned::DisjointDataProperties(it.list(members()?, |n| it.name(n))?).into()
            }
            "owl:AllDisjointProperties" => {
                horned::DisjointObjectProperties(it.list(members()?, |n| it.property(n))?).into()
            }
            "owl:AllDifferent" => horned::DifferentIndividuals(it.list(members()?, |n| it.individual(n))?).into(),
            "swrl:Imp" => {
                let atoms =
                    |word| it.graph.take(node, word).map_or(Ok(Vec::new()), |list| it.list(list, |n| it.atom(n)));
                horned::Rule { body: atoms("swrl:body")?, head: atoms("swrl:head")? }.into()
            }
            _ => {
                let (from, on) = (it.individual(part("owl:sourceIndividual")?)?, part("owl:assertionProperty")?);
                match it.graph.take(node, "owl:targetValue") {
                    Some(to) => horned::NegativeDataPropertyAssertion::new(it.name(on)?, from, it.literal(to)?).into(),
                    None => {
                        let to = it.individual(part("owl:targetIndividual")?)?;
                        horned::NegativeObjectPropertyAssertion::new(it.property(on)?, from, to).into()
                    }
                }
            }
        };
        sort_operands(&mut statement);
        Ok(statement)
    }

    fn of_triple(&self, triple: [RdfNode; 3]) -> Read<Option<BareAxiom>> {
        let mut statement = self.stated(triple)?;
        statement.iter_mut().for_each(sort_operands);
        Ok(statement)
    }

    fn stated(&self, [s, p, o]: [RdfNode; 3]) -> Read<Option<BareAxiom>> {
        use EntityKind::{DataProperty, ObjectProperty};
        let (it, graph) = (&self.it, self.it.graph);
        let (named, kind) = (graph.iri(s), it.kinds.property(s));
        let classes = || Ok::<_, Flaw>(vec![it.expression(s)?, it.expression(o)?]);
        let properties = || Ok::<_, Flaw>(vec![it.property(s)?, it.property(o)?]);
        let individuals = || Ok::<_, Flaw>(vec![it.individual(s)?, it.individual(o)?]);
        Ok(Some(match (graph.word(p), kind) {
            ("rdf:type", _) => return self.typed(s, o),
            ("rdfs:subClassOf", _) => horned::SubClassOf { sub: it.expression(s)?, sup: it.expression(o)? }.into(),
            ("owl:equivalentClass", _) if it.kinds.is_data_range(s) || it.kinds.is_data_range(o) => {
                horned::DatatypeDefinition::new(it.name(s)?, it.range(o)?).into()
            }
            ("owl:equivalentClass", _) => horned::EquivalentClasses(classes()?).into(),
            ("owl:disjointWith", _) => horned::DisjointClasses(classes()?).into(),
            ("owl:disjointUnionOf", _) => {
                horned::DisjointUnion(it.name(s)?, it.members(o, |n| it.expression(n))?).into()
            }
            ("owl:hasKey", _) => horned::HasKey::new(it.expression(s)?, it.members(o, |n| it.key(n))?).into(),
            // OWL 1 defines a name by giving it the parts of an expression.
            ("owl:intersectionOf" | "owl:unionOf" | "owl:complementOf" | "owl:oneOf" | "owl:onDatatype", _)
                if named.is_some() && it.kinds.is_data_range(s) =>
            {
                horned::DatatypeDefinition::new(it.name(s)?, it.constructed_range(s)?).into()
            }
            (word @ ("owl:intersectionOf" | "owl:unionOf" | "owl:complementOf" | "owl:oneOf"), _)
                if named.is_some() =>
            {
                horned::EquivalentClasses(vec![it.expression(s)?, it.boolean(word, o)?]).into()
            }
            ("owl:onProperty", _) if named.is_some() => {
                horned::EquivalentClasses(vec![it.expression(s)?, it.restriction(s)?]).into()
            }
            ("rdfs:subPropertyOf", Some(ObjectProperty)) => {
                horned::SubObjectPropertyOf { sub: it.property(s)?.into(), sup: it.property(o)? }.into()
            }
            ("rdfs:subPropertyOf", Some(DataProperty)) => {
                horned::SubDataPropertyOf { sub: it.name(s)?, sup: it.name(o)? }.into()
            }
            ("rdfs:subPropertyOf", _) => horned::SubAnnotationPropertyOf { sub: it.name(s)?, sup: it.name(o)? }.into(),
            ("owl:propertyChainAxiom", _) => {
                let sub = match it.members(o, |n| it.property(n))? {
                    mut chain if chain.len() == 1 => chain.remove(0).into(),
                    chain => Sub::ObjectPropertyChain(chain),
                };
                horned::SubObjectPropertyOf { sub, sup: it.property(s)? }.into()
            }
            ("owl:equivalentProperty", Some(DataProperty)) => {
                horned::EquivalentDataProperties(vec![it.name(s)?, it.name(o)?]).into()
            }
            ("owl:equivalentProperty", Some(ObjectProperty)) => {
                horned::EquivalentObjectProperties(properties()?).into()
            }
            ("owl:propertyDisjointWith", Some(DataProperty)) => {
                horned::DisjointDataProperties(vec![it.name(s)?, it.name(o)?]).into()
            }
            ("owl:propertyDisjointWith", _) => horned::DisjointObjectProperties(properties()?).into(),
            ("owl:inverseOf", _) if named.is_none() => return Ok(None),
            // The model has no inverse of an inverse.
            ("owl:inverseOf", _) if graph.is_blank(o) => {
                horned::EquivalentObjectProperties(vec![it.name(s)?, it.name(it.part(o, "owl:inverseOf")?)?]).into()
            }
            ("owl:inverseOf", _) => horned::InverseObjectProperties(it.name(s)?, it.name(o)?).into(),
            ("rdfs:domain", Some(ObjectProperty)) => {
                horned::ObjectPropertyDomain::new(it.property(s)?, it.expression(o)?).into()
            }
            ("rdfs:domain", Some(DataProperty)) => {
                horned::DataPropertyDomain::new(it.name(s)?, it.expression(o)?).into()
            }
            ("rdfs:range", Some(ObjectProperty)) => {
                horned::ObjectPropertyRange::new(it.property(s)?, it.expression(o)?).into()
            }
            ("rdfs:range", Some(DataProperty)) => horned::DataPropertyRange::new(it.name(s)?, it.range(o)?).into(),
            // OWL 2 has no axiom for these, and they are reported as left over.
            ("rdfs:domain" | "rdfs:range", _) if graph.iri(o).is_none() => return Ok(None),
            ("rdfs:domain", _) => horned::AnnotationPropertyDomain::new(it.name(s)?, it.name(o)?).into(),
            ("rdfs:range", _) => horned::AnnotationPropertyRange::new(it.name(s)?, it.name(o)?).into(),
            ("owl:sameAs", _) if graph.literal(o).is_none() => horned::SameIndividual(individuals()?).into(),
            ("owl:differentFrom", _) => horned::DifferentIndividuals(individuals()?).into(),
            (word, _) if is_structural(word) => return Ok(None),
            _ => self.assertion(s, p, o)?,
        }))
    }

    fn assertion(&self, s: RdfNode, p: RdfNode, o: RdfNode) -> Read<BareAxiom> {
        let it = &self.it;
        let is_only = |kind| {
            it.kinds.is(p, kind)
                && (!it.kinds.is(p, EntityKind::AnnotationProperty) || it.kinds.is(s, EntityKind::Individual))
        };
        Ok(match it.graph.literal(o) {
            Some(to) if is_only(EntityKind::DataProperty) => {
                horned::DataPropertyAssertion::new(it.name(p)?, it.individual(s)?, to.clone()).into()
            }
            None if is_only(EntityKind::ObjectProperty) => {
                horned::ObjectPropertyAssertion::new(it.property(p)?, it.individual(s)?, it.individual(o)?).into()
            }
            _ => {
                let subject: AnnotationSubject<Text> =
                    if it.graph.is_blank(s) { it.anonymous(s).into() } else { it.name(s)? };
                horned::AnnotationAssertion::new(subject, self.annotation(p, o)?).into()
            }
        })
    }

    fn typed(&self, s: RdfNode, o: RdfNode) -> Read<Option<BareAxiom>> {
        let (it, word) = (&self.it, self.it.graph.word(o));
        let named = it.graph.iri(s).cloned();
        if let Some(kind) = declared_by(word) {
            return Ok(named.map(|iri| model::declaration((kind, iri))));
        }
        Ok(match word {
            "owl:FunctionalProperty" if it.kinds.property(s) == Some(EntityKind::DataProperty) => {
                Some(horned::FunctionalDataProperty(it.name(s)?).into())
            }
            "rdf:Property" => named
                .map(|iri| model::declaration((it.kinds.property(s).unwrap_or(EntityKind::AnnotationProperty), iri))),
            "owl:DeprecatedClass" | "owl:DeprecatedProperty" => named.map(|iri| {
                let yes =
                    OwlLiteral::Datatype { literal: "true".into(), datatype_iri: model::iri(&format!("{XSD}boolean")) };
                let annotation = model::annotation(model::iri(&format!("{OWL}deprecated")), yes);
                horned::AnnotationAssertion::new(iri.into(), annotation).into()
            }),
            "owl:Restriction" | "owl:Ontology" | "owl:Axiom" | "owl:Annotation" | "rdf:List" => None,
            _ if word.starts_with("swrl:") => None,
            _ => match (characteristic(word), it.graph.iri(o)) {
                (Some(name), _) => model::with_characteristic(name, it.property(s)?),
                (None, Some(iri)) => Some(horned::ClassAssertion::new(class(iri), it.individual(s)?).into()),
                (None, None) => Some(horned::ClassAssertion::new(it.expression(o)?, it.individual(s)?).into()),
            },
        })
    }
}
