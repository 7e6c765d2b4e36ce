//! Views of a store, and taking back what was added to one.

use super::intern::Address;
use super::{Formula, Store, Term};

/// How many items of each kind a store has.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    pub(super) symbols: usize,
    pub(super) variables: usize,
    pub(super) terms: usize,
    pub(super) formulas: usize,
    predicates: u32,
    /// The arguments, the parts of junctions, and the free variables.
    lists: [usize; 3],
}

impl Store {
    pub fn extent(&self) -> Extent {
        Extent {
            symbols: self.symbols.len(),
            variables: self.terms.variables.len(),
            terms: self.terms.applications.len(),
            formulas: self.formulas.entries.len(),
            predicates: self.predicate_count,
            lists: [self.terms.arguments.len(), self.formulas.parts.len(), self.formulas.free.len()],
        }
    }

    /// Shares all that the store has. A clone is then a *view*: it copies nothing, all present ids hold in it, and
    /// what it adds is its own.
    pub fn freeze(&mut self) {
        let is_frozen = self.terms.index.is_frozen();
        let ids = |range: std::ops::Range<usize>| range.take_while(move |_| is_frozen).map(|id| id as u32);
        let terms = ids(self.terms.applications.own()).map(|id| (self.term_address(Term(id)), id)).collect();
        let mut formulas: [Vec<(Address, u32)>; 2] = Default::default();
        for id in ids(self.formulas.entries.own()) {
            let (index, address) = self.formula_address(Formula(id));
            formulas[index].push((address, id));
        }
        self.terms.index.freeze(terms);
        self.formulas.indexes.iter_mut().zip(formulas).for_each(|(index, added)| index.freeze(added));
        self.symbols.freeze();
        self.terms.variables.freeze();
        self.terms.applications.freeze();
        self.terms.arguments.freeze();
        self.formulas.entries.freeze();
        self.formulas.parts.freeze();
        self.formulas.free.freeze();
    }

    /// For a few clones. While there are views, to freeze would copy all that they share, and a clone copies less.
    pub fn freeze_unless_viewed(&mut self) {
        if self.formulas.entries.is_sole_owner() {
            self.freeze();
        }
    }

    /// Takes back all that was added since the store had this extent. It has not been frozen in between.
    pub fn truncate(&mut self, extent: Extent) {
        for id in (extent.formulas as u32..self.formulas.entries.len() as u32).rev() {
            let (index, address) = self.formula_address(Formula(id));
            self.formulas.indexes[index].remove(address, id);
        }
        for id in (extent.terms as u32..self.terms.applications.len() as u32).rev() {
            self.terms.index.remove(self.term_address(Term(id)), id);
        }
        self.predicate_count = extent.predicates;
        self.symbols.truncate(extent.symbols);
        self.terms.variables.truncate(extent.variables);
        self.terms.applications.truncate(extent.terms);
        self.terms.arguments.truncate(extent.lists[0]);
        self.formulas.entries.truncate(extent.formulas);
        self.formulas.parts.truncate(extent.lists[1]);
        self.formulas.free.truncate(extent.lists[2]);
    }

    /// Runs a task whose outcome mentions nothing that it adds, and takes that back.
    pub fn scratch<T>(&mut self, task: impl FnOnce(&mut Store) -> T) -> T {
        let extent = self.extent();
        let outcome = task(self);
        self.truncate(extent);
        outcome
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::{Node, SymbolKind, Transfer};

    /// Many formulas over few symbols, so that anchors are crowded.
    fn fill(store: &mut Store, seed: u64) -> Vec<Formula> {
        let (mut random, symbols) = (fastrand::Rng::with_seed(seed), Vec::from_iter(store.symbols()));
        let (mut terms, mut formulas) = (vec![store.apply(symbols[1], &[])], Vec::new());
        for _ in 0..300 {
            let arguments = [(); 2].map(|()| terms[random.usize(..terms.len().min(20))]);
            terms.push(store.apply(symbols[2], &arguments));
            formulas.push(store.atom(symbols[3], &arguments[..1]));
            let parts = [(); 2].map(|()| formulas[random.usize(..formulas.len().min(30))]);
            formulas.push(store.formula(Node::Or(&parts)));
        }
        formulas
    }

    fn filled() -> (Store, Vec<Formula>) {
        let mut store = Store::new();
        store.add_symbol("a", 0, SymbolKind::Function);
        store.add_symbol("f", 2, SymbolKind::Function);
        store.add_symbol("P", 1, SymbolKind::Predicate);
        let formulas = fill(&mut store, 0);
        (store, formulas)
    }

    #[test]
    fn freezing_and_scratch_work_change_no_id() {
        let (mut plain, mut store) = (filled().0, filled().0);
        for seed in [1, 2, 0, 3, 1] {
            store.scratch(|store| fill(store, seed + 10));
            assert_eq!(fill(&mut store, seed), fill(&mut plain, seed));
            store.freeze();
        }
    }

    #[test]
    fn what_two_views_made_alike_is_one_formula_in_their_base() {
        let (mut base, given) = filled();
        base.freeze();
        let (extent, mut views) = (base.extent(), [base.clone(), base.clone()]);
        assert_eq!(fill(&mut views[0], 0), given);
        fill(&mut views[1], 2);
        let moved = views.map(|mut view| {
            let (made, mut down) = (fill(&mut view, 1), Transfer::above(extent));
            made.iter().map(|&formula| down.formula(&view, &mut base, formula)).collect::<Vec<_>>()
        });
        assert_eq!((&moved[0], &moved[1]), (&fill(&mut base, 1), &moved[0]));
    }
}
