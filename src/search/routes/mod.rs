//! The routes, a file for each. A new one also needs its rule in `calculus/` and its rows in the schedule.

mod case_split;
mod closure;
mod contradiction;
mod counting;
mod definition;
mod fixpoint;

mod grounding;
mod scan;
mod signs;
mod skolemisation;
mod synthesis;
mod unrolling;

pub use case_split::{ANY_SPLIT, COMPOUND_SPLIT};
pub use closure::{ANY_CLOSURE, CLOSURE};
pub use contradiction::CONTRADICTION;
pub use counting::COUNTING;
pub use definition::{BOUNDS, GUARDED, INTERPOLATION, PIECE};
pub use fixpoint::FIXPOINT;

pub use grounding::GROUNDING;
pub use scan::{BACKWARD_CHAINING, FORWARD_CHAINING, SATURATION_NEGATIVE, SATURATION_POSITIVE, SCAN, SCAN_TO_FIXPOINT};
pub use skolemisation::{SKOLEM_CONSTANTS, SKOLEM_FUNCTIONS};
pub use synthesis::{SYNTHESIS, before_routine};
pub use unrolling::UNROLLING;
