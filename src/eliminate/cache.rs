//! The outcomes of searched parts, by their content, from one version of a problem to the next.
//!
//! An entry has a small store of its own, so that it keeps no old version of the problem alive.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::part::{Mover, PartOutcome};
use super::read_off::Common;
use super::trace::{Home, PartTrace, Recorded};
use crate::logic::{Formula, Store, Symbol, Transfer};
use crate::search::Search;

#[derive(Default)]
pub struct Cache(Mutex<FxHashMap<u128, Kept>>);

struct Kept {
    store: Store,
    outcome: Arc<PartOutcome>,
    traces: Arc<[PartTrace; 2]>,
    /// How many parts shared the step limit.
    parts: usize,
    is_used: bool,
}

/// A part apart from the problem around it.
pub struct Content {
    key: u128,
    store: Store,
    /// From the problem's store to that one.
    transfer: Transfer,
}

impl Content {
    /// Equal for parts that have the same answers. `distinct` has the groups of the part's distinct constants.
    pub fn of(from: &Store, search: &Search, distinct: &[(Symbol, &[usize])], common: Common<'_>) -> Self {
        let (mut store, mut transfer) = (Store::new(), Transfer::default());
        let mut mover = Mover { transfer: &mut transfer, from, to: &mut store };
        let formulas: [Vec<Formula>; 2] =
            [&search.progress.given_formulas(), &search.hypotheses.all].map(|all| mover.formulas(all));
        let definitions = mover.definitions(&search.notes.definitions[..search.given_definitions()]);
        let distinct: Vec<_> =
            distinct.iter().map(|&(constant, groups)| (mover.symbols(&[constant]), groups)).collect();
        let part = (mover.symbols(&search.progress.predicates), formulas, definitions, distinct);
        let settings = (
            common.settings,
            common.limits.options.witnesses,
            search.hypotheses.near,
            search.hypotheses.has_assumption,
        );
        let mut hasher = DefaultHasher::new();
        (&store, part, settings).hash(&mut hasher);
        let low = hasher.finish();
        hasher.write_u8(0);
        Self { key: u128::from(hasher.finish()) << 64 | u128::from(low), store, transfer }
    }
}

impl Cache {
    /// An outcome that fell short is of use only if it had no smaller share of the step limit.
    pub(super) fn get(&self, content: &Content, parts: usize) -> Option<Recorded> {
        let mut entries = self.entries();
        let kept =
            entries.get_mut(&content.key).filter(|kept| kept.outcome.obstacle.is_none() || kept.parts <= parts)?;
        kept.is_used = true;
        let home = Home::Elsewhere(Box::new((kept.store.clone(), content.transfer.reversed())));
        Some(Recorded { outcome: kept.outcome.clone(), home, traces: Some(kept.traces.clone()) })
    }

    pub(super) fn put(&self, content: Content, from: &mut Store, outcome: &PartOutcome, parts: usize) {
        let Content { key, mut store, mut transfer } = content;
        let (outcome, traces) = from.scratch(|from| {
            let mut traces =
                [&outcome.witnessed, outcome.best()].map(|part| PartTrace::of(from, &outcome.definitions, part));
            let mut mover = Mover { transfer: &mut transfer, from, to: &mut store };
            traces.iter_mut().for_each(|trace| trace.shift(&mut mover));
            (Arc::new(outcome.moved(&mut mover)), Arc::new(traces))
        });
        store.freeze();
        self.entries().insert(key, Kept { store, outcome, traces, parts, is_used: true });
    }

    /// Forgets what has not been used since the last sweep.
    pub(super) fn sweep(&self) {
        self.entries().retain(|_, kept| std::mem::take(&mut kept.is_used));
    }

    fn entries(&self) -> MutexGuard<'_, FxHashMap<u128, Kept>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
