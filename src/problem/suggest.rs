//! "Did you mean", for a name that the problem does not have.

use super::signature::{ProblemSignature, SignatureEntry};
use crate::logic::SymbolKind;
use crate::syntax::{SpanDiagnostic, code, is_near, spell};

/// A predicate of the formulas that `name` may be a slip for.
pub(super) fn similar<'s>(
    name: &str,
    signature: &'s ProblemSignature,
    allowed: impl Fn(&SignatureEntry) -> bool,
) -> Option<&'s str> {
    // Any two letters are one edit apart, so among those only case counts.
    let is_slip =
        |other: &str| is_near(name, other) && (name.len().max(other.len()) > 1 || name.eq_ignore_ascii_case(other));
    let candidates = signature.entries.iter().filter(|entry| entry.kind == SymbolKind::Predicate && entry.in_formulas);
    candidates.filter(|entry| allowed(entry)).map(|entry| &*entry.name).find(|other| is_slip(other))
}

/// Adds "did you mean" and its fix.
pub(super) fn suggest(mut diagnostic: SpanDiagnostic, similar: Option<&str>) -> SpanDiagnostic {
    let Some(name) = similar else { return diagnostic };
    diagnostic.message += &format!("; did you mean {}?", code(name));
    diagnostic.with_replacement(&spell(name, false))
}
