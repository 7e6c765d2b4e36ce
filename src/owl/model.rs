//! An ontology as a list of `horned-owl` axioms, and the questions that every stage asks of an axiom.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use horned_owl::model::{self as horned, AnnotationSubject, Build, Component, Individual};
use horned_owl::visitor::immutable::{Visit, Walk};
use rustc_hash::{FxHashMap, FxHashSet};

pub use super::vocabulary::EntityKind;
use super::vocabulary::{self, LABEL};

pub type Text = Arc<str>;
pub type Iri = horned::IRI<Text>;
pub type Axiom = horned::AnnotatedComponent<Text>;
/// An axiom without its annotations.
pub type BareAxiom = Component<Text>;
pub type Expression = horned::ClassExpression<Text>;
pub type Property = horned::ObjectPropertyExpression<Text>;
pub type DataRange = horned::DataRange<Text>;
pub type OwlLiteral = horned::Literal<Text>;
pub type Annotation = horned::Annotation<Text>;
pub type Annotations = BTreeSet<Annotation>;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ontology {
    pub iri: Option<Iri>,
    pub version: Option<Iri>,
    /// Namespaces by their names, without the colon.
    pub prefixes: BTreeMap<String, String>,
    pub imports: Vec<Iri>,
    pub annotations: Annotations,
    pub axioms: Vec<Axiom>,
}

pub type Entity = (EntityKind, Iri);

pub fn iri(text: &str) -> Iri {
    Build::new().iri(text)
}

/// What follows the last `#`, `/` or `:`.
pub fn local_name(iri: &str) -> &str {
    iri.rsplit(['#', '/', ':']).find(|part| !part.is_empty()).unwrap_or(iri)
}

pub fn class(iri: &Iri) -> Expression {
    Expression::Class(horned::Class(iri.clone()))
}

pub fn inverse(property: &Property) -> Property {
    match property.clone() {
        Property::ObjectProperty(name) => Property::InverseObjectProperty(name),
        Property::InverseObjectProperty(name) => Property::ObjectProperty(name),
    }
}

/// Makes equal IRIs share their text.
#[derive(Default)]
pub struct Iris(FxHashSet<Iri>);

impl Iris {
    pub fn get(&mut self, text: &str) -> Iri {
        self.0.get(text).cloned().unwrap_or_else(|| {
            let new = iri(text);
            self.0.insert(new.clone());
            new
        })
    }
}

impl Ontology {
    /// Adds an axiom or a part of the header.
    pub fn add(&mut self, axiom: Axiom) {
        match axiom.component {
            Component::OntologyID(id) => (self.iri, self.version) = (id.iri, id.viri),
            Component::DocIRI(_) => {}
            Component::Import(import) => self.imports.push(import.0),
            Component::OntologyAnnotation(horned::OntologyAnnotation(mut annotation)) => {
                annotation.ann.extend(axiom.ann);
                self.annotations.insert(annotation);
            }
            _ => self.axioms.push(axiom),
        }
    }

    /// Puts the axioms in the one order that depends on them alone, by what they are about, and drops repeats.
    pub fn sort(&mut self) {
        let kinds: FxHashMap<Iri, EntityKind> = self.entities().into_iter().map(|(kind, iri)| (iri, kind)).collect();
        let mut keyed: Vec<_> = std::mem::take(&mut self.axioms)
            .into_iter()
            .map(|axiom| {
                let about = match &axiom.component {
                    Component::AnnotationAssertion(_) => {
                        annotated(&axiom.component).and_then(|iri| Some((*kinds.get(iri)?, iri.clone())))
                    }
                    other => subject(other),
                };
                let rank = (declared(&axiom.component).is_none(), is_logical(&axiom.component));
                ((about.is_none(), about, rank), axiom)
            })
            .collect();
        keyed.sort_unstable();
        self.axioms = keyed.into_iter().map(|(_, axiom)| axiom).collect();
        self.axioms.dedup();
        self.imports.sort();
        self.imports.dedup();
    }

    /// All that is declared or used.
    pub fn entities(&self) -> BTreeSet<Entity> {
        let mut found = FxHashSet::default();
        let mut walk = Walk::new(EntityVisitor(|kind, iri: &Iri| {
            found.insert((kind, iri.clone()));
        }));
        self.annotations.iter().for_each(|annotation| walk.annotation(annotation));
        self.axioms.iter().for_each(|axiom| walk.annotated_component(axiom));
        found.into_iter().collect()
    }

    /// Every `rdfs:label`, as the IRI, the text and its language.
    pub fn all_labels(&self) -> impl Iterator<Item = (&Iri, &str, &str)> {
        self.axioms.iter().filter_map(|axiom| {
            let Component::AnnotationAssertion(assertion) = &axiom.component else { return None };
            let horned::AnnotationValue::Literal(literal) = &assertion.ann.av else { return None };
            let language = if let OwlLiteral::Language { lang, .. } = literal { lang.as_str() } else { "" };
            let iri = annotated(&axiom.component).filter(|_| &*assertion.ann.ap.0 == LABEL)?;
            Some((iri, literal.literal().as_str(), language))
        })
    }

    /// One label for each IRI that has any: in English or without a language, if there is a choice. A label in another
    /// language is taken for a translation, and left out, where the IRI ends in a word.
    pub fn labels(&self) -> FxHashMap<Iri, String> {
        let mut best = FxHashMap::default();
        for (iri, text, language) in self.all_labels().filter(|label| !label.1.trim().is_empty()) {
            let new = (!(language.is_empty() || language.starts_with("en")), text);
            best.entry(iri).and_modify(|old| *old = new.min(*old)).or_insert(new);
        }
        best.retain(|iri, (is_foreign, _)| !*is_foreign || local_name(iri).contains(|it: char| it.is_ascii_digit()));
        best.into_iter().map(|(iri, (_, text))| (iri.clone(), text.to_owned())).collect()
    }

    pub fn logical_axioms(&self) -> impl Iterator<Item = &BareAxiom> {
        self.axioms.iter().map(|axiom| &axiom.component).filter(|statement| is_logical(statement))
    }

    /// The count of names in the logical axioms.
    pub fn size(&self) -> u64 {
        self.logical_axioms().collect::<FxHashSet<_>>().into_iter().map(size).sum()
    }
}

struct EntityVisitor<F>(F);

impl<F: FnMut(EntityKind, &Iri)> Visit<Text> for EntityVisitor<F> {
    fn visit_class(&mut self, entity: &horned::Class<Text>) {
        self.0(EntityKind::Class, &entity.0);
    }
    fn visit_datatype(&mut self, entity: &horned::Datatype<Text>) {
        self.0(EntityKind::Datatype, &entity.0);
    }
    fn visit_object_property(&mut self, entity: &horned::ObjectProperty<Text>) {
        self.0(EntityKind::ObjectProperty, &entity.0);
    }
    fn visit_data_property(&mut self, entity: &horned::DataProperty<Text>) {
        self.0(EntityKind::DataProperty, &entity.0);
    }
    fn visit_annotation_property(&mut self, entity: &horned::AnnotationProperty<Text>) {
        self.0(EntityKind::AnnotationProperty, &entity.0);
    }
    fn visit_named_individual(&mut self, entity: &horned::NamedIndividual<Text>) {
        self.0(EntityKind::Individual, &entity.0);
    }
    fn visit_literal(&mut self, literal: &OwlLiteral) {
        if let OwlLiteral::Datatype { datatype_iri, .. } = literal {
            self.0(EntityKind::Datatype, datatype_iri);
        }
    }
}

/// Visits each occurrence of an entity.
pub fn each_entity(statement: &BareAxiom, visit: impl FnMut(EntityKind, &Iri)) {
    Walk::new(EntityVisitor(visit)).component(statement);
}

/// Visits each IRI, those of annotations included.
pub fn each_iri(axiom: &Axiom, mut visit: impl FnMut(&Iri)) {
    struct All<'a>(&'a mut dyn FnMut(&Iri));
    impl Visit<Text> for All<'_> {
        fn visit_iri(&mut self, iri: &Iri) {
            self.0(iri);
        }
    }
    Walk::new(All(&mut visit)).annotated_component(axiom);
}

pub fn each_entity_in(expression: &Expression, visit: impl FnMut(EntityKind, &Iri)) {
    Walk::new(EntityVisitor(visit)).class_expression(expression);
}

/// Whether a class that passes the test occurs.
pub fn mentions(statement: &BareAxiom, test: impl Fn(&Iri) -> bool) -> bool {
    let mut found = false;
    each_entity(statement, |kind, iri| found |= kind == EntityKind::Class && test(iri));
    found
}

pub fn has_class(expression: &Expression, test: impl Fn(&Iri) -> bool) -> bool {
    let mut found = false;
    each_entity_in(expression, |kind, iri| found |= kind == EntityKind::Class && test(iri));
    found
}

/// The count of names, but for those of OWL itself.
pub fn size(statement: &BareAxiom) -> u64 {
    let mut count = 0;
    each_entity(statement, |_, iri| count += u64::from(!vocabulary::is_built_in(iri)));
    count
}

pub fn declaration((kind, iri): Entity) -> BareAxiom {
    match kind {
        EntityKind::AnnotationProperty => horned::DeclareAnnotationProperty(iri.into()).into(),
        EntityKind::Datatype => horned::DeclareDatatype(iri.into()).into(),
        EntityKind::ObjectProperty => horned::DeclareObjectProperty(iri.into()).into(),
        EntityKind::DataProperty => horned::DeclareDataProperty(iri.into()).into(),
        EntityKind::Class => horned::DeclareClass(iri.into()).into(),
        EntityKind::Individual => horned::DeclareNamedIndividual(iri.into()).into(),
    }
}

/// The entity of a declaration.
pub fn declared(statement: &BareAxiom) -> Option<(EntityKind, &Iri)> {
    Some(match statement {
        Component::DeclareAnnotationProperty(it) => (EntityKind::AnnotationProperty, &it.0.0),
        Component::DeclareDatatype(it) => (EntityKind::Datatype, &it.0.0),
        Component::DeclareObjectProperty(it) => (EntityKind::ObjectProperty, &it.0.0),
        Component::DeclareDataProperty(it) => (EntityKind::DataProperty, &it.0.0),
        Component::DeclareClass(it) => (EntityKind::Class, &it.0.0),
        Component::DeclareNamedIndividual(it) => (EntityKind::Individual, &it.0.0),
        _ => return None,
    })
}

/// The IRI that an annotation assertion is about.
pub fn annotated(statement: &BareAxiom) -> Option<&Iri> {
    match statement {
        Component::AnnotationAssertion(horned::AnnotationAssertion {
            subject: AnnotationSubject::IRI(iri), ..
        }) => Some(iri),
        _ => None,
    }
}

pub fn is_logical(statement: &BareAxiom) -> bool {
    declared(statement).is_none()
        && !matches!(
            statement,
            Component::AnnotationAssertion(_)
                | Component::SubAnnotationPropertyOf(_)
                | Component::AnnotationPropertyDomain(_)
                | Component::AnnotationPropertyRange(_)
        )
}

/// The entity under which an editor shows the axiom, unless it is an annotation assertion.
pub fn subject(statement: &BareAxiom) -> Option<Entity> {
    use Component::*;
    let class =
        |it: &Expression| if let Expression::Class(it) = it { Some((EntityKind::Class, it.0.clone())) } else { None };
    let object = |it: &Property| Some((EntityKind::ObjectProperty, it.as_property()?.0.clone()));
    let data = |it: &horned::DataProperty<Text>| Some((EntityKind::DataProperty, it.0.clone()));
    let individual = |it: &Individual<Text>| match it {
        Individual::Named(it) => Some((EntityKind::Individual, it.0.clone())),
        Individual::Anonymous(_) => None,
    };
    match statement {
        SubClassOf(it) => class(&it.sub),
        EquivalentClasses(it) if it.0.len() == 2 => class(&it.0[0]),
        DisjointClasses(it) if it.0.len() == 2 => class(&it.0[0]),
        DisjointUnion(it) => Some((EntityKind::Class, it.0.0.clone())),
        HasKey(it) => class(&it.ce),
        SubObjectPropertyOf(it) => match &it.sub {
            horned::SubObjectPropertyExpression::ObjectPropertyExpression(sub) => object(sub),
            horned::SubObjectPropertyExpression::ObjectPropertyChain(_) => object(&it.sup),
        },
        EquivalentObjectProperties(it) if it.0.len() == 2 => object(&it.0[0]),
        DisjointObjectProperties(it) if it.0.len() == 2 => object(&it.0[0]),
        InverseObjectProperties(it) => Some((EntityKind::ObjectProperty, it.0.0.clone())),
        ObjectPropertyDomain(it) => object(&it.ope),
        ObjectPropertyRange(it) => object(&it.ope),
        SubDataPropertyOf(it) => data(&it.sub),
        EquivalentDataProperties(it) if it.0.len() == 2 => data(&it.0[0]),
        DisjointDataProperties(it) if it.0.len() == 2 => data(&it.0[0]),
        DataPropertyDomain(it) => data(&it.dp),
        DataPropertyRange(it) => data(&it.dp),
        FunctionalDataProperty(it) => data(&it.0),
        DatatypeDefinition(it) => Some((EntityKind::Datatype, it.kind.0.clone())),
        SameIndividual(it) if it.0.len() == 2 => individual(&it.0[0]),
        DifferentIndividuals(it) if it.0.len() == 2 => individual(&it.0[0]),
        ClassAssertion(it) => individual(&it.i),
        ObjectPropertyAssertion(it) => individual(&it.from),
        NegativeObjectPropertyAssertion(it) => individual(&it.from),
        DataPropertyAssertion(it) => individual(&it.from),
        NegativeDataPropertyAssertion(it) => individual(&it.from),
        SubAnnotationPropertyOf(it) => Some((EntityKind::AnnotationProperty, it.sub.0.clone())),
        AnnotationPropertyDomain(it) => Some((EntityKind::AnnotationProperty, it.ap.0.clone())),
        AnnotationPropertyRange(it) => Some((EntityKind::AnnotationProperty, it.ap.0.clone())),
        other => match characteristic(other) {
            Some((_, property)) => object(property),
            None => declared(other).map(|(kind, iri)| (kind, iri.clone())),
        },
    }
}

/// `Transitive` and its property, for `TransitiveObjectProperty`; likewise for the other six.
pub fn characteristic(statement: &BareAxiom) -> Option<(&'static str, &Property)> {
    Some(match statement {
        Component::FunctionalObjectProperty(it) => ("Functional", &it.0),
        Component::InverseFunctionalObjectProperty(it) => ("InverseFunctional", &it.0),
        Component::ReflexiveObjectProperty(it) => ("Reflexive", &it.0),
        Component::IrreflexiveObjectProperty(it) => ("Irreflexive", &it.0),
        Component::SymmetricObjectProperty(it) => ("Symmetric", &it.0),
        Component::AsymmetricObjectProperty(it) => ("Asymmetric", &it.0),
        Component::TransitiveObjectProperty(it) => ("Transitive", &it.0),
        _ => return None,
    })
}

/// The inverse of [`characteristic`].
pub fn with_characteristic(name: &str, property: Property) -> Option<BareAxiom> {
    Some(match name {
        "Functional" => horned::FunctionalObjectProperty(property).into(),
        "InverseFunctional" => horned::InverseFunctionalObjectProperty(property).into(),
        "Reflexive" => horned::ReflexiveObjectProperty(property).into(),
        "Irreflexive" => horned::IrreflexiveObjectProperty(property).into(),
        "Symmetric" => horned::SymmetricObjectProperty(property).into(),
        "Asymmetric" => horned::AsymmetricObjectProperty(property).into(),
        "Transitive" => horned::TransitiveObjectProperty(property).into(),
        _ => return None,
    })
}

pub fn annotation(property: Iri, value: impl Into<horned::AnnotationValue<Text>>) -> Annotation {
    Annotation { ap: property.into(), av: value.into(), ann: Annotations::new() }
}

pub fn plain(text: impl Into<String>) -> OwlLiteral {
    OwlLiteral::Simple { literal: text.into() }
}
