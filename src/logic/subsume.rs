//! Subsumption: C subsumes D if some instance of C has only literals of D.
//!
//! Equations match both ways round, and terms match up to the constraints of D. Matching allocates nothing.

use smallvec::SmallVec;

use super::{Budget, Clause, Literal, Stop, Store, Term};

/// Literals made ready to be tested against many clauses. Their variables count as constants.
pub struct Target<'a> {
    store: &'a Store,
    literals: &'a [Literal],
    features: u64,
    /// The sides of the constraints, each with the number of its class of equal terms.
    classes: SmallVec<[(Term, usize); 6]>,
}

/// Marks no literal as one that must have an image of its own.
pub fn none(_: Literal) -> bool {
    false
}

impl<'a> Target<'a> {
    pub fn new(store: &'a Store, literals: &'a [Literal]) -> Self {
        Self::with_features(store, literals, literals.iter().fold(0, |bits, &literal| bits | store.features(literal)))
    }

    pub fn of(store: &'a Store, clause: &'a Clause) -> Self {
        Self::with_features(store, clause.literals(), clause.features())
    }

    /// `features` has at least the bits of the literals.
    pub fn with_features(store: &'a Store, literals: &'a [Literal], features: u64) -> Self {
        let mut classes = SmallVec::<[(Term, usize); 6]>::new();
        for (number, (left, right)) in literals.iter().filter_map(|&literal| store.constraint(literal)).enumerate() {
            for side in [left, right] {
                match classes.iter().find(|entry| entry.0 == side) {
                    Some(&(_, old)) => classes.iter_mut().filter(|e| e.1 == old).for_each(|e| e.1 = number),
                    None => classes.push((side, number)),
                }
            }
        }
        Self { store, literals, features, classes }
    }

    /// Whether `general` subsumes the target, mapping the literals that `one_to_one` marks to distinct ones.
    #[inline]
    pub fn is_subsumed_by(
        &self,
        general: &Clause,
        one_to_one: &dyn Fn(Literal) -> bool,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        if general.features() & !self.features != 0 {
            return Ok(false);
        }
        let mut matcher = Matcher {
            target: self,
            one_to_one,
            budget,
            bindings: SmallVec::from_elem(None, general.variable_count()),
            pending: SmallVec::new(),
            taken: SmallVec::new(),
        };
        matcher.literals(general.literals())
    }

    fn class(&self, term: Term) -> Option<usize> {
        self.classes.iter().find(|entry| entry.0 == term).map(|entry| entry.1)
    }
}

struct Matcher<'a> {
    target: &'a Target<'a>,
    one_to_one: &'a dyn Fn(Literal) -> bool,
    budget: &'a Budget,
    bindings: SmallVec<[Option<Term>; 12]>,
    /// Patterns that have yet to match, each with its subject.
    pending: SmallVec<[(Term, Term); 12]>,
    taken: SmallVec<[usize; 8]>,
}

impl Matcher<'_> {
    fn literals(&mut self, patterns: &[Literal]) -> Result<bool, Stop> {
        let Some((&pattern, rest)) = patterns.split_first() else { return Ok(true) };
        let Target { store, literals, .. } = *self.target;
        self.budget.spend(1)?;
        if let Some((left, right)) = store.constraint(pattern) {
            let classes = &self.target.classes;
            for (position, &(term, class)) in classes.iter().enumerate() {
                let is_first = classes[..position].iter().all(|entry| entry.1 != class);
                if is_first && self.arguments(&[left, right], &[term, term], rest)? {
                    return Ok(true);
                }
            }
            return Ok(false);
        }
        let (head, arguments) = (store.predicate(pattern), store.args(pattern.atom()));
        let exclusive = (self.one_to_one)(pattern);
        for (position, &literal) in literals.iter().enumerate() {
            if literal.is_positive() != pattern.is_positive()
                || store.predicate(literal) != head
                || exclusive && self.taken.contains(&position)
            {
                continue;
            }
            let mark = self.taken.len();
            self.taken.extend(exclusive.then_some(position));
            if self.arguments(arguments, store.args(literal.atom()), rest)? {
                return Ok(true);
            }
            if let Some((left, right)) = store.sides(literal.atom())
                && self.arguments(arguments, &[right, left], rest)?
            {
                return Ok(true);
            }
            self.taken.truncate(mark);
        }
        Ok(false)
    }

    fn arguments(&mut self, patterns: &[Term], subjects: &[Term], rest: &[Literal]) -> Result<bool, Stop> {
        self.budget.spend(1)?;
        let mark = self.pending.len();
        self.pending.extend(patterns.iter().copied().zip(subjects.iter().copied()));
        let found = self.next(rest)?;
        self.pending.truncate(mark);
        Ok(found)
    }

    /// Matches what is pending and then `rest`. On failure the matcher is as it was.
    fn next(&mut self, rest: &[Literal]) -> Result<bool, Stop> {
        let Some((pattern, subject)) = self.pending.pop() else { return self.literals(rest) };
        let found = self.term(pattern, subject, rest)?;
        self.pending.push((pattern, subject));
        Ok(found)
    }

    fn term(&mut self, pattern: Term, subject: Term, rest: &[Literal]) -> Result<bool, Stop> {
        let (target, store) = (self.target, self.target.store);
        if let Some(var) = pattern.as_var() {
            if let Some(bound) = self.bindings[var.index()] {
                let equal = bound == subject || target.class(bound).is_some_and(|c| target.class(subject) == Some(c));
                return Ok(equal && self.next(rest)?);
            }
            self.bindings[var.index()] = Some(subject);
            let found = self.next(rest)?;
            self.bindings[var.index()] = None;
            return Ok(found);
        }
        if pattern == subject && store.is_ground(pattern) {
            return self.next(rest);
        }
        let class = target.class(subject);
        let equals = target.classes.iter().filter(|entry| Some(entry.1) == class && entry.0 != subject);
        for candidate in std::iter::once(subject).chain(equals.map(|entry| entry.0)) {
            if !candidate.is_var()
                && store.head(candidate) == store.head(pattern)
                && self.arguments(store.args(pattern), store.args(candidate), rest)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
