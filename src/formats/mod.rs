//! The edge: turns files in any format into what `problem/` checks.
//!
//! ```text
//! bytes → unpack → decode → recognise → statements, or a translation of clauses or of an ontology
//! ```
//!
//! [`open`] takes the first three steps for every command, and [`Disk::contents`] the last.

mod bytes;
mod decode;
pub mod dimacs;
mod disk;
#[cfg(feature = "owl")]
mod ontology;
mod open;
#[cfg(test)]
mod tests;

pub use bytes::{of_file, of_stream};
pub use disk::{Disk, search_folders};
pub use open::{InputFormat, Opened, Recognised, document, open, recognise};
