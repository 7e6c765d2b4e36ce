//! The standard translation of concepts into formulas. [`super::roll`] is the way back.

use super::{Atom, Concept, Role};
use crate::logic::{Formula, Quantifier, Store, Term, Var};

/// Gives a meaning to the leaves of concepts, and to counting. `next` is always the number of the first variable that
/// is free for use.
pub trait Standard {
    fn store(&mut self) -> &mut Store;

    fn atom(&mut self, atom: Atom, subject: Term, next: usize) -> Formula;

    fn link(&mut self, property: u32, from: Term, to: Term) -> Formula;

    /// That more than `beyond` successors, which is at least one, are in the filler.
    fn more_than(&mut self, role: Role, beyond: u32, filler: &Concept, subject: Term, next: usize) -> Formula;

    /// That all successors are in the filler, but for so many, which is at least one.
    fn all_but(&mut self, role: Role, but: u32, filler: &Concept, subject: Term, next: usize) -> Formula;

    /// That `subject` is an instance of the concept.
    fn concept(&mut self, concept: &Concept, subject: Term, next: usize) -> Formula {
        match concept {
            Concept::Is(atom) => self.atom(*atom, subject, next),
            Concept::Not(atom) => {
                let formula = self.atom(*atom, subject, next);
                self.store().not(formula)
            }
            Concept::And(parts) | Concept::Or(parts) => {
                let parts: Vec<Formula> = parts.iter().map(|part| self.concept(part, subject, next)).collect();
                if matches!(concept, Concept::And(_)) { self.store().and(&parts) } else { self.store().or(&parts) }
            }
            Concept::Some(role, 0, filler) | Concept::All(role, 0, filler) => {
                let successor = Var::numbered(next);
                let guard = self.step(*role, subject, successor.term());
                let body = self.concept(filler, successor.term(), next + 1);
                let guarded = if matches!(concept, Concept::All(..)) { every } else { some };
                guarded(self.store(), successor, guard, body)
            }
            Concept::Some(role, beyond, filler) => self.more_than(*role, *beyond, filler, subject, next),
            Concept::All(role, but, filler) => self.all_but(*role, *but, filler, subject, next),
        }
    }

    fn step(&mut self, role: Role, from: Term, to: Term) -> Formula {
        if role.is_inverse { self.link(role.property, to, from) } else { self.link(role.property, from, to) }
    }
}

/// `∀variable (guard → body)`.
pub fn every(store: &mut Store, variable: Var, guard: Formula, body: Formula) -> Formula {
    let body = store.implies(guard, body);
    store.quantify(Quantifier::Forall, variable, body)
}

/// `∃variable (guard ∧ body)`.
pub fn some(store: &mut Store, variable: Var, guard: Formula, body: Formula) -> Formula {
    let body = store.and(&[guard, body]);
    store.quantify(Quantifier::Exists, variable, body)
}
