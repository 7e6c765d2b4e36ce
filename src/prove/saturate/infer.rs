//! The generating rules of the superposition calculus (Bachmair and Ganzinger).

use super::active::{Active, Deduced, Site};
use super::matching::{Bindings, matched};
use crate::logic::{Budget, Literal, Literals, Sided, Sign, Stop, Store, Term, Unifier};
use crate::prove::proof::{Deduction, Parent};

/// What a deduction gives, before it is simplified.
pub struct Conclusion {
    pub literals: Literals,
    pub deduction: Deduction,
    pub from_goal: bool,
}

impl Conclusion {
    /// Subsumption resolution: `main` without a literal that an instance of `side` has with the other sign.
    pub fn cut(main: &Deduced, position: usize, side: &Deduced, bindings: &Bindings) -> Self {
        let mut literals = Literals::from_slice(main.clause.literals());
        let deduction =
            Deduction::cut(Parent::plain(main.number), literals.remove(position), matched(side.number, bindings));
        Self { literals, deduction, from_goal: main.from_goal }
    }
}

/// Draws conclusions into a list.
pub struct Inferences<'a> {
    pub store: &'a mut Store,
    pub budget: &'a Budget,
    pub unifier: &'a mut Unifier,
    /// Heavier literals are not followed up.
    pub weight_limit: u32,
    pub conclusions: &'a mut Vec<Conclusion>,
}

impl Inferences<'_> {
    /// `C ∨ A` and `D ∨ ¬B` give `(C ∨ D)σ`.
    pub fn resolve(&mut self, first: &Active, second: &Active) -> Result<(), Stop> {
        for &i in &first.eligible {
            for &j in &second.eligible {
                let (a, b) = (first.literals()[i], second.literals()[j]);
                if a.is_positive()
                    && !b.is_positive()
                    && self.unify((a.atom(), 0), (b.atom(), 1))?
                    && let Some((positive, mut literals)) = self.instance(first, 0, i)?
                    && let Some((negative, mut rest)) = self.instance(second, 1, j)?
                {
                    let atom = literals.remove(i).atom();
                    rest.remove(j);
                    literals.append(&mut rest);
                    self.draw(literals, Deduction::Resolution { positive, negative, atom }, [first, second]);
                }
            }
        }
        Ok(())
    }

    /// `C ∨ l = r` and `D[s]` give `(C ∨ D[r])σ`, with every occurrence of `sσ` replaced.
    pub fn superpose(&mut self, first: &Active, second: &Active) -> Result<(), Stop> {
        for &source in &first.sources {
            for &(target, site) in &second.targets {
                if self.unify((source.term, 0), (target, 1))?
                    && let Some((from, mut literals)) = self.instance(first, 0, source.position)?
                    && let (left, Some(right)) = self.sides(source, 0)
                    && !self.is_smaller(left, Some(right))
                    && let Some((into, rest)) = self.instance(second, 1, site.position)?
                    && let (term, other) = self.sides(site, 1)
                    && !self.is_smaller(term, other)
                {
                    literals.remove(source.position);
                    literals
                        .extend(rest.iter().map(|l| l.with_atom(self.store.replace_subterm(l.atom(), left, right))));
                    self.draw(
                        literals,
                        Deduction::Paramodulation { from: Some(from), into, left, right },
                        [first, second],
                    );
                }
            }
        }
        Ok(())
    }

    /// Factoring, equality resolution and equality factoring.
    pub fn within_clause(&mut self, given: &Active) -> Result<(), Stop> {
        let literals = given.literals();
        for &i in &given.eligible {
            match (self.store.sides(literals[i].atom()), literals[i].sign()) {
                (Some((left, right)), Sign::Negative) => self.drop_if_unified(given, i, left, right)?,
                (None, Sign::Positive) => {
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
            && let Some((premise, mut literals)) = self.instance(given, 0, position)?
        {
            literals.remove(position);
            self.draw(literals, Deduction::Instance(premise), [given; 2]);
        }
        Ok(())
    }

    /// `C ∨ l = r ∨ s = t` gives `(C ∨ r ≠ t ∨ s = t)σ`.
    fn factor_equations(&mut self, given: &Active, source: Site) -> Result<(), Stop> {
        let others = given.literals().iter().enumerate();
        for (_, literal) in others.filter(|&(j, literal)| j != source.position && literal.is_positive()) {
            let Some((a, b)) = self.store.sides(literal.atom()) else { continue };
            for (s, t) in [(a, b), (b, a)] {
                if self.unify((source.term, 0), (s, 0))?
                    && let Some((premise, mut literals)) = self.instance(given, 0, source.position)?
                    && let (left, Some(right)) = self.sides(source, 0)
                    && !self.is_smaller(left, Some(right))
                {
                    let other = self.unifier.apply(self.store, (t, 0));
                    literals[source.position] = self.store.equation_literal(right, other, Sign::Negative);
                    self.draw(literals, Deduction::EqualityFactoring { premise, left, right, other }, [given; 2]);
                }
            }
        }
        Ok(())
    }

    fn draw(&mut self, literals: Literals, deduction: Deduction, parents: [&Active; 2]) {
        let from_goal = parents.iter().any(|parent| parent.derived.from_goal);
        self.conclusions.push(Conclusion { literals, deduction, from_goal });
    }

    fn unify(&mut self, left: Sided, right: Sided) -> Result<bool, Stop> {
        let unified = self.unifier.unify(self.store, left, right);
        self.budget.spend(1 + self.unifier.steps() / 4)?;
        Ok(unified)
    }

    fn sides(&mut self, site: Site, owner: usize) -> (Term, Option<Term>) {
        let term = self.unifier.apply(self.store, (site.term, owner));
        (term, site.other.map(|other| self.unifier.apply(self.store, (other, owner))))
    }

    fn is_smaller(&self, term: Term, other: Option<Term>) -> bool {
        other.is_some_and(|other| other == term || self.store.is_greater(other, term))
    }

    /// The clause under the unifier, unless it is too heavy or the literal at `position` is no longer eligible.
    fn instance(&mut self, parent: &Active, side: usize, position: usize) -> Result<Option<(Parent, Literals)>, Stop> {
        let Deduced { clause, number, .. } = &parent.derived;
        self.budget.spend(2 + clause.weight() as usize / 2)?;
        let apply = |literal: &Literal| literal.with_atom(self.unifier.apply(self.store, (literal.atom(), side)));
        let literals: Literals = clause.literals().iter().map(apply).collect();
        let fit = literals.iter().all(|literal| self.store.weight(literal.atom()) <= self.weight_limit)
            && !parent.eligible.iter().any(|&other| self.store.is_greater_literal(literals[other], literals[position]));
        Ok(fit
            .then(|| (Parent::at(*number, clause, |var| self.unifier.apply(self.store, (var.term(), side))), literals)))
    }
}
