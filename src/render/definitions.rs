//! The definitions that formulas need, so that no name is shown without its meaning.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::eliminate::Answer;
use crate::logic::{Definition, Formula, Store, Symbol};

/// The definitions of an answer by their predicates. A question to it costs only what it reaches.
pub struct DefinitionIndex<'a> {
    store: &'a Store,
    /// The problem's own, then the invented ones. Each uses only earlier ones.
    all: Vec<&'a Definition>,
    own: usize,
    positions: FxHashMap<Symbol, usize>,
}

impl<'a> DefinitionIndex<'a> {
    pub fn of(answer: &'a Answer) -> Self {
        let own: FxHashSet<&Definition> = answer.problem.definitions.iter().collect();
        let invented = answer.definitions.iter().filter(|definition| !own.contains(definition));
        let all: Vec<&Definition> = answer.problem.definitions.iter().chain(invented).collect();
        let predicates =
            all.iter().enumerate().flat_map(|(at, it)| it.equations.iter().map(move |e| (e.predicate, at)));
        Self {
            store: &answer.problem.store,
            own: answer.problem.definitions.len(),
            positions: predicates.collect(),
            all,
        }
    }

    pub(super) fn all(&self) -> &[&'a Definition] {
        &self.all
    }

    /// Where in [`Self::all`] a predicate is defined.
    pub(super) fn position(&self, predicate: Symbol) -> Option<usize> {
        self.positions.get(&predicate).copied()
    }

    /// Those that these formulas need, each after those that it uses.
    pub fn used(&self, formulas: impl IntoIterator<Item = Formula>) -> Vec<&'a Definition> {
        self.reached(formulas).into_iter().map(|position| self.all[position]).collect()
    }

    /// The same without those that the problem has itself.
    pub fn invented(&self, formulas: impl IntoIterator<Item = Formula>) -> Vec<&'a Definition> {
        self.reached(formulas).range(self.own..).map(|&position| self.all[position]).collect()
    }

    fn reached(&self, formulas: impl IntoIterator<Item = Formula>) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        let mut open = if self.all.is_empty() { Vec::new() } else { Vec::from_iter(formulas) };
        while let Some(formula) = open.pop() {
            self.store.each_atom(formula, &mut |atom| {
                if let Some(position) = self.position(self.store.head(atom)).filter(|&it| reached.insert(it)) {
                    open.extend(self.all[position].equations.iter().map(|equation| equation.body));
                }
            });
        }
        reached
    }
}

/// [`DefinitionIndex::used`], for one question.
pub fn definitions_used(answer: &Answer, formulas: impl IntoIterator<Item = Formula>) -> Vec<&Definition> {
    DefinitionIndex::of(answer).used(formulas)
}
