//! Blocks of second-order quantifiers. `∀X φ` is handled as `¬∃X ¬φ`.

use crate::logic::{Formula, Node, Store, Symbol, Var};

/// The leading second-order quantifiers of one kind, and what follows them.
#[derive(Clone, Debug)]
pub struct Block {
    pub universal: bool,
    pub predicates: Vec<Symbol>,
    pub body: Formula,
}

impl Block {
    pub fn at(store: &Store, formula: Formula) -> Option<Self> {
        let universal = matches!(store.node(formula), Node::ForallPredicate(..));
        let mut block = Self { universal, predicates: Vec::new(), body: formula };
        while let (Node::ForallPredicate(predicate, body), true) | (Node::ExistsPredicate(predicate, body), false) =
            (store.node(block.body), universal)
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
        let matrix = if self.universal { store.nnf(closed, false) } else { closed };
        let mut premises = Vec::new();
        store.conjuncts(matrix, &mut premises);
        premises
    }

    /// What the block is equivalent to, given the result of the existential problem.
    pub fn conclusion(&self, store: &mut Store, result: Formula, constants: &[(Var, Symbol)]) -> Formula {
        let open = Self::with_variables(store, result, constants);
        if self.universal { store.nnf(open, false) } else { open }
    }

    /// Puts the variables back in the place of their constants.
    pub fn with_variables(store: &mut Store, formula: Formula, constants: &[(Var, Symbol)]) -> Formula {
        constants.iter().fold(formula, |formula, &(var, constant)| {
            let term = store.apply(constant, &[]);
            store.replace_term(formula, term, var.term())
        })
    }
}
