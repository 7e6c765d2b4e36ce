//! A derivation as plain data to show: numbered formulas, and steps that add and remove them.

use crate::logic::{Definition, Equation, Formula, Sign, Store, Symbol};
use crate::search::Pick;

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
    ExtendedPurityDeletion { sign: Sign },
    PurifiedClauseDeletion,
    Definition,
    Ackermann,
    FixpointLemma,
    ProvedWitness,
    CaseSplit,
    Saturation,
    LeastModel,
    Clausification,
    Skolemisation,
    ReverseSkolemisation,
    InnerBlock,
    Synthesis,
    Closure,
    LocalValues,
    Grounding,
    Counting,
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
    /// The steps of the picks alone, without witnesses. Its store holds all formulas here.
    pub trace: Trace,
    /// The clauses that the picks work on, numbered as in the [`Trace`] of an answer with these picks.
    pub clauses: Vec<Entry>,
    /// The problem's formulas without eliminated predicates.
    pub context: Vec<Entry>,
    /// The pointed clauses that can come next, each with whether it is one-sided. Empty once no eliminated
    /// predicate is left.
    pub picks: Vec<(Pick, bool)>,
    /// The position of the first given pick that does not exist or whose purification does not end. The
    /// clauses are those before it.
    pub failed: Option<usize>,
    /// Why that pick failed.
    pub failure: Option<Failure>,
}

#[derive(Clone, Debug)]
pub enum Failure {
    NoSuchPick,
    /// Its purification does not end, or leads back to the clause. These are its first resolvents.
    Endless {
        resolvents: Vec<Formula>,
    },
}
