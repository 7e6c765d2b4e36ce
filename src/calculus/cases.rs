//! The premises of a case split's branches, and the conclusion of a Skolemised derivation.

use crate::logic::{Budget, Formula, Node, Sign, Stop, Store, Symbol};

/// `φ` as `(A ∧ φ[A ← ⊤]) ∨ (¬A ∧ φ[A ← ⊥])`, for a closed subformula A of its miniscoped form. Where φ is monotone in A one way, the
/// branch that is weaker anyway needs no premise about A.
pub fn cases(store: &mut Store, formulas: &[Formula], on: Formula) -> [Vec<Formula>; 2] {
    let formulas: Vec<Formula> = formulas.iter().map(|&formula| store.miniscoped(formula, Sign::Positive)).collect();
    [Sign::Positive, Sign::Negative].map(|value| {
        let mut branch = Vec::new();
        if formulas.iter().any(|&formula| occurs(store, on, value, formula)) {
            let premise = store.nnf(on, value);
            store.conjuncts(premise, &mut branch);
        }
        for &formula in &formulas {
            let instance = store.replace_subformula(formula, on, Formula::constant(value.is_positive()));
            store.conjuncts(instance, &mut branch);
        }
        branch
    })
}

fn occurs(store: &Store, part: Formula, sign: Sign, formula: Formula) -> bool {
    if store.size(formula) <= store.size(part) {
        return formula == part && sign.is_positive();
    }
    match store.node(formula) {
        Node::Not(body) => occurs(store, part, !sign, body),
        Node::Implies(a, b) => occurs(store, part, !sign, a) || occurs(store, part, sign, b),
        Node::Iff(..) => contains(store, part, formula),
        node => node.any_child(|child| occurs(store, part, sign, child)),
    }
}

fn contains(store: &Store, part: Formula, formula: Formula) -> bool {
    formula == part || store.node(formula).any_child(|child| contains(store, part, child))
}

/// `∃function formula` as a first-order formula, if the Skolem terms allow it.
pub fn reverse_skolemisation(
    store: &mut Store,
    formula: Formula,
    function: Symbol,
    budget: &Budget,
) -> Result<Option<Formula>, Stop> {
    // A constant comes out of a formula of any shape, in one pass.
    let passes = if store.arity(function) == 0 { 2 } else { 16 + store.depth(formula) as usize / 2 };
    budget.spend(passes * store.size(formula) as usize)?;
    let normal = if store.arity(function) == 0 { formula } else { store.miniscoped(formula, Sign::Positive) };
    Ok(store.unskolemise(normal, function))
}

/// Reverses what it can, innermost first, and lists those symbols in the order in which they went. None of them may
/// occur in a definition.
pub fn reverse_all(
    store: &mut Store,
    mut formula: Formula,
    symbols: &[Symbol],
    budget: &Budget,
) -> Result<(Formula, Vec<Symbol>), Stop> {
    let mut waiting: Vec<Symbol> = symbols.iter().rev().copied().collect();
    waiting.sort_by_key(|&symbol| std::cmp::Reverse(store.arity(symbol)));
    let (mut reversed, mut position) = (Vec::new(), 0);
    while let Some(&symbol) = waiting.get(position) {
        position += 1;
        if let Some(first_order) = reverse_skolemisation(store, formula, symbol, budget)? {
            formula = first_order;
            reversed.push(waiting.remove(position - 1));
            position = 0;
        }
    }
    Ok((formula, reversed))
}
