//! What the rules of a derivation are called.

use crate::eliminate::Rule;
use crate::logic::Sign;

pub struct RuleWords {
    /// Programs read it, so it stays as it is when a title changes.
    pub name: &'static str,
    pub title: &'static str,
    /// What the rule does, in one sentence of plain text for a student.
    pub explanation: &'static str,
}

impl RuleWords {
    pub fn of(rule: Rule) -> Self {
        let (name, title, explanation) = match rule {
            Rule::Resolution => (
                "resolution",
                "Constraint resolution",
                "Joins two clauses that have the predicate with opposite signs, on condition that its arguments are equal.",
            ),
            Rule::Factoring => (
                "factoring",
                "Constraint factoring",
                "Merges two literals of the predicate in one clause, on condition that their arguments are equal.",
            ),
            Rule::ConstraintElimination => (
                "constraint-elimination",
                "Constraint elimination",
                "Adds the instance of a clause in which the two sides of an inequation are the same term.",
            ),
            Rule::RedundancyElimination => (
                "redundancy-elimination",
                "Redundancy elimination",
                "Drops a clause that is always true, or that another clause implies.",
            ),
            Rule::Simplification => {
                ("simplification", "Simplification", "Puts equivalent, simpler formulas in the place of one.")
            }
            Rule::ExtendedPurityDeletion { sign: Sign::Positive } => (
                "extended-purity-deletion",
                "Extended purity deletion",
                "Making the predicate true everywhere harms no formula, so it is made true.",
            ),
            Rule::ExtendedPurityDeletion { sign: Sign::Negative } => (
                "extended-purity-deletion",
                "Extended purity deletion",
                "Making the predicate false everywhere harms no formula, so it is made false.",
            ),
            Rule::PurifiedClauseDeletion => (
                "purified-clause-deletion",
                "Purified clause deletion",
                "All resolvents on the marked literal are covered, so the clause goes and the witness takes over its work.",
            ),
            Rule::Definition => (
                "definition",
                "Definition",
                "A formula says exactly what the predicate is, so that is put in its place.",
            ),
            Rule::Ackermann => (
                "ackermann",
                "Ackermann's lemma",
                "The occurrences of one sign only bound the predicate, and that bound suits all others best.",
            ),
            Rule::FixpointLemma => (
                "fixpoint-lemma",
                "Fixpoint lemma",
                "The bounds mention the predicate itself, so their fixpoint is put in its place.",
            ),
            Rule::ProvedWitness => {
                ("proved-witness", "Proved witness", "The prover confirms that a guessed formula is a witness.")
            }
            Rule::CaseSplit => (
                "case-split",
                "Case split",
                "Eliminates once with a subformula true and once with it false; either result will do.",
            ),
            Rule::Saturation => (
                "saturation",
                "Saturation",
                "No inference on the predicate gives anything new, so the clauses without it say all that follows.",
            ),
            Rule::LeastModel => (
                "least-model",
                "Least model",
                "No inference gives a new fact about the predicates, so they need hold only where a fact says so.",
            ),
            Rule::Clausification => ("clausification", "Clause form", "Writes the formulas as clauses."),
            Rule::Skolemisation => {
                ("skolemisation", "Skolemisation", "Names what an existential quantifier asks for by a choice symbol.")
            }
            Rule::ReverseSkolemisation => (
                "reverse-skolemisation",
                "Reverse Skolemisation",
                "Turns the choice symbols back into existential quantifiers.",
            ),
            Rule::Closure => (
                "closure",
                "Closure",
                "The predicate must be closed under a step that need be taken only once, so it is that step of another predicate.",
            ),
            Rule::LocalValues => (
                "local-values",
                "Values at finitely many points",
                "The predicate is fixed at all but a few points, so only its truth values there are left to find.",
            ),
            Rule::Grounding => (
                "grounding",
                "Grounding",
                "Writes quantifiers over a list as its instances, and names each ground atom by a proposition.",
            ),
            Rule::Counting => (
                "counting",
                "Behmann's elimination",
                "With one argument, only the numbers of elements of each kind matter, and those that allow a solution are listed.",
            ),
            Rule::Synthesis => (
                "synthesis",
                "Circuit synthesis",
                "Builds a circuit that gives the propositions values, and has a SAT solver confirm it.",
            ),
            Rule::InnerBlock => (
                "inner-block",
                "Inner block",
                "Eliminates an inner second-order quantifier first, as a problem of its own.",
            ),
        };
        Self { name, title, explanation }
    }
}
