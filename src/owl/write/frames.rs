//! A whole ontology in Manchester syntax, as Protégé reads it.
//!
//! The writer of `horned-owl` puts what the syntax lacks into the file in functional syntax, which no other tool reads.

use std::collections::BTreeMap;
use std::fmt::Write;

use horned_owl::model::{self as horned, AnnotationSubject, Component, SubObjectPropertyExpression as Sub};
use rustc_hash::FxHashMap;

use super::manchester::{FrameLine, Manchester};
use super::prefixes::{Prefixes, bracketed};
use crate::owl::error::Error;
use crate::owl::model::{self, Axiom, BareAxiom, EntityKind, Expression, Iri, Ontology, Property, inverse};
use crate::owl::vocabulary::{NOTHING, THING};
use crate::syntax::code;

type FramesBySubject = BTreeMap<(EntityKind, String), Vec<(&'static str, String)>>;

/// The ways in which the syntax falls short.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shortfall {
    Reworded,
    NoEntity,
    OnDeclaration,
    OnOther,
}

pub fn write(ontology: &Ontology, prefixes: &Prefixes, warnings: &mut Vec<Error>) -> Result<String, Error> {
    let name = |iri: &Iri| prefixes.short(iri);
    let printer = Manchester(&name);
    let mut entities = ontology.entities();
    entities.retain(|(_, iri)| ![THING, NOTHING].contains(&&**iri));
    let mut frames: FramesBySubject = entities.iter().map(|(kind, iri)| ((*kind, name(iri)), Vec::new())).collect();
    let kinds: FxHashMap<&Iri, EntityKind> = entities.iter().map(|(kind, iri)| (iri, *kind)).collect();
    let (mut rest, mut shortfalls) = (String::new(), BTreeMap::<Shortfall, usize>::new());
    let mut note = |shortfall| *shortfalls.entry(shortfall).or_default() += 1;
    let no_form = |statement: &BareAxiom| {
        Error::new(format!("Manchester syntax has no form for {}; write .ofn or .owl", code(&printer.axiom(statement))))
    };
    for Axiom { component, ann } in &ontology.axioms {
        let mut annotations = printer.annotations(ann);
        let reworded = reworded(component).inspect(|_| note(Shortfall::Reworded));
        let clause = match reworded.as_ref().unwrap_or(component) {
            Component::AnnotationAssertion(it) => {
                let subject = match &it.subject {
                    AnnotationSubject::IRI(iri) if [THING, NOTHING].contains(&&**iri) => (EntityKind::Class, name(iri)),
                    AnnotationSubject::IRI(iri) => {
                        let kind = kinds.get(iri).copied().ok_or(Shortfall::NoEntity).map_err(&mut note);
                        (kind.unwrap_or(EntityKind::Individual), name(iri))
                    }
                    AnnotationSubject::AnonymousIndividual(it) => (EntityKind::Individual, it.0.to_string()),
                };
                FrameLine { subject: Some(subject), keyword: "Annotations", value: printer.annotation(&it.ann) }
            }
            // An extension of the syntax, which Protégé reads.
            Component::SubClassOf(it) if !matches!(it.sub, Expression::Class(_)) => {
                let subject = Some((EntityKind::Class, printer.expression(&it.sup)));
                FrameLine { subject, keyword: "SuperClassOf", value: printer.expression(&it.sub) }
            }
            key @ Component::HasKey(_) if model::subject(key).is_none() => return Err(no_form(key)),
            rule @ Component::Rule(it) if it.body.is_empty() || it.head.is_empty() => return Err(no_form(rule)),
            other => match (printer.clause(other), model::declared(other)) {
                (Some(clause), _) => clause,
                (None, Some((kind, iri))) if !ann.is_empty() => {
                    note(Shortfall::OnDeclaration);
                    let value = std::mem::take(&mut annotations)["Annotations: ".len()..].trim_end().to_owned();
                    FrameLine { subject: Some((kind, name(iri))), keyword: "Annotations", value }
                }
                _ => continue,
            },
        };
        if clause.keyword == "Rule" && !std::mem::take(&mut annotations).is_empty() {
            note(Shortfall::OnOther);
        }
        match clause.subject {
            Some(subject) => frames.entry(subject).or_default().push((clause.keyword, annotations + &clause.value)),
            None => rest += &format!("\n{}:\n    {annotations}{}\n", clause.keyword, clause.value),
        }
    }
    warnings.extend(shortfalls.into_iter().map(|(shortfall, count)| warning(shortfall, count)));
    let mut text = header(ontology, prefixes, printer);
    for ((kind, subject), mut clauses) in frames {
        // The OWL API 4, on which Protégé and ROBOT are built, does not see that this keyword ends an expression.
        clauses.sort_by_key(|(keyword, _)| *keyword != "DisjointUnionOf");
        let _ = write!(text, "\n{kind:?}: {subject}\n");
        text.extend(clauses.into_iter().map(|(keyword, value)| format!("    {keyword}: {value}\n")));
    }
    Ok(text + &rest)
}

fn header(ontology: &Ontology, prefixes: &Prefixes, printer: Manchester<'_>) -> String {
    let mut text: String =
        prefixes.0.iter().map(|(name, namespace)| format!("Prefix: {name}: <{namespace}>\n")).collect();
    text += "\nOntology:";
    text.extend(ontology.iri.iter().chain(&ontology.version).map(|iri| format!(" {}", bracketed(iri))));
    text.extend(ontology.imports.iter().map(|iri| format!("\nImport: {}", bracketed(iri))));
    let annotations = ontology.annotations.iter();
    text.extend(
        annotations.map(|it| format!("\nAnnotations: {}{}", printer.annotations(&it.ann), printer.annotation(it))),
    );
    text + "\n"
}

fn warning(shortfall: Shortfall, count: usize) -> Error {
    let (lack, remedy) = match shortfall {
        Shortfall::Reworded => ("axioms about an expression", "written in an equivalent form"),
        Shortfall::NoEntity => ("annotations of an undeclared IRI", "put on an individual of that name"),
        Shortfall::OnDeclaration => ("annotations of a declaration", "put on the entity"),
        Shortfall::OnOther => ("annotations of a rule", "left out; write .ofn or .owl to keep them"),
    };
    let verb = if count == 1 { "is" } else { "are" };
    Error::new(format!("Manchester syntax has no {lack}, so {count} {verb} {remedy}"))
}

/// An equivalent axiom, for one whose subject is no name.
fn reworded(statement: &BareAxiom) -> Option<BareAxiom> {
    let is_inverse = |property: &Property| property.as_property().is_none();
    Some(match statement {
        Component::SubClassOf(it) if [&it.sub, &it.sup].iter().all(|side| !matches!(side, Expression::Class(_))) => {
            let both = Expression::ObjectIntersectionOf(vec![it.sub.clone(), it.sup.clone()]);
            horned::EquivalentClasses(vec![it.sub.clone(), both]).into()
        }
        Component::SubObjectPropertyOf(it) if model::subject(statement).is_none() => {
            let sub = match &it.sub {
                Sub::ObjectPropertyExpression(sub) => inverse(sub).into(),
                Sub::ObjectPropertyChain(links) => Sub::ObjectPropertyChain(links.iter().rev().map(inverse).collect()),
            };
            horned::SubObjectPropertyOf { sub, sup: inverse(&it.sup) }.into()
        }
        Component::ObjectPropertyDomain(it) if is_inverse(&it.ope) => {
            horned::ObjectPropertyRange::new(inverse(&it.ope), it.ce.clone()).into()
        }
        Component::ObjectPropertyRange(it) if is_inverse(&it.ope) => {
            horned::ObjectPropertyDomain::new(inverse(&it.ope), it.ce.clone()).into()
        }
        other => {
            let (name, property) = model::characteristic(other).filter(|found| is_inverse(found.1))?;
            let name = match name {
                "Functional" => "InverseFunctional",
                "InverseFunctional" => "Functional",
                same => same,
            };
            model::with_characteristic(name, inverse(property))?
        }
    })
}
