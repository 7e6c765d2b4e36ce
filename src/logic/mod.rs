//! Terms, literals, clauses and formulas, and the operations on them that need no search.
//!
//! Everything is interned in a [`Store`], so two ids are equal exactly when what they stand for is. An id
//! holds in its store and in the views of it; [`Transfer`] moves down what a view has added. This layer knows nothing
//! of text.

mod arena;
mod budget;
mod clause;
mod clausify;
mod constraint;
mod context;
mod definition;
mod duality;
mod formula;
mod formulas;
mod intern;
mod naming;
mod normal;
mod order;
mod reach;
mod readable;
mod simplify;
mod skolem;
mod store;
mod substitute;
mod subsume;
mod symbols;
mod term;
mod terms;
mod transfer;
mod unify;
mod view;

pub use budget::{Budget, Cancel, Clock, Deadline, Stop, system_clock};
pub use clause::{Clause, Literal, Literals};
pub use clausify::{clausify, signed_parts};
pub use constraint::{Reduction, has_dual_pair};
pub use context::Context;
pub use definition::{Definition, DefinitionKind, Equation};
pub use duality::{Junction, Quantifier, Sign};
pub use formula::{Formula, Node};
pub use reach::Reach;
pub use readable::Style;
pub use simplify::Parts;
pub use skolem::Blocking;
pub use store::Store;
pub use subsume::{Target, none};
pub use symbols::{Symbol, SymbolKind, SymbolMap, SymbolSet};
pub use term::{Term, Var};
pub use transfer::Transfer;
pub use unify::{Bindings, Sided, Unifier, matches};
pub use view::Extent;
