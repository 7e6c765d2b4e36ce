//! Has the prover check the answer as it is printed, and what the user claims about it.

mod claims;
mod frames;
mod obligations;
mod parts;

pub use claims::{GLANCE_WORK, check_claims};
pub use frames::frame_conditions;
pub use parts::check;
