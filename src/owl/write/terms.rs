//! Expressions as RDF terms.

use horned_owl::model::{self as horned, AnnotationValue, Individual, PropertyExpression};

use crate::owl::model::{self, DataRange, Expression, Iri, OwlLiteral, Property, Text};
use crate::owl::vocabulary::{LITERAL, THING, XSD};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum RdfTerm {
    Iri(Iri),
    /// Of the standard vocabularies, such as `owl:Class`.
    Word(&'static str),
    Literal(OwlLiteral),
    /// A blank node that stands in several places.
    Label(String),
    /// One that stands only here.
    Blank(Pairs),
    List(Vec<RdfTerm>),
}

/// Predicates with their objects.
pub type Pairs = Vec<(RdfTerm, RdfTerm)>;

pub const TYPE: &str = "rdf:type";

pub fn name(iri: &Iri) -> RdfTerm {
    RdfTerm::Iri(iri.clone())
}

pub fn literal(literal: &OwlLiteral) -> RdfTerm {
    RdfTerm::Literal(literal.clone())
}

fn typed(text: String, datatype: &str) -> RdfTerm {
    RdfTerm::Literal(OwlLiteral::Datatype { literal: text, datatype_iri: model::iri(&format!("{XSD}{datatype}")) })
}

pub fn anonymous(individual: &horned::AnonymousIndividual<Text>) -> RdfTerm {
    RdfTerm::Label(individual.0.trim_start_matches("_:").to_owned())
}

pub fn pairs(parts: impl IntoIterator<Item = (&'static str, RdfTerm)>) -> Pairs {
    parts.into_iter().map(|(predicate, object)| (RdfTerm::Word(predicate), object)).collect()
}

pub fn node(class: &'static str, parts: impl IntoIterator<Item = (&'static str, RdfTerm)>) -> RdfTerm {
    RdfTerm::Blank(pairs([(TYPE, RdfTerm::Word(class))].into_iter().chain(parts)))
}

pub fn each<T>(items: &[T], term: impl Fn(&T) -> RdfTerm) -> Vec<RdfTerm> {
    items.iter().map(term).collect()
}

pub fn list<T>(items: &[T], term: impl Fn(&T) -> RdfTerm) -> RdfTerm {
    RdfTerm::List(each(items, term))
}

pub fn value(value: &AnnotationValue<Text>) -> RdfTerm {
    match value {
        AnnotationValue::Literal(it) => literal(it),
        AnnotationValue::IRI(it) => name(it),
        AnnotationValue::AnonymousIndividual(it) => anonymous(it),
    }
}

pub fn individual(individual: &Individual<Text>) -> RdfTerm {
    match individual {
        Individual::Named(it) => name(it),
        Individual::Anonymous(it) => anonymous(it),
    }
}

pub fn property(property: &Property) -> RdfTerm {
    match property {
        Property::ObjectProperty(it) => name(it),
        Property::InverseObjectProperty(it) => RdfTerm::Blank(pairs([("owl:inverseOf", name(it))])),
    }
}

pub fn key(key: &PropertyExpression<Text>) -> RdfTerm {
    match key {
        PropertyExpression::ObjectPropertyExpression(it) => property(it),
        PropertyExpression::DataProperty(it) => name(it),
        PropertyExpression::AnnotationProperty(it) => name(it),
    }
}

const AT_LEAST: [&str; 2] = ["owl:minCardinality", "owl:minQualifiedCardinality"];
const AT_MOST: [&str; 2] = ["owl:maxCardinality", "owl:maxQualifiedCardinality"];
const EXACTLY: [&str; 2] = ["owl:cardinality", "owl:qualifiedCardinality"];

fn restriction(on: RdfTerm, word: &'static str, filler: RdfTerm) -> RdfTerm {
    node("owl:Restriction", [("owl:onProperty", on), (word, filler)])
}

fn counting(on: RdfTerm, words: [&'static str; 2], number: u32, filler: (&'static str, RdfTerm)) -> RdfTerm {
    let filler = Some(filler).filter(|it| !matches!(&it.1, RdfTerm::Iri(iri) if [THING, LITERAL].contains(&&**iri)));
    let count = (words[usize::from(filler.is_some())], typed(number.to_string(), "nonNegativeInteger"));
    node("owl:Restriction", [("owl:onProperty", on), count].into_iter().chain(filler))
}

pub fn expression(it: &Expression) -> RdfTerm {
    use horned::ClassExpression::*;
    let class = |word, operand| node("owl:Class", [(word, operand)]);
    let objects = |words, n: &u32, ope, bce| counting(property(ope), words, *n, ("owl:onClass", expression(bce)));
    let values = |words, n: &u32, dp: &Iri, dr| counting(name(dp), words, *n, ("owl:onDataRange", range(dr)));
    match it {
        Class(it) => name(it),
        ObjectIntersectionOf(operands) => class("owl:intersectionOf", list(operands, expression)),
        ObjectUnionOf(operands) => class("owl:unionOf", list(operands, expression)),
        ObjectComplementOf(operand) => class("owl:complementOf", expression(operand)),
        ObjectOneOf(members) => class("owl:oneOf", list(members, individual)),
        ObjectSomeValuesFrom { ope, bce } => restriction(property(ope), "owl:someValuesFrom", expression(bce)),
        ObjectAllValuesFrom { ope, bce } => restriction(property(ope), "owl:allValuesFrom", expression(bce)),
        ObjectHasValue { ope, i } => restriction(property(ope), "owl:hasValue", individual(i)),
        ObjectHasSelf(ope) => restriction(property(ope), "owl:hasSelf", typed("true".to_owned(), "boolean")),
        ObjectMinCardinality { n, ope, bce } => objects(AT_LEAST, n, ope, bce),
        ObjectMaxCardinality { n, ope, bce } => objects(AT_MOST, n, ope, bce),
        ObjectExactCardinality { n, ope, bce } => objects(EXACTLY, n, ope, bce),
        DataSomeValuesFrom { dp, dr } => restriction(name(dp), "owl:someValuesFrom", range(dr)),
        DataAllValuesFrom { dp, dr } => restriction(name(dp), "owl:allValuesFrom", range(dr)),
        DataHasValue { dp, l } => restriction(name(dp), "owl:hasValue", literal(l)),
        DataMinCardinality { n, dp, dr } => values(AT_LEAST, n, dp, dr),
        DataMaxCardinality { n, dp, dr } => values(AT_MOST, n, dp, dr),
        DataExactCardinality { n, dp, dr } => values(EXACTLY, n, dp, dr),
    }
}

pub fn range(it: &DataRange) -> RdfTerm {
    let datatype = |word, operand| node("rdfs:Datatype", [(word, operand)]);
    match it {
        DataRange::Datatype(it) => name(it),
        DataRange::DataIntersectionOf(operands) => datatype("owl:intersectionOf", list(operands, range)),
        DataRange::DataUnionOf(operands) => datatype("owl:unionOf", list(operands, range)),
        DataRange::DataComplementOf(operand) => datatype("owl:datatypeComplementOf", range(operand)),
        DataRange::DataOneOf(members) => datatype("owl:oneOf", list(members, literal)),
        DataRange::DatatypeRestriction(base, facets) => {
            let facets =
                list(facets, |it| RdfTerm::Blank(vec![(RdfTerm::Iri(model::iri(it.f.as_ref())), literal(&it.l))]));
            node("rdfs:Datatype", [("owl:onDatatype", name(base)), ("owl:withRestrictions", facets)])
        }
    }
}
