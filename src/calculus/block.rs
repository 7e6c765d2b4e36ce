//! Blocks of second-order quantifiers. `∀X φ` is handled as `¬∃X ¬φ`.

use crate::logic::{Formula, Node, Quantifier, Sign, Store, Symbol, Var};

/// The leading second-order quantifiers of one kind, and what follows them.
#[derive(Clone, Debug)]
pub struct Block {
    pub quantifier: Quantifier,
    pub predicates: Vec<Symbol>,
    pub body: Formula,
}

impl Block {
    pub fn at(store: &Store, formula: Formula) -> Option<Self> {
        let quantifier = store.node(formula).quantifier();
        let mut block = Self { quantifier, predicates: Vec::new(), body: formula };
        while let node @ (Node::ForallPredicate(predicate, body) | Node::ExistsPredicate(predicate, body)) =
            store.node(block.body)
            && node.quantifier() == quantifier
        {
            block.predicates.push(predicate);
            block.body = body;
        }
        (!block.predicates.is_empty()).then_some(block)
    }

    /// A subformula that is a block with no second-order quantifier in its body.
    pub fn innermost(store: &Store, formula: Formula) -> Option<Formula> {
        if !store.is_second_order(formula) {
            return None;
        }
        match Self::at(store, formula) {
            Some(block) => Self::innermost(store, block.body).or(Some(formula)),
            None => store.node(formula).children().iter().find_map(|&child| Self::innermost(store, child)),
        }
    }

    /// The closed conjuncts of the existential problem, with constants for the free variables.
    pub fn premises(&self, store: &mut Store, constants: &[(Var, Symbol)]) -> Vec<Formula> {
        let pairs: Vec<_> = constants.iter().map(|&(var, constant)| (var, store.apply(constant, &[]))).collect();
        let closed = store.substitute(self.body, &pairs);
        let matrix = if self.quantifier == Quantifier::Forall { store.nnf(closed, Sign::Negative) } else { closed };
        let mut premises = Vec::new();
        store.conjuncts(matrix, &mut premises);
        premises
    }

    /// What the block is equivalent to, given the result of the existential problem.
    pub fn conclusion(&self, store: &mut Store, result: Formula, constants: &[(Var, Symbol)]) -> Formula {
        let open = Self::with_variables(store, result, constants);
        if self.quantifier == Quantifier::Forall { store.nnf(open, Sign::Negative) } else { open }
    }

    /// Puts the variables back in the place of their constants.
    pub fn with_variables(store: &mut Store, formula: Formula, constants: &[(Var, Symbol)]) -> Formula {
        constants.iter().fold(formula, |formula, &(var, constant)| {
            let term = store.apply(constant, &[]);
            store.replace_term(formula, term, var.term())
        })
    }
}
