//! The record of SCAN on a clause set: the paper's calculus, with the two corrections of `docs/method.md`.

use super::inferences::PointedClause;
use crate::logic::{Clause, Equation, Formula, Literal, Sign, Store, Symbol, Term};

/// A derivation on clauses. Steps name clauses by their position in `clauses`.
#[derive(Clone, Debug, Default)]
pub struct Scan {
    /// Predicates that stand for quantified or large formulas without eliminated predicates.
    pub abbreviations: Vec<Equation>,
    pub clauses: Vec<Clause>,
    /// The clause form of the premises.
    pub initial: Vec<usize>,
    /// The premises were these very clauses, literal for literal.
    pub verbatim: bool,
    /// The clauses among the hypotheses. They serve as side premises and never change.
    pub background: Vec<usize>,
    pub steps: Vec<ClauseStep>,
    /// The last set, which is free of the eliminated predicates.
    pub last: Vec<usize>,
}

/// Conclusions are added after variable elimination and rewriting with their constraints.
#[derive(Clone, Debug)]
pub enum ClauseStep {
    Resolution {
        pointed: PointedClause,
        partner: PointedClause,
        conclusion: usize,
    },
    Factoring {
        clause: usize,
        literals: [usize; 2],
        conclusion: usize,
    },
    /// Adds the instance by the unifier of a constraint. The premise stays.
    ConstraintElimination {
        pointed: PointedClause,
        conclusion: usize,
    },
    /// Drops a literal: by subsumption resolution with another clause, or by condensing.
    Strengthening {
        pointed: PointedClause,
        by: Option<usize>,
        conclusion: usize,
    },
    /// Replaces `from` by `to`, an instance of a unit equation.
    Rewriting {
        clause: usize,
        equation: usize,
        from: Term,
        to: Term,
        conclusion: usize,
    },
    /// Deletes a subsumed clause, or a tautology.
    Redundancy {
        clause: usize,
        by: Option<usize>,
    },
    /// Every clause with the predicate has it with this sign. They all go.
    ExtendedPurityDeletion {
        predicate: Symbol,
        sign: Sign,
    },
    PurifiedClauseDeletion {
        pointed: PointedClause,
        unfolding: Unfolding,
    },
    /// The set is closed under resolution on each clause's first eliminated literal of this sign, and under
    /// factoring of the clauses that have none. All clauses with eliminated predicates go.
    ///
    /// If each of those that have none has just one eliminated literal, these are the `facts`, and the least predicates
    /// that make the facts true are witnesses. For then a clause that is false has a false resolvent with a fact, which
    /// has one selected literal less, as has its subsumer; but a clause with none is a fact or part of the result.
    Saturation {
        selected: Sign,
        facts: Option<Vec<PointedClause>>,
    },
}

/// How to write down the greatest fixpoint of F, the witness of one deletion.
#[derive(Clone, Debug)]
pub enum Unfolding {
    /// The covers are acyclic, and Fᵏ(⊥) is a witness for this k. For a one-sided clause it is 1.
    Acyclic(usize),
    Closure(Closure),
    Fixpoint,
}

/// The result of purifying a pointed clause against the one literal at fresh constants.
#[derive(Clone, Debug)]
pub struct Closure {
    pub constants: Vec<Symbol>,
    /// The unit, then resolvents.
    pub clauses: Vec<Clause>,
    /// For each resolvent the partner that it came from, as a position in `clauses`.
    pub partners: Vec<PointedClause>,
}

impl Scan {
    pub fn literal(&self, pointed: PointedClause) -> Literal {
        self.clauses[pointed.clause].literals()[pointed.literal]
    }

    /// A clause as a formula with free variables, and without abbreviations.
    pub fn disjunction(&self, store: &mut Store, clause: usize) -> Formula {
        let disjunction = self.clauses[clause].disjunction(store);
        store.substitute_predicates(disjunction, &self.abbreviations)
    }

    /// The last set as closed formulas.
    pub fn conclusions(&self, store: &mut Store) -> Vec<Formula> {
        let close = |&clause: &usize| {
            let disjunction = self.disjunction(store, clause);
            let closed = store.close(disjunction, &[]);
            if self.abbreviations.is_empty() { closed } else { store.simplify(closed) }
        };
        self.last.iter().map(close).collect()
    }
}
