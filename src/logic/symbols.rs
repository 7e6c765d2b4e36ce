//! Tables by symbol, whose cost follows their entries and not the size of the store.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Symbol;

/// So many symbols need no allocation.
const INLINE: usize = 32;
/// A table is an array as far as one symbol in so many has an entry.
const SPARSENESS: usize = 32;

/// A symbol without an entry has the default value.
#[derive(Clone, Debug)]
pub struct SymbolMap<T> {
    dense: SmallVec<[T; INLINE]>,
    sparse: FxHashMap<Symbol, T>,
    writes: usize,
}

impl<T: Copy + Default> Default for SymbolMap<T> {
    fn default() -> Self {
        Self { dense: SmallVec::from_buf([T::default(); INLINE]), sparse: FxHashMap::default(), writes: 0 }
    }
}

impl<T: Copy + Default> SymbolMap<T> {
    #[inline]
    pub fn get(&self, symbol: Symbol) -> T {
        self.dense.get(symbol.index()).or_else(|| self.sparse.get(&symbol)).copied().unwrap_or_default()
    }

    #[inline]
    pub fn entry(&mut self, symbol: Symbol) -> &mut T {
        self.writes += 1;
        if symbol.index() < self.dense.len() { &mut self.dense[symbol.index()] } else { self.far_entry(symbol) }
    }

    fn far_entry(&mut self, symbol: Symbol) -> &mut T {
        if symbol.index() > SPARSENESS * self.writes {
            return self.sparse.entry(symbol).or_default();
        }
        self.dense.resize((symbol.index() + 1).next_power_of_two(), T::default());
        self.sparse.retain(|symbol, value| self.dense.get_mut(symbol.index()).map(|slot| *slot = *value).is_none());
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
