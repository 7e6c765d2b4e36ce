//! Axioms as nested descriptions, by the W3C's "OWL 2 Mapping to RDF Graphs".
//!
//! The mapping is not that of `horned-owl`, which writes `DisjointClasses(A B C)` without saying that B and C are.

use std::collections::BTreeSet;

use horned_owl::model::{
    self as horned, AnnotationSubject, Atom, Component, DArgument, IArgument, SubObjectPropertyExpression as Sub,
};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::terms::{
    Pairs, RdfTerm, TYPE, anonymous, each, expression, individual, key, list, literal, name, node, pairs, property,
    range, value,
};
use crate::owl::model::{self, Annotation, Annotations, BareAxiom, EntityKind, Iri, Ontology, Property, Text};
use crate::owl::vocabulary;

/// A subject, which a blank node that nothing refers to does without, and what is said of it.
pub type Description = (Option<RdfTerm>, Pairs);

pub fn descriptions(ontology: &Ontology) -> Vec<Description> {
    let mut graph = TripleWriter::default();
    let header = ontology.iri.as_ref().map_or_else(|| graph.label(), name);
    graph.add(header.clone(), TYPE, RdfTerm::Word("owl:Ontology"));
    ontology.version.iter().for_each(|version| graph.add(header.clone(), "owl:versionIRI", name(version)));
    ontology.imports.iter().for_each(|import| graph.add(header.clone(), "owl:imports", name(import)));
    graph.annotate(header, &ontology.annotations);
    // RDF tells the kinds of axiom apart only by the declarations.
    let declared: FxHashSet<_> = ontology.axioms.iter().filter_map(|it| model::declared(&it.component)).collect();
    for (kind, iri) in ontology.entities() {
        if kind != EntityKind::Individual && !vocabulary::is_built_in(&iri) && !declared.contains(&(kind, &iri)) {
            graph.axiom(&model::declaration((kind, iri)), &Annotations::new());
        }
    }
    ontology.axioms.iter().for_each(|axiom| graph.axiom(&axiom.component, &axiom.ann));
    for variable in std::mem::take(&mut graph.variables) {
        graph.add(name(&variable), TYPE, RdfTerm::Word("swrl:Variable"));
    }
    let descriptions = graph.descriptions.into_iter().map(|(subject, mut pairs)| {
        pairs.dedup();
        (subject.ok(), pairs)
    });
    descriptions.collect()
}

#[derive(Default)]
struct TripleWriter {
    /// By subject, or by a number for those without one.
    descriptions: IndexMap<Result<RdfTerm, usize>, Pairs, FxBuildHasher>,
    labels: usize,
    variables: BTreeSet<Iri>,
}

impl TripleWriter {
    fn label(&mut self) -> RdfTerm {
        self.labels += 1;
        RdfTerm::Label(format!("node{}", self.labels))
    }

    fn add(&mut self, subject: RdfTerm, predicate: &'static str, object: RdfTerm) {
        self.describe(subject, vec![(RdfTerm::Word(predicate), object)]);
    }

    fn describe(&mut self, subject: RdfTerm, more: Pairs) {
        match subject {
            RdfTerm::Blank(mut pairs) => {
                pairs.extend(more);
                self.descriptions.insert(Err(self.descriptions.len()), pairs);
            }
            subject => self.descriptions.entry(Ok(subject)).or_default().extend(more),
        }
    }

    /// A term that can stand in two places.
    fn shared(&mut self, term: RdfTerm) -> RdfTerm {
        let pairs = match term {
            RdfTerm::Blank(pairs) => pairs,
            RdfTerm::List(mut items) if !items.is_empty() => {
                pairs([("rdf:first", items.remove(0)), ("rdf:rest", RdfTerm::List(items))])
            }
            other => return other,
        };
        let label = self.label();
        self.describe(label.clone(), pairs);
        label
    }

    fn annotate(&mut self, mut subject: RdfTerm, annotations: &Annotations) {
        if annotations.iter().any(|annotation| !annotation.ann.is_empty()) {
            subject = self.shared(subject);
        }
        let pair = |annotation: &Annotation| (name(&annotation.ap), value(&annotation.av));
        self.describe(subject.clone(), annotations.iter().map(pair).collect());
        for annotation in annotations.iter().filter(|annotation| !annotation.ann.is_empty()) {
            let (predicate, object) = pair(annotation);
            self.annotate(reification("owl:Annotation", subject.clone(), predicate, object), &annotation.ann);
        }
    }

    fn triple(&mut self, subject: RdfTerm, predicate: RdfTerm, object: RdfTerm, annotations: &Annotations) {
        if annotations.is_empty() {
            return self.describe(subject, vec![(predicate, object)]);
        }
        let (subject, object) = (self.shared(subject), self.shared(object));
        self.describe(subject.clone(), vec![(predicate.clone(), object.clone())]);
        self.annotate(reification("owl:Axiom", subject, predicate, object), annotations);
    }

    fn axiom(&mut self, statement: &BareAxiom, annotations: &Annotations) {
        match self.form(statement) {
            TripleForm::Triple(subject, predicate, object) => self.triple(subject, predicate, object, annotations),
            TripleForm::Chain(predicate, terms) => {
                for pair in terms.windows(2) {
                    self.triple(pair[0].clone(), RdfTerm::Word(predicate), pair[1].clone(), annotations);
                }
            }
            TripleForm::Node(node) => self.annotate(node, annotations),
        }
    }

    fn form(&mut self, statement: &BareAxiom) -> TripleForm {
        use Component::*;
        let triple = |subject, predicate, object| TripleForm::Triple(subject, RdfTerm::Word(predicate), object);
        let apart = |pair, class, terms: Vec<RdfTerm>| match terms.len() {
            2 => TripleForm::Chain(pair, terms),
            _ => TripleForm::Node(node(class, [("owl:members", RdfTerm::List(terms))])),
        };
        let negative = |from, on, to: (&'static str, RdfTerm)| {
            let parts = [("owl:sourceIndividual", individual(from)), ("owl:assertionProperty", on), to];
            TripleForm::Node(node("owl:NegativePropertyAssertion", parts))
        };
        let data = |it: &horned::DataProperty<Text>| name(it);
        let (disjoint, all_disjoint) = ("owl:propertyDisjointWith", "owl:AllDisjointProperties");
        match statement {
            SubClassOf(it) => triple(expression(&it.sub), "rdfs:subClassOf", expression(&it.sup)),
            EquivalentClasses(it) => TripleForm::Chain("owl:equivalentClass", each(&it.0, expression)),
            DisjointClasses(it) => apart("owl:disjointWith", "owl:AllDisjointClasses", each(&it.0, expression)),
            DisjointUnion(it) => triple(name(&it.0), "owl:disjointUnionOf", list(&it.1, expression)),
            HasKey(it) => triple(expression(&it.ce), "owl:hasKey", list(&it.vpe, key)),
            SubObjectPropertyOf(it) => match &it.sub {
                Sub::ObjectPropertyExpression(sub) => triple(property(sub), "rdfs:subPropertyOf", property(&it.sup)),
                Sub::ObjectPropertyChain(links) => {
                    triple(property(&it.sup), "owl:propertyChainAxiom", list(links, property))
                }
            },
            EquivalentObjectProperties(it) => TripleForm::Chain("owl:equivalentProperty", each(&it.0, property)),
            DisjointObjectProperties(it) => apart(disjoint, all_disjoint, each(&it.0, property)),
            InverseObjectProperties(it) => triple(name(&it.0), "owl:inverseOf", name(&it.1)),
            ObjectPropertyDomain(it) => triple(property(&it.ope), "rdfs:domain", expression(&it.ce)),
            ObjectPropertyRange(it) => triple(property(&it.ope), "rdfs:range", expression(&it.ce)),
            SubDataPropertyOf(it) => triple(name(&it.sub), "rdfs:subPropertyOf", name(&it.sup)),
            EquivalentDataProperties(it) => TripleForm::Chain("owl:equivalentProperty", each(&it.0, data)),
            DisjointDataProperties(it) => apart(disjoint, all_disjoint, each(&it.0, data)),
            DataPropertyDomain(it) => triple(name(&it.dp), "rdfs:domain", expression(&it.ce)),
            DataPropertyRange(it) => triple(name(&it.dp), "rdfs:range", range(&it.dr)),
            FunctionalDataProperty(it) => triple(name(&it.0), TYPE, RdfTerm::Word("owl:FunctionalProperty")),
            DatatypeDefinition(it) => triple(name(&it.kind), "owl:equivalentClass", range(&it.range)),
            SameIndividual(it) => TripleForm::Chain("owl:sameAs", each(&it.0, individual)),
            DifferentIndividuals(it) => apart("owl:differentFrom", "owl:AllDifferent", each(&it.0, individual)),
            ClassAssertion(it) => triple(individual(&it.i), TYPE, expression(&it.ce)),
            ObjectPropertyAssertion(horned::ObjectPropertyAssertion { ope, from, to }) => match ope {
                Property::ObjectProperty(on) => TripleForm::Triple(individual(from), name(on), individual(to)),
                Property::InverseObjectProperty(on) => TripleForm::Triple(individual(to), name(on), individual(from)),
            },
            NegativeObjectPropertyAssertion(it) => {
                negative(&it.from, property(&it.ope), ("owl:targetIndividual", individual(&it.to)))
            }
            DataPropertyAssertion(it) => TripleForm::Triple(individual(&it.from), name(&it.dp), literal(&it.to)),
            NegativeDataPropertyAssertion(it) => negative(&it.from, name(&it.dp), ("owl:targetValue", literal(&it.to))),
            AnnotationAssertion(it) => {
                let subject = match &it.subject {
                    AnnotationSubject::IRI(iri) => name(iri),
                    AnnotationSubject::AnonymousIndividual(it) => anonymous(it),
                };
                TripleForm::Triple(subject, name(&it.ann.ap), value(&it.ann.av))
            }
            SubAnnotationPropertyOf(it) => triple(name(&it.sub), "rdfs:subPropertyOf", name(&it.sup)),
            AnnotationPropertyDomain(it) => triple(name(&it.ap), "rdfs:domain", name(&it.iri)),
            AnnotationPropertyRange(it) => triple(name(&it.ap), "rdfs:range", name(&it.iri)),
            Rule(it) => {
                let [body, head] = [&it.body, &it.head].map(|atoms| atoms.iter().map(|it| self.atom(it)).collect());
                TripleForm::Node(node(
                    "swrl:Imp",
                    [("swrl:body", RdfTerm::List(body)), ("swrl:head", RdfTerm::List(head))],
                ))
            }
            other => match (model::declared(other), model::characteristic(other)) {
                (Some((kind, iri)), _) => triple(name(iri), TYPE, RdfTerm::Word(type_of(kind))),
                (_, Some((word, subject))) => {
                    let class = model::iri(&format!("{}{word}Property", vocabulary::OWL));
                    triple(property(subject), TYPE, RdfTerm::Iri(class))
                }
                _ => TripleForm::Chain(TYPE, Vec::new()),
            },
        }
    }

    fn atom(&mut self, atom: &Atom<Text>) -> RdfTerm {
        let variables = std::cell::RefCell::new(&mut self.variables);
        let variable = |it: &horned::Variable<Text>| {
            variables.borrow_mut().insert(it.0.clone());
            name(it)
        };
        let object = |it: &IArgument<Text>| match it {
            IArgument::Individual(it) => individual(it),
            IArgument::Variable(it) => variable(it),
        };
        let value = |it: &DArgument<Text>| match it {
            DArgument::Literal(it) => literal(it),
            DArgument::Variable(it) => variable(it),
        };
        let (on, first, second) = ("swrl:propertyPredicate", "swrl:argument1", "swrl:argument2");
        match atom {
            Atom::BuiltInAtom { pred, args } => {
                node("swrl:BuiltinAtom", [("swrl:builtin", name(pred)), ("swrl:arguments", list(args, value))])
            }
            Atom::ClassAtom { pred, arg } => {
                node("swrl:ClassAtom", [("swrl:classPredicate", expression(pred)), (first, object(arg))])
            }
            Atom::DataRangeAtom { pred, arg } => {
                node("swrl:DataRangeAtom", [("swrl:dataRange", range(pred)), (first, value(arg))])
            }
            Atom::DataPropertyAtom { pred, args: (a, b) } => {
                node("swrl:DatavaluedPropertyAtom", [(on, name(pred)), (first, value(a)), (second, value(b))])
            }
            Atom::ObjectPropertyAtom { pred, args: (a, b) } => {
                node("swrl:IndividualPropertyAtom", [(on, property(pred)), (first, object(a)), (second, object(b))])
            }
            Atom::SameIndividualAtom(a, b) => {
                node("swrl:SameIndividualAtom", [(first, object(a)), (second, object(b))])
            }
            Atom::DifferentIndividualsAtom(a, b) => {
                node("swrl:DifferentIndividualsAtom", [(first, object(a)), (second, object(b))])
            }
        }
    }
}

/// How an axiom is written.
enum TripleForm {
    Triple(RdfTerm, RdfTerm, RdfTerm),
    /// A triple for each two neighbours.
    Chain(&'static str, Vec<RdfTerm>),
    Node(RdfTerm),
}

fn type_of(kind: EntityKind) -> &'static str {
    match kind {
        EntityKind::AnnotationProperty => "owl:AnnotationProperty",
        EntityKind::Datatype => "rdfs:Datatype",
        EntityKind::ObjectProperty => "owl:ObjectProperty",
        EntityKind::DataProperty => "owl:DatatypeProperty",
        EntityKind::Class => "owl:Class",
        EntityKind::Individual => "owl:NamedIndividual",
    }
}

fn reification(class: &'static str, subject: RdfTerm, predicate: RdfTerm, object: RdfTerm) -> RdfTerm {
    node(
        class,
        [("owl:annotatedSource", subject), ("owl:annotatedProperty", predicate), ("owl:annotatedTarget", object)],
    )
}
