//! The size of witnesses, with what their invented symbols stand for.

use rustc_hash::FxHashMap;

use crate::logic::{Definition, DefinitionKind, Equation, Formula, Store, Symbol};

/// What a choice or a fixpoint in a witness costs, as a number of symbols.
pub const NOT_FIRST_ORDER: u32 = 1000;

/// What each use of an invented symbol adds to the size of a witness.
pub struct Costs(FxHashMap<Symbol, u32>);

impl Costs {
    pub fn new(store: &Store, definitions: &[Definition], choices: &[Symbol]) -> Self {
        let mut costs = Self(choices.iter().map(|&choice| (choice, NOT_FIRST_ORDER)).collect());
        for definition in definitions {
            for equation in definition.equations.iter().filter(|equation| store.is_unnamed(equation.predicate)) {
                let is_let = definition.kind == DefinitionKind::Let;
                let cost = if is_let { costs.size(store, equation.body) } else { NOT_FIRST_ORDER };
                costs.0.insert(equation.predicate, cost.min(NOT_FIRST_ORDER));
            }
        }
        costs
    }

    pub fn size(&self, store: &Store, formula: Formula) -> u32 {
        let mut size = store.size(formula);
        if !self.0.is_empty() {
            store.each_symbol(formula, &mut |symbol| {
                size = size.saturating_add(self.0.get(&symbol).copied().unwrap_or(0))
            });
        }
        size
    }

    pub fn of(&self, store: &Store, witnesses: &[Equation]) -> u32 {
        witnesses.iter().fold(0, |sum, witness| sum.saturating_add(self.size(store, witness.body)))
    }
}
