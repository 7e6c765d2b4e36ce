//! Turns statements into problems, lints, and a map from each formula and symbol back to its place.
//!
//! [`analyze`] follows includes and checks every problem without building a formula, and without recursion. It gives
//! a [`Unit`] for each problem, which [`Unit::build`] turns into the engine's input when an answer is wanted.

mod atoms;
mod build;
mod check;
mod circumscribe;
mod claims;
mod content;
mod definitions;
mod distinct;
mod fault;
mod fingerprint;
mod gather;
mod item;
mod layered;
mod load;
mod meter;
mod place;
mod questions;
mod report;
mod settings;
mod signature;
mod suggest;
mod targets;
#[cfg(test)]
mod tests;
mod translate;
mod translation;
mod unit;

pub use check::{Analysis, analyze};
pub use fault::LoadError;
pub use load::{Contents, Loader, NoFiles, SearchFolders};
pub use meter::{Meter, Stopped};
pub use place::{File, FileDiagnostic, FileSpan};
pub use settings::SETTINGS;
pub use targets::Overrides;
pub use translation::Translation;
pub use unit::Unit;
