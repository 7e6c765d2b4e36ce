//! What is kept of the work, so that it can be shown.

use std::ops::Range;
use std::sync::Arc;

use super::piece::Solved;
use crate::logic::{Formula, Transfer};

/// Members are numbered as in the ledger: the given ones, then those that the parts have left.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Each with the position of the problem's formula that it is part of.
    pub given: Vec<(Formula, usize)>,
    pub parts: Vec<Recorded>,
}

#[derive(Clone, Debug)]
pub struct Recorded {
    pub solved: Arc<Solved>,
    /// Copies from the part's store to the answer's.
    pub back: Transfer,
    /// The members that the part started from.
    pub given: Vec<usize>,
    /// Those that the conjuncts of [`Solved::witnessed`] became.
    pub left: Range<usize>,
}
