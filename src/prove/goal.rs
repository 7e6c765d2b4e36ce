//! An entailment to decide, and its second-order quantifiers.

use rustc_hash::FxHashMap;

use super::finite::{self, Model};
use crate::logic::{
    Budget, Definition, Equation, Formula, Node, Quantifier, Reach, Sign, Stop, Store, Symbol, SymbolKind,
};

/// Formulas are walked as trees. One that shares so much that its tree is larger than this is left alone.
const SIZE_LIMIT: u32 = 1 << 20;

/// Do the hypotheses entail the conclusion, with defined predicates read as their definitions?
///
/// All formulas are closed. They may have second-order quantifiers, over predicates that no definition
/// mentions: a countermodel gives these their true value, but a proof uses only the outermost existential ones
/// of hypotheses and universal ones of the conclusion.
#[derive(Clone, Copy, Debug)]
pub struct Goal<'a> {
    pub definitions: &'a [Definition],
    pub hypotheses: &'a [Formula],
    pub conclusion: Formula,
}

impl<'a> Goal<'a> {
    fn formulas(&self) -> impl Iterator<Item = Formula> {
        self.hypotheses.iter().copied().chain([self.conclusion])
    }

    /// The definitions that the formulas use. `None` if one of all these is too large.
    pub(super) fn used(&self, store: &Store) -> Option<Vec<&'a Definition>> {
        let mut fit = true;
        let mut admit = |formula| store.each_top_conjunct(formula, &mut |part| fit &= store.size(part) <= SIZE_LIMIT);
        self.formulas().filter(|&formula| store.size(formula) > SIZE_LIMIT).for_each(&mut admit);
        if !fit || self.definitions.is_empty() {
            return fit.then(Vec::new);
        }
        let reach = Reach::of(store, self.definitions, self.formulas());
        Some(self.definitions.iter().filter(|it| it.equations.iter().any(|it| reach.has(it.predicate))).collect())
    }

    /// Looks for a countermodel of each size from `size` on, and leaves that at the first that is not ruled out. The
    /// model has the symbols that the goal came with.
    pub(super) fn countermodel(
        &self,
        store: &mut Store,
        size: &mut usize,
        largest: usize,
        work: u64,
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        let Some(used) = self.used(store) else { return Ok(None) };
        let definitions: Vec<Definition> = used.into_iter().cloned().collect();
        let search = |store: &mut Store| {
            let mut formulas = Vec::new();
            for (formula, sign) in
                self.hypotheses.iter().map(|&it| (it, Sign::Positive)).chain([(self.conclusion, Sign::Negative)])
            {
                let opened = open(store, formula, sign, budget)?;
                store.each_signed_conjunct(opened, sign, &mut formulas);
            }
            while *size <= largest {
                if let Some(structure) = finite::find(store, &definitions, &formulas, *size, budget)? {
                    return structure.model(store, &self.symbols(store, &definitions)).map(Some);
                }
                *size += 1;
            }
            Ok(None)
        };
        Ok(budget.within(work, || store.scratch(search))?.flatten())
    }

    /// The free symbols, in ascending order.
    fn symbols(&self, store: &Store, definitions: &[Definition]) -> Vec<Symbol> {
        fn bound(store: &Store, formula: Formula, into: &mut Vec<Symbol>) {
            if let Node::ForallPredicate(symbol, _) | Node::ExistsPredicate(symbol, _) = store.node(formula) {
                into.push(symbol);
            }
            store.node(formula).each_child(|child| {
                if store.is_second_order(child) {
                    bound(store, child, into)
                }
            });
        }
        let (bodies, mut binders) = (definitions.iter().flat_map(|it| &it.equations).map(|it| it.body), Vec::new());
        self.formulas().for_each(|formula| bound(store, formula, &mut binders));
        let mut symbols = store.symbols_of(&self.formulas().chain(bodies).collect::<Vec<_>>()).into_vec();
        symbols.retain(|symbol| !binders.contains(symbol));
        symbols
    }
}

/// `predicate(u) := other(u)`.
pub fn alias(store: &mut Store, predicate: Symbol, other: Symbol) -> Equation {
    let body = store.at_parameters(other);
    store.over_parameters(predicate, body)
}

/// Replaces by a new free predicate each second-order quantifier that is existential with this sign and
/// depends on no universal one. This keeps satisfiability.
pub fn open(store: &mut Store, mut formula: Formula, sign: Sign, budget: &Budget) -> Result<Formula, Stop> {
    if !store.is_second_order(formula) {
        return Ok(formula);
    }
    let is_existential = |node: Node<'_>| node.quantifier().under(sign) == Quantifier::Exists;
    let mut renaming = FxHashMap::default();
    while let node @ (Node::ExistsPredicate(symbol, body) | Node::ForallPredicate(symbol, body)) = store.node(formula)
        && is_existential(node)
    {
        let free = store.invent("X", store.arity(symbol), SymbolKind::Predicate);
        renaming.insert(symbol, alias(store, symbol, free));
        formula = body;
    }
    if !renaming.is_empty() {
        budget.spend(store.size(formula) as usize)?;
        let body = store.expand(formula, &|_, _| true, &|symbol| renaming.get(&symbol));
        return open(store, body, sign, budget);
    }
    let node = store.node(formula);
    let first = match node {
        Node::Not(_) | Node::Implies(..) => !sign,
        Node::And(_) | Node::Or(_) => sign,
        Node::Exists(..) | Node::Forall(..) if is_existential(node) => sign,
        _ => return Ok(formula),
    };
    let mut children = node.children();
    for (position, child) in children.iter_mut().enumerate() {
        *child = open(store, *child, if position == 0 { first } else { sign }, budget)?;
    }
    Ok(store.with_children(formula, &children))
}
