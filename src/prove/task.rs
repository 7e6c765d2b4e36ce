//! A goal in a store of its own, so that a search leaves nothing in the caller's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Goal, Model, finite};
use crate::logic::{
    Budget, Definition, Equation, Formula, Junction, Node, Sign, Stop, Store, Symbol, SymbolKind, Term, Transfer,
    signed_parts,
};

/// Formulas are copied as trees. One that shares so much that its tree is larger than this is left alone.
const SIZE_LIMIT: u32 = 1 << 20;

/// The goal holds exactly if `hypotheses` and `denial` have no model.
pub struct Task {
    pub store: Store,
    /// Those that the formulas use.
    pub definitions: Vec<Definition>,
    pub hypotheses: Vec<Formula>,
    pub denial: Formula,
    transfer: Transfer,
    /// The predicates that second-order quantifiers bind.
    bound: FxHashSet<Symbol>,
}

impl Task {
    /// Ends in [`Stop::Work`] if a formula is too large.
    pub fn new(source: &Store, goal: Goal<'_>, budget: &Budget) -> Result<Self, Stop> {
        let mut task = Self {
            store: Store::new(),
            definitions: Vec::new(),
            hypotheses: Vec::with_capacity(goal.hypotheses.len()),
            denial: Formula::TRUE,
            transfer: Transfer::default(),
            bound: FxHashSet::default(),
        };
        let mut hypotheses = Vec::with_capacity(goal.hypotheses.len());
        for &hypothesis in goal.hypotheses {
            let copy = task.copy(source, hypothesis, budget)?;
            hypotheses.push(copy);
        }
        let conclusion = task.copy(source, goal.conclusion, budget)?;
        for definition in goal.definitions.iter().rev() {
            budget.spend(1)?;
            if definition.equations.iter().any(|equation| task.transfer.image(equation.predicate).is_some()) {
                definition.equations.iter().try_for_each(|equation| admit(source, equation.body, budget))?;
                task.definitions.push(task.transfer.definition(source, &mut task.store, definition));
            }
        }
        task.definitions.reverse();
        for hypothesis in hypotheses {
            let opened = open(&mut task.store, hypothesis, Sign::Positive, budget)?;
            task.assume(opened, Sign::Positive, budget)?;
        }
        let conclusion = open(&mut task.store, conclusion, Sign::Negative, budget)?;
        task.denial = task.store.not(conclusion);
        Ok(task)
    }

    /// A conjunction may be as long as it likes.
    fn copy(&mut self, source: &Store, formula: Formula, budget: &Budget) -> Result<Formula, Stop> {
        if let Node::And(parts) = source.node(formula) {
            let parts = parts.iter().map(|&part| self.copy(source, part, budget)).collect::<Result<Vec<_>, _>>()?;
            return Ok(self.store.formula(Node::And(&parts)));
        }
        admit(source, formula, budget)?;
        let copy = self.transfer.formula(source, &mut self.store, formula);
        self.note_binders(copy);
        Ok(copy)
    }

    fn note_binders(&mut self, formula: Formula) {
        if self.store.is_second_order(formula) {
            let node = self.store.node(formula);
            if let Node::ForallPredicate(symbol, _) | Node::ExistsPredicate(symbol, _) = node {
                self.bound.insert(symbol);
            }
            node.children().iter().for_each(|&child| self.note_binders(child));
        }
    }

    fn assume(&mut self, formula: Formula, sign: Sign, budget: &Budget) -> Result<(), Stop> {
        budget.spend(1)?;
        let node = self.store.node(formula);
        match (node, signed_parts(node, sign)) {
            (Node::Not(body), _) => return self.assume(body, !sign, budget),
            (_, Some((Junction::And, parts))) => {
                return parts.iter().try_for_each(|part| self.assume(part.0, part.1, budget));
            }
            _ => self.hypotheses.push(self.store.signed(formula, sign)),
        }
        Ok(())
    }

    /// A countermodel of this size, over the symbols that the goal came with. See [`finite::find`].
    pub fn countermodel(&self, size: usize, budget: &Budget) -> Result<Option<Model>, Stop> {
        let formulas = [&self.hypotheses[..], &[self.denial]].concat();
        let Some(structure) = finite::find(&self.store, &self.definitions, &formulas, size, budget)? else {
            return Ok(None);
        };
        let mut symbols: Vec<_> = self.transfer.symbol_pairs().map(|(original, copy)| (copy, original)).collect();
        symbols.retain(|pair| !self.bound.contains(&pair.0));
        symbols.sort_unstable_by_key(|pair| pair.1);
        structure.model(&self.store, &symbols).map(Some)
    }
}

fn admit(store: &Store, formula: Formula, budget: &Budget) -> Result<(), Stop> {
    if store.size(formula) > SIZE_LIMIT { Err(Stop::Work) } else { budget.spend(store.size(formula) as usize) }
}

/// `predicate(u) := other(u)`.
pub fn alias(store: &mut Store, predicate: Symbol, other: Symbol) -> Equation {
    let variables: Vec<_> = (0..store.arity(predicate)).map(|_| store.fresh_variable()).collect();
    let arguments: Vec<Term> = variables.iter().map(|var| var.term()).collect();
    Equation { predicate, variables, body: store.atom(other, &arguments) }
}

/// Replaces by a new free predicate each second-order quantifier that is existential with this sign and
/// depends on no universal one. This keeps satisfiability.
fn open(store: &mut Store, mut formula: Formula, sign: Sign, budget: &Budget) -> Result<Formula, Stop> {
    let mut renaming = FxHashMap::default();
    while let (Node::ExistsPredicate(symbol, body), Sign::Positive)
    | (Node::ForallPredicate(symbol, body), Sign::Negative) = (store.node(formula), sign)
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
    let negates_first = match (node, sign) {
        _ if !store.is_second_order(formula) => return Ok(formula),
        (Node::Not(_) | Node::Implies(..), _) => true,
        (Node::And(_) | Node::Or(_), _) | (Node::Exists(..), Sign::Positive) | (Node::Forall(..), Sign::Negative) => {
            false
        }
        _ => return Ok(formula),
    };
    let mut children = node.children();
    for (position, child) in children.iter_mut().enumerate() {
        *child = open(store, *child, if negates_first && position == 0 { !sign } else { sign }, budget)?;
    }
    Ok(store.with_children(formula, &children))
}
