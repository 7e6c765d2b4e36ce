//! Small interpretations, in which axioms are evaluated by the direct semantics.

use std::collections::HashMap;

use horned_owl::model::{ClassExpression::*, Component, Individual};

use crate::owl::model::{BareAxiom, EntityKind, Expression, Iri, Ontology, Property, Text};
use crate::owl::vocabulary::{NOTHING, THING};

/// Sets are bit masks.
#[derive(Clone, Debug)]
pub struct Structure {
    size: usize,
    pub classes: HashMap<Iri, u8>,
    successors: HashMap<Iri, Vec<u8>>,
    individuals: HashMap<Iri, usize>,
}

impl Structure {
    pub fn random(ontology: &Ontology, random: &mut fastrand::Rng) -> Self {
        let size = random.usize(1..=4);
        let mut it = Self { size, classes: HashMap::new(), successors: HashMap::new(), individuals: HashMap::new() };
        let all = it.all();
        // Empty and full sets satisfy more axioms than others do.
        let mut set = || [0, all, random.u8(..) & all, random.u8(..) & all][random.usize(..4)];
        for (kind, iri) in ontology.entities() {
            match kind {
                EntityKind::Class => it.classes.extend([(iri, set())]),
                EntityKind::ObjectProperty => it.successors.extend([(iri, (0..size).map(|_| set()).collect())]),
                _ => it.individuals.extend([(iri, set() as usize % size)]),
            }
        }
        it
    }

    fn all(&self) -> u8 {
        (1 << self.size) - 1
    }

    fn those(&self, test: impl Fn(usize) -> bool) -> u8 {
        (0..self.size).filter(|&element| test(element)).map(|element| 1 << element).sum()
    }

    fn image(&self, property: &Property, from: usize) -> u8 {
        match property {
            Property::ObjectProperty(name) => self.successors[&name.0][from],
            Property::InverseObjectProperty(name) => {
                self.those(|other| self.successors[&name.0][other] >> from & 1 == 1)
            }
        }
    }

    fn individual(&self, individual: &Individual<Text>) -> u8 {
        1 << self.individuals[&**individual]
    }

    pub fn extension(&self, expression: &Expression) -> u8 {
        let counting = |property, filler: u8, test: &dyn Fn(u32) -> bool| {
            self.those(|element| test((self.image(property, element) & filler).count_ones()))
        };
        match expression {
            Class(name) if &*name.0 == THING => self.all(),
            Class(name) if &*name.0 == NOTHING => 0,
            Class(name) => self.classes[&name.0],
            ObjectIntersectionOf(parts) => parts.iter().fold(self.all(), |set, part| set & self.extension(part)),
            ObjectUnionOf(parts) => parts.iter().fold(0, |set, part| set | self.extension(part)),
            ObjectComplementOf(inner) => self.all() & !self.extension(inner),
            ObjectOneOf(members) => members.iter().fold(0, |set, member| set | self.individual(member)),
            ObjectSomeValuesFrom { ope, bce } => counting(ope, self.extension(bce), &|count| count > 0),
            ObjectAllValuesFrom { ope, bce } => counting(ope, !self.extension(bce), &|count| count == 0),
            ObjectHasValue { ope, i } => counting(ope, self.individual(i), &|count| count > 0),
            ObjectHasSelf(ope) => self.those(|element| self.image(ope, element) >> element & 1 == 1),
            ObjectMinCardinality { n, ope, bce } => counting(ope, self.extension(bce), &|count| count >= *n),
            ObjectMaxCardinality { n, ope, bce } => counting(ope, self.extension(bce), &|count| count <= *n),
            ObjectExactCardinality { n, ope, bce } => counting(ope, self.extension(bce), &|count| count == *n),
            other => unimplemented!("{other:?}"),
        }
    }

    pub fn satisfies(&self, statement: &BareAxiom) -> bool {
        let sets = |all: &[Expression]| all.iter().map(|it| self.extension(it)).collect::<Vec<u8>>();
        let union = |sets: &[u8]| sets.iter().fold(0, |all, set| all | set);
        let are_disjoint =
            |sets: &[u8]| union(sets).count_ones() == sets.iter().map(|set| set.count_ones()).sum::<u32>();
        match statement {
            Component::SubClassOf(it) => self.extension(&it.sub) & !self.extension(&it.sup) == 0,
            Component::EquivalentClasses(it) => sets(&it.0).windows(2).all(|pair| pair[0] == pair[1]),
            Component::DisjointClasses(it) => are_disjoint(&sets(&it.0)),
            Component::DisjointUnion(it) => are_disjoint(&sets(&it.1)) && union(&sets(&it.1)) == self.classes[&it.0.0],
            Component::ObjectPropertyDomain(it) => {
                self.those(|from| self.image(&it.ope, from) != 0) & !self.extension(&it.ce) == 0
            }
            Component::ObjectPropertyRange(it) => {
                (0..self.size).all(|from| self.image(&it.ope, from) & !self.extension(&it.ce) == 0)
            }
            Component::ClassAssertion(it) => self.individual(&it.i) & self.extension(&it.ce) != 0,
            other => unimplemented!("{other:?}"),
        }
    }
}
