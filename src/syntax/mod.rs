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
mod language;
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

pub use diagnostic::{Edit, Fix, Severity, Span, SpanDiagnostic};
pub use document::Document;
pub use format::{format, format_edits};
pub use index::Section;
pub use kinds::{KEYWORDS, Kind, StatementKind};
pub use language::{HIGHER_ORDER_USE, Language, MAX_BYTES, MAX_DEPTH, MAX_NAME, MAX_VARIABLES};
pub use lexer::{Lexeme, Token};
pub use names::{code, is_near, is_variable_name, looks_like_variable, needs_quotes, quote, spell, variable_name};
pub use numeral::is_numeral;
pub use statement::Placed;
pub use tree::{Statement, SyntaxNode};
pub use usage::Usage;
