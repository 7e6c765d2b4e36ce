//! Why a search fell short.

use crate::logic::{Formula, Symbol};

/// A limit, with the value that it had.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    Steps(u64),
    Witness(u64),
    Seconds(f64),
    Megabytes(usize),
    Cancelled,
    /// Every route ended by itself, so a higher limit would change nothing.
    Exhausted,
}

/// Why no first-order answer was found.
#[derive(Clone, Debug)]
pub struct Obstacle {
    pub limit: Limit,
    /// The predicates that the search was about.
    pub predicates: Vec<Symbol>,
    /// The positions in the problem's formulas, or the part's, of those that feed the growth.
    pub inputs: Vec<usize>,
    /// The first few growing resolvents, with their variables free.
    pub resolvents: Vec<Formula>,
}
