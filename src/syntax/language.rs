//! The input languages, and the limits on what is written in them.

use std::path::Path;

/// How deep brackets, connectives, quantifiers and terms may nest.
pub const MAX_DEPTH: usize = 1_000;
/// How many variables may be in scope at once.
pub const MAX_VARIABLES: usize = 2_000;
/// The longest name, in bytes.
pub const MAX_NAME: usize = 10_000;
/// The largest file, and the most text that the includes of a file may add up to.
pub const MAX_BYTES: usize = 256 << 20;

/// What [`super::SpanDiagnostic::unsupported`] refuses where a name of TFF or THF stands without all its arguments, or as a term.
pub const HIGHER_ORDER_USE: &str = "a use of a name other than as its type says, with all its arguments,";

/// An input language.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// wscan's own language.
    #[default]
    Soqe,
    /// TPTP: CNF and FOF, and TFF and THF as far as they are first-order but for quantifiers over predicates.
    Tptp,
}

impl Language {
    /// TPTP for `.p`, `.ax` and `.tptp` files, and .soqe for all others.
    pub fn of_path(path: &Path) -> Language {
        let has = |wanted: &&str| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
        if ["p", "ax", "tptp"].iter().any(has) { Language::Tptp } else { Language::Soqe }
    }
}
