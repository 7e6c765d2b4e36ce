//! A derivation as plain data to show: numbered formulas, and steps that add and remove them.

use super::Pick;
use crate::logic::{Definition, Equation, Formula, Store, Symbol};

/// A member of the set that the derivation works on.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    /// From 1, and unique in the trace.
    pub number: usize,
    /// Its free variables are universal. A clause is a disjunction of literals.
    pub formula: Formula,
    /// The position of the problem's formula that this is, or is a normal form of.
    pub input: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Premise {
    pub number: usize,
    /// The position of the designated literal, in a pointed clause.
    pub literal: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Resolution,
    Factoring,
    ConstraintElimination,
    RedundancyElimination,
    Simplification,
    ExtendedPurityDeletion { positive: bool },
    PurifiedClauseDeletion,
    Definition,
    Ackermann,
    FixpointLemma,
    ProvedWitness,
    CaseSplit,
    Saturation,
    Clausification,
    Skolemisation,
    ReverseSkolemisation,
    InnerBlock,
}

impl Rule {
    /// The rule's name as a heading.
    pub fn title(self) -> &'static str {
        match self {
            Rule::Resolution => "Constraint resolution",
            Rule::Factoring => "Constraint factoring",
            Rule::ConstraintElimination => "Constraint elimination",
            Rule::RedundancyElimination => "Redundancy elimination",
            Rule::Simplification => "Simplification",
            Rule::ExtendedPurityDeletion { .. } => "Extended purity deletion",
            Rule::PurifiedClauseDeletion => "Purified clause deletion",
            Rule::Definition => "Definition",
            Rule::Ackermann => "Ackermann's lemma",
            Rule::FixpointLemma => "Fixpoint lemma",
            Rule::ProvedWitness => "Proved witness",
            Rule::CaseSplit => "Case split",
            Rule::Saturation => "Saturation",
            Rule::Clausification => "Clause form",
            Rule::Skolemisation => "Skolemisation",
            Rule::ReverseSkolemisation => "Reverse Skolemisation",
            Rule::InnerBlock => "Inner block",
        }
    }
}

#[derive(Clone, Debug)]
pub struct TraceStep {
    pub rule: Rule,
    /// The eliminated predicate that the step is about.
    pub predicate: Option<Symbol>,
    pub premises: Vec<Premise>,
    pub added: Vec<Entry>,
    pub removed: Vec<usize>,
    /// Witnesses for the set *before* this step, for the predicates whose witness the step changes. Any
    /// other predicate has the witness of the next step that names it, or else [`Trace::last_witnesses`].
    pub witnesses: Vec<Equation>,
    /// How deep in case splits and inner blocks the step lies.
    pub depth: usize,
}

#[derive(Clone, Debug)]
pub struct Trace {
    /// Extends the answer's store.
    pub store: Store,
    /// Those that the entries and the witnesses use.
    pub definitions: Vec<Definition>,
    pub initial: Vec<Entry>,
    pub steps: Vec<TraceStep>,
    /// The witnesses for the last set: the parameters W.
    pub last_witnesses: Vec<Equation>,
}

/// Where a derivation by hand stands.
#[derive(Clone, Debug)]
pub struct Choices {
    pub store: Store,
    pub clauses: Vec<Entry>,
    /// The pointed clauses that can come next, each with whether it is one-sided. Empty once no eliminated
    /// predicate is left.
    pub picks: Vec<(Pick, bool)>,
    /// The position of the first given pick that does not exist or whose purification does not end. The
    /// clauses are those before it.
    pub failed: Option<usize>,
}
