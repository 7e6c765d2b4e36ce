//! The generating rules of the superposition calculus (Bachmair and Ganzinger).

use super::active::{Active, Side};
use crate::logic::{Budget, Literal, Literals, Sided, Sign, Stop, Store, Term, Unifier};

/// Draws conclusions into a list, each with whether it descends from the goal.
pub struct Inferences<'a> {
    pub store: &'a mut Store,
    pub budget: &'a Budget,
    pub unifier: &'a mut Unifier,
    /// Heavier literals are not followed up.
    pub weight_limit: u32,
    pub conclusions: &'a mut Vec<(Literals, bool)>,
}

impl Inferences<'_> {
    /// `C ∨ A` and `D ∨ ¬B` give `(C ∨ D)σ`.
    pub fn resolve(&mut self, positive: &Active, negative: &Active) -> Result<(), Stop> {
        for &i in &positive.eligible {
            for &j in &negative.eligible {
                let (a, b) = (positive.clause.literals()[i], negative.clause.literals()[j]);
                if a.is_positive()
                    && !b.is_positive()
                    && self.unify((a.atom(), 0), (b.atom(), 1))?
                    && let Some(mut first) = self.instance(positive, 0, i)?
                    && let Some(mut second) = self.instance(negative, 1, j)?
                {
                    first.remove(i);
                    second.remove(j);
                    first.append(&mut second);
                    self.conclusions.push((first, positive.from_goal || negative.from_goal));
                }
            }
        }
        Ok(())
    }

    /// `C ∨ l = r` and `D[s]` give `(C ∨ D[r])σ`, with every occurrence of `sσ` replaced.
    pub fn superpose(&mut self, from: &Active, into: &Active) -> Result<(), Stop> {
        for &source in &from.sources {
            for &(target, side) in &into.targets {
                if self.unify((source.term, 0), (target, 1))?
                    && let Some(mut first) = self.instance(from, 0, source.position)?
                    && let (left, Some(right)) = self.sides(source, 0)
                    && !self.is_smaller(left, Some(right))
                    && let Some(second) = self.instance(into, 1, side.position)?
                    && let (term, other) = self.sides(side, 1)
                    && !self.is_smaller(term, other)
                {
                    first.remove(source.position);
                    first.extend(second.iter().map(|l| l.with_atom(self.store.replace_subterm(l.atom(), left, right))));
                    self.conclusions.push((first, from.from_goal || into.from_goal));
                }
            }
        }
        Ok(())
    }

    /// Factoring, equality resolution and equality factoring.
    pub fn within_clause(&mut self, given: &Active) -> Result<(), Stop> {
        let literals = given.clause.literals();
        for &i in &given.eligible {
            match (self.store.sides(literals[i].atom()), literals[i].is_positive()) {
                (Some((left, right)), false) => self.drop_if_unified(given, i, left, right)?,
                (None, true) => {
                    for j in (0..literals.len()).filter(|&j| j != i && literals[j].is_positive()) {
                        self.drop_if_unified(given, i, literals[i].atom(), literals[j].atom())?;
                    }
                }
                _ => {}
            }
        }
        given.sources.iter().try_for_each(|&source| self.factor_equations(given, source))
    }

    fn drop_if_unified(&mut self, given: &Active, position: usize, left: Term, right: Term) -> Result<(), Stop> {
        if self.unify((left, 0), (right, 0))?
            && let Some(mut literals) = self.instance(given, 0, position)?
        {
            literals.remove(position);
            self.conclusions.push((literals, given.from_goal));
        }
        Ok(())
    }

    /// `C ∨ l = r ∨ s = t` gives `(C ∨ r ≠ t ∨ s = t)σ`.
    fn factor_equations(&mut self, given: &Active, source: Side) -> Result<(), Stop> {
        let others = given.clause.literals().iter().enumerate();
        for (_, literal) in others.filter(|&(j, literal)| j != source.position && literal.is_positive()) {
            let Some((a, b)) = self.store.sides(literal.atom()) else { continue };
            for (s, t) in [(a, b), (b, a)] {
                if self.unify((source.term, 0), (s, 0))?
                    && let Some(mut literals) = self.instance(given, 0, source.position)?
                    && let (left, Some(right)) = self.sides(source, 0)
                    && !self.is_smaller(left, Some(right))
                {
                    let t = self.unifier.apply(self.store, (t, 0));
                    literals[source.position] = self.store.equation_literal(right, t, Sign::Negative);
                    self.conclusions.push((literals, given.from_goal));
                }
            }
        }
        Ok(())
    }

    fn unify(&mut self, left: Sided, right: Sided) -> Result<bool, Stop> {
        let unified = self.unifier.unify(self.store, left, right);
        self.budget.spend(1 + self.unifier.steps() / 4)?;
        Ok(unified)
    }

    fn sides(&mut self, side: Side, owner: usize) -> (Term, Option<Term>) {
        let term = self.unifier.apply(self.store, (side.term, owner));
        (term, side.other.map(|other| self.unifier.apply(self.store, (other, owner))))
    }

    fn is_smaller(&self, term: Term, other: Option<Term>) -> bool {
        other.is_some_and(|other| other == term || self.store.is_greater(other, term))
    }

    /// The clause under the unifier, unless it is too heavy or the literal at `position` is no longer eligible.
    fn instance(&mut self, parent: &Active, side: usize, position: usize) -> Result<Option<Literals>, Stop> {
        self.budget.spend(2 + parent.clause.weight() as usize / 2)?;
        let apply = |literal: &Literal| literal.with_atom(self.unifier.apply(self.store, (literal.atom(), side)));
        let literals: Literals = parent.clause.literals().iter().map(apply).collect();
        let fit = literals.iter().all(|literal| self.store.weight(literal.atom()) <= self.weight_limit)
            && !parent.eligible.iter().any(|&other| self.store.is_greater_literal(literals[other], literals[position]));
        Ok(fit.then_some(literals))
    }
}
