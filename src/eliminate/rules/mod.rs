//! The rules on formulas, as functions from premises to conclusions. They make no choices and keep no state:
//! the solver decides where to apply them, and the replay applies them again.

mod block;
mod bound;
mod cases;
mod fixpoint;
mod normalise;

pub use block::Block;
pub use bound::{Bounds, definition_in, equal_bounds, split};
pub use cases::{cases, reverse_skolemisation};
pub use fixpoint::HornForm;
pub use normalise::{normal_form, value_under};
