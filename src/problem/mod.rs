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
mod layered;
mod load;
mod ontology;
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
mod unit;

pub use check::{Analysis, analyze};
pub use fault::LoadError;
pub use load::{Loader, NoFiles};
pub use place::{File, Finding, Place};
pub use settings::SETTINGS;
pub use targets::Overrides;
pub use unit::Unit;
