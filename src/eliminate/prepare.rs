//! From a problem to the closed formulas and the predicates that its derivation starts with.

use super::Answer;
use super::derivation::Derivation;
use super::rules::Block;
use crate::logic::{Formula, Node, Store, Symbol};

pub struct Start {
    pub derivation: Derivation,
    /// For each given member, the position of the problem's formula that it is part of.
    pub inputs: Vec<usize>,
}

/// Sets the answer's block and matrix, where the problem is one formula that starts with second-order quantifiers.
pub fn open_block(answer: &mut Answer) {
    if let (&[only], []) = (&answer.matrix[..], &answer.block[..])
        && let Some(block) = Block::at(&answer.problem.store, only)
    {
        (answer.block, answer.universal, answer.matrix) = (block.predicates, block.universal, vec![block.body]);
    }
}

/// The existential problem. A conjunct `∃Y ψ` adds Y to its predicates.
pub fn start(answer: &mut Answer) -> Start {
    let store = &mut answer.problem.store;
    let mut predicates = answer.block.clone();
    let (mut formulas, mut inputs) = (Vec::with_capacity(answer.matrix.len()), Vec::with_capacity(answer.matrix.len()));
    for (input, &formula) in answer.matrix.iter().enumerate() {
        let formula = if answer.universal { store.nnf(formula, false) } else { formula };
        hoist(store, formula, &mut predicates, &mut formulas);
        inputs.resize(formulas.len(), input);
    }
    Start { derivation: Derivation::new(&predicates, &formulas), inputs }
}

fn hoist(store: &Store, formula: Formula, predicates: &mut Vec<Symbol>, formulas: &mut Vec<Formula>) {
    match store.node(formula) {
        Node::ExistsPredicate(predicate, body) if !predicates.contains(&predicate) => {
            predicates.push(predicate);
            hoist(store, body, predicates, formulas);
        }
        Node::And(parts) if store.is_second_order(formula) => {
            parts.iter().for_each(|&part| hoist(store, part, predicates, formulas))
        }
        _ => formulas.push(formula),
    }
}
