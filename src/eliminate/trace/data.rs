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

impl Rule {
    /// Programs read these, so they stay as they are when a title changes.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Resolution => "resolution",
            Rule::Factoring => "factoring",
            Rule::ConstraintElimination => "constraint-elimination",
            Rule::RedundancyElimination => "redundancy-elimination",
            Rule::Simplification => "simplification",
            Rule::ExtendedPurityDeletion { .. } => "extended-purity-deletion",
            Rule::PurifiedClauseDeletion => "purified-clause-deletion",
            Rule::Definition => "definition",
            Rule::Ackermann => "ackermann",
            Rule::FixpointLemma => "fixpoint-lemma",
            Rule::ProvedWitness => "proved-witness",
            Rule::CaseSplit => "case-split",
            Rule::Saturation => "saturation",
            Rule::LeastModel => "least-model",
            Rule::Clausification => "clausification",
            Rule::Skolemisation => "skolemisation",
            Rule::ReverseSkolemisation => "reverse-skolemisation",
            Rule::InnerBlock => "inner-block",
            Rule::Closure => "closure",
            Rule::LocalValues => "local-values",
            Rule::Grounding => "grounding",
            Rule::Counting => "counting",
            Rule::Synthesis => "synthesis",
        }
    }

    /// What the rule does, in one sentence of plain text for a student.
    pub fn explanation(self) -> &'static str {
        match self {
            Rule::Resolution => {
                "Joins two clauses that have the predicate with opposite signs, on condition that its arguments are equal."
            }
            Rule::Factoring => {
                "Merges two literals of the predicate in one clause, on condition that their arguments are equal."
            }
            Rule::ConstraintElimination => {
                "Adds the instance of a clause in which the two sides of an inequation are the same term."
            }
            Rule::RedundancyElimination => "Drops a clause that is always true, or that another clause implies.",
            Rule::Simplification => "Puts equivalent, simpler formulas in the place of one.",
            Rule::ExtendedPurityDeletion { sign: Sign::Positive } => {
                "Making the predicate true everywhere harms no formula, so it is made true."
            }
            Rule::ExtendedPurityDeletion { sign: Sign::Negative } => {
                "Making the predicate false everywhere harms no formula, so it is made false."
            }
            Rule::PurifiedClauseDeletion => {
                "All resolvents on the marked literal are covered, so the clause goes and the witness takes over its work."
            }
            Rule::Definition => "A formula says exactly what the predicate is, so that is put in its place.",
            Rule::Ackermann => {
                "The occurrences of one sign only bound the predicate, and that bound suits all others best."
            }
            Rule::FixpointLemma => "The bounds mention the predicate itself, so their fixpoint is put in its place.",
            Rule::ProvedWitness => "The prover confirms that a guessed formula is a witness.",
            Rule::CaseSplit => "Eliminates once with a subformula true and once with it false; either result will do.",
            Rule::Saturation => {
                "No inference on the predicate gives anything new, so the clauses without it say all that follows."
            }
            Rule::LeastModel => {
                "No inference gives a new fact about the predicates, so they need hold only where a fact says so."
            }
            Rule::Clausification => "Writes the formulas as clauses.",
            Rule::Skolemisation => "Names what an existential quantifier asks for by a choice symbol.",
            Rule::ReverseSkolemisation => "Turns the choice symbols back into existential quantifiers.",
            Rule::Closure => {
                "The predicate must be closed under a step that need be taken only once, so it is that step of another predicate."
            }
            Rule::LocalValues => {
                "The predicate is fixed at all but a few points, so only its truth values there are left to find."
            }
            Rule::Grounding => {
                "Writes quantifiers over a list as its instances, and names each ground atom by a proposition."
            }
            Rule::Counting => {
                "With one argument, only the numbers of elements of each kind matter, and those that allow a solution are listed."
            }
            Rule::Synthesis => "Builds a circuit that gives the propositions values, and has a SAT solver confirm it.",
            Rule::InnerBlock => "Eliminates an inner second-order quantifier first, as a problem of its own.",
        }
    }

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
            Rule::LeastModel => "Least model",
            Rule::Clausification => "Clause form",
            Rule::Skolemisation => "Skolemisation",
            Rule::ReverseSkolemisation => "Reverse Skolemisation",
            Rule::InnerBlock => "Inner block",
            Rule::Closure => "Closure",
            Rule::LocalValues => "Values at finitely many points",
            Rule::Grounding => "Grounding",
            Rule::Counting => "Behmann's elimination",
            Rule::Synthesis => "Circuit synthesis",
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
