//! The store of one job, and the signature in it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula::Formulas;
use super::term::Terms;

/// A function or predicate symbol. Constants and propositions have arity 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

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

#[derive(Clone, Debug, Hash)]
pub(super) struct Declaration {
    pub name: Name,
    pub arity: u32,
    pub kind: SymbolKind,
    /// The predicate's bit in the polarity masks of formulas.
    pub bit: u8,
}

#[derive(Clone, Debug, Hash)]
pub(super) enum Name {
    Given(Arc<str>),
    /// A stem, from which [`Store::name_freshly`] makes a name when the symbol reaches an answer.
    Invented(&'static str),
}

/// Owns the symbols, variable names, terms and formulas of one job. It only grows. Two stores that were
/// filled alike hash alike.
#[derive(Clone, Debug, Hash)]
pub struct Store {
    pub(super) symbols: Vec<Declaration>,
    pub(super) predicate_count: u32,
    pub(super) terms: Terms,
    pub(super) formulas: Formulas,
}

impl Default for Store {
    fn default() -> Self {
        Self::new()
    }
}

impl Store {
    pub fn new() -> Self {
        let mut store = Self {
            symbols: Vec::with_capacity(16),
            predicate_count: 0,
            terms: Terms::new(),
            formulas: Formulas::new(),
        };
        store.invent("=", 2, SymbolKind::Predicate);
        store
    }

    /// A new symbol, whether or not the name is taken: each second-order binder has one of its own.
    pub fn add_symbol(&mut self, name: impl Into<Arc<str>>, arity: usize, kind: SymbolKind) -> Symbol {
        self.declare(Name::Given(name.into()), arity, kind)
    }

    /// A new symbol that no user wrote. Its name is the bare stem until [`Store::name_freshly`] gives it one.
    pub fn invent(&mut self, stem: &'static str, arity: usize, kind: SymbolKind) -> Symbol {
        self.declare(Name::Invented(stem), arity, kind)
    }

    pub(super) fn declare(&mut self, name: Name, arity: usize, kind: SymbolKind) -> Symbol {
        let bit = (self.predicate_count % u64::BITS) as u8;
        self.predicate_count += u32::from(kind == SymbolKind::Predicate);
        self.symbols.push(Declaration { name, arity: arity as u32, kind, bit });
        Symbol(self.symbols.len() as u32 - 1)
    }

    /// Whether the symbol is invented and has no name yet.
    pub fn is_unnamed(&self, symbol: Symbol) -> bool {
        symbol != Symbol::EQUALITY && matches!(self.symbols[symbol.index()].name, Name::Invented(_))
    }

    /// Gives each unnamed one of `symbols` a name that no other symbol has: its stem and a number.
    pub fn name_freshly(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        let mut counters: Vec<(&str, usize, FxHashSet<usize>)> = Vec::new();
        for symbol in symbols.into_iter().filter(|&symbol| symbol != Symbol::EQUALITY) {
            let Name::Invented(stem) = self.symbols[symbol.index()].name else { continue };
            let place = counters.iter().position(|counter| counter.0 == stem).unwrap_or_else(|| {
                let taken = self.symbols().filter_map(|other| self.name(other).strip_prefix(stem)?.parse().ok());
                counters.push((stem, 0, taken.collect()));
                counters.len() - 1
            });
            let (_, number, taken) = &mut counters[place];
            *number += 1;
            while taken.contains(number) {
                *number += 1;
            }
            self.symbols[symbol.index()].name = Name::Given(format!("{stem}{number}").into());
        }
    }

    /// Gives each of `symbols` that shares its name with another symbol one of its own, such as `Y_1`.
    pub fn name_apart(&mut self, symbols: &[Symbol]) {
        let mut uses = FxHashMap::<String, usize>::default();
        self.symbols().for_each(|symbol| *uses.entry(self.name(symbol).to_owned()).or_default() += 1);
        let mut number = 0;
        for &symbol in symbols {
            let mut name = self.name(symbol).to_owned();
            if uses[&name] > 1 {
                while uses.contains_key(&name) {
                    number += 1;
                    name = format!("{}_{number}", self.name(symbol));
                }
                self.symbols[symbol.index()].name = Name::Given(name.into());
            }
        }
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match &self.symbols[symbol.index()].name {
            Name::Given(name) => name,
            Name::Invented(stem) => stem,
        }
    }

    pub fn arity(&self, symbol: Symbol) -> usize {
        self.symbols[symbol.index()].arity as usize
    }

    pub fn kind(&self, symbol: Symbol) -> SymbolKind {
        self.symbols[symbol.index()].kind
    }

    /// Every symbol, [`Symbol::EQUALITY`] first.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + use<> {
        (0..self.symbols.len() as u32).map(Symbol)
    }

    /// About how much memory the store holds.
    pub fn bytes(&self) -> usize {
        self.symbols.capacity() * size_of::<Declaration>() + self.terms.bytes() + self.formulas.bytes()
    }
}
