//! A language smaller than first-order logic, in which a caller needs its answer.

#![cfg_attr(not(feature = "owl"), allow(dead_code))]

use std::fmt::Debug;
use std::hash::{Hash, Hasher};

use crate::logic::{Equation, Formula, Store};

/// Each part has a store of its own, so a fragment knows symbols by their names.
pub trait Fragment: Debug + Send + Sync {
    /// Fragments of one name are the same.
    fn name(&self) -> &str;

    /// The sentences in which the caller would write a closed formula, if it can write it at all.
    fn sentences(&self, store: &Store, formula: Formula) -> Option<Vec<Sentence>>;

    /// Whether the caller can write this witness.
    fn can_define(&self, store: &Store, witness: &Equation) -> bool;

    /// How much may be added to sentences of this size.
    fn allowance(&self, size: u64) -> u64;

    /// Hears that one more predicate went.
    fn count_progress(&self);
}

/// What the search knows of a sentence.
#[derive(Clone, Copy, Debug)]
pub struct Sentence {
    /// Equal sentences have equal keys, and are paid for once.
    pub key: u64,
    pub size: u64,
    pub fit: Fit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Natural,
    /// Allowed, but worth some growth to avoid.
    Awkward,
    /// A given formula may be so, but no step may conclude it.
    Outside,
}

impl PartialEq for dyn Fragment {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for dyn Fragment {}

impl Hash for dyn Fragment {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.name().hash(hasher);
    }
}
