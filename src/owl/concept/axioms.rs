//! Inclusions as axioms of OWL.

use horned_owl::model as horned;

use super::Concept::{self, All};
use super::{Inclusion, Lexicon};
use crate::owl::model::{BareAxiom, DataRange, Expression};
use crate::owl::read::sort_operands;
use crate::owl::vocabulary::LITERAL;

impl Lexicon {
    pub fn statement(&self, inclusion: &Inclusion) -> BareAxiom {
        let both = || inclusion.sides().map(|side| self.expression(side)).to_vec();
        let mut statement: BareAxiom = match inclusion {
            Inclusion::Equivalent(..) => horned::EquivalentClasses(both()).into(),
            Inclusion::Disjoint(..) => horned::DisjointClasses(both()).into(),
            Inclusion::Sub(left, All(role, 0, filler)) if *left == Concept::TOP => {
                horned::ObjectPropertyRange::new(self.property(*role), self.expression(filler)).into()
            }
            Inclusion::Sub(Concept::Some(role, 0, filler), right) if **filler == Concept::TOP => {
                horned::ObjectPropertyDomain::new(self.property(*role), self.expression(right)).into()
            }
            Inclusion::Sub(left, right) => {
                match (self.individual_of(left), self.expression(left), self.expression(right)) {
                    (Some(individual), _, sup) => horned::ClassAssertion::new(sup, individual.clone()).into(),
                    (_, Expression::DataSomeValuesFrom { dp, dr: DataRange::Datatype(any) }, sup)
                        if &*any.0 == LITERAL =>
                    {
                        horned::DataPropertyDomain::new(dp, sup).into()
                    }
                    (_, sub, sup) => horned::SubClassOf { sub, sup }.into(),
                }
            }
        };
        sort_operands(&mut statement);
        statement
    }

    pub fn is_el_axiom(&self, inclusion: &Inclusion) -> bool {
        match inclusion {
            Inclusion::Sub(left, All(role, 0, filler)) if *left == Concept::TOP => {
                !role.is_inverse && self.is_el(filler)
            }
            _ => inclusion.sides().iter().all(|side| self.is_el(side)),
        }
    }
}
