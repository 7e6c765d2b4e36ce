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
    pub fn new(store: &'a Store) -> Self {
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

struct Binding {
    var: Var,
    shadowed: Option<String>,
    next_default: usize,
}

pub(super) struct Scope<'a, 's> {
    symbols: &'a SymbolNames<'s>,
    notation: Notation,
    names: FxHashMap<Var, String>,
    taken: FxHashSet<String>,
    bindings: Vec<Binding>,
    /// No default name before this one is free.
    next_default: usize,
}

impl<'a, 's> Scope<'a, 's> {
    pub fn new(symbols: &'a SymbolNames<'s>, notation: Notation) -> Self {
        let (names, taken) = Default::default();
        Self { symbols, notation, names, taken, bindings: Vec::new(), next_default: 0 }
    }

    /// The spelling of a variable in scope.
    pub fn name(&self, var: Var) -> &str {
        &self.names[&var]
    }

    /// Brings into scope those that are not. No binder is written for them, so they get names that read as
    /// variables by themselves.
    pub fn bind_free(&mut self, variables: &[Var]) {
        for &var in variables {
            if !self.names.contains_key(&var)
                && let Some(name) = self.wish(var, false)
            {
                self.push(var, name, self.next_default);
            }
        }
        for &var in variables {
            if !self.names.contains_key(&var) {
                let name = self.default_name();
                self.push(var, name, self.next_default);
            }
        }
    }

    pub fn bind(&mut self, var: Var) {
        let next_default = self.next_default;
        let name = self.wish(var, true).unwrap_or_else(|| self.default_name());
        self.push(var, name, next_default);
    }

    /// Undoes the last [`Scope::bind`].
    pub fn unbind(&mut self) {
        let Some(Binding { var, shadowed, next_default }) = self.bindings.pop() else { return };
        let name = match shadowed {
            Some(outer) => self.names.insert(var, outer),
            None => self.names.remove(&var),
        };
        self.taken.remove(&name.unwrap_or_default());
        self.next_default = next_default;
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    fn push(&mut self, var: Var, name: String, next_default: usize) {
        self.taken.insert(name.clone());
        let shadowed = self.names.insert(var, name);
        self.bindings.push(Binding { var, shadowed, next_default });
    }

    /// The variable's own name if it can have it. TPTP's `X1` becomes `x1`, which needs no binder.
    fn wish(&self, var: Var, has_binder: bool) -> Option<String> {
        let wish = self.symbols.store.variable_name(var)?;
        let lower = wish.to_ascii_lowercase();
        if is_variable_name(&lower) {
            self.if_free(&lower)
        } else {
            self.if_free(wish).filter(|_| has_binder && !needs_quotes(wish, true))
        }
    }

    /// The first free one of `u`, `v`, …, `z`, `u1`, `v1`, ….
    fn default_name(&mut self) -> String {
        loop {
            let name = variable_name(self.next_default);
            self.next_default += 1;
            if let Some(spelled) = self.if_free(&name) {
                return spelled;
            }
        }
    }

    fn if_free(&self, name: &str) -> Option<String> {
        self.notation.variable(name).filter(|spelled| !self.taken.contains(spelled) && !self.symbols.contains(name))
    }
}
