//! Numbers for classes and properties, and the translation between OWL's expressions and concepts.

use horned_owl::model::{self as horned, Individual};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::Concept::{self, All, And, Is, Not, Or};
use super::{Atom, Role};
use crate::owl::model::{self, DataRange, EntityKind, Expression, Iri, Property, Text, class};
use crate::owl::vocabulary::{self, NOTHING, THING};

/// The datatypes of OWL 2 EL.
const EL_DATATYPES: &str = "rdf:PlainLiteral rdf:XMLLiteral rdfs:Literal owl:real owl:rational xsd:decimal xsd:integer \
    xsd:nonNegativeInteger xsd:string xsd:normalizedString xsd:token xsd:Name xsd:NCName xsd:NMTOKEN xsd:hexBinary \
    xsd:base64Binary xsd:anyURI xsd:dateTime xsd:dateTimeStamp";

#[derive(Clone, Copy, Debug)]
struct AtomFacts {
    size: u64,
    is_el: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Lexicon {
    atoms: IndexSet<Expression, FxBuildHasher>,
    facts: Vec<AtomFacts>,
    properties: IndexSet<Iri, FxBuildHasher>,
}

impl Lexicon {
    pub fn atom(&mut self, expression: &Expression) -> Atom {
        let position = self.atoms.get_index_of(expression).unwrap_or_else(|| {
            let mut size = 0;
            model::each_entity_in(expression, |_, iri| size += u64::from(!vocabulary::is_built_in(iri)));
            self.facts.push(AtomFacts { size, is_el: is_el_atom(expression) });
            self.atoms.insert_full(expression.clone()).0
        });
        Atom(position as u32)
    }

    pub fn find(&self, expression: &Expression) -> Option<Atom> {
        self.atoms.get_index_of(expression).map(|position| Atom(position as u32))
    }

    /// Atoms from this number on are free for other uses.
    pub fn count(&self) -> u32 {
        self.atoms.len() as u32
    }

    pub fn role(&mut self, property: &Property) -> Role {
        let (Property::ObjectProperty(name) | Property::InverseObjectProperty(name)) = property;
        let position = self.properties.insert_full(name.0.clone()).0;
        Role { property: position as u32, is_inverse: property.as_property().is_none() }
    }

    pub fn property(&self, role: Role) -> Property {
        let name = self.properties[role.property as usize].clone().into();
        if role.is_inverse { Property::InverseObjectProperty(name) } else { Property::ObjectProperty(name) }
    }

    /// `a`, for the atom `{a}`.
    pub fn individual(&self, atom: Atom) -> Option<&Individual<Text>> {
        match self.atoms.get_index(atom.0 as usize)? {
            Expression::ObjectOneOf(members) if members.len() == 1 => members.first(),
            _ => None,
        }
    }

    /// OWL 2 DL allows an anonymous individual in assertions, and in no expression.
    pub fn is_anonymous(&self, atom: Atom) -> bool {
        matches!(self.individual(atom), Some(Individual::Anonymous(_)))
    }

    pub fn concept(&mut self, expression: &Expression) -> Concept {
        use horned::ClassExpression::*;
        let at_least = |role, number: u32, filler| match number.checked_sub(1) {
            Some(beyond) => Concept::some(role, beyond, filler),
            None => Concept::TOP,
        };
        match expression {
            Class(name) if &*name.0 == THING => Concept::TOP,
            Class(name) if &*name.0 == NOTHING => Concept::BOTTOM,
            ObjectIntersectionOf(parts) => Concept::and(parts.iter().map(|part| self.concept(part))),
            ObjectUnionOf(parts) => Concept::or(parts.iter().map(|part| self.concept(part))),
            ObjectComplementOf(inner) => self.concept(inner).negated(),
            ObjectSomeValuesFrom { ope, bce } => Concept::some(self.role(ope), 0, self.concept(bce)),
            ObjectAllValuesFrom { ope, bce } => Concept::all(self.role(ope), 0, self.concept(bce)),
            ObjectMinCardinality { n, ope, bce } => at_least(self.role(ope), *n, self.concept(bce)),
            ObjectMaxCardinality { n, ope, bce } => Concept::all(self.role(ope), *n, self.concept(bce).negated()),
            ObjectExactCardinality { n, ope, bce } => {
                let (role, filler) = (self.role(ope), self.concept(bce));
                Concept::and([Concept::all(role, *n, filler.negated()), at_least(role, *n, filler)])
            }
            opaque => Is(self.atom(opaque)),
        }
    }

    pub fn expression(&self, concept: &Concept) -> Expression {
        let filler = |concept: &Concept| Box::new(self.expression(concept));
        match concept {
            Is(atom) => self.atoms[atom.0 as usize].clone(),
            Not(atom) => Expression::ObjectComplementOf(filler(&Is(*atom))),
            Concept::Some(role, 0, inner) => match self.individual_of(inner) {
                Some(individual) => Expression::ObjectHasValue { ope: self.property(*role), i: individual.clone() },
                None => Expression::ObjectSomeValuesFrom { ope: self.property(*role), bce: filler(inner) },
            },
            Concept::Some(role, beyond, inner) => {
                let n = beyond.saturating_add(1);
                Expression::ObjectMinCardinality { n, ope: self.property(*role), bce: filler(inner) }
            }
            All(role, 0, inner) => Expression::ObjectAllValuesFrom { ope: self.property(*role), bce: filler(inner) },
            All(role, n, inner) => {
                Expression::ObjectMaxCardinality { n: *n, ope: self.property(*role), bce: filler(&inner.negated()) }
            }
            And(parts) if parts.is_empty() => class(&model::iri(THING)),
            Or(parts) if parts.is_empty() => class(&model::iri(NOTHING)),
            Or(parts) => Expression::ObjectUnionOf(parts.iter().map(|part| self.expression(part)).collect()),
            And(parts) => {
                let each = parts.iter().filter_map(|part| match (part, part.other_half(parts)) {
                    (Concept::Some(role, _, inner), Some(&All(_, n, _))) => {
                        Some(Expression::ObjectExactCardinality { n, ope: self.property(*role), bce: filler(inner) })
                    }
                    (_, Some(_)) => None,
                    (_, None) => Some(self.expression(part)),
                });
                let mut operands: Vec<Expression> = each.collect();
                if operands.len() == 1 { operands.remove(0) } else { Expression::ObjectIntersectionOf(operands) }
            }
        }
    }

    pub(super) fn individual_of(&self, concept: &Concept) -> Option<&Individual<Text>> {
        if let Is(atom) = concept { self.individual(*atom) } else { None }
    }

    /// The count of names in its expression.
    pub fn size(&self, concept: &Concept) -> u64 {
        match concept {
            Is(atom) | Not(atom) => self.facts.get(atom.0 as usize).map_or(1, |facts| facts.size),
            Concept::Some(_, _, filler) | All(_, _, filler) => 1 + self.size(filler),
            And(parts) | Or(parts) => parts.iter().map(|part| self.size(part)).sum(),
        }
    }

    pub fn is_el(&self, concept: &Concept) -> bool {
        match concept {
            Is(atom) => self.facts[atom.0 as usize].is_el,
            Concept::Some(role, 0, filler) => !role.is_inverse && self.is_el(filler),
            And(parts) => parts.iter().all(|part| self.is_el(part)),
            other => *other == Concept::BOTTOM,
        }
    }
}

fn is_el_atom(expression: &Expression) -> bool {
    fn is_el_range(range: &DataRange) -> bool {
        match range {
            DataRange::Datatype(_) => true,
            DataRange::DataIntersectionOf(parts) => parts.iter().all(is_el_range),
            DataRange::DataOneOf(members) => members.len() == 1,
            _ => false,
        }
    }
    let is_listed = |iri: &Iri| vocabulary::word(iri).is_some_and(|word| EL_DATATYPES.split(' ').any(|it| it == word));
    let mut has_el_datatypes = true;
    model::each_entity_in(expression, |kind, iri| has_el_datatypes &= kind != EntityKind::Datatype || is_listed(iri));
    has_el_datatypes
        && match expression {
            Expression::Class(_) | Expression::DataHasValue { .. } => true,
            Expression::ObjectOneOf(members) => matches!(members[..], [Individual::Named(_)]),
            Expression::ObjectHasValue { ope, i } => ope.as_property().is_some() && matches!(i, Individual::Named(_)),
            Expression::ObjectHasSelf(property) => property.as_property().is_some(),
            Expression::DataSomeValuesFrom { dr, .. } => is_el_range(dr),
            _ => false,
        }
}
