//! Class expressions in negation normal form: the middle ground between OWL's axioms and the engine's formulas.
//!
//! What no class occurs in, such as a restriction on a data property, is an atom. Every rewrite here keeps the meaning.

mod axioms;
mod formula;
mod inclusion;
mod lexicon;
mod normal;
mod roll;

pub use formula::{Standard, every, some};
pub use inclusion::{Inclusion, Profile};
pub use lexicon::Lexicon;
pub use normal::{Atom, Concept, Role};
pub use roll::{Link, Symbols, roll, roll_closed};
