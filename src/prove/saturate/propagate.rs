//! Unit propagation from ground facts. It refutes most easy cases, for less than it takes to set up a saturation.

use smallvec::SmallVec;

use super::matching::matched;
use crate::logic::{Bindings, Budget, Clause, Literal, Literals, Stop, Store, Term, matches};
use crate::prove::proof::{Deduction, Parent, trimmed};

/// The most facts that are derived, and the most literals that are tried for each clause.
const MOST_FACTS: usize = 24;
const TRIES_PER_CLAUSE: usize = 40;
/// No clause or fact that is used weighs more, so that each try costs little.
const HEAVIEST: u32 = 200;

/// How the empty clause follows, if it does by unit propagation. The clauses of the goal come last.
pub fn propagation(
    store: &mut Store,
    clauses: &[(&Clause, bool)],
    budget: &Budget,
) -> Result<Option<Vec<Deduction>>, Stop> {
    let allowed = TRIES_PER_CLAUSE * clauses.len();
    let mut state = Propagation { store, facts: SmallVec::new(), deductions: Vec::with_capacity(16), tries: allowed };
    let is_refuted = state.run(clauses);
    budget.spend(clauses.len() + (allowed - state.tries))?;
    Ok(is_refuted.then(|| trimmed(state.deductions)))
}

struct Propagation<'a> {
    store: &'a mut Store,
    /// Ground literals, each with the number of its deduction.
    facts: SmallVec<[(Literal, u32); 32]>,
    deductions: Vec<Deduction>,
    tries: usize,
}

/// An instance of a clause in the making, of which all literals but one are false.
#[derive(Default)]
struct Falsifier {
    bindings: Bindings,
    /// The facts that its literals contradict.
    facts: SmallVec<[usize; 8]>,
    left: Option<Literal>,
}

impl Propagation<'_> {
    /// Like the methods below, says whether the last deduction is the empty clause.
    fn run(&mut self, clauses: &[(&Clause, bool)]) -> bool {
        let is_fact = |clause: &Clause| clause.len() <= 1 && clause.variable_count() == 0;
        let light = || clauses.iter().map(|entry| entry.0).enumerate().filter(|entry| entry.1.weight() <= HEAVIEST);
        for (position, clause) in light().rev().filter(|entry| is_fact(entry.1)) {
            self.deductions.push(Deduction::Input(position, Literals::from_slice(clause.literals())));
            if self.assert(clause.literals().first().copied()) {
                return true;
            }
        }
        let (most, mut next) = (self.facts.len() + MOST_FACTS, 0);
        while next < self.facts.len() && self.facts.len() < most && self.tries > 0 {
            let dual = self.facts[next].0.dual();
            let bit = self.store.sign_feature(dual);
            for (position, clause) in light().filter(|entry| entry.1.features() & bit != 0 && !is_fact(entry.1)) {
                for own in 0..clause.len() {
                    let mut literals = Literals::from_slice(clause.literals());
                    literals.swap(0, own);
                    if self.contradict((position, clause), &literals, next..next + 1, &mut Falsifier::default()) {
                        return true;
                    }
                }
            }
            if (0..next).any(|other| self.rewrite(other, next) || self.rewrite(next, other)) {
                return true;
            }
            next += 1;
        }
        false
    }

    /// Makes the first literal false by one of these facts, and goes on with the others.
    fn contradict(
        &mut self,
        input: (usize, &Clause),
        literals: &[Literal],
        facts: std::ops::Range<usize>,
        trail: &mut Falsifier,
    ) -> bool {
        let (own, mark) = (literals[0], trail.bindings.len());
        for position in facts {
            let fact = self.facts[position].0;
            if fact.sign() == own.sign() || self.store.predicate(fact) != self.store.predicate(own) || self.tries == 0 {
                continue;
            }
            self.tries -= 1;
            let turned = self
                .store
                .sides(fact.atom())
                .map(|(left, right)| self.store.apply(self.store.predicate(fact), &[right, left]));
            trail.facts.push(position);
            for atom in [fact.atom()].into_iter().chain(turned) {
                if matches(self.store, own.atom(), atom, &mut trail.bindings)
                    && self.extend(input, &literals[1..], trail)
                {
                    return true;
                }
                trail.bindings.truncate(mark);
            }
            trail.facts.pop();
        }
        false
    }

    fn extend(&mut self, input: (usize, &Clause), literals: &[Literal], trail: &mut Falsifier) -> bool {
        let Some((&first, rest)) = literals.split_first() else { return self.conclude(input, trail) };
        if self.contradict(input, literals, 0..self.facts.len(), trail) {
            return true;
        }
        trail.left.is_none() && {
            trail.left = Some(first);
            let is_refuted = self.extend(input, rest, trail);
            trail.left = None;
            is_refuted
        }
    }

    fn conclude(&mut self, (position, clause): (usize, &Clause), trail: &Falsifier) -> bool {
        let left = trail.left.map(|left| left.with_atom(self.store.substitute_term(left.atom(), &trail.bindings)));
        let left = left.map(|left| self.store.ordered(left));
        if trail.bindings.len() < clause.variable_count() || left.is_some_and(|left| !self.is_wanted(left)) {
            return false;
        }
        self.deductions.push(Deduction::Input(position, Literals::from_slice(clause.literals())));
        let mut main = matched(self.last(), &trail.bindings);
        for &(fact, number) in trail.facts.iter().map(|&fact| &self.facts[fact]) {
            self.deductions.push(Deduction::cut(main, fact.dual(), Parent::plain(number)));
            main = Parent::plain(self.deductions.len() as u32 - 1);
        }
        self.assert(left)
    }

    /// Puts each side of an equation for the other in a fact.
    fn rewrite(&mut self, equation: usize, fact: usize) -> bool {
        let ((equation, from), (fact, into)) = (self.facts[equation], self.facts[fact]);
        let sides = self.store.sides(equation.atom()).filter(|_| equation.is_positive());
        sides.into_iter().flat_map(|(a, b): (Term, Term)| [(a, b), (b, a)]).any(|(left, right)| {
            let new = fact.with_atom(self.store.replace_subterm(fact.atom(), left, right));
            let new = self.store.ordered(new);
            self.tries = self.tries.saturating_sub(1);
            self.tries > 0 && self.is_wanted(new) && {
                let (from, into) = (Some(Parent::plain(from)), Parent::plain(into));
                self.deductions.push(Deduction::Paramodulation { from, into, left, right });
                self.assert(Some(new))
            }
        })
    }

    /// Takes the clause of the last deduction as a fact.
    fn assert(&mut self, literal: Option<Literal>) -> bool {
        let (Some(literal), last) = (literal, self.last()) else { return true };
        if self.store.sides(literal.atom()).is_some_and(|(left, right)| left == right) {
            return !literal.is_positive();
        }
        let clash = self.number(literal.dual());
        self.deductions.extend(clash.map(|other| Deduction::cut(Parent::plain(last), literal, Parent::plain(other))));
        self.facts.push((literal, last));
        clash.is_some()
    }

    fn is_wanted(&self, literal: Literal) -> bool {
        self.store.weight(literal.atom()) <= HEAVIEST && self.number(literal).is_none()
    }

    fn number(&self, literal: Literal) -> Option<u32> {
        self.facts.iter().find(|fact| fact.0 == literal).map(|fact| fact.1)
    }

    fn last(&self) -> u32 {
        self.deductions.len() as u32 - 1
    }
}
