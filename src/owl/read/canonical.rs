//! One form for what OWL 2 counts as the same, so that an ontology is equal to itself in every syntax.

use horned_owl::model::{self as horned, AnonymousIndividual, Component};
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use rustc_hash::FxHashMap;

use crate::owl::model::{Annotations, BareAxiom, DataRange, Expression, Iri, Ontology, OwlLiteral, Text};
use crate::owl::vocabulary::{RDF, STRING};
use crate::problem::{Meter, Stopped};

/// Sorts operands and axioms. Anonymous individuals are local to a file, so they are numbered on from `anonymous`.
/// `originals` has the IRIs for which the reader was given stand-ins.
pub fn canonical(
    ontology: &mut Ontology,
    originals: &FxHashMap<Iri, Iri>,
    anonymous: &mut usize,
    meter: &Meter,
) -> Result<(), Stopped> {
    let mut walk = WalkMut::new(Canon { originals, anonymous, names: FxHashMap::default() });
    ontology.iri.iter_mut().chain(&mut ontology.version).chain(&mut ontology.imports).for_each(|iri| walk.iri(iri));
    let annotations = |walk: &mut WalkMut<Text, Canon<'_>>, set: &mut Annotations| {
        let mut list: Vec<_> = std::mem::take(set).into_iter().collect();
        walk.annotation_vec(&mut list);
        set.extend(list);
    };
    annotations(&mut walk, &mut ontology.annotations);
    for axiom in &mut ontology.axioms {
        meter.step()?;
        walk.component(&mut axiom.component);
        annotations(&mut walk, &mut axiom.ann);
        sort_operands(&mut axiom.component);
    }
    ontology.sort();
    Ok(())
}

struct Canon<'a> {
    originals: &'a FxHashMap<Iri, Iri>,
    anonymous: &'a mut usize,
    names: FxHashMap<Text, Text>,
}

impl VisitMut<Text> for Canon<'_> {
    fn visit_iri(&mut self, iri: &mut Iri) {
        if let Some(original) = self.originals.get(iri) {
            *iri = original.clone();
        }
    }

    fn visit_variable(&mut self, variable: &mut horned::Variable<Text>) {
        self.visit_iri(&mut variable.0);
    }

    fn visit_anonymous_individual(&mut self, individual: &mut AnonymousIndividual<Text>) {
        let name = self.names.entry(individual.0.clone()).or_insert_with(|| {
            *self.anonymous += 1;
            format!("_:genid{}", self.anonymous).into()
        });
        individual.0 = name.clone();
    }

    fn visit_literal(&mut self, literal: &mut OwlLiteral) {
        match literal {
            OwlLiteral::Language { lang, literal: text } if lang.is_empty() => {
                *literal = OwlLiteral::Simple { literal: std::mem::take(text) };
            }
            OwlLiteral::Language { lang, .. } => lang.make_ascii_lowercase(),
            OwlLiteral::Datatype { literal: text, datatype_iri } if &**datatype_iri == STRING => {
                *literal = OwlLiteral::Simple { literal: std::mem::take(text) };
            }
            OwlLiteral::Datatype { literal: text, datatype_iri }
                if datatype_iri.strip_prefix(RDF) == Some("PlainLiteral") =>
            {
                let is_tag = |tag: &str| tag.chars().all(|it| it.is_ascii_alphanumeric() || it == '-');
                let (text, lang) = text.rsplit_once('@').filter(|parts| is_tag(parts.1)).unwrap_or((text, ""));
                *literal = OwlLiteral::Language { literal: text.to_owned(), lang: lang.to_owned() };
                self.visit_literal(literal);
            }
            _ => {}
        }
    }
}

/// Sorts a set of operands. The syntaxes ask for two or more, so a lone one stands twice.
fn as_set<T: Ord + Clone>(operands: &mut Vec<T>) {
    operands.sort();
    operands.dedup();
    if let [only] = &operands[..] {
        operands.push(only.clone());
    }
}

/// As [`as_set`], where a repeated operand is not the same as a single one.
fn as_bag<T: Ord>(operands: &mut [T]) {
    operands.sort();
}

pub fn sort_operands(statement: &mut BareAxiom) {
    use Component::*;
    match statement {
        SubClassOf(it) => [&mut it.sub, &mut it.sup].into_iter().for_each(sort_expression),
        EquivalentClasses(it) => {
            it.0.iter_mut().for_each(sort_expression);
            as_set(&mut it.0);
        }
        DisjointClasses(horned::DisjointClasses(operands)) | DisjointUnion(horned::DisjointUnion(_, operands)) => {
            operands.iter_mut().for_each(sort_expression);
            as_bag(operands);
        }
        ObjectPropertyDomain(horned::ObjectPropertyDomain { ce, .. })
        | ObjectPropertyRange(horned::ObjectPropertyRange { ce, .. })
        | DataPropertyDomain(horned::DataPropertyDomain { ce, .. })
        | ClassAssertion(horned::ClassAssertion { ce, .. }) => sort_expression(ce),
        HasKey(it) => {
            sort_expression(&mut it.ce);
            as_bag(&mut it.vpe);
        }
        EquivalentObjectProperties(it) => as_set(&mut it.0),
        DisjointObjectProperties(it) => as_bag(&mut it.0),
        InverseObjectProperties(it) if it.1 < it.0 => std::mem::swap(&mut it.0, &mut it.1),
        EquivalentDataProperties(it) => as_set(&mut it.0),
        DisjointDataProperties(it) => as_bag(&mut it.0),
        DataPropertyRange(it) => sort_range(&mut it.dr),
        DatatypeDefinition(it) => sort_range(&mut it.range),
        SameIndividual(it) => as_set(&mut it.0),
        DifferentIndividuals(it) => as_bag(&mut it.0),
        _ => {}
    }
}

fn sort_expression(expression: &mut Expression) {
    use horned::ClassExpression::*;
    match expression {
        ObjectIntersectionOf(operands) | ObjectUnionOf(operands) => {
            operands.iter_mut().for_each(sort_expression);
            as_set(operands);
        }
        ObjectOneOf(members) => as_bag(members),
        ObjectComplementOf(bce)
        | ObjectSomeValuesFrom { bce, .. }
        | ObjectAllValuesFrom { bce, .. }
        | ObjectMinCardinality { bce, .. }
        | ObjectMaxCardinality { bce, .. }
        | ObjectExactCardinality { bce, .. } => sort_expression(bce),
        DataSomeValuesFrom { dr, .. }
        | DataAllValuesFrom { dr, .. }
        | DataMinCardinality { dr, .. }
        | DataMaxCardinality { dr, .. }
        | DataExactCardinality { dr, .. } => sort_range(dr),
        Class(_) | ObjectHasValue { .. } | ObjectHasSelf(_) | DataHasValue { .. } => {}
    }
}

fn sort_range(range: &mut DataRange) {
    match range {
        DataRange::DataIntersectionOf(operands) | DataRange::DataUnionOf(operands) => {
            operands.iter_mut().for_each(sort_range);
            as_set(operands);
        }
        DataRange::DataComplementOf(inner) => sort_range(inner),
        DataRange::DataOneOf(members) => as_bag(members),
        DataRange::DatatypeRestriction(_, facets) => as_bag(facets),
        DataRange::Datatype(_) => {}
    }
}
