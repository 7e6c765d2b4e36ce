//! Turns statements into problems, lints, and a map from each formula and symbol back to its place.
//!
//! [`analyze`] follows includes and checks every problem without building a formula, and without recursion. It gives
//! a [`Unit`] for each problem, which [`Unit::build`] turns into the engine's input when an answer is wanted.

mod build;
mod check;
mod circumscribe;
mod claims;
mod decode;
mod definitions;
mod fingerprint;
mod gather;
mod layered;
mod load;
mod report;
mod settings;
mod signature;
mod targets;
#[cfg(test)]
mod tests;
mod translate;
mod unit;

use std::path::PathBuf;

pub use check::analyze;
pub use decode::{Decoded, decode};
pub use load::{Disk, LoadError, Loader, read, read_from};
pub use settings::SETTINGS;
pub use unit::Unit;

use crate::syntax::{Diagnostic, Document, Span};

/// A range in one of [`Analysis::files`]. File 0 is the document itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: usize,
    pub span: Span,
}

/// The document, or a file that it includes.
#[derive(Clone, Debug)]
pub struct File {
    pub path: Option<PathBuf>,
    pub document: Document,
    /// The path in the document's own `include` statement that first led here; `None` for the document.
    pub via: Option<Span>,
}

/// A diagnostic in one of [`Analysis::files`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub file: usize,
    pub diagnostic: Diagnostic,
    /// Another place that explains it, such as the first use of a symbol.
    pub related: Option<(Place, String)>,
}

/// What the command line or an editor command asks for in place of what the file says.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Overrides {
    /// Names, or `name/arity`. With these or `keep`, the file's `eliminate`, `keep` and `solve` are set aside, and if
    /// it had any, so are its claims.
    pub eliminate: Vec<String>,
    pub keep: Option<Vec<String>>,
    /// Sets `expect` and `witness` aside in any case.
    pub ignore_claims: bool,
    /// Analyses only the problem at this position among [`Document::sections`].
    pub only: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    pub files: Vec<File>,
    /// One for each of [`Document::sections`].
    pub units: Vec<Unit>,
    /// Syntax errors included; each once, by file and position.
    pub findings: Vec<Finding>,
    /// The path of each `include` that was found, with its position in `files`.
    pub links: Vec<(Place, usize)>,
}
