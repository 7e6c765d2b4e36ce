//! Equality reasoning inside one clause. A *constraint* is a literal `s ≠ t`.
//!
//! The rest of a clause matters only where its constraints are false, so there `s` and `t` are equal. A
//! constraint goes only if its sides are identical or one is a variable that does not occur in the other:
//! functions need not be injective, and different terms may name one element.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::{Clause, Literal, Literals, Store, Symbol, Term, Var};

/// Longer clauses find their dual literals by hashing.
const SHORT_CLAUSE: usize = 64;

/// A change that a constraint makes to its clause.
#[derive(Clone, Copy)]
pub enum Reduction {
    /// `x ≠ t` goes, and t is put for x.
    Solved(Var, Term),
    /// `s ≠ t` stays, and t is put for s in the other literals.
    Rewritten(Term, Term),
}

impl Store {
    /// The sides of a constraint.
    #[inline]
    pub fn constraint(&self, literal: Literal) -> Option<(Term, Term)> {
        if literal.is_positive() { None } else { self.sides(literal.atom()) }
    }

    /// An equivalent clause, after variable elimination and rewriting with the constraints. `None` if an
    /// equation of the clause thereby becomes `t = t`.
    pub fn reduced_clause(&mut self, literals: &[Literal]) -> Option<Clause> {
        let literals = self.reduce_constraints(literals)?;
        Some(Clause::new(self, &literals))
    }

    /// As [`Store::reduced_clause`], with the remaining variables as they were.
    pub fn reduce_constraints(&mut self, literals: &[Literal]) -> Option<Literals> {
        let mut literals = Literals::from_slice(literals);
        self.reduce_constraints_with(&mut literals, &mut |_| {}).then_some(literals)
    }

    /// The same in place, with each change noted. False for `None`.
    pub fn reduce_constraints_with(&mut self, literals: &mut Literals, note: &mut dyn FnMut(Reduction)) -> bool {
        if literals.iter().all(|&literal| self.predicate(literal) != Symbol::EQUALITY) {
            return true;
        }
        while self.eliminate_variable(literals, note) || self.rewrite_by_constraint(literals, note) {}
        !literals.iter().any(|literal| self.sides(literal.atom()).is_some_and(|(left, right)| left == right))
    }

    fn eliminate_variable(&mut self, literals: &mut Literals, note: &mut dyn FnMut(Reduction)) -> bool {
        let weight = literals.iter().fold(0u32, |sum, literal| sum.saturating_add(self.weight(literal.atom())));
        let solved = |(position, &literal)| {
            let (left, right) = self.constraint(literal)?;
            let binds = |var: Term, term| var.is_var() && self.may_copy(term, weight) && !self.occurs(var, term);
            match () {
                () if left == right || binds(right, left) => Some((position, right, left)),
                () => binds(left, right).then_some((position, left, right)),
            }
        };
        let Some((position, from, to)) = literals.iter().enumerate().find_map(solved) else { return false };
        literals.remove(position);
        if let Some(var) = from.as_var().filter(|_| from != to) {
            note(Reduction::Solved(var, to));
            for literal in literals {
                *literal = literal.with_atom(self.substitute_term(literal.atom(), &[(var, to)]));
            }
        }
        true
    }

    fn rewrite_by_constraint(&mut self, literals: &mut Literals, note: &mut dyn FnMut(Reduction)) -> bool {
        let mut changed = false;
        for position in 0..literals.len() {
            let Some((left, right)) = self.constraint(literals[position]).filter(|(l, r)| l != r) else { continue };
            let (from, to) = if self.compare_as_ground(left, right).is_gt() { (left, right) } else { (right, left) };
            let mut is_used = false;
            for (_, literal) in literals.iter_mut().enumerate().filter(|(other, _)| *other != position) {
                let atom = self.replace_subterm(literal.atom(), from, to);
                is_used |= atom != literal.atom();
                *literal = literal.with_atom(atom);
            }
            if is_used {
                note(Reduction::Rewritten(from, to));
                changed = true;
            }
        }
        changed
    }

    /// A total order with variables read as constants: by weight, head and arguments. Rewriting downwards ends.
    pub fn compare_as_ground(&self, left: Term, right: Term) -> Ordering {
        if left == right || left.is_var() && right.is_var() {
            return left.cmp(&right);
        }
        let key = |term: Term| (self.weight(term), (!term.is_var()).then(|| self.head(term)));
        key(left).cmp(&key(right)).then_with(|| {
            let differing = self.args(left).iter().zip(self.args(right)).find(|(l, r)| l != r);
            differing.map_or(Ordering::Equal, |(&l, &r)| self.compare_as_ground(l, r))
        })
    }
}

/// Whether two of the literals that `counts` accepts are dual.
pub fn has_dual_pair(literals: &[Literal], counts: impl Fn(Literal) -> bool) -> bool {
    let mut positive = literals.iter().filter(|&&literal| literal.is_positive() && counts(literal));
    if literals.len() <= SHORT_CLAUSE {
        return positive.any(|literal| literals.contains(&literal.dual()) && counts(literal.dual()));
    }
    let duals: FxHashSet<Literal> = positive.map(|literal| literal.dual()).collect();
    literals.iter().any(|&literal| !literal.is_positive() && duals.contains(&literal) && counts(literal))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Sign;

    #[test]
    fn a_dual_pair_is_found_in_short_and_long_clauses() {
        for length in [3, 3 * SHORT_CLAUSE as u32] {
            let mut literals: Vec<_> =
                (0..length).map(|atom| Literal::new(Term(atom), Sign::of(atom % 2 == 0))).collect();
            assert!(!has_dual_pair(&literals, |_| true));
            literals.push(literals[1].dual());
            assert!(has_dual_pair(&literals, |_| true));
            assert!(
                [literals[1], literals[1].dual()]
                    .iter()
                    .all(|&left_out| !has_dual_pair(&literals, |it| it != left_out))
            );
        }
    }
}
