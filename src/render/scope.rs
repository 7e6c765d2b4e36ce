//! Names for the variables in scope: apart from each other, and from every symbol.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Notation;
use crate::logic::{Store, Var};
use crate::syntax::{is_variable_name, needs_quotes, variable_name};

/// The names of a store's symbols. Most printing asks only about the few that look like variables.
pub(super) struct SymbolNames<'a> {
    store: &'a Store,
    like_variables: OnceCell<FxHashSet<&'a str>>,
    counts: OnceCell<FxHashMap<&'a str, usize>>,
}

impl<'a> SymbolNames<'a> {
    fn new(store: &'a Store) -> Self {
        Self { store, like_variables: OnceCell::new(), counts: OnceCell::new() }
    }

    pub fn contains(&self, name: &str) -> bool {
        if is_variable_name(name) {
            self.like_variables
                .get_or_init(|| self.all().filter(|name| is_variable_name(name)).collect())
                .contains(name)
        } else {
            self.count(name) > 0
        }
    }

    /// How many symbols have this name.
    pub fn count(&self, name: &str) -> usize {
        let counts = self.counts.get_or_init(|| {
            let mut counts = FxHashMap::default();
            self.all().for_each(|name| *counts.entry(name).or_default() += 1);
            counts
        });
        counts.get(name).copied().unwrap_or(0)
    }

    fn all(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let store = self.store;
        store.symbols().map(move |symbol| store.name(symbol))
    }
}

/// A position in [`VariableNames::names`].
type NameId = usize;

struct VariableName {
    spelled: String,
    /// It reads as a variable even where no binder is written for it.
    stands_alone: bool,
    is_taken: bool,
}

struct Binding {
    var: Var,
    shadowed: Option<NameId>,
    next_default: usize,
}

/// Serves one formula after another, and so spells and checks each name only once.
pub(super) struct VariableNames<'a> {
    pub symbols: SymbolNames<'a>,
    notation: Notation,
    names: Vec<VariableName>,
    by_spelling: FxHashMap<String, NameId>,
    /// `None` for a wish that can never be met.
    wishes: FxHashMap<&'a str, Option<NameId>>,
    /// Those of `u`, `v`, …, `z`, `u1`, `v1`, … that were asked for so far.
    defaults: Vec<Option<NameId>>,
    current: FxHashMap<Var, NameId>,
    bindings: Vec<Binding>,
    /// No default name before this one is free.
    next_default: usize,
}

impl<'a> VariableNames<'a> {
    pub fn new(store: &'a Store, notation: Notation) -> Self {
        let (names, by_spelling, wishes, defaults, current, bindings, next_default) = Default::default();
        let symbols = SymbolNames::new(store);
        Self { symbols, notation, names, by_spelling, wishes, defaults, current, bindings, next_default }
    }

    /// The spelling of a variable in scope.
    pub fn name(&self, var: Var) -> &str {
        &self.names[self.current[&var]].spelled
    }

    /// Starts a formula, with these variables bound by a head and those free.
    pub fn start(&mut self, parameters: &[Var], free: &[Var]) {
        while !self.bindings.is_empty() {
            self.unbind();
        }
        self.next_default = 0;
        parameters.iter().for_each(|&var| self.bind(var));
        for &var in free {
            if !self.current.contains_key(&var)
                && let Some(name) = self.wish(var).filter(|&name| self.names[name].stands_alone)
            {
                self.push(var, name, self.next_default);
            }
        }
        for &var in free {
            if !self.current.contains_key(&var) {
                let name = self.default_name();
                self.push(var, name, self.next_default);
            }
        }
    }

    pub fn bind(&mut self, var: Var) {
        let next_default = self.next_default;
        let name = self.wish(var).unwrap_or_else(|| self.default_name());
        self.push(var, name, next_default);
    }

    /// Undoes the last [`VariableNames::bind`].
    pub fn unbind(&mut self) {
        let Some(Binding { var, shadowed, next_default }) = self.bindings.pop() else { return };
        let name = match shadowed {
            Some(outer) => self.current.insert(var, outer),
            None => self.current.remove(&var),
        };
        name.into_iter().for_each(|name| self.names[name].is_taken = false);
        self.next_default = next_default;
    }

    fn push(&mut self, var: Var, name: NameId, next_default: usize) {
        self.names[name].is_taken = true;
        let shadowed = self.current.insert(var, name);
        self.bindings.push(Binding { var, shadowed, next_default });
    }

    /// The variable's own name if it can have it. TPTP's `X1` becomes `x1`, which needs no binder.
    fn wish(&mut self, var: Var) -> Option<NameId> {
        let wish = self.symbols.store.variable_name(var)?;
        let name = self.wishes.get(wish).copied().unwrap_or_else(|| {
            let lower = wish.to_ascii_lowercase();
            let name = self.intern(if is_variable_name(&lower) { &lower } else { wish });
            self.wishes.insert(wish, name);
            name
        });
        name.filter(|&name| !self.names[name].is_taken)
    }

    fn default_name(&mut self) -> NameId {
        loop {
            if self.next_default == self.defaults.len() {
                let name = self.intern(&variable_name(self.next_default));
                self.defaults.push(name);
            }
            self.next_default += 1;
            if let Some(name) = self.defaults[self.next_default - 1].filter(|&name| !self.names[name].is_taken) {
                return name;
            }
        }
    }

    /// `None` if no variable may have this name.
    fn intern(&mut self, name: &str) -> Option<NameId> {
        let stands_alone = is_variable_name(name);
        if self.symbols.contains(name) || (!stands_alone && needs_quotes(name, true)) {
            return None;
        }
        Some(*self.by_spelling.entry(self.notation.variable(name)?).or_insert_with_key(|spelled| {
            self.names.push(VariableName { spelled: spelled.clone(), stands_alone, is_taken: false });
            self.names.len() - 1
        }))
    }
}
