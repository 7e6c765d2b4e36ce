//! The store of one problem, and the signature in it.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::Arena;
use super::formula::{Formula, Formulas};
use super::symbols::{Sort, Symbol, SymbolKind};
use super::term::{Term, Terms, Var};

#[derive(Clone, Debug, Hash)]
pub(super) struct SymbolRecord {
    pub name: Name,
    /// That of a function's values.
    pub sort: Sort,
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
    /// The same for a Skolem symbol, with the named variable that it stands for.
    Choice(Arc<str>, Var),
}

/// Owns the symbols, variables, terms and formulas of one problem.
#[derive(Clone, Debug)]
pub struct Store {
    pub(super) symbols: Arena<SymbolRecord>,
    pub(super) predicate_count: u32,
    pub(super) terms: Terms,
    pub(super) formulas: Formulas,
}

/// Two stores that were filled alike hash alike.
impl Hash for Store {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let extent = self.extent();
        (0..extent.symbols).for_each(|symbol| self.symbols[symbol].hash(state));
        (0..extent.variables).for_each(|variable| self.terms.variables[variable].hash(state));
        (0..extent.terms as u32).map(Term).for_each(|term| (self.head(term), self.args(term)).hash(state));
        (0..extent.formulas as u32).for_each(|formula| self.node(Formula(formula)).hash(state));
    }
}

impl Default for Store {
    fn default() -> Self {
        Self::new()
    }
}

impl Store {
    pub fn new() -> Self {
        let mut store = Self {
            symbols: Arena::with_capacity(32),
            predicate_count: 0,
            terms: Terms::with_capacity(64),
            formulas: Formulas::with_capacity(96),
        };
        store.formulas.add_constants();
        store.invent("=", 2, SymbolKind::Predicate);
        store
    }

    /// Leaves in its place a store that is good for nothing but to be replaced.
    pub fn take(&mut self) -> Self {
        std::mem::replace(
            self,
            Self {
                symbols: Arena::with_capacity(0),
                predicate_count: 0,
                terms: Terms::with_capacity(0),
                formulas: Formulas::with_capacity(0),
            },
        )
    }

    /// A new symbol, whether or not the name is taken: each second-order binder has one of its own.
    pub fn add_symbol(&mut self, name: impl Into<Arc<str>>, arity: usize, kind: SymbolKind) -> Symbol {
        self.declare(Name::Given(name.into()), arity, kind, Sort::default())
    }

    /// A new symbol that no user wrote. Its name is the bare stem until [`Store::name_freshly`] gives it one.
    pub fn invent(&mut self, stem: &'static str, arity: usize, kind: SymbolKind) -> Symbol {
        self.declare(Name::Invented(stem), arity, kind, Sort::default())
    }

    /// A new Skolem symbol for a variable. It is called after that, as `sk_x`, if the variable has a name.
    pub fn invent_choice(&mut self, var: Var, arity: usize) -> Symbol {
        let name = self.variable_name(var).map(|name| Name::Choice(format!("sk_{name}").into(), var));
        self.declare(name.unwrap_or(Name::Invented("sk")), arity, SymbolKind::Function, self.sort(var.term()))
    }

    /// The named variable that a Skolem symbol stands for.
    pub fn chosen_variable(&self, symbol: Symbol) -> Option<Var> {
        if let Name::Choice(_, var) = self.symbols[symbol.index()].name { Some(var) } else { None }
    }

    /// A new symbol like an invented one, but for its arity.
    pub fn invent_like(&mut self, like: Symbol, arity: usize) -> Symbol {
        self.declare(self.symbols[like.index()].name.clone(), arity, self.kind(like), self.symbols[like.index()].sort)
    }

    pub(super) fn declare(&mut self, name: Name, arity: usize, kind: SymbolKind, sort: Sort) -> Symbol {
        let bit = (self.predicate_count % u64::BITS) as u8;
        self.predicate_count += u32::from(kind == SymbolKind::Predicate);
        Symbol(self.symbols.push(SymbolRecord { name, sort, arity: arity as u32, kind, bit }))
    }

    /// Whether the symbol is invented and has no name yet.
    pub fn is_unnamed(&self, symbol: Symbol) -> bool {
        symbol != Symbol::EQUALITY && !matches!(self.symbols[symbol.index()].name, Name::Given(_))
    }

    /// Takes back the names of the symbols from this position on.
    #[cfg(test)]
    pub fn unname_from(&mut self, first: usize) {
        (first..self.symbols.len()).for_each(|position| self.symbols.get_mut(position).name = Name::Invented("s"));
    }

    /// Gives each unnamed one of `symbols` a name that no other symbol has: its stem, mostly with a number.
    pub fn name_freshly(&mut self, symbols: impl IntoIterator<Item = Symbol>) {
        let unnamed: Vec<Symbol> = symbols.into_iter().filter(|&symbol| self.is_unnamed(symbol)).collect();
        if unnamed.is_empty() {
            return;
        }
        let mut initials: Vec<u8> = unnamed.iter().map(|&symbol| self.name(symbol).as_bytes()[0]).collect();
        initials.sort_unstable();
        initials.dedup();
        let may_clash = |declaration: &SymbolRecord| match &declaration.name {
            Name::Given(name) if name.bytes().next().is_some_and(|first| initials.contains(&first)) => {
                Some(name.clone())
            }
            _ => None,
        };
        let mut taken: FxHashSet<Arc<str>> =
            self.symbols().filter_map(|it| may_clash(&self.symbols[it.index()])).collect();
        let mut counters = FxHashMap::<String, usize>::default();
        for symbol in unnamed {
            let (stem, may_be_bare) = match &self.symbols[symbol.index()].name {
                Name::Given(_) => continue,
                Name::Invented(stem) => (*stem, false),
                Name::Choice(stem, _) => (&**stem, true),
            };
            let number = counters.entry(stem.to_owned()).or_default();
            let name = loop {
                *number += 1;
                let name: Arc<str> = match *number {
                    1 if may_be_bare => stem.into(),
                    _ if may_be_bare => format!("{stem}_{number}").into(),
                    _ => format!("{stem}{number}").into(),
                };
                if taken.insert(name.clone()) {
                    break name;
                }
            };
            self.symbols.get_mut(symbol.index()).name = Name::Given(name);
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
                self.symbols.get_mut(symbol.index()).name = Name::Given(name.into());
            }
        }
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match &self.symbols[symbol.index()].name {
            Name::Given(name) | Name::Choice(name, _) => name,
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
        self.symbols.bytes() + self.terms.bytes() + self.formulas.bytes()
    }
}
