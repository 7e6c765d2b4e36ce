//! What keywords and symbols are called, and how names are spelled.

use crate::syntax::{StatementKind, Usage, quote, spell};

pub(super) fn keyword_meaning(kind: StatementKind) -> &'static str {
    match kind {
        StatementKind::Problem => "Starts a problem. What stands above the first one is part of all.",
        StatementKind::Eliminate => {
            "Quantifies predicates existentially, or forgets single ground atoms, and asks for a result and witnesses."
        }
        StatementKind::Keep => "Eliminates all predicates but these.",
        StatementKind::Solve => "Asks for predicates that make the formulas valid.",
        StatementKind::Assume => "Background knowledge: the answer need only hold where this does.",
        StatementKind::Expect => "Claims that the result is equivalent to a formula.",
        StatementKind::Witness => "Claims that a formula is a witness.",
        StatementKind::Let => "Defines a predicate.",
        StatementKind::Least => "Defines predicates as a least fixpoint.",
        StatementKind::Greatest => "Defines predicates as a greatest fixpoint.",
        StatementKind::Modal => "Asks for the frame condition of a modal axiom.",
        StatementKind::Circumscribe => "Makes predicates minimal in the formulas above.",
        StatementKind::Include => "Reads a .soqe or TPTP file, relative to this one.",
        StatementKind::Set => "Sets a limit or a strategy for this problem.",
        StatementKind::Nominal => "Says that these letters of modal axioms name single worlds.",
        StatementKind::Distinct => "Assumes that these constants are pairwise unequal.",
        StatementKind::Sufficient => "Asks for the weakest condition over some predicates that makes a goal follow.",
        StatementKind::Necessary => "Asks for the strongest condition over some predicates that follows from a goal.",
        StatementKind::Interpolate => "Asks for a Craig interpolant of a valid implication.",
        _ => "",
    }
}

/// `B/2`.
pub(super) fn signature(name: &str, usage: Usage) -> String {
    match usage.arity {
        Some(0) if !usage.predicate => spell(name, true).into(),
        Some(arity) => format!("{}/{arity}", spell(name, false)),
        None => spell(name, false).into(),
    }
}

/// What kind of symbol this is.
pub(super) fn kind(usage: Usage, is_eliminated: bool) -> &'static str {
    match usage {
        _ if is_eliminated => "eliminated predicate",
        Usage { defined: true, .. } => "defined predicate",
        Usage { predicate: true, .. } => "predicate",
        Usage { arity: Some(0), .. } => "constant",
        _ => "function",
    }
}

/// A symbol's name in TPTP or in .soqe. `bare` says that no `(` follows.
pub(super) fn spell_in(is_tptp: bool, name: &str, bare: bool) -> String {
    let is_lower_word = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().all(|character| character.is_ascii_alphanumeric() || character == '_');
    match is_tptp {
        true if is_lower_word => name.to_owned(),
        true => quote(name),
        false => spell(name, bare).into(),
    }
}
