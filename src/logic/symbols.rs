//! Symbols, and tables by symbol whose cost follows their entries and not the size of the store.

use rustc_hash::FxHashMap;

/// A function or predicate symbol. Constants and propositions have arity 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(super) u32);

impl Symbol {
    /// Every store has it.
    pub const EQUALITY: Symbol = Symbol(0);

    /// Symbols are numbered densely from 0, in order of creation.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Function,
    Predicate,
}

/// What a term may stand for. Every problem so far has one sort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sort(u16);

/// So many symbols need no allocation.
const INLINE: usize = 16;
/// A table is an array as far as one symbol in so many has an entry.
const SPARSENESS: usize = 32;

/// A symbol without an entry has the default value.
#[derive(Clone, Debug)]
pub struct SymbolMap<T> {
    dense: Vec<T>,
    near: [Option<(Symbol, T)>; INLINE],
    sparse: FxHashMap<Symbol, T>,
    writes: usize,
}

impl<T: Copy + Default> Default for SymbolMap<T> {
    fn default() -> Self {
        Self { dense: Vec::new(), near: [None; INLINE], sparse: FxHashMap::default(), writes: 0 }
    }
}

impl<T: Copy + Default> SymbolMap<T> {
    #[inline]
    pub fn get(&self, symbol: Symbol) -> T {
        match (self.dense.get(symbol.index()), self.near[symbol.index() % INLINE]) {
            (Some(&value), _) => value,
            (None, None) => T::default(),
            (None, Some((own, value))) if own == symbol => value,
            _ => self.sparse.get(&symbol).copied().unwrap_or_default(),
        }
    }

    #[inline]
    pub fn entry(&mut self, symbol: Symbol) -> &mut T {
        self.writes += 1;
        let slot = symbol.index() % INLINE;
        if symbol.index() < self.dense.len() {
            &mut self.dense[symbol.index()]
        } else if self.near[slot].is_none_or(|(own, _)| own == symbol) {
            &mut self.near[slot].get_or_insert((symbol, T::default())).1
        } else {
            self.far_entry(symbol)
        }
    }

    fn far_entry(&mut self, symbol: Symbol) -> &mut T {
        if symbol.index() > SPARSENESS * self.writes {
            return self.sparse.entry(symbol).or_default();
        }
        let before = self.dense.len();
        self.dense.resize((symbol.index() + 1).next_power_of_two().max(4 * INLINE), T::default());
        // An entry that has moved to the array is never read here again, and its slot stays taken.
        for (symbol, value) in
            self.near.iter().flatten().copied().chain(self.sparse.iter().map(|(&symbol, &value)| (symbol, value)))
        {
            self.dense
                .get_mut(symbol.index())
                .filter(|_| symbol.index() >= before)
                .into_iter()
                .for_each(|slot| *slot = value);
        }
        &mut self.dense[symbol.index()]
    }
}

impl<T: Copy + Default> FromIterator<(Symbol, T)> for SymbolMap<T> {
    fn from_iter<I: IntoIterator<Item = (Symbol, T)>>(entries: I) -> Self {
        let mut map = Self::default();
        entries.into_iter().for_each(|(symbol, value)| *map.entry(symbol) = value);
        map
    }
}

#[derive(Clone, Debug, Default)]
pub struct SymbolSet(SymbolMap<bool>);

impl SymbolSet {
    pub fn of(symbols: &[Symbol]) -> Self {
        symbols.iter().copied().collect()
    }

    #[inline]
    pub fn has(&self, symbol: Symbol) -> bool {
        self.0.get(symbol)
    }

    /// Says whether the symbol is new.
    #[inline]
    pub fn insert(&mut self, symbol: Symbol) -> bool {
        !std::mem::replace(self.0.entry(symbol), true)
    }

    /// Those of the symbols that it has.
    pub fn among(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        symbols.iter().copied().filter(|&symbol| self.has(symbol)).collect()
    }

    /// Those of the symbols that it lacks.
    pub fn outside(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        symbols.iter().copied().filter(|&symbol| !self.has(symbol)).collect()
    }
}

impl FromIterator<Symbol> for SymbolSet {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Self(symbols.into_iter().map(|symbol| (symbol, true)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_map_agrees_with_a_hash_table_however_its_symbols_are_spread() {
        let mut random = fastrand::Rng::with_seed(1);
        for spread in [8, 100, 3000, 1_000_000] {
            let (mut map, mut plain) = (SymbolMap::<u32>::default(), FxHashMap::<Symbol, u32>::default());
            for _ in 0..2000 {
                let limit = random.u32(1..=spread);
                let symbol = Symbol(random.u32(..limit));
                assert_eq!(map.get(symbol), *plain.entry(symbol).or_default());
                *map.entry(symbol) += 1;
                *plain.entry(symbol).or_default() += 1;
            }
            assert!(plain.iter().all(|(&symbol, &count)| map.get(symbol) == count));
        }
    }
}
