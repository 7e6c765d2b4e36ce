//! The checker's own subsumption test: plain enumeration, up to the congruence that the constraints generate.

use smallvec::SmallVec;

use crate::logic::{Budget, Literal, Stop, Store, Term};

type Bindings = SmallVec<[Option<Term>; 8]>;
type Then<'a> = &'a mut dyn FnMut(&mut Bindings) -> Result<bool, Stop>;

/// Literals that are taken to be false, with their variables as constants.
pub struct Denial<'a> {
    store: &'a Store,
    budget: &'a Budget,
    literals: &'a [Literal],
    /// Each subterm with the representative of its class. Empty if there is no constraint.
    classes: Vec<(Term, Term)>,
}

impl<'a> Denial<'a> {
    pub fn new(store: &'a Store, literals: &'a [Literal], budget: &'a Budget) -> Self {
        let mut denial = Self { store, budget, literals, classes: Vec::new() };
        if literals.iter().any(|&literal| store.constraint(literal).is_some()) {
            literals.iter().flat_map(|literal| store.args(literal.atom())).for_each(|&term| denial.insert(term));
            literals.iter().filter_map(|&literal| store.constraint(literal)).for_each(|(s, t)| denial.merge(s, t));
            while let Some((s, t)) = denial.congruent_pair() {
                denial.merge(s, t);
            }
        }
        denial
    }

    fn insert(&mut self, term: Term) {
        if self.classes.iter().all(|entry| entry.0 != term) {
            self.classes.push((term, term));
            self.store.args(term).iter().for_each(|&argument| self.insert(argument));
        }
    }

    fn class(&self, term: Term) -> Term {
        self.classes.iter().find(|entry| entry.0 == term).map_or(term, |entry| entry.1)
    }

    fn merge(&mut self, s: Term, t: Term) {
        let (from, to) = (self.class(s), self.class(t));
        self.classes.iter_mut().filter(|entry| entry.1 == from).for_each(|entry| entry.1 = to);
    }

    fn congruent_pair(&self) -> Option<(Term, Term)> {
        let compound = || self.classes.iter().filter(|entry| !self.store.args(entry.0).is_empty());
        let congruent = |s: Term, t: Term| {
            self.store.head(s) == self.store.head(t)
                && self.store.args(s).iter().zip(self.store.args(t)).all(|(&a, &b)| self.class(a) == self.class(b))
        };
        compound().find_map(|s| compound().find(|t| s.1 != t.1 && congruent(s.0, t.0)).map(|t| (s.0, t.0)))
    }

    /// Whether some instance of the clause is false too, with the marked literals at distinct denied ones.
    pub fn refutes(&self, clause: &[Literal], one_to_one: &dyn Fn(Literal) -> bool) -> Result<bool, Stop> {
        let kind = |literal: Literal| (self.store.predicate(literal), literal.is_positive());
        let possible = clause.iter().all(|&own| self.literals.iter().any(|&denied| kind(denied) == kind(own)));
        Ok(possible && self.literals(clause, one_to_one, &[], &mut Bindings::new())?)
    }

    fn literals(
        &self,
        clause: &[Literal],
        one_to_one: &dyn Fn(Literal) -> bool,
        taken: &[usize],
        bindings: &mut Bindings,
    ) -> Result<bool, Stop> {
        let Some((&own, rest)) = clause.split_first() else { return Ok(true) };
        let patterns = self.store.args(own.atom());
        for (position, &denied) in self.literals.iter().enumerate() {
            let alike =
                denied.is_positive() == own.is_positive() && self.store.predicate(denied) == self.store.predicate(own);
            if !alike || one_to_one(own) && taken.contains(&position) {
                continue;
            }
            let mut taken = SmallVec::<[usize; 8]>::from_slice(taken);
            taken.extend(one_to_one(own).then_some(position));
            let mut then = |bindings: &mut Bindings| self.literals(rest, one_to_one, &taken, bindings);
            if self.terms(patterns, self.store.args(denied.atom()), bindings, &mut then)? {
                return Ok(true);
            }
            if let Some((left, right)) = self.store.sides(denied.atom()).filter(|_| denied.is_positive())
                && self.terms(patterns, &[right, left], bindings, &mut then)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn terms(&self, patterns: &[Term], terms: &[Term], bindings: &mut Bindings, then: Then<'_>) -> Result<bool, Stop> {
        let (Some((&pattern, patterns)), Some((&term, terms))) = (patterns.split_first(), terms.split_first()) else {
            return then(bindings);
        };
        self.budget.spend(1)?;
        let class = self.class(term);
        let mut next = |bindings: &mut Bindings| self.terms(patterns, terms, bindings, then);
        if let Some(var) = pattern.as_var() {
            if bindings.len() <= var.index() {
                bindings.resize(var.index() + 1, None);
            }
            let before = bindings[var.index()].replace(class);
            let found = before.is_none_or(|before| before == class) && next(bindings)?;
            bindings[var.index()] = before;
            return Ok(found);
        }
        let equals = self.classes.iter().filter(|entry| entry.1 == class && entry.0 != term).map(|entry| entry.0);
        for equal in [term].into_iter().chain(equals) {
            if !equal.is_var()
                && self.store.head(equal) == self.store.head(pattern)
                && self.terms(self.store.args(pattern), self.store.args(equal), bindings, &mut next)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
