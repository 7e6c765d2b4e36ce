//! Picks the hypotheses that bear on a part or a goal, at a cost that does not grow with their number.
//!
//! As in SInE (Hoder and Voronkov), a hypothesis is *triggered* by its rarest symbols. One whose symbols all occur in
//! a part is so triggered by one of them, however many others share those symbols.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::logic::{Budget, Formula, Sign, Stop, Store, Symbol, SymbolMap, SymbolSet};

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
struct Nearby {
    formula: Formula,
    /// How many hypotheses lie between it and the part.
    distance: usize,
    is_assumption: bool,
}

pub struct Relevance {
    /// The assumptions, then the context.
    formulas: Vec<Formula>,
    assumptions: usize,
    /// The symbols that they have, numbered from 1.
    numbers: SymbolMap<u32>,
    /// Where the list of each of those and each tier starts in `listed`.
    starts: Vec<u32>,
    listed: Vec<u32>,
}

impl Relevance {
    pub fn new(store: &Store, formulas: Vec<Formula>, assumptions: usize, budget: &Budget) -> Result<Self, Stop> {
        let (mut numbers, mut counts) = (SymbolMap::<u32>::from_iter([(Symbol::EQUALITY, 1)]), vec![0u32; 2]);
        let mut entries: Vec<(u32, u32)> = Vec::with_capacity(2 * formulas.len());
        for (&formula, position) in formulas.iter().zip(0..) {
            budget.spend(store.size(formula) as usize)?;
            let mut own = store.symbols_of(&[formula]);
            // Every goal has equality, which so triggers the hypotheses that may close the domain.
            own.extend(is_about_equality_alone(store, formula).then_some(Symbol::EQUALITY));
            for symbol in own {
                let number = numbers.entry(symbol);
                if *number == 0 {
                    *number = counts.len() as u32;
                    counts.push(0);
                }
                counts[*number as usize] += u32::from(symbol != Symbol::EQUALITY);
                entries.push((*number, position));
            }
        }
        let mut starts = vec![0u32; TIERS * counts.len() + 1];
        for own in entries.chunk_by_mut(|a, b| a.1 == b.1) {
            budget.spend(own.len())?;
            let rarest = own.iter().map(|entry| counts[entry.0 as usize]).filter(|&count| count > 0).min().unwrap_or(0);
            let other = if store.as_literal(formulas[own[0].1 as usize]).is_some() { 2 } else { 1 };
            for (key, _) in own {
                *key = TIERS as u32 * *key + if counts[*key as usize] <= TOLERANCE * rarest { 0 } else { other };
                starts[*key as usize] += 1;
            }
        }
        (1..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut listed = vec![0; entries.len()];
        for &(key, position) in entries.iter().rev() {
            starts[key as usize] -= 1;
            listed[starts[key as usize] as usize] = position;
        }
        Ok(Self { formulas, assumptions, numbers, starts, listed })
    }

    /// The positions of up to `limit` hypotheses that are linked to these symbols, those linked by triggers first.
    pub fn nearest(&self, store: &Store, own: &[Symbol], limit: usize) -> Vec<usize> {
        let mut reached: Vec<Symbol> = own.iter().copied().chain([Symbol::EQUALITY]).collect();
        reached.sort_by_key(|&symbol| self.list(symbol, 0..1).len());
        let (mut seen, mut chosen, mut taken, mut followed) =
            (SymbolSet::of(&reached), Vec::new(), FxHashSet::default(), [0; 2]);
        while let Some(kind) = (0..2).find(|&kind| followed[kind] < reached.len()) {
            for &position in self.list(reached[followed[kind]], if kind == 0 { 0..1 } else { 1..TIERS }) {
                if chosen.len() == limit {
                    return chosen;
                }
                if taken.insert(position) {
                    chosen.push(position as usize);
                    store.each_symbol(self.formulas[position as usize], &mut |symbol| {
                        reached.extend(seen.insert(symbol).then_some(symbol))
                    });
                }
            }
            followed[kind] += 1;
        }
        chosen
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
        let matters = |predicate| own.binary_search(&predicate).is_ok() || is_defined(predicate);
        drop_pure(
            &mut found,
            |it, note| {
                store.each_occurrence(it.formula, &mut |predicate, signs| {
                    Sign::BOTH
                        .into_iter()
                        .filter(|&sign| signs[sign] || matters(predicate))
                        .for_each(|sign| note(predicate, sign));
                })
            },
            |it, pure| store.value_where(it.formula, &pure) == Some(true),
        );
        found.sort_by_cached_key(|&Nearby { formula, distance, .. }| {
            let foreign =
                store.symbols_of(&[formula]).iter().filter(|symbol| own.binary_search(symbol).is_err()).count();
            // A law says more than a fact about something else.
            (distance, foreign > 0 && store.as_literal(formula).is_some(), foreign)
        });
        let (mut hypotheses, mut size) = (Hypotheses::default(), 0);
        for Nearby { formula, distance, is_assumption } in found {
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

    fn candidates(&self, store: &Store, own: &[Symbol], width: Width) -> Vec<Nearby> {
        let (mut found, mut taken) = (Vec::<Nearby>::new(), FxHashSet::default());
        let mut frontier: SmallVec<[Symbol; 16]> = own.iter().copied().chain([Symbol::EQUALITY]).collect();
        let mut seen = FxHashSet::default();
        for distance in 0..=width.steps {
            let tiers = if distance == 0 { width.tiers } else { 1 };
            let mut lists: SmallVec<[&[u32]; 16]> =
                frontier.iter().map(|&symbol| self.list(symbol, 0..tiers)).collect();
            lists.retain(|list| !list.is_empty());
            let first = found.len();
            // In turns, so that a common symbol crowds out no rare one.
            for turn in 0..width.looks[0] {
                lists.retain(|list| turn < list.len() && found.len() < width.looks[1]);
                for number in lists.iter().map(|list| list[turn]).take(width.looks[1]) {
                    let formula = self.formulas[number as usize];
                    if u64::from(store.size(formula)) <= width.most.1 && taken.insert(number) {
                        found.push(Nearby { formula, distance, is_assumption: (number as usize) < self.assumptions });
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

    fn list(&self, symbol: Symbol, tiers: std::ops::Range<usize>) -> &[u32] {
        let starts = &self.starts[TIERS * self.numbers.get(symbol) as usize..];
        &self.listed[starts[tiers.start] as usize..starts[tiers.end] as usize]
    }
}

/// Whether the formula may bound the size of the domain, and so bears on every other.
fn is_about_equality_alone(store: &Store, formula: Formula) -> bool {
    let mut alone = true;
    store.each_atom(formula, &mut |atom| alone &= store.sides(atom).is_some_and(|(a, b)| a.is_var() || b.is_var()));
    alone
}

/// Drops the formulas or clauses that are made true by the predicates that occur with one sign only.
pub(super) fn drop_pure<T>(
    items: &mut Vec<T>,
    occurrences: impl Fn(&T, &mut dyn FnMut(Symbol, Sign)),
    is_true: impl Fn(&T, &dyn Fn(Symbol) -> Option<Sign>) -> bool,
) {
    // A long chain would lose one link a round, which is not worth the rounds.
    for _ in 0..6 {
        let mut signs = SymbolMap::from_iter([(Symbol::EQUALITY, [true; 2])]);
        items.iter().for_each(|item| occurrences(item, &mut |predicate, sign| signs.entry(predicate)[sign] = true));
        let pure =
            |predicate| Some(signs.get(predicate)).filter(|signs| signs[0] != signs[1]).map(|signs| Sign::of(signs[1]));
        let count = items.len();
        items.retain(|item| !is_true(item, &pure));
        if items.len() == count {
            break;
        }
    }
}
