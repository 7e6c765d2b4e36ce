//! Manchester syntax.
//!
//! The reader of `horned-owl` tells data from object properties by the look of what follows them, and so misreads
//! `age min 1` and `age some xsd:int and Person` without a word.

mod expressions;
mod parser;

use horned_owl::model::{self as horned, AnnotationSubject, Individual};

use super::cut::check_whole;
use crate::owl::error::Read;
use crate::owl::model::{self, Annotations, Axiom, BareAxiom, EntityKind, Expression, Iri, Ontology, Property, Text};
use crate::problem::Meter;
use parser::ManchesterParser;

const FRAMES: [(&str, EntityKind); 6] = [
    ("Class:", EntityKind::Class),
    ("ObjectProperty:", EntityKind::ObjectProperty),
    ("DataProperty:", EntityKind::DataProperty),
    ("AnnotationProperty:", EntityKind::AnnotationProperty),
    ("Individual:", EntityKind::Individual),
    ("Datatype:", EntityKind::Datatype),
];

/// What a frame is about.
enum FrameSubject {
    Class(Expression),
    Object(Property),
    Individual(Individual<Text>),
    Other(EntityKind, Iri),
}

pub fn read(text: &str, meter: &Meter) -> Read<Ontology> {
    let (mut it, mut ontology) = (ManchesterParser::new(text), Ontology::default());
    while it.eat("Prefix:") {
        let Some(name) = it.peek().strip_suffix(':') else { return it.expected("a prefix with its colon") };
        it.advance(name.len() + 1);
        let namespace: Iri = it.name()?;
        it.prefixes.insert(name.to_owned(), namespace.to_string());
    }
    it.ahead(|it| note_declarations(it, meter));
    if it.eat("Ontology:") {
        ontology.iri = it.is_at_name().then(|| it.name()).transpose()?;
        ontology.version = it.is_at_name().then(|| it.name()).transpose()?;
    }
    while !it.peek().is_empty() {
        meter.step()?;
        if let Some(&(_, kind)) = FRAMES.iter().find(|frame| it.eat(frame.0)) {
            frame(&mut it, kind, &mut ontology.axioms)?;
        } else if it.eat("Import:") {
            ontology.imports.push(it.name()?);
        } else if it.peek() == "Annotations:" {
            ontology.annotations.extend(it.annotations()?);
        } else {
            ontology.axioms.push(lone_axiom(&mut it)?);
        }
    }
    meter.step()?;
    check_whole(text, &ontology)?;
    Ok(Ontology { prefixes: it.prefixes, ..ontology })
}

fn note_declarations(it: &mut ManchesterParser<'_>, meter: &Meter) {
    while !it.peek().is_empty() && meter.step().is_ok() {
        let token = it.peek();
        it.advance(token.len());
        if let Some(&(_, kind)) = FRAMES.iter().find(|frame| frame.0 == token && frame.1 != EntityKind::Class)
            && let Ok(name) = it.annotations().and_then(|_| it.name())
        {
            it.declared.insert((kind, name));
        }
    }
}

fn frame(it: &mut ManchesterParser<'_>, kind: EntityKind, axioms: &mut Vec<Axiom>) -> Read<()> {
    let annotations = it.annotations()?;
    let subject = match kind {
        EntityKind::Class => FrameSubject::Class(it.expression()?),
        EntityKind::ObjectProperty => FrameSubject::Object(it.property()?),
        EntityKind::Individual => FrameSubject::Individual(it.individual()?),
        _ => FrameSubject::Other(kind, it.name()?),
    };
    let about: Option<AnnotationSubject<Text>> = match &subject {
        FrameSubject::Class(Expression::Class(horned::Class(iri)))
        | FrameSubject::Object(Property::ObjectProperty(horned::ObjectProperty(iri)))
        | FrameSubject::Individual(Individual::Named(horned::NamedIndividual(iri)))
        | FrameSubject::Other(_, iri) => {
            axioms.push(Axiom::new(model::declaration((kind, iri.clone())), annotations));
            Some(iri.into())
        }
        FrameSubject::Individual(Individual::Anonymous(name)) => Some(name.into()),
        _ => None,
    };
    loop {
        let keyword = it.peek();
        let is_frame = FRAMES.iter().any(|frame| frame.0 == keyword) || LONE_AXIOMS.contains(&keyword);
        if keyword.is_empty() || is_frame || keyword == "Import:" {
            return Ok(());
        } else if !keyword.ends_with(':') {
            return it.expected("`,` or a keyword such as `SubClassOf:`");
        }
        let start = it.at;
        it.advance(keyword.len());
        let each = it.separated(&[","], |it| {
            if let Some(about) = about.clone().filter(|_| keyword == "Annotations:") {
                let mut annotation = it.annotation()?;
                let outer = std::mem::take(&mut annotation.ann);
                return Ok(Axiom::new(horned::AnnotationAssertion::new(about, annotation), outer));
            }
            let annotations: Annotations = it.annotations()?;
            match clause(it, &subject, keyword)? {
                Some(statement) => Ok(Axiom::new(statement, annotations)),
                None => {
                    it.at = start;
                    it.expected("a keyword that this frame can have")
                }
            }
        });
        axioms.extend(each?);
    }
}

/// One item of a clause.
fn clause(it: &mut ManchesterParser<'_>, subject: &FrameSubject, keyword: &str) -> Read<Option<BareAxiom>> {
    use horned::*;
    let keyword = keyword.trim_end_matches(':');
    Ok(Some(match subject {
        FrameSubject::Class(own) => match (keyword, own.clone()) {
            ("SubClassOf", sub) => SubClassOf { sub, sup: it.expression()? }.into(),
            ("SuperClassOf", sup) => SubClassOf { sub: it.expression()?, sup }.into(),
            ("EquivalentTo", own) => EquivalentClasses(vec![own, it.expression()?]).into(),
            ("DisjointWith", own) => DisjointClasses(vec![own, it.expression()?]).into(),
            ("DisjointUnionOf", Expression::Class(own)) => {
                DisjointUnion(own, it.separated(&[","], ManchesterParser::expression)?).into()
            }
            ("HasKey", own) => {
                let key = |it: &mut ManchesterParser<'_>| match it.is_at(EntityKind::DataProperty) {
                    true => it.name().map(PropertyExpression::DataProperty),
                    false => it.property().map(Into::into),
                };
                let mut keys = it.separated(&[","], key)?;
                while it.is_at_name() {
                    keys.push(key(it)?);
                }
                HasKey::new(own, keys).into()
            }
            _ => return Ok(None),
        },
        FrameSubject::Object(own) => match (keyword, own.clone()) {
            ("SubPropertyOf", own) => SubObjectPropertyOf { sub: own.into(), sup: it.property()? }.into(),
            ("SuperPropertyOf", sup) => SubObjectPropertyOf { sub: it.property()?.into(), sup }.into(),
            ("SubPropertyChain", sup) => {
                let mut links = vec![it.property()?];
                it.expect("o")?;
                links.extend(it.separated(&["o"], ManchesterParser::property)?);
                SubObjectPropertyOf { sub: SubObjectPropertyExpression::ObjectPropertyChain(links), sup }.into()
            }
            ("EquivalentTo", own) => EquivalentObjectProperties(vec![own, it.property()?]).into(),
            ("DisjointWith", own) => DisjointObjectProperties(vec![own, it.property()?]).into(),
            ("InverseOf", own) => match (own, it.property()?) {
                (Property::ObjectProperty(a), Property::ObjectProperty(b)) => InverseObjectProperties(a, b).into(),
                (own, other) => EquivalentObjectProperties(vec![own, model::inverse(&other)]).into(),
            },
            ("Domain", own) => ObjectPropertyDomain::new(own, it.expression()?).into(),
            ("Range", own) => ObjectPropertyRange::new(own, it.expression()?).into(),
            ("Characteristics", own) => {
                let Some(statement) = model::with_characteristic(it.peek(), own) else {
                    return it.expected("a characteristic such as `Transitive`");
                };
                it.advance(it.peek().len());
                statement
            }
            _ => return Ok(None),
        },
        FrameSubject::Individual(own) => match (keyword, own.clone()) {
            ("Types", own) => ClassAssertion::new(it.expression()?, own).into(),
            ("SameAs", own) => SameIndividual(vec![own, it.individual()?]).into(),
            ("DifferentFrom", own) => DifferentIndividuals(vec![own, it.individual()?]).into(),
            ("Facts", own) => match (it.eat("not"), it.property()?, it.is_at_literal()) {
                (false, Property::ObjectProperty(on), true) => {
                    DataPropertyAssertion::new(on.0.into(), own, it.literal()?).into()
                }
                (true, Property::ObjectProperty(on), true) => {
                    NegativeDataPropertyAssertion::new(on.0.into(), own, it.literal()?).into()
                }
                (false, on, _) => ObjectPropertyAssertion::new(on, own, it.individual()?).into(),
                (true, on, _) => NegativeObjectPropertyAssertion::new(on, own, it.individual()?).into(),
            },
            _ => return Ok(None),
        },
        FrameSubject::Other(kind, own) => match (kind, keyword, own.clone()) {
            (EntityKind::DataProperty, "SubPropertyOf", own) => {
                SubDataPropertyOf { sub: own.into(), sup: it.name()? }.into()
            }
            (EntityKind::DataProperty, "EquivalentTo", own) => {
                EquivalentDataProperties(vec![own.into(), it.name()?]).into()
            }
            (EntityKind::DataProperty, "DisjointWith", own) => {
                DisjointDataProperties(vec![own.into(), it.name()?]).into()
            }
            (EntityKind::DataProperty, "Domain", own) => DataPropertyDomain::new(own.into(), it.expression()?).into(),
            (EntityKind::DataProperty, "Range", own) => DataPropertyRange::new(own.into(), it.range()?).into(),
            (EntityKind::DataProperty, "Characteristics", own) => {
                it.expect("Functional")?;
                FunctionalDataProperty(own.into()).into()
            }
            (EntityKind::AnnotationProperty, "SubPropertyOf", own) => {
                SubAnnotationPropertyOf { sub: own.into(), sup: it.name()? }.into()
            }
            (EntityKind::AnnotationProperty, "Domain", own) => {
                AnnotationPropertyDomain::new(own.into(), it.name()?).into()
            }
            (EntityKind::AnnotationProperty, "Range", own) => {
                AnnotationPropertyRange::new(own.into(), it.name()?).into()
            }
            (EntityKind::Datatype, "EquivalentTo", own) => DatatypeDefinition::new(own.into(), it.range()?).into(),
            _ => return Ok(None),
        },
    }))
}

const LONE_AXIOMS: [&str; 7] = [
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
    "Rule:",
];

/// An axiom that stands outside the frames.
fn lone_axiom(it: &mut ManchesterParser<'_>) -> Read<Axiom> {
    let Some(keyword) = LONE_AXIOMS.into_iter().find(|keyword| it.eat(keyword)) else {
        return it.expected("a frame such as `Class:`");
    };
    let (annotations, is_data, comma) = (it.annotations()?, it.is_at(EntityKind::DataProperty), &[","]);
    let statement: BareAxiom = match keyword {
        "EquivalentClasses:" => horned::EquivalentClasses(it.separated(comma, ManchesterParser::expression)?).into(),
        "DisjointClasses:" => horned::DisjointClasses(it.separated(comma, ManchesterParser::expression)?).into(),
        "EquivalentProperties:" if is_data => {
            horned::EquivalentDataProperties(it.separated(comma, ManchesterParser::name)?).into()
        }
        "DisjointProperties:" if is_data => {
            horned::DisjointDataProperties(it.separated(comma, ManchesterParser::name)?).into()
        }
        "EquivalentProperties:" => {
            horned::EquivalentObjectProperties(it.separated(comma, ManchesterParser::property)?).into()
        }
        "DisjointProperties:" => {
            horned::DisjointObjectProperties(it.separated(comma, ManchesterParser::property)?).into()
        }
        "SameIndividual:" => horned::SameIndividual(it.separated(comma, ManchesterParser::individual)?).into(),
        "DifferentIndividuals:" => {
            horned::DifferentIndividuals(it.separated(comma, ManchesterParser::individual)?).into()
        }
        _ => {
            let body = if it.peek() == "-" { Vec::new() } else { it.separated(comma, ManchesterParser::atom)? };
            it.expect("->")?;
            let has_head = it.is_at_name() || matches!(it.peek(), "(" | "{");
            horned::Rule {
                body,
                head: if has_head { it.separated(comma, ManchesterParser::atom)? } else { Vec::new() },
            }
            .into()
        }
    };
    Ok(Axiom::new(statement, annotations))
}
