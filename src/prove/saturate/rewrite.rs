//! Demodulation: rewriting with unit equations, downwards in the term order.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::active::Deduced;
use super::matching::{Bindings, matched};
use crate::logic::{Budget, Clause, Stop, Store, Symbol, Term, matches};
use crate::prove::proof::Parent;

/// A unit equation in one direction.
#[derive(Clone, Copy)]
pub struct Demodulator {
    left: Term,
    right: Term,
    /// Every instance goes downwards.
    oriented: bool,
    /// That of its deduction.
    number: u32,
}

/// An instance of a unit equation, with its larger side and its smaller.
pub type Redex = (Parent, Term, Term);

impl Demodulator {
    /// The directions in which the clause can rewrite, if it is a unit equation.
    pub fn all_of(store: &Store, Deduced { clause, number, .. }: &Deduced) -> Vec<Self> {
        let &[literal] = clause.literals() else { return Vec::new() };
        let Some((a, b)) = store.sides(literal.atom()).filter(|_| literal.is_positive()) else { return Vec::new() };
        let direction = |(left, right): (Term, Term)| {
            let order = store.compare_terms(left, right);
            let mut determined = !left.is_var() && order != Some(Ordering::Less);
            store.each_variable(right, &mut |var| determined &= store.occurs(var.term(), left));
            determined.then_some(Self { left, right, oriented: order.is_some(), number: *number })
        };
        [(a, b), (b, a)].into_iter().filter_map(direction).collect()
    }

    pub fn head(&self, store: &Store) -> Symbol {
        store.head(self.left)
    }

    pub fn any_reduces(all: &[Self], store: &mut Store, clause: &Clause, budget: &Budget) -> Result<bool, Stop> {
        budget.spend(all.len() * (1 + clause.weight() as usize / 4))?;
        Ok(all.iter().any(|it| clause.literals().iter().any(|literal| it.reduces(store, literal.atom()))))
    }

    fn apply(&self, store: &mut Store, term: Term) -> Option<Redex> {
        let mut bindings = Bindings::new();
        let image =
            matches(store, self.left, term, &mut bindings).then(|| store.substitute_term(self.right, &bindings))?;
        (self.oriented || store.is_greater(term, image)).then(|| (matched(self.number, &bindings), term, image))
    }

    fn reduces(&self, store: &mut Store, term: Term) -> bool {
        store.weight(term) >= store.weight(self.left)
            && (self.apply(store, term).is_some()
                || store.args_owned(term).iter().any(|&part| self.reduces(store, part)))
    }
}

/// Demodulators by the head of their left side.
#[derive(Default)]
pub struct Rewriter {
    demodulators: FxHashMap<Symbol, Vec<Demodulator>>,
    irreducible: FxHashSet<Term>,
}

impl Rewriter {
    pub fn add(&mut self, store: &Store, demodulator: Demodulator) {
        self.demodulators.entry(demodulator.head(store)).or_default().push(demodulator);
        self.irreducible = FxHashSet::default();
    }

    pub fn remove(&mut self, store: &Store, derived: &Deduced) {
        for own in Demodulator::all_of(store, derived) {
            self.demodulators.entry(own.head(store)).or_default().retain(|other| other.number != own.number);
        }
    }

    /// An innermost subterm that can be rewritten.
    pub fn redex(&mut self, store: &mut Store, term: Term, budget: &Budget) -> Result<Option<Redex>, Stop> {
        if self.demodulators.is_empty() || term.is_var() || self.irreducible.contains(&term) {
            return Ok(None);
        }
        budget.spend(2)?;
        for argument in store.args_owned(term) {
            if let Some(redex) = self.redex(store, argument, budget)? {
                return Ok(Some(redex));
            }
        }
        let (candidates, mut tried) = (self.demodulators.get(&store.head(term)).into_iter().flatten(), 0);
        let redex = candidates.inspect(|_| tried += 1).find_map(|demodulator| demodulator.apply(store, term));
        budget.spend(2 + tried)?;
        self.irreducible.extend(redex.is_none().then_some(term));
        Ok(redex)
    }
}
