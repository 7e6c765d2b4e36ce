//! What some formulas use, directly or through definitions.

use std::ops::Deref;

use super::{Definition, DefinitionKind, Formula, Store, SymbolSet};

#[derive(Default)]
pub struct Reach {
    used: SymbolSet,
    /// One of the definitions that are used is a fixpoint.
    pub has_fixpoint: bool,
}

impl Reach {
    pub fn of(store: &Store, definitions: &[Definition], formulas: impl IntoIterator<Item = Formula>) -> Self {
        let mut reach = Self::default();
        formulas.into_iter().for_each(|formula| reach.mark(store, formula));
        for definition in definitions.iter().rev() {
            if definition.equations.iter().any(|equation| reach.has(equation.predicate)) {
                reach.has_fixpoint |= definition.kind != DefinitionKind::Let;
                for equation in &definition.equations {
                    reach.used.insert(equation.predicate);
                    reach.mark(store, equation.body);
                }
            }
        }
        reach
    }

    /// Drops the definitions that are not used, and names the invented symbols that are.
    pub fn keep(&self, store: &mut Store, definitions: &mut Vec<Definition>) {
        definitions.retain(|definition| self.has(definition.equations[0].predicate));
        let names = definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.predicate);
        store.name_freshly(names.chain(store.symbols().filter(|&symbol| self.has(symbol))));
    }

    /// Counts the formula's own symbols as used.
    pub fn mark(&mut self, store: &Store, formula: Formula) {
        store.each_symbol(formula, &mut |symbol| _ = self.used.insert(symbol));
    }
}

impl Deref for Reach {
    type Target = SymbolSet;

    fn deref(&self) -> &SymbolSet {
        &self.used
    }
}
