//! Picks the hypotheses that bear on a part, at a cost that does not grow with their number.
//!
//! As in SInE (Hoder and Voronkov), a hypothesis is *triggered* by its rarest symbols. One whose symbols all occur in
//! a part is so triggered by one of them, however many others share those symbols.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::calculus::value_where;
use crate::logic::{Formula, Store, Symbol};
use crate::prove::is_about_equality_alone;

/// A symbol triggers a hypothesis if it is at most this many times as common as the rarest one there.
const TOLERANCE: u32 = 2;
/// Each symbol lists those that it triggers, then other laws, then other ground facts.
const TIERS: usize = 3;

/// How far to look.
#[derive(Clone, Copy, Hash)]
pub struct Width {
    /// How many tiers of a symbol's list.
    tiers: usize,
    /// How many hypotheses to look at for one symbol, and for all.
    looks: [usize; 2],
    /// How many times to go on to the symbols of those.
    steps: usize,
    /// The most hypotheses to take, and the most symbols in them.
    most: (usize, u64),
}

impl Width {
    /// Enough to make an answer small. Every part pays for this, so it looks only where a hit is likely.
    pub const NARROW: Width = Width { tiers: 1, looks: [16, 64], steps: 0, most: (NEAR, 1500) };
    /// For a part that routine steps leave.
    pub const WIDE: Width = Width { tiers: TIERS, looks: [1024, 4096], steps: 2, most: (128, 20_000) };
}

/// So many hypotheses slow SCAN and the prover little.
const NEAR: usize = 24;

/// The hypotheses of one part, nearest first.
#[derive(Clone, Debug, Default, Hash)]
pub struct Hypotheses {
    pub all: Vec<Formula>,
    /// How many of them the first rounds see.
    pub near: usize,
    /// One of those is an assumption, and not context.
    pub has_assumption: bool,
}

impl Hypotheses {
    pub fn near(&self) -> &[Formula] {
        &self.all[..self.near]
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    formula: Formula,
    /// How many hypotheses lie between it and the part.
    distance: usize,
    is_assumption: bool,
}

pub struct Relevance {
    /// The assumptions, then the context.
    formulas: Vec<Formula>,
    assumptions: usize,
    /// Where the list of each symbol and tier starts in `listed`.
    starts: Vec<u32>,
    listed: Vec<u32>,
}

impl Relevance {
    pub fn new(store: &Store, formulas: Vec<Formula>, assumptions: usize) -> Self {
        if formulas.is_empty() {
            return Self { formulas, assumptions, starts: Vec::new(), listed: Vec::new() };
        }
        let mut counts = vec![0u32; store.symbols().len()];
        let mut entries: Vec<(Symbol, u32)> = Vec::with_capacity(2 * formulas.len());
        for (&formula, number) in formulas.iter().zip(0..) {
            let mut own = store.symbols_of(&[formula]);
            own.extend(is_about_equality_alone(store, formula).then_some(Symbol::EQUALITY));
            own.iter().for_each(|symbol| counts[symbol.index()] += 1);
            entries.extend(own.iter().map(|&symbol| (symbol, number)));
        }
        counts[Symbol::EQUALITY.index()] = 0;
        let mut keys = Vec::with_capacity(entries.len());
        for own in entries.chunk_by(|a, b| a.1 == b.1) {
            let rarest = own.iter().map(|entry| counts[entry.0.index()]).filter(|&count| count > 0).min().unwrap_or(0);
            let other = if store.as_literal(formulas[own[0].1 as usize]).is_some() { 2 } else { 1 };
            let tier = |symbol: Symbol| if counts[symbol.index()] <= TOLERANCE * rarest { 0 } else { other };
            keys.extend(own.iter().map(|&(symbol, _)| TIERS * symbol.index() + tier(symbol)));
        }
        let mut starts = vec![0u32; TIERS * counts.len() + 1];
        keys.iter().for_each(|&key| starts[key] += 1);
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut listed = vec![0; entries.len()];
        for (&key, &(_, number)) in keys.iter().zip(&entries).rev() {
            starts[key] -= 1;
            listed[starts[key] as usize] = number;
        }
        Self { formulas, assumptions, starts, listed }
    }

    pub fn is_empty(&self) -> bool {
        self.formulas.is_empty()
    }

    /// The hypotheses for a part with these symbols, which are in ascending order. Nothing is known of the sign with
    /// which a predicate that `is_defined` may matter.
    pub fn select(
        &self,
        store: &Store,
        own: &[Symbol],
        is_defined: &dyn Fn(Symbol) -> bool,
        width: Width,
    ) -> Hypotheses {
        let mut found = self.candidates(store, own, width);
        drop_pure(store, &mut found, &|predicate| own.binary_search(&predicate).is_ok() || is_defined(predicate));
        found.sort_by_cached_key(|&Candidate { formula, distance, .. }| {
            let foreign =
                store.symbols_of(&[formula]).iter().filter(|symbol| own.binary_search(symbol).is_err()).count();
            // A law says more than a fact about something else.
            (distance, foreign > 0 && store.as_literal(formula).is_some(), foreign)
        });
        let (mut hypotheses, mut size) = (Hypotheses::default(), 0);
        for Candidate { formula, distance, is_assumption } in found {
            let larger = size + u64::from(store.size(formula));
            if hypotheses.all.len() < width.most.0 && larger <= width.most.1 && !hypotheses.all.contains(&formula) {
                hypotheses.all.push(formula);
                hypotheses.near += usize::from(distance == 0 && hypotheses.near < NEAR);
                hypotheses.has_assumption |= is_assumption && distance == 0;
                size = larger;
            }
        }
        hypotheses
    }

    fn candidates(&self, store: &Store, own: &[Symbol], width: Width) -> Vec<Candidate> {
        let (mut found, mut taken) = (Vec::<Candidate>::new(), FxHashSet::default());
        let mut frontier: SmallVec<[Symbol; 16]> = own.iter().copied().chain([Symbol::EQUALITY]).collect();
        let mut seen = FxHashSet::default();
        for distance in 0..=width.steps {
            let tiers = if distance == 0 { width.tiers } else { 1 };
            let mut lists: SmallVec<[&[u32]; 16]> = frontier.iter().map(|&symbol| self.list(symbol, tiers)).collect();
            lists.retain(|list| !list.is_empty());
            let first = found.len();
            // In turns, so that a common symbol crowds out no rare one.
            for turn in 0..width.looks[0] {
                lists.retain(|list| turn < list.len() && found.len() < width.looks[1]);
                for number in lists.iter().map(|list| list[turn]).take(width.looks[1]) {
                    let formula = self.formulas[number as usize];
                    if u64::from(store.size(formula)) <= width.most.1 && taken.insert(number) {
                        found.push(Candidate {
                            formula,
                            distance,
                            is_assumption: (number as usize) < self.assumptions,
                        });
                    }
                }
                if lists.is_empty() {
                    break;
                }
            }
            if distance < width.steps {
                seen.extend(frontier.drain(..));
                let reached = found[first..].iter().flat_map(|candidate| store.symbols_of(&[candidate.formula]));
                frontier.extend(reached.filter(|&symbol| seen.insert(symbol)));
            }
        }
        found
    }

    fn list(&self, symbol: Symbol, tiers: usize) -> &[u32] {
        match self.starts.get(TIERS * symbol.index()..=TIERS * symbol.index() + tiers) {
            Some(starts) => &self.listed[starts[0] as usize..starts[tiers] as usize],
            None => &[],
        }
    }
}

/// Drops the hypotheses that a predicate makes true by itself, if it occurs with one sign and the part has no use for it.
fn drop_pure(store: &Store, found: &mut Vec<Candidate>, matters: &dyn Fn(Symbol) -> bool) {
    // A chain loses a link a round, and what is left of a long one only ranks low.
    for _ in 0..4 {
        let mut signs = FxHashMap::<Symbol, [bool; 2]>::default();
        for &Candidate { formula, .. } in found.iter() {
            store.each_occurrence(formula, &mut |predicate, own| {
                if predicate != Symbol::EQUALITY && !matters(predicate) {
                    let all = signs.entry(predicate).or_default();
                    *all = [all[0] | own[0], all[1] | own[1]];
                }
            });
        }
        let pure = |predicate| signs.get(&predicate).filter(|signs| signs[0] != signs[1]).map(|signs| signs[1]);
        let count = found.len();
        found.retain(|&Candidate { formula, .. }| value_where(store, formula, &pure) != Some(true));
        if found.len() == count {
            break;
        }
    }
}
