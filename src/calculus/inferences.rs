//! The inferences of the calculus. Each gives `None` where its conclusion is valid by equality alone.

use crate::logic::{Clause, Literal, Literals, Sign, Store, Term, Unifier, Var};

/// A clause with a designated literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointedClause {
    pub clause: usize,
    pub literal: usize,
}

/// Whether a literal resolves with the designated one: it has the same predicate and the other sign.
#[inline]
pub fn is_open(store: &Store, designated: Literal, literal: Literal) -> bool {
    literal.is_positive() != designated.is_positive() && store.predicate(literal) == store.predicate(designated)
}

/// Whether the predicate of the designated literal occurs in the clause with that literal's sign only.
pub fn is_one_sided(store: &Store, clause: &Clause, literal: usize) -> bool {
    !clause.literals().iter().any(|&other| is_open(store, clause.literals()[literal], other))
}

/// Constraint resolution: from `L(s) ∨ C` and `L⊥(t) ∨ D` infer `s ≠ t ∨ D ∨ C`.
pub fn resolvent(
    store: &mut Store,
    (pointed, own): (&Clause, usize),
    (partner, other): (&Clause, usize),
) -> Option<Clause> {
    let shift = partner.variable_count();
    let mut renamed = Literals::from_slice(pointed.literals());
    if shift > 0 {
        for literal in &mut renamed {
            let atom = store.map_variables(literal.atom(), &mut |var| Var::numbered(var.index() + shift).term());
            *literal = literal.with_atom(atom);
        }
    }
    let designated = renamed.remove(own);
    let mut literals = constraints(store, partner.literals()[other], designated);
    literals.extend(without(partner, other));
    literals.extend(renamed);
    store.reduced_clause(&literals)
}

/// Constraint factoring: from `L(s) ∨ L(t) ∨ C` infer `s ≠ t ∨ L(s) ∨ C`.
pub fn factor(store: &mut Store, clause: &Clause, [kept, merged]: [usize; 2]) -> Option<Clause> {
    let mut literals = constraints(store, clause.literals()[kept], clause.literals()[merged]);
    literals.extend(without(clause, merged));
    store.reduced_clause(&literals)
}

/// Constraint elimination: from `s ≠ t ∨ C` infer `Cσ`, for the most general unifier σ of s and t.
pub fn eliminate_constraint(store: &mut Store, clause: &Clause, literal: usize) -> Option<Clause> {
    let (left, right) = store.constraint(clause.literals()[literal])?;
    if left.is_var() || right.is_var() || store.head(left) != store.head(right) {
        return None;
    }
    let mut unifier = Unifier::default();
    if !unifier.unify(store, (left, 0), (right, 0)) {
        return None;
    }
    let literals: Literals =
        without(clause, literal).map(|l| l.with_atom(unifier.apply(store, (l.atom(), 0)))).collect();
    store.reduced_clause(&literals)
}

pub fn rewrite(store: &mut Store, clause: &Clause, from: Term, to: Term) -> Option<Clause> {
    let literals: Literals =
        clause.literals().iter().map(|l| l.with_atom(store.replace_subterm(l.atom(), from, to))).collect();
    store.reduced_clause(&literals)
}

pub fn without(clause: &Clause, position: usize) -> impl Iterator<Item = Literal> {
    clause.literals().iter().enumerate().filter(move |&(other, _)| other != position).map(|(_, &literal)| literal)
}

fn constraints(store: &mut Store, left: Literal, right: Literal) -> Literals {
    let pairs = store.args_owned(left.atom()).into_iter().zip(store.args_owned(right.atom()));
    pairs.filter(|(s, t)| s != t).map(|(s, t)| store.equation_literal(s, t, Sign::Negative)).collect()
}
