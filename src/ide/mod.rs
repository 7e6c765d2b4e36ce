//! Turns a document snapshot and its answers into hovers, lenses, diagnostics and the rest, a file each.
//!
//! Everything here is a function from plain data to plain data, with places in bytes. It knows nothing of the
//! protocol, reads no file and starts no work. A feature that takes only a `Document` needs no analysis, and so
//! can answer right after a keystroke.

pub mod abbreviations;
pub mod actions;
pub mod answer;
pub mod brief;
pub mod completion;
pub mod data;
pub mod derivation;
pub mod diagnostics;
pub mod export;
#[cfg(test)]
mod fixture;
pub mod folding;
pub mod forgetting;
pub mod hints;
pub mod hover;
mod insert;
pub mod lenses;
pub mod links;
mod literal;
pub mod page;
pub mod references;
pub mod rename;
mod scope;
pub mod selection;
pub mod signature;
pub mod slice;
pub mod snapshot;
mod substitute;
pub mod symbols;
pub mod tokens;
pub mod verdicts;
mod words;
