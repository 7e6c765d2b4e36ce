//! Shares the memory limit among the structures of a synthesis.

use crate::logic::{Budget, Stop};

/// A graph, a solver and a diagram may be large at the same time, and none knows of the others.
const SHARES: usize = 3;

/// Fails if a structure of so many bytes is past its share.
pub fn hold(budget: &Budget, bytes: usize) -> Result<(), Stop> {
    budget.hold(bytes.saturating_mul(SHARES))
}
