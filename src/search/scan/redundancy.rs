//! Redundancy elimination and extended purity deletion: what happens between two purifications.

use smallvec::SmallVec;

use super::frontier::State;
use super::workspace::Workspace;
use crate::calculus::{ClauseStep, PointedClause, eliminate_constraint, rewrite, without};
use crate::logic::{Clause, Literal, Literals, Sign, Stop, Store, Target, Term, has_dual_pair, matches, none};

impl Workspace<'_> {
    /// Simplifies a state in which all clauses but `pending` are already simplified by each other.
    pub(super) fn tidy(&mut self, state: &mut State, mut pending: Vec<usize>) -> Result<(), Stop> {
        pending.reverse();
        while let Some(clause) = pending.pop() {
            if !state.contains(clause) || self.delete_if_redundant(state, clause)? {
                continue;
            }
            let simpler = match self.strengthen(state, clause, &|_, _| false)? {
                same if same == clause => self.rewrite_by_any(state, clause)?,
                stronger => stronger,
            };
            if simpler != clause {
                pending.push(simpler);
                continue;
            }
            self.delete_subsumed(state, clause, None, &|_, _| false)?;
            self.budget.spend(state.clauses.len() * pending.len() / 32)?;
            for &other in &state.clauses {
                if other != clause && !pending.contains(&other) && self.is_simplified_by(other, clause)? {
                    pending.push(other);
                }
            }
        }
        Ok(())
    }

    fn is_simplified_by(&mut self, clause: usize, side: usize) -> Result<bool, Stop> {
        Ok(self.rewritten(clause, side)?.is_some() || self.removable_literal(clause, &[], &[side])?.is_some())
    }

    /// Applies extended purity deletion while it applies.
    pub(super) fn delete_pure(&mut self, state: &mut State) {
        let has = |clause: usize, predicate, sign| {
            let found = |l: &Literal| l.sign() == sign && self.store.predicate(*l) == predicate;
            self.own.clauses[clause].literals().iter().any(found)
        };
        let signed = || self.predicates.iter().flat_map(|&predicate| Sign::BOTH.map(|sign| (predicate, sign)));
        while let Some((predicate, sign)) = signed().find(|&(predicate, sign)| {
            state.clauses.iter().any(|&clause| has(clause, predicate, sign))
                && state.clauses.iter().all(|&clause| has(clause, predicate, sign) || !has(clause, predicate, !sign))
        }) {
            state.clauses.retain(|&clause| !has(clause, predicate, sign));
            state.steps.push(ClauseStep::ExtendedPurityDeletion { predicate, sign });
        }
    }

    fn delete_if_redundant(&mut self, state: &mut State, clause: usize) -> Result<bool, Stop> {
        let by = if has_dual_pair(self.own.clauses[clause].literals(), |_| true) {
            None
        } else {
            let target = Target::of(self.store, &self.own.clauses[clause]);
            let Some(by) = self.subsumer(&target, &state.clauses, Some(clause), &none)? else { return Ok(false) };
            Some(by)
        };
        state.remove(clause, ClauseStep::Redundancy { clause, by });
        Ok(true)
    }

    /// Deletes the clauses but `spared` that `by` subsumes, and says whether there were any.
    pub(super) fn delete_subsumed(
        &mut self,
        state: &mut State,
        by: usize,
        spared: Option<usize>,
        one_to_one: &dyn Fn(&Store, Literal) -> bool,
    ) -> Result<bool, Stop> {
        let before = state.clauses.len();
        self.budget.spend(1 + before / 8)?;
        for position in (0..before).rev() {
            let clause = state.clauses[position];
            if clause != by && Some(clause) != spared && self.subsumes(by, clause, one_to_one)? {
                state.remove(clause, ClauseStep::Redundancy { clause, by: Some(by) });
            }
        }
        Ok(state.clauses.len() < before)
    }

    pub(super) fn subsumes(
        &self,
        general: usize,
        special: usize,
        one_to_one: &dyn Fn(&Store, Literal) -> bool,
    ) -> Result<bool, Stop> {
        let (general, special) = (&self.own.clauses[general], &self.own.clauses[special]);
        Ok(general.features() & !special.features() == 0
            && Target::of(self.store, special).is_subsumed_by(general, &|l| one_to_one(self.store, l), self.budget)?)
    }

    /// Replaces the clause by shorter ones while it can, and gives the last. That one subsumes the clause, and
    /// does so one to one on the marked literals.
    pub(super) fn strengthen(
        &mut self,
        state: &mut State,
        mut clause: usize,
        one_to_one: &dyn Fn(&Store, Literal) -> bool,
    ) -> Result<usize, Stop> {
        loop {
            let found = match self.condensable_literal(clause)? {
                Some(literal) => Some((literal, None)),
                None => {
                    self.removable_literal(clause, &self.own.background, &state.clauses)?.map(|(l, by)| (l, Some(by)))
                }
            };
            if let Some((literal, by)) = found {
                let literals: Literals = without(&self.own.clauses[clause], literal).collect();
                let shorter = Clause::new(self.store, &literals);
                let conclusion = self.intern(shorter)?;
                let pointed = PointedClause { clause, literal };
                state.replace(clause, conclusion, ClauseStep::Strengthening { pointed, by, conclusion });
                clause = conclusion;
            } else if let Some(instance) = self.solve_constraint(state, clause, one_to_one)? {
                clause = instance;
            } else {
                return Ok(clause);
            }
        }
    }

    /// A literal without which the clause is still subsumed by itself.
    fn condensable_literal(&self, clause: usize) -> Result<Option<usize>, Stop> {
        let clause = &self.own.clauses[clause];
        let kind = |&literal: &Literal| (self.store.predicate(literal), literal.is_positive());
        for (position, literal) in clause.literals().iter().enumerate() {
            if !self.store.is_ground(literal.atom())
                && without(clause, position).any(|other| kind(&other) == kind(literal))
            {
                let rest: Literals = without(clause, position).collect();
                let target = Target::with_features(self.store, &rest, clause.features());
                if target.is_subsumed_by(clause, &|_| false, self.budget)? {
                    return Ok(Some(position));
                }
            }
        }
        Ok(None)
    }

    /// Subsumption resolution: a literal L of `L ∨ C`, and a side premise that subsumes `L⊥ ∨ C`.
    fn removable_literal(
        &self,
        id: usize,
        background: &[usize],
        others: &[usize],
    ) -> Result<Option<(usize, usize)>, Stop> {
        let clause = &self.own.clauses[id];
        self.budget.spend(clause.len() * (1 + (background.len() + others.len()) / 8))?;
        for (position, &literal) in clause.literals().iter().enumerate() {
            let bit = self.store.sign_feature(literal.dual());
            let fits = |&&side: &&usize| {
                let features = self.own.clauses[side].features();
                side != id && features & bit != 0 && features & !(clause.features() | bit) == 0
            };
            let mut sides = background.iter().chain(others).filter(fits).peekable();
            if sides.peek().is_none() {
                continue;
            }
            let mut flipped = Literals::from_slice(clause.literals());
            flipped[position] = literal.dual();
            let target = Target::with_features(self.store, &flipped, clause.features() | bit);
            for &side in sides {
                if target.is_subsumed_by(&self.own.clauses[side], &|_| false, self.budget)? {
                    return Ok(Some((position, side)));
                }
            }
        }
        Ok(None)
    }

    /// Constraint elimination, where the instance happens to subsume the clause.
    fn solve_constraint(
        &mut self,
        state: &mut State,
        clause: usize,
        one_to_one: &dyn Fn(&Store, Literal) -> bool,
    ) -> Result<Option<usize>, Stop> {
        for literal in 0..self.own.clauses[clause].len() {
            let Some(instance) = eliminate_constraint(self.store, &self.own.clauses[clause], literal) else { continue };
            let conclusion = self.intern(instance)?;
            if self.subsumes(conclusion, clause, one_to_one)? {
                let pointed = PointedClause { clause, literal };
                state.add(conclusion, ClauseStep::ConstraintElimination { pointed, conclusion });
                state.remove(clause, ClauseStep::Redundancy { clause, by: Some(conclusion) });
                return Ok(Some(conclusion));
            }
        }
        Ok(None)
    }

    fn unit_equation(&self, clause: usize) -> Option<(Term, Term)> {
        match *self.own.clauses[clause].literals() {
            [only] if only.is_positive() => self.store.sides(only.atom()),
            _ => None,
        }
    }

    fn rewrite_by_any(&mut self, state: &mut State, clause: usize) -> Result<usize, Stop> {
        let equations = self.own.background.iter().chain(&state.clauses).copied();
        let equations: SmallVec<[usize; 4]> =
            equations.filter(|&e| e != clause && self.unit_equation(e).is_some()).collect();
        for equation in equations {
            let Some((from, to, rewritten)) = self.rewritten(clause, equation)? else { continue };
            let conclusion = self.intern(rewritten)?;
            state.replace(clause, conclusion, ClauseStep::Rewriting { clause, equation, from, to, conclusion });
            return Ok(conclusion);
        }
        Ok(clause)
    }

    /// A subterm of the clause, the smaller term that the equation makes it equal to, and the clause with that one.
    fn rewritten(&mut self, clause: usize, equation: usize) -> Result<Option<(Term, Term, Clause)>, Stop> {
        let Some((left, right)) = self.unit_equation(equation) else { return Ok(None) };
        let Some(order) = self.store.compare_terms(left, right) else { return Ok(None) };
        let (larger, smaller) = if order.is_gt() { (left, right) } else { (right, left) };
        self.budget.spend(self.own.clauses[clause].weight() as usize)?;
        let mut found = None;
        for literal in self.own.clauses[clause].literals() {
            for &argument in self.store.args(literal.atom()) {
                self.store.each_application(argument, &mut |term| {
                    let mut bindings = SmallVec::new();
                    if found.is_none() && matches(self.store, larger, term, &mut bindings) {
                        found = Some((term, bindings));
                    }
                });
            }
        }
        let Some((from, bindings)) = found else { return Ok(None) };
        let to = self.store.substitute_term(smaller, &bindings);
        Ok(rewrite(self.store, &self.own.clauses[clause], from, to).map(|rewritten| (from, to, rewritten)))
    }
}
