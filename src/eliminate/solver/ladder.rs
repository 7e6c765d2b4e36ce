//! How much work goes into which kind of answer, and in what order.

use crate::eliminate::Grade;
use crate::logic::{Formula, Store, Symbol};

/// A problem is small up to this many formulas, eliminated predicates and symbols.
const SMALL: (usize, usize, u64) = (300, 24, 6000);

/// How much attention a problem or a group gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scale {
    Small,
    Large,
    /// One of many groups of a large problem.
    OneOfMany,
}

impl Scale {
    pub fn of(store: &Store, formulas: &[Formula], predicates: &[Symbol]) -> Self {
        let small = formulas.len() <= SMALL.0
            && predicates.len() <= SMALL.1
            && formulas.iter().map(|&formula| u64::from(store.size(formula))).sum::<u64>() <= SMALL.2;
        if small { Scale::Small } else { Scale::Large }
    }
}

/// The worst kind of answer to accept, and the work for each route.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Rung {
    pub aim: Grade,
    pub effort: u64,
    /// Routes to better answers have been tried on lower rungs.
    pub only_aim: bool,
}

impl Rung {
    /// Three widening rounds for a first-order answer, then one for each other kind down to `worst`. The `hard`
    /// predicates share the `full` effort, so that many of them take little longer than one. An inner block is one
    /// whose `worst` is a fixpoint.
    pub fn ladder(full: u64, scale: Scale, hard: usize, worst: Grade) -> Vec<Rung> {
        let shares = hard.max(1) as u64 * if scale == Scale::OneOfMany { 50 } else { 1 };
        let low = full.div_ceil(100);
        let [middle, high] = [10, 1].map(|part| (full / shares / part).max(low));
        let (witness, choice) = (Grade::Witness, Grade::ChoiceWitness);
        let first_order =
            [(witness, low), (witness, middle), (choice, low), (choice, middle), (witness, high), (choice, high)];
        let others =
            [Grade::FixpointWitness, Grade::Result, Grade::Fixpoint, Grade::Skolemized].map(|aim| (aim, middle));
        let rungs = first_order.into_iter().chain(others).filter(|&(aim, _)| aim <= worst);
        // Of an inner block only the result counts, and a choice often spares it an exponential case split.
        let shortcut = (worst == Grade::Fixpoint).then_some(Rung { aim: choice, effort: middle, only_aim: false });
        shortcut.into_iter().chain(rungs.map(|(aim, effort)| Rung { aim, effort, only_aim: true })).collect()
    }
}
