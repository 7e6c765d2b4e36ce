//! Matching, and most general unifiers for terms of two clauses whose variables are not renamed apart.

use super::{Store, Term, Var};
use smallvec::SmallVec;

/// Unification of shared terms can take exponentially many steps. Past this many it gives up.
const STEP_LIMIT: usize = 20_000;

pub type Bindings = SmallVec<[(Var, Term); 12]>;

/// Extends the bindings so that they turn `pattern` into `subject`. After a failure they hold leftovers.
pub fn matches(store: &Store, pattern: Term, subject: Term, bindings: &mut Bindings) -> bool {
    if let Some(var) = pattern.as_var() {
        if let Some(bound) = bindings.iter().find(|pair| pair.0 == var) {
            return bound.1 == subject;
        }
        bindings.push((var, subject));
        return true;
    }
    if store.is_ground(pattern) || subject.is_var() {
        return pattern == subject;
    }
    store.head(pattern) == store.head(subject)
        && store.weight(pattern) <= store.weight(subject)
        && store.args(pattern).iter().zip(store.args(subject)).all(|(&p, &s)| matches(store, p, s, bindings))
}

/// A term with the side, 0 or 1, that its numbered variables belong to.
pub type Sided = (Term, usize);

#[derive(Clone, Copy, Default)]
struct Slot {
    binding: Option<Sided>,
    image: Option<Term>,
}

/// Holds one unifier at a time, and keeps its memory from one to the next.
#[derive(Default)]
pub struct Unifier {
    slots: Vec<Slot>,
    next_variable: usize,
    steps: usize,
}

impl Unifier {
    /// Replaces the unifier by that of two terms, if they have one. Says no to a pair that takes too long.
    pub fn unify(&mut self, store: &Store, left: Sided, right: Sided) -> bool {
        self.slots.clear();
        (self.next_variable, self.steps) = (0, 0);
        self.extend(store, left, right)
    }

    /// The work that the last unification took.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// The instance of a term. Unbound variables of both sides are numbered in the order in which they come up.
    pub fn apply(&mut self, store: &mut Store, (term, side): Sided) -> Term {
        let Some(var) = term.as_var() else {
            if store.is_ground(term) {
                return term;
            }
            let mut arguments = store.args_owned(term);
            arguments.iter_mut().for_each(|argument| *argument = self.apply(store, (*argument, side)));
            return store.apply(store.head(term), &arguments);
        };
        let slot = *self.slot(var, side);
        let image = slot.image.or_else(|| Some(self.apply(store, slot.binding?))).unwrap_or_else(|| {
            self.next_variable += 1;
            Var::numbered(self.next_variable - 1).term()
        });
        self.slot(var, side).image = Some(image);
        image
    }

    fn slot(&mut self, var: Var, side: usize) -> &mut Slot {
        let index = 2 * var.index() + side;
        if index >= self.slots.len() {
            self.slots.resize(index + 1, Slot::default());
        }
        &mut self.slots[index]
    }

    fn resolve(&self, mut sided: Sided) -> Sided {
        while let Some(bound) = sided.0.as_var().and_then(|var| self.slots.get(2 * var.index() + sided.1)?.binding) {
            sided = bound;
        }
        sided
    }

    fn extend(&mut self, store: &Store, left: Sided, right: Sided) -> bool {
        self.steps += 1;
        let (left, right) = (self.resolve(left), self.resolve(right));
        if left == right {
            return true;
        }
        match (left.0.as_var(), right.0.as_var()) {
            (Some(var), _) => self.bind(store, var, left.1, right),
            (_, Some(var)) => self.bind(store, var, right.1, left),
            _ if store.is_ground(left.0) && store.is_ground(right.0) => left.0 == right.0,
            _ => {
                let mut pairs = store.args(left.0).iter().zip(store.args(right.0));
                store.head(left.0) == store.head(right.0)
                    && self.steps < STEP_LIMIT
                    && pairs.all(|(&a, &b)| self.extend(store, (a, left.1), (b, right.1)))
            }
        }
    }

    fn bind(&mut self, store: &Store, var: Var, side: usize, value: Sided) -> bool {
        let possible = !self.may_occur(store, (var.term(), side), value);
        if possible {
            self.slot(var, side).binding = Some(value);
        }
        possible
    }

    fn may_occur(&mut self, store: &Store, var: Sided, sided: Sided) -> bool {
        self.steps += 1;
        let (term, side) = self.resolve(sided);
        (term, side) == var
            || self.steps >= STEP_LIMIT
            || !store.is_ground(term) && store.args(term).iter().any(|&part| self.may_occur(store, var, (part, side)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::SymbolKind;

    #[test]
    fn the_sides_have_their_own_variables_and_the_occurs_check_holds() {
        let mut store = Store::new();
        let f = store.add_symbol("f", 2, SymbolKind::Function);
        let (x, y) = (Var::numbered(0).term(), Var::numbered(1).term());
        let (fxx, fxy) = (store.apply(f, &[x, x]), store.apply(f, &[x, y]));
        let nested = store.apply(f, &[x, fxy]);
        let mut unifier = Unifier::default();
        assert!(!unifier.unify(&store, (x, 0), (fxy, 0)));
        assert!(!unifier.unify(&store, (fxx, 0), (nested, 1)));
        assert!(unifier.unify(&store, (x, 0), (fxy, 1)));
        assert_eq!(unifier.apply(&mut store, (x, 0)), fxy);
        assert_eq!(unifier.apply(&mut store, (y, 0)), Var::numbered(2).term());
    }
}
