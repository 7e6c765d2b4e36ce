//! The checker's own subsumption test: plain enumeration, up to the congruence that the constraints generate.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::logic::{Budget, Literal, Stop, Store, Term};

type Images = SmallVec<[Option<Term>; 8]>;
type Then<'a> = &'a mut dyn FnMut(&mut Images) -> Result<bool, Stop>;

/// Literals that are taken to be false, with their variables as constants.
pub struct Denial<'a> {
    store: &'a Store,
    budget: &'a Budget,
    literals: &'a [Literal],
    /// Each subterm, after its arguments, with the representative of its class. Empty if there is no constraint.
    classes: IndexMap<Term, Term, FxBuildHasher>,
    /// The terms of each class that has several, by its representative.
    members: FxHashMap<Term, Vec<Term>>,
}

impl<'a> Denial<'a> {
    pub fn new(store: &'a Store, literals: &'a [Literal], budget: &'a Budget) -> Result<Self, Stop> {
        let mut denial = Self { store, budget, literals, classes: IndexMap::default(), members: FxHashMap::default() };
        if literals.iter().any(|&literal| store.constraint(literal).is_some()) {
            literals.iter().flat_map(|literal| store.args(literal.atom())).for_each(|&term| denial.insert(term));
            literals.iter().filter_map(|&literal| store.constraint(literal)).for_each(|(s, t)| denial.merge(s, t));
            while denial.merge_congruent()? {}
        }
        Ok(denial)
    }

    fn insert(&mut self, term: Term) {
        if !self.classes.contains_key(&term) {
            self.store.args(term).iter().for_each(|&argument| self.insert(argument));
            self.classes.insert(term, term);
        }
    }

    fn class(&self, term: Term) -> Term {
        self.classes.get(&term).copied().unwrap_or(term)
    }

    /// Moves the smaller class into the larger.
    fn merge(&mut self, s: Term, t: Term) {
        let mut classes = [self.class(s), self.class(t)];
        classes.sort_by_key(|class| self.members.get(class).map_or(1, Vec::len));
        let [from, to] = classes;
        if from != to {
            let moved = self.members.remove(&from).unwrap_or_else(|| vec![from]);
            moved.iter().for_each(|term| self.classes[term] = to);
            self.members.entry(to).or_insert_with(|| vec![to]).extend(moved);
        }
    }

    /// One pass that merges terms with one head and equal arguments. Says whether it merged any.
    fn merge_congruent(&mut self) -> Result<bool, Stop> {
        let (mut signatures, mut merged) = (FxHashMap::default(), false);
        for position in 0..self.classes.len() {
            self.budget.spend(1)?;
            let term = *self.classes.get_index(position).expect("the position is in range").0;
            let arguments: SmallVec<[Term; 4]> = self.store.args(term).iter().map(|&part| self.class(part)).collect();
            if !arguments.is_empty() {
                let twin = *signatures.entry((self.store.head(term), arguments)).or_insert(term);
                merged |= self.class(twin) != self.class(term);
                self.merge(twin, term);
            }
        }
        Ok(merged)
    }

    /// Whether some instance of the clause is false too, with the marked literals at distinct denied ones.
    pub fn refutes(&self, clause: &[Literal], one_to_one: &dyn Fn(Literal) -> bool) -> Result<bool, Stop> {
        let kind = |literal: Literal| (self.store.predicate(literal), literal.is_positive());
        let possible = clause.iter().all(|&own| self.literals.iter().any(|&denied| kind(denied) == kind(own)));
        Ok(possible && self.literals(clause, one_to_one, &[], &mut Images::new())?)
    }

    fn literals(
        &self,
        clause: &[Literal],
        one_to_one: &dyn Fn(Literal) -> bool,
        taken: &[usize],
        bindings: &mut Images,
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
            let mut then = |bindings: &mut Images| self.literals(rest, one_to_one, &taken, bindings);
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

    fn terms(&self, patterns: &[Term], terms: &[Term], bindings: &mut Images, then: Then<'_>) -> Result<bool, Stop> {
        let (Some((&pattern, patterns)), Some((&term, terms))) = (patterns.split_first(), terms.split_first()) else {
            return then(bindings);
        };
        self.budget.spend(1)?;
        let class = self.class(term);
        let mut next = |bindings: &mut Images| self.terms(patterns, terms, bindings, then);
        if let Some(var) = pattern.as_var() {
            if bindings.len() <= var.index() {
                bindings.resize(var.index() + 1, None);
            }
            let before = bindings[var.index()].replace(class);
            let found = before.is_none_or(|before| before == class) && next(bindings)?;
            bindings[var.index()] = before;
            return Ok(found);
        }
        // Both ways down to a ground term would make the time double with each level.
        if let Some(&own) = self.classes.get(&pattern).filter(|_| self.store.is_ground(pattern)) {
            return Ok(own == class && next(bindings)?);
        }
        let equals = self.members.get(&class).into_iter().flatten().copied().filter(|&other| other != term);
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
