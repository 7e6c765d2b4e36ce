//! Finds the definitions that some formulas use, among many.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Definition, DefinitionKind, Equation, Formula, Store, Symbol};

/// Definitions, by the predicates that they define.
pub struct Glossary<'a> {
    definitions: &'a [Definition],
    positions: FxHashMap<Symbol, usize>,
}

impl<'a> Glossary<'a> {
    pub fn new(definitions: &'a [Definition]) -> Self {
        let named = |(position, definition): (usize, &'a Definition)| {
            definition.equations.iter().map(move |equation| (equation.predicate, position))
        };
        Self { definitions, positions: definitions.iter().enumerate().flat_map(named).collect() }
    }

    pub fn defines(&self, predicate: Symbol) -> bool {
        self.positions.contains_key(&predicate)
    }

    /// The `let` of a predicate, with its position.
    pub fn abbreviation(&self, predicate: Symbol) -> Option<(usize, &'a Equation)> {
        let position = *self.positions.get(&predicate)?;
        let Definition { kind, equations } = &self.definitions[position];
        equations.iter().find(|it| *kind == DefinitionKind::Let && it.predicate == predicate).map(|it| (position, it))
    }

    /// The definitions that the formulas use, in their order: nearest first, as far as `size` symbols go. Says whether that is all.
    pub fn used(&self, store: &Store, formulas: &[Formula], mut size: u64) -> (Vec<Definition>, bool) {
        if self.positions.is_empty() {
            return (Vec::new(), true);
        }
        let (mut pending, mut seen, mut used, mut next) = (formulas.to_vec(), FxHashSet::default(), Vec::new(), 0);
        while let Some(&formula) = pending.get(next) {
            store.each_atom(formula, &mut |atom| {
                let Some(&position) = self.positions.get(&store.head(atom)).filter(|&&at| seen.insert(at)) else {
                    return;
                };
                let bodies = self.definitions[position].equations.iter().map(|equation| equation.body);
                if let Some(left) = size.checked_sub(bodies.clone().map(|body| u64::from(store.size(body))).sum()) {
                    size = left;
                    pending.extend(bodies);
                    used.push(position);
                }
            });
            next += 1;
        }
        used.sort_unstable();
        (used.iter().map(|&position| self.definitions[position].clone()).collect(), used.len() == seen.len())
    }
}
