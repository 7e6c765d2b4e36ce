//! Puts the answers of the parts together: their witnesses, the result, and last the answer.

mod answer;
mod restate;
mod result;
mod witnesses;

pub use answer::{abandoned, answer};
pub use restate::assumptions;
pub use result::{Assembled, assemble};
pub use witnesses::Composed;
