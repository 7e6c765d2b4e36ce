//! What some formulas use, directly or through definitions.

use super::{Definition, DefinitionKind, Formula, Store, Symbol};

pub struct Reach {
    used: Vec<bool>,
    /// One of the definitions that are used is a fixpoint.
    pub has_fixpoint: bool,
}

impl Reach {
    pub fn of(store: &Store, definitions: &[Definition], formulas: impl IntoIterator<Item = Formula>) -> Self {
        let mut reach = Self { used: vec![false; store.symbols().len()], has_fixpoint: false };
        formulas.into_iter().for_each(|formula| reach.mark(store, formula));
        for definition in definitions.iter().rev() {
            if definition.equations.iter().any(|equation| reach.has(equation.predicate)) {
                reach.has_fixpoint |= definition.kind != DefinitionKind::Let;
                for equation in &definition.equations {
                    reach.used[equation.predicate.index()] = true;
                    reach.mark(store, equation.body);
                }
            }
        }
        reach
    }

    /// These symbols alone.
    pub fn with(store: &Store, symbols: &[Symbol]) -> Self {
        let mut reach = Self::of(store, &[], []);
        symbols.iter().for_each(|symbol| reach.used[symbol.index()] = true);
        reach
    }

    pub fn has(&self, symbol: Symbol) -> bool {
        self.used.get(symbol.index()) == Some(&true)
    }

    /// Those of the symbols that are used.
    pub fn among(&self, symbols: &[Symbol]) -> Vec<Symbol> {
        symbols.iter().copied().filter(|&symbol| self.has(symbol)).collect()
    }

    pub fn join(&mut self, other: &Reach) {
        self.used.iter_mut().zip(&other.used).for_each(|(all, &one)| *all |= one);
    }

    /// Drops the definitions that are not used, and names the invented symbols that are.
    pub fn keep(&self, store: &mut Store, definitions: &mut Vec<Definition>) {
        definitions.retain(|definition| self.has(definition.equations[0].predicate));
        let names = definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.predicate);
        store.name_freshly(names.chain(store.symbols().filter(|&symbol| self.has(symbol))));
    }

    /// Counts the formula's own symbols as used.
    pub fn mark(&mut self, store: &Store, formula: Formula) {
        store.each_symbol(formula, &mut |symbol| self.used[symbol.index()] = true);
    }
}
