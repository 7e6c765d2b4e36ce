//! Constants that are assumed to differ, which may be too many for all their inequations.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Formula, Store, Symbol};

/// A countermodel has an element for each distinct constant, so with more than this many none is found anyway.
const MOST_FOR_A_GOAL: usize = 64;

/// Which constants are assumed to differ.
#[derive(Clone, Debug, Default)]
pub struct Distinct(FxHashMap<Symbol, SmallVec<[usize; 1]>>);

impl Distinct {
    pub fn new(groups: &[Vec<Symbol>]) -> Self {
        let mut distinct = Self::default();
        for (number, group) in groups.iter().enumerate() {
            group.iter().for_each(|&constant| distinct.0.entry(constant).or_default().push(number));
        }
        distinct
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The numbers of the groups that a constant is in.
    pub fn groups(&self, constant: Symbol) -> &[usize] {
        self.0.get(&constant).map_or(&[], |groups| groups)
    }

    fn differ(&self, a: Symbol, b: Symbol) -> bool {
        a != b && self.groups(a).iter().any(|group| self.groups(b).contains(group))
    }

    /// All inequations, or else those of some constants that pass the test; and whether they are all.
    pub fn for_goal(&self, store: &mut Store, is_wanted: impl Fn(Symbol) -> bool) -> (Vec<Formula>, bool) {
        let has_all = self.0.len() <= MOST_FOR_A_GOAL;
        let mut constants: Vec<Symbol> =
            self.0.keys().copied().filter(|&constant| has_all || is_wanted(constant)).collect();
        constants.sort_unstable();
        constants.truncate(MOST_FOR_A_GOAL);
        (self.inequations(store, &constants), has_all)
    }

    /// All that is assumed of these constants.
    pub fn inequations(&self, store: &mut Store, constants: &[Symbol]) -> Vec<Formula> {
        let pairs =
            constants.iter().enumerate().flat_map(|(count, &b)| constants[..count].iter().map(move |&a| (a, b)));
        let inequation = |(a, b)| {
            let (a, b) = (store.apply(a, &[]), store.apply(b, &[]));
            let equation = store.equals(a, b);
            store.not(equation)
        };
        pairs.filter(|&(a, b)| self.differ(a, b)).map(inequation).collect()
    }
}
