//! Turns text and edits into statements with errors, always: .soqe and TPTP. Knows nothing of logic.
//!
//! The statements of a [`Document`] tile its text: each runs from the end of the one before through its own full
//! stop. A statement stores offsets relative to its start, so an edit leaves all the others as they are; what this
//! module hands out has offsets in bytes from the start of the document. Whatever one statement decides is settled
//! here: which binder a name refers to, polarity, and the lints for habits from other tools.

mod diagnostic;
mod difference;
mod document;
mod format;
mod habits;
mod index;
mod kinds;
mod lexer;
mod lints;
mod names;
mod numeral;
mod parser;
mod recover;
mod scope;
mod soqe;
mod statement;
#[cfg(test)]
pub(crate) mod tests;
mod tptp;
mod tree;
mod typed;
mod usage;

use std::path::Path;

pub use diagnostic::{Edit, Fix, Severity, Span, SpanDiagnostic};
pub use document::Document;
pub use format::{format, format_edits};
pub use index::Section;
pub use kinds::{KEYWORDS, Kind, StatementKind};
pub use lexer::{Lexeme, Token};
pub use names::{code, is_near, is_variable_name, looks_like_variable, needs_quotes, quote, spell, variable_name};
pub use numeral::is_numeral;
pub use statement::Placed;
pub use tree::{Statement, SyntaxNode};
pub use usage::Usage;

/// How deep brackets, connectives, quantifiers and terms may nest.
pub const MAX_DEPTH: usize = 1_000;
/// How many variables may be in scope at once.
pub const MAX_VARIABLES: usize = 2_000;
/// The longest name, in bytes.
pub const MAX_NAME: usize = 10_000;
/// The largest file, and the most text that the includes of a file may add up to.
pub const MAX_BYTES: usize = 256 << 20;

/// What [`SpanDiagnostic::unsupported`] refuses where a name of TFF or THF stands without all its arguments, or as a term.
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
