//! A language smaller than first-order logic, in which a caller needs its answer.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};

use crate::logic::{Formula, Store};

/// Each part has a store of its own, so a fragment knows symbols by their names.
pub trait Fragment: Debug + Send + Sync {
    /// Fragments of one name are the same.
    fn name(&self) -> &str;

    /// What it costs to write a closed formula in the fragment, if it can be written there.
    fn cost(&self, store: &Store, formula: Formula) -> Option<u64>;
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
