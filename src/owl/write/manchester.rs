//! Expressions and axioms in Manchester syntax, for files and for people.

use horned_owl::model::{
    self as horned, AnnotationValue, Atom, Component, DArgument, IArgument, Individual, PropertyExpression,
    SubObjectPropertyExpression as Sub,
};
use horned_owl::vocab::Facet;

use super::prefixes::bracketed;
use crate::owl::model::{
    self, Annotations, BareAxiom, DataRange, EntityKind, Expression, Iri, OwlLiteral, Property, Text,
};

/// Prints with a function that names IRIs.
#[derive(Clone, Copy)]
pub struct Manchester<'a>(pub &'a dyn Fn(&Iri) -> String);

/// An axiom as a line of a frame: `Class: subject`, `keyword: value`. A frame of its own has no subject.
pub struct FrameLine {
    pub subject: Option<(EntityKind, String)>,
    pub keyword: &'static str,
    pub value: String,
}

fn joined<T>(items: &[T], separator: &str, show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

impl Manchester<'_> {
    pub fn expression(self, expression: &Expression) -> String {
        use horned::ClassExpression::*;
        let object = |ope, word: &str, bce| format!("{} {word} {}", self.property(ope), self.operand(bce));
        let data = |dp: &Iri, word: &str, dr| format!("{} {word} {}", self.0(dp), self.range_operand(dr));
        match expression {
            Class(class) => self.0(class),
            ObjectIntersectionOf(operands) => joined(operands, " and ", |it| self.operand(it)),
            ObjectUnionOf(operands) => joined(operands, " or ", |it| self.operand(it)),
            ObjectComplementOf(operand) => format!("not {}", self.operand(operand)),
            ObjectOneOf(members) => format!("{{{}}}", joined(members, ", ", |it| self.individual(it))),
            ObjectSomeValuesFrom { ope, bce } => object(ope, "some", bce),
            ObjectAllValuesFrom { ope, bce } => object(ope, "only", bce),
            ObjectHasValue { ope, i } => format!("{} value {}", self.property(ope), self.individual(i)),
            ObjectHasSelf(ope) => format!("{} Self", self.property(ope)),
            ObjectMinCardinality { n, ope, bce } => object(ope, &format!("min {n}"), bce),
            ObjectMaxCardinality { n, ope, bce } => object(ope, &format!("max {n}"), bce),
            ObjectExactCardinality { n, ope, bce } => object(ope, &format!("exactly {n}"), bce),
            DataSomeValuesFrom { dp, dr } => data(dp, "some", dr),
            DataAllValuesFrom { dp, dr } => data(dp, "only", dr),
            DataHasValue { dp, l } => format!("{} value {}", self.0(dp), self.literal(l)),
            DataMinCardinality { n, dp, dr } => data(dp, &format!("min {n}"), dr),
            DataMaxCardinality { n, dp, dr } => data(dp, &format!("max {n}"), dr),
            DataExactCardinality { n, dp, dr } => data(dp, &format!("exactly {n}"), dr),
        }
    }

    fn operand(self, expression: &Expression) -> String {
        match expression {
            Expression::Class(_) | Expression::ObjectOneOf(_) => self.expression(expression),
            _ => format!("({})", self.expression(expression)),
        }
    }

    fn property(self, property: &Property) -> String {
        match property {
            Property::ObjectProperty(name) => self.0(name),
            Property::InverseObjectProperty(name) => format!("inverse ({})", self.0(name)),
        }
    }

    pub fn individual(self, individual: &Individual<Text>) -> String {
        match individual {
            Individual::Named(name) => self.0(name),
            Individual::Anonymous(name) => name.0.to_string(),
        }
    }

    pub fn literal(self, literal: &OwlLiteral) -> String {
        let quoted = format!("\"{}\"", literal.literal().replace('\\', "\\\\").replace('"', "\\\""));
        match literal {
            OwlLiteral::Simple { .. } => quoted,
            OwlLiteral::Language { lang, .. } => format!("{quoted}@{lang}"),
            OwlLiteral::Datatype { datatype_iri, .. } => format!("{quoted}^^{}", self.0(datatype_iri)),
        }
    }

    pub fn range(self, range: &DataRange) -> String {
        match range {
            DataRange::Datatype(name) => self.0(name),
            DataRange::DataIntersectionOf(operands) => joined(operands, " and ", |it| self.range_operand(it)),
            DataRange::DataUnionOf(operands) => joined(operands, " or ", |it| self.range_operand(it)),
            DataRange::DataComplementOf(operand) => format!("not {}", self.range_operand(operand)),
            DataRange::DataOneOf(members) => format!("{{{}}}", joined(members, ", ", |it| self.literal(it))),
            DataRange::DatatypeRestriction(name, facets) => {
                let show = |it: &horned::FacetRestriction<Text>| format!("{} {}", facet(&it.f), self.literal(&it.l));
                format!("{}[{}]", self.0(name), joined(facets, ", ", show))
            }
        }
    }

    fn range_operand(self, range: &DataRange) -> String {
        match range {
            DataRange::DataIntersectionOf(_) | DataRange::DataUnionOf(_) | DataRange::DataComplementOf(_) => {
                format!("({})", self.range(range))
            }
            _ => self.range(range),
        }
    }

    /// `Annotations: …` and a space, if there are any.
    pub fn annotations(self, annotations: &Annotations) -> String {
        let each: Vec<String> = annotations.iter().map(|it| self.annotations(&it.ann) + &self.annotation(it)).collect();
        if each.is_empty() { String::new() } else { format!("Annotations: {} ", each.join(", ")) }
    }

    pub fn annotation(self, annotation: &model::Annotation) -> String {
        let value = match &annotation.av {
            AnnotationValue::Literal(literal) => self.literal(literal),
            // The OWL API takes a short name here only if it is that of an entity.
            AnnotationValue::IRI(iri) => bracketed(iri),
            AnnotationValue::AnonymousIndividual(name) => name.0.to_string(),
        };
        format!("{} {value}", self.0(&annotation.ap))
    }

    fn atom(self, atom: &Atom<Text>) -> String {
        let variable = |it: &horned::Variable<Text>| format!("?{}", bracketed(it));
        let object = |it: &IArgument<Text>| match it {
            IArgument::Individual(it) => self.individual(it),
            IArgument::Variable(it) => variable(it),
        };
        let value = |it: &DArgument<Text>| match it {
            DArgument::Literal(it) => self.literal(it),
            DArgument::Variable(it) => variable(it),
        };
        match atom {
            Atom::BuiltInAtom { pred, args } => format!("{}({})", self.0(pred), joined(args, ", ", value)),
            Atom::ClassAtom { pred, arg } => format!("{}({})", self.operand(pred), object(arg)),
            Atom::DataPropertyAtom { pred, args } => {
                format!("{}({}, {})", self.0(pred), value(&args.0), value(&args.1))
            }
            Atom::DataRangeAtom { pred, arg } => format!("{}({})", self.range_operand(pred), value(arg)),
            Atom::DifferentIndividualsAtom(a, b) => format!("DifferentFrom({}, {})", object(a), object(b)),
            Atom::SameIndividualAtom(a, b) => format!("SameAs({}, {})", object(a), object(b)),
            Atom::ObjectPropertyAtom { pred: Property::ObjectProperty(name), args: (a, b) }
            | Atom::ObjectPropertyAtom { pred: Property::InverseObjectProperty(name), args: (b, a) } => {
                format!("{}({}, {})", self.0(name), object(a), object(b))
            }
        }
    }

    /// `None` for declarations and annotation assertions.
    pub fn clause(self, statement: &BareAxiom) -> Option<FrameLine> {
        use Component::*;
        let (expression, property) = (|it: &Expression| self.expression(it), |it: &Property| self.property(it));
        let (individual, data) =
            (|it: &Individual<Text>| self.individual(it), |it: &horned::DataProperty<Text>| self.0(it));
        let clause = |kind, subject, keyword, value| FrameLine { subject: Some((kind, subject)), keyword, value };
        let of_class = |it, keyword, value| clause(EntityKind::Class, expression(it), keyword, value);
        let of_object = |it, keyword, value| clause(EntityKind::ObjectProperty, property(it), keyword, value);
        let of_data = |it, keyword, value| clause(EntityKind::DataProperty, data(it), keyword, value);
        let of_individual = |it, keyword, value| clause(EntityKind::Individual, individual(it), keyword, value);
        let of_note = |it: &Iri, keyword, value| clause(EntityKind::AnnotationProperty, self.0(it), keyword, value);
        let is_pair = model::subject(statement).is_some();
        let list = |kind, [pair, many]: [&'static str; 2], mut items: Vec<String>| match is_pair {
            true => clause(kind, items.remove(0), pair, items.remove(0)),
            false => FrameLine { subject: None, keyword: many, value: items.join(", ") },
        };
        let (equivalent, disjoint) = (["EquivalentTo", "EquivalentProperties"], ["DisjointWith", "DisjointProperties"]);
        Some(match statement {
            SubClassOf(it) => of_class(&it.sub, "SubClassOf", expression(&it.sup)),
            EquivalentClasses(it) => {
                list(EntityKind::Class, ["EquivalentTo", "EquivalentClasses"], it.0.iter().map(expression).collect())
            }
            DisjointClasses(it) => {
                list(EntityKind::Class, ["DisjointWith", "DisjointClasses"], it.0.iter().map(expression).collect())
            }
            DisjointUnion(it) => {
                clause(EntityKind::Class, self.0(&it.0), "DisjointUnionOf", joined(&it.1, ", ", expression))
            }
            HasKey(it) => {
                let key = |it: &PropertyExpression<Text>| match it {
                    PropertyExpression::ObjectPropertyExpression(it) => property(it),
                    PropertyExpression::DataProperty(it) => data(it),
                    PropertyExpression::AnnotationProperty(it) => self.0(it),
                };
                of_class(&it.ce, "HasKey", joined(&it.vpe, ", ", key))
            }
            SubObjectPropertyOf(it) => match &it.sub {
                Sub::ObjectPropertyExpression(sub) => of_object(sub, "SubPropertyOf", property(&it.sup)),
                Sub::ObjectPropertyChain(links) => {
                    of_object(&it.sup, "SubPropertyChain", joined(links, " o ", property))
                }
            },
            EquivalentObjectProperties(it) => {
                list(EntityKind::ObjectProperty, equivalent, it.0.iter().map(property).collect())
            }
            DisjointObjectProperties(it) => {
                list(EntityKind::ObjectProperty, disjoint, it.0.iter().map(property).collect())
            }
            InverseObjectProperties(it) => {
                clause(EntityKind::ObjectProperty, self.0(&it.0), "InverseOf", self.0(&it.1))
            }
            ObjectPropertyDomain(it) => of_object(&it.ope, "Domain", expression(&it.ce)),
            ObjectPropertyRange(it) => of_object(&it.ope, "Range", expression(&it.ce)),
            SubDataPropertyOf(it) => of_data(&it.sub, "SubPropertyOf", data(&it.sup)),
            EquivalentDataProperties(it) => list(EntityKind::DataProperty, equivalent, it.0.iter().map(data).collect()),
            DisjointDataProperties(it) => list(EntityKind::DataProperty, disjoint, it.0.iter().map(data).collect()),
            DataPropertyDomain(it) => of_data(&it.dp, "Domain", expression(&it.ce)),
            DataPropertyRange(it) => of_data(&it.dp, "Range", self.range(&it.dr)),
            FunctionalDataProperty(it) => of_data(&it.0, "Characteristics", "Functional".to_owned()),
            DatatypeDefinition(it) => {
                clause(EntityKind::Datatype, self.0(&it.kind), "EquivalentTo", self.range(&it.range))
            }
            SameIndividual(it) => {
                list(EntityKind::Individual, ["SameAs", "SameIndividual"], it.0.iter().map(individual).collect())
            }
            DifferentIndividuals(it) => list(
                EntityKind::Individual,
                ["DifferentFrom", "DifferentIndividuals"],
                it.0.iter().map(individual).collect(),
            ),
            ClassAssertion(it) => of_individual(&it.i, "Types", expression(&it.ce)),
            ObjectPropertyAssertion(it) => {
                of_individual(&it.from, "Facts", format!("{} {}", property(&it.ope), individual(&it.to)))
            }
            NegativeObjectPropertyAssertion(it) => {
                of_individual(&it.from, "Facts", format!("not {} {}", property(&it.ope), individual(&it.to)))
            }
            DataPropertyAssertion(it) => {
                of_individual(&it.from, "Facts", format!("{} {}", data(&it.dp), self.literal(&it.to)))
            }
            NegativeDataPropertyAssertion(it) => {
                of_individual(&it.from, "Facts", format!("not {} {}", data(&it.dp), self.literal(&it.to)))
            }
            SubAnnotationPropertyOf(it) => of_note(&it.sub, "SubPropertyOf", self.0(&it.sup)),
            // The OWL API takes no short name here.
            AnnotationPropertyDomain(it) => of_note(&it.ap, "Domain", bracketed(&it.iri)),
            AnnotationPropertyRange(it) => of_note(&it.ap, "Range", bracketed(&it.iri)),
            Rule(it) => {
                let [body, head] = [&it.body, &it.head].map(|atoms| joined(atoms, ", ", |atom| self.atom(atom)));
                FrameLine { subject: None, keyword: "Rule", value: format!("{body} -> {head}") }
            }
            other => {
                let (name, subject) = model::characteristic(other)?;
                of_object(subject, "Characteristics", name.to_owned())
            }
        })
    }

    /// On one line, as Protégé shows it: `A SubClassOf r some B`.
    pub fn axiom(self, statement: &BareAxiom) -> String {
        match self.clause(statement) {
            Some(FrameLine { subject: Some((_, subject)), keyword, value }) => format!("{subject} {keyword} {value}"),
            Some(FrameLine { subject: None, keyword, value }) => format!("{keyword}: {value}"),
            None => {
                model::declared(statement).map_or(String::new(), |(kind, iri)| format!("{kind:?}: {}", self.0(iri)))
            }
        }
    }
}

fn facet(facet: &Facet) -> &str {
    match facet {
        Facet::MinInclusive => ">=",
        Facet::MinExclusive => ">",
        Facet::MaxInclusive => "<=",
        Facet::MaxExclusive => "<",
        other => other.as_ref().rsplit('#').next().unwrap_or_default(),
    }
}
