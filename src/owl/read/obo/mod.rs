//! OBO, by the mapping of its version 1.4 to OWL 2 as Protégé and ROBOT apply it.
//!
//! The reader of `horned-owl` refuses cross-references that real files have, and drops property chains.

mod lines;
mod names;

use horned_owl::model::{self as horned, AnnotationValue, SubObjectPropertyExpression as Sub};
use rustc_hash::FxHashMap;

pub use names::obo_iri;

use super::canonical::canonical;
use super::cut::check_whole;
use crate::owl::error::{Flaw, Read};
use crate::owl::model::{
    self, Annotation, Annotations, Axiom, BareAxiom, EntityKind, Expression, Iri, Ontology, OwlLiteral, Property, Text,
    annotation, class, plain,
};
use crate::owl::vocabulary::{self, OBO, OBO_IN_OWL};
use crate::problem::Meter;
use lines::{OboLine, Stanza, Xref};
use names::OboNames;

/// How the IRI of an ontology without an `ontology` tag ends.
pub const UNNAMED: &str = "/TEMP.owl";

type Qualifiers = Vec<(String, String)>;

/// The qualifiers that are part of the axiom, not annotations of it.
const LOGICAL_QUALIFIERS: [&str; 7] =
    ["gci_relation", "gci_filler", "cardinality", "minCardinality", "maxCardinality", "all_some", "all_only"];

pub fn read(text: &str, meter: &Meter) -> Read<Ontology> {
    let stanzas = lines::stanzas(text)?;
    let mut mapper = OboMapper { names: OboNames::of(&stanzas)?, ontology: Ontology::default(), namespace: None };
    for stanza in &stanzas {
        meter.step()?;
        if stanza.kind.is_empty() { mapper.header(stanza, meter)? } else { mapper.stanza(stanza)? }
    }
    for (property, label) in std::mem::take(&mut mapper.names.tags).into_values().filter(|tag| !tag.1.is_empty()) {
        let label = annotation(model::iri(vocabulary::LABEL), plain(label));
        mapper.assert(&property, label);
    }
    let OboMapper { names, mut ontology, .. } = mapper;
    if ontology.imports.is_empty() {
        check_whole(text, &ontology)?;
    }
    let used = ontology.entities().into_iter().filter(|(_, iri)| !vocabulary::is_built_in(iri));
    ontology.axioms.extend(used.map(|entity| Axiom::from(model::declaration(entity))));
    ontology.prefixes.extend([("obo", OBO), ("oboInOwl", OBO_IN_OWL)].map(|it| (it.0.to_owned(), it.1.to_owned())));
    ontology.prefixes.extend(names.id_spaces);
    Ok(ontology)
}

struct OboMapper {
    names: OboNames,
    ontology: Ontology,
    namespace: Option<String>,
}

impl OboMapper {
    fn header(&mut self, header: &Stanza<'_>, meter: &Meter) -> Read<()> {
        let name = self.names.ontology.clone();
        let whole =
            |name: &str| model::iri(&if name.contains(':') { name.to_owned() } else { format!("{OBO}{name}.owl") });
        self.ontology.iri = Some(whole(&name));
        for mut line in header.lines.iter().copied() {
            match line.tag {
                "ontology" | "idspace" => {}
                "data-version" => self.ontology.version = Some(whole(&format!("{name}/{}/{name}", line.text()))),
                "import" => self.ontology.imports.push(match line.text() {
                    import if import.ends_with(".obo") || import.ends_with(".owl") => model::iri(&import),
                    import => whole(&import),
                }),
                "owl-axioms" => {
                    let text = line.whole();
                    let (mut inner, originals) = super::horned::read_functional(&text, meter)
                        .map_err(|fault| Flaw::new(line.at, format!("in `owl-axioms`: {}", fault.message)))?;
                    canonical(&mut inner, &originals, &mut 0, meter)?;
                    self.ontology.axioms.extend(inner.axioms);
                    self.ontology.annotations.extend(inner.annotations);
                }
                "subsetdef" | "synonymtypedef" => {
                    let (property, text) = (self.names.iri(&line.word()?), line.quoted()?);
                    let sup = self.names.tag(line.tag).into();
                    self.add(horned::SubAnnotationPropertyOf { sub: property.clone().into(), sup }, Annotations::new());
                    let text = self.tagged(if line.tag == "subsetdef" { "comment" } else { "name" }, plain(text));
                    self.assert(&property, text);
                    if let Some(scope) = line.optional_word().map(|scope| self.names.tag(&scope)) {
                        let scope = self.tagged("scope", scope);
                        self.assert(&property, scope);
                    }
                }
                _ => {
                    if line.tag == "default-namespace" {
                        self.namespace = Some({ line }.text());
                    }
                    let annotation = self.annotation(line)?;
                    self.ontology.annotations.insert(annotation);
                }
            }
        }
        Ok(())
    }

    fn stanza(&mut self, stanza: &Stanza<'_>) -> Read<()> {
        let subject = self.names.iri(&stanza.id);
        let kind = match stanza.kind {
            "Term" => EntityKind::Class,
            "Instance" => EntityKind::Individual,
            _ if self.names.metadata_tags.contains(&stanza.id) => EntityKind::AnnotationProperty,
            _ => EntityKind::ObjectProperty,
        };
        self.add(model::declaration((kind, subject.clone())), Annotations::new());
        let mut junctions = FxHashMap::<&str, (Vec<Expression>, Annotations)>::default();
        for mut line in stanza.lines.iter().copied() {
            if kind == EntityKind::Class && matches!(line.tag, "intersection_of" | "union_of") {
                let (operand, qualifiers) = self.expression(&mut line)?;
                let (operands, annotations) = junctions.entry(line.tag).or_default();
                operands.push(operand);
                annotations.extend(self.qualifiers(&qualifiers));
            } else if let Some(axiom) = self.logical(kind, &subject, line)? {
                self.ontology.axioms.push(axiom);
            } else {
                let annotation = self.annotation(line)?;
                self.assert(&subject, annotation);
            }
            if line.tag == "alt_id" {
                self.merged_into(kind, &line.word()?, &subject);
            }
        }
        for (tag, (operands, annotations)) in junctions {
            let junction = if tag == "union_of" { Expression::ObjectUnionOf } else { Expression::ObjectIntersectionOf };
            self.add(horned::EquivalentClasses(vec![class(&subject), junction(operands)]), annotations);
        }
        let namespace = self.namespace.clone().filter(|_| stanza.lines.iter().all(|line| line.tag != "namespace"));
        let shorthand = self.names.shorthands.contains_key(&stanza.id).then(|| stanza.id.clone());
        for (tag, value) in [("namespace", namespace), ("shorthand", shorthand)] {
            if let Some(annotation) = value.map(|value| self.tagged(tag, plain(value))) {
                self.assert(&subject, annotation);
            }
        }
        Ok(())
    }

    /// An alternative identifier is that of a term which was merged into this one.
    fn merged_into(&mut self, kind: EntityKind, id: &str, subject: &Iri) {
        let old = self.names.iri(id);
        self.add(model::declaration((kind, old.clone())), Annotations::new());
        let (yes, terms_merged) = (self.boolean("true"), self.names.iri("IAO:0000227"));
        let values: [AnnotationValue<Text>; 3] = [yes.into(), subject.clone().into(), terms_merged.into()];
        for (tag, value) in ["is_obsolete", "replaced_by", "IAO:0000231"].into_iter().zip(values) {
            let annotation = self.tagged(tag, value);
            self.assert(&old, annotation);
        }
    }

    /// The axiom of a line that is no annotation.
    fn logical(&mut self, kind: EntityKind, subject: &Iri, mut line: OboLine<'_>) -> Read<Option<Axiom>> {
        let is_metadata = { line }.optional_word().is_some_and(|id| self.names.metadata_tags.contains(&id));
        let (property, mut annotations) = (Property::from(subject), Annotations::new());
        let tag = line.tag;
        let mut next = || line.word().map(|id| self.names.iri(&id));
        let chain = |links: Vec<Property>| horned::SubObjectPropertyOf {
            sub: Sub::ObjectPropertyChain(links),
            sup: subject.into(),
        };
        let statement: BareAxiom = match (kind, tag) {
            (_, "relationship") if is_metadata => return Ok(None),
            (EntityKind::Class, "is_a" | "relationship" | "equivalent_to" | "disjoint_from") => {
                return self.class_axiom(subject, line).map(Some);
            }
            (EntityKind::Individual, "instance_of") => {
                horned::ClassAssertion::new(next()?.into(), subject.into()).into()
            }
            (EntityKind::Individual, "relationship") => {
                horned::ObjectPropertyAssertion::new(next()?.into(), subject.into(), next()?.into()).into()
            }
            (EntityKind::AnnotationProperty, "is_a") => {
                horned::SubAnnotationPropertyOf { sub: subject.clone().into(), sup: next()?.into() }.into()
            }
            (EntityKind::ObjectProperty, _) => match tag {
                "is_a" => horned::SubObjectPropertyOf { sub: property.into(), sup: next()?.into() }.into(),
                "equivalent_to" => horned::EquivalentObjectProperties(vec![property, next()?.into()]).into(),
                "disjoint_from" => horned::DisjointObjectProperties(vec![property, next()?.into()]).into(),
                "inverse_of" => horned::InverseObjectProperties(subject.clone().into(), next()?.into()).into(),
                "domain" => horned::ObjectPropertyDomain::new(property, next()?.into()).into(),
                "range" => horned::ObjectPropertyRange::new(property, next()?.into()).into(),
                "transitive_over" => chain(vec![property, next()?.into()]).into(),
                "holds_over_chain" | "equivalent_to_chain" => {
                    let mut links = vec![next()?.into(), next()?.into()];
                    links.extend(
                        std::iter::from_fn(|| line.optional_word()).map(|id| Property::from(self.names.iri(&id))),
                    );
                    if tag == "equivalent_to_chain" {
                        annotations.insert(self.tagged("IAO:isReversiblePropertyChain", plain("true")));
                    }
                    chain(links).into()
                }
                _ => {
                    let name = tag.strip_prefix("is_").filter(|_| line.text() == "true").unwrap_or("");
                    let name: String = name.split('_').map(capitalised).collect();
                    let Some(statement) = model::with_characteristic(&name, property) else { return Ok(None) };
                    statement
                }
            },
            _ => return Ok(None),
        };
        annotations.extend(self.qualifiers(&line.end()?));
        Ok(Some(Axiom::new(statement, annotations)))
    }

    fn class_axiom(&mut self, subject: &Iri, mut line: OboLine<'_>) -> Read<Axiom> {
        let (other, qualifiers) = self.expression(&mut line)?;
        let mut sub = class(subject);
        if let (Some(relation), Some(filler)) =
            (value_of(&qualifiers, "gci_relation"), value_of(&qualifiers, "gci_filler"))
        {
            let (ope, bce) = (self.names.iri(relation).into(), Box::new(self.names.iri(filler).into()));
            sub = Expression::ObjectIntersectionOf(vec![sub, Expression::ObjectSomeValuesFrom { ope, bce }]);
        }
        let statement: BareAxiom = match line.tag {
            "equivalent_to" => horned::EquivalentClasses(vec![sub, other]).into(),
            "disjoint_from" => horned::DisjointClasses(vec![sub, other]).into(),
            _ => horned::SubClassOf { sub, sup: other }.into(),
        };
        Ok(Axiom::new(statement, self.qualifiers(&qualifiers)))
    }

    /// A class, or a relation and a class.
    fn expression(&mut self, line: &mut OboLine<'_>) -> Read<(Expression, Qualifiers)> {
        let first = line.word()?;
        let second = match line.tag {
            "relationship" => Some(line.word()?),
            "intersection_of" => line.optional_word(),
            _ => None,
        };
        let qualifiers = line.end()?;
        let Some(filler) = second.map(|id| self.names.iri(&id)) else {
            return Ok((self.names.iri(&first).into(), qualifiers));
        };
        let number = |name| match value_of(&qualifiers, name) {
            Some(value) => value.parse::<u32>().map(Some).or_else(|_| line.fault("a number as the cardinality")),
            None => Ok(None),
        };
        let is_set = |name| value_of(&qualifiers, name) == Some("true");
        let property = Property::from(self.names.iri(&first));
        let (ope, bce) = (|| property.clone(), || Box::new(class(&filler)));
        let at_least = |n| Expression::ObjectMinCardinality { n, ope: ope(), bce: bce() };
        let at_most = |n| Expression::ObjectMaxCardinality { n, ope: ope(), bce: bce() };
        let some = Expression::ObjectSomeValuesFrom { ope: ope(), bce: bce() };
        let only = |bce| Expression::ObjectAllValuesFrom { ope: ope(), bce };
        let expression = match (number("cardinality")?, number("minCardinality")?, number("maxCardinality")?) {
            (Some(n @ 1..), ..) => Expression::ObjectExactCardinality { n, ope: ope(), bce: bce() },
            (Some(0), ..) | (.., Some(0)) => only(Expression::ObjectComplementOf(bce()).into()),
            (_, Some(least), Some(most)) => Expression::ObjectIntersectionOf(vec![at_least(least), at_most(most)]),
            (_, Some(least), _) => at_least(least),
            (.., Some(most)) => at_most(most),
            _ if is_set("all_only") && is_set("all_some") => Expression::ObjectIntersectionOf(vec![some, only(bce())]),
            _ if is_set("all_only") => only(bce()),
            _ if self.names.class_level.contains(&first) => {
                Expression::ObjectHasValue { ope: ope(), i: (&filler).into() }
            }
            _ => some,
        };
        Ok((expression, qualifiers))
    }

    /// The annotation that a line makes, with those on it.
    fn annotation(&mut self, mut line: OboLine<'_>) -> Read<Annotation> {
        const FLAGS: [&str; 2] = ["true", "false"];
        let mut inner = Vec::new();
        let mut annotation = match line.tag {
            "def" | "expand_expression_to" | "expand_assertion_to" => {
                let text = plain(line.quoted()?);
                inner.extend(line.xrefs()?.into_iter().map(|xref| self.xref(xref)));
                self.tagged(line.tag, text)
            }
            "synonym" | "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym" => {
                let mut scope = line.tag.strip_suffix("_synonym").unwrap_or("related").to_uppercase();
                let text = plain(line.quoted()?);
                for word in [line.optional_word(), line.optional_word()].into_iter().flatten() {
                    if matches!(word.as_str(), "EXACT" | "NARROW" | "BROAD" | "RELATED") {
                        scope = word;
                    } else {
                        let kind = self.names.iri(&word);
                        inner.push(self.tagged("has_synonym_type", kind));
                    }
                }
                inner.extend(line.xrefs()?.into_iter().map(|xref| self.xref(xref)));
                self.tagged(&scope, text)
            }
            "xref" | "xref_analog" | "xref_unknown" => {
                let mut xref = self.xref(line.xref("!"));
                // Real files have text after the description.
                let rest = Some(line.text()).filter(|rest| !rest.is_empty());
                xref.ann.extend(rest.map(|rest| self.tagged("comment", plain(rest))));
                xref
            }
            "subset" => {
                let subset = self.names.iri(&line.word()?);
                self.tagged("subset", subset)
            }
            "relationship" => annotation(self.names.iri(&line.word()?), self.names.iri(&line.word()?)),
            "property_value" => {
                let (property, quoted) = (self.names.iri(&line.word()?), line.optional_quoted()?);
                let is_text = quoted.is_some();
                let literal = quoted.map_or_else(|| line.word(), Ok)?;
                match line.optional_word().map(|datatype| self.names.iri(&datatype)) {
                    Some(datatype_iri) => annotation(property, OwlLiteral::Datatype { literal, datatype_iri }),
                    None if is_text => annotation(property, plain(literal)),
                    None => annotation(property, self.names.iri(&literal)),
                }
            }
            tag => {
                let text = line.text();
                let is_flag = (tag.starts_with("is_") || tag == "builtin") && FLAGS.contains(&text.as_str());
                let value = if is_flag { self.boolean(&text) } else { plain(text) };
                self.tagged(tag, value)
            }
        };
        annotation.ann.extend(inner.into_iter().chain(self.qualifiers(&line.end()?)));
        Ok(annotation)
    }

    fn xref(&mut self, (id, description): Xref) -> Annotation {
        let ann = description.map(|text| self.tagged("name", plain(text))).into_iter().collect();
        Annotation { ann, ..self.tagged("xref", plain(id)) }
    }

    fn qualifiers(&mut self, qualifiers: &[(String, String)]) -> Annotations {
        let others = qualifiers.iter().filter(|(name, _)| !LOGICAL_QUALIFIERS.contains(&name.as_str()));
        others.map(|(name, value)| self.tagged(name, plain(value))).collect()
    }

    fn boolean(&mut self, text: &str) -> OwlLiteral {
        OwlLiteral::Datatype { literal: text.to_owned(), datatype_iri: self.names.iri("xsd:boolean") }
    }

    fn tagged(&mut self, tag: &str, value: impl Into<AnnotationValue<Text>>) -> Annotation {
        annotation(self.names.tag(tag), value)
    }

    /// The annotations on the annotation become those of the axiom.
    fn assert(&mut self, subject: &Iri, mut annotation: Annotation) {
        let outer = std::mem::take(&mut annotation.ann);
        self.add(horned::AnnotationAssertion::new(subject.into(), annotation), outer);
    }

    fn add(&mut self, statement: impl Into<BareAxiom>, annotations: Annotations) {
        self.ontology.axioms.push(Axiom::new(statement, annotations));
    }
}

fn value_of<'a>(qualifiers: &'a [(String, String)], name: &str) -> Option<&'a str> {
    qualifiers.iter().find(|qualifier| qualifier.0 == name).map(|qualifier| qualifier.1.as_str())
}

fn capitalised(word: &str) -> String {
    word.chars().take(1).map(|first| first.to_ascii_uppercase()).chain(word.chars().skip(1)).collect()
}
