//! From a problem to the closed formulas and the predicates of an existential question.

use crate::calculus::Block;
use crate::eliminate::limits::Limits;
use crate::eliminate::problem::Problem;
use crate::logic::{Formula, Node, Parts, Quantifier, Sign, Stop, Store, Symbol, SymbolSet};

#[derive(Clone, Default)]
pub struct Opening {
    /// The predicates that get witnesses: the eliminated ones, or the outermost block.
    pub block: Vec<Symbol>,
    /// The block is universal, so the question is about the negated matrix.
    pub universal: bool,
    /// What the block quantifies, one formula for each of the problem's.
    pub matrix: Vec<Formula>,
    /// The block, and the Y of each conjunct `∃Y ψ`.
    pub predicates: Vec<Symbol>,
    /// The conjuncts, each with the position of the problem's formula that it is part of.
    pub members: Vec<(Formula, usize)>,
}

impl Opening {
    pub fn of(problem: &mut Problem, limits: &Limits<'_>) -> Result<Self, Stop> {
        let store = &mut problem.store;
        let (block, universal, matrix) = match (&problem.formulas[..], &problem.eliminate[..]) {
            (&[only], []) => Block::at(store, only)
                .map(|block| (block.predicates, block.quantifier == Quantifier::Forall, vec![block.body])),
            _ => None,
        }
        .unwrap_or_else(|| (problem.eliminate.clone(), false, problem.formulas.clone()));
        let members = Vec::with_capacity(matrix.len());
        let mut opener = Opener { predicates: block.clone(), known: SymbolSet::of(&block), members };
        for (input, &formula) in matrix.iter().enumerate() {
            let formula = if universal { store.nnf(formula, Sign::Negative) } else { formula };
            opener.open(store, formula, input);
            limits.heed()?;
        }
        Ok(Self { block, universal, matrix, predicates: opener.predicates, members: opener.members })
    }
}

struct Opener {
    predicates: Vec<Symbol>,
    known: SymbolSet,
    members: Vec<(Formula, usize)>,
}

impl Opener {
    /// Takes a conjunction apart if it has a predicate to eliminate, so that each conjunct joins its own part.
    fn open(&mut self, store: &mut Store, formula: Formula, input: usize) {
        match store.node(formula) {
            Node::ExistsPredicate(predicate, body) if self.known.insert(predicate) => {
                self.predicates.push(predicate);
                self.open(store, body, input);
            }
            Node::And(parts) if store.is_second_order(formula) => {
                Parts::from_slice(parts).into_iter().for_each(|part| self.open(store, part, input));
            }
            _ if matches!(store.node(store.prefix(Quantifier::Forall, formula).1), Node::And(_))
                && !store.all_atoms(formula, &|atom| !self.known.has(store.head(atom))) =>
            {
                store.each_conjunct(formula, &mut |conjunct| self.members.push((conjunct, input)));
            }
            _ => self.members.push((formula, input)),
        }
    }
}
