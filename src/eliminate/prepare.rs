//! From a problem to the closed formulas and the predicates that its derivation starts with.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Answer;
use super::derivation::Derivation;
use super::replay::Fault;
use super::rules::Block;
use crate::logic::{Budget, DefinitionKind, Equation, Formula, Node, Store, Symbol};

/// The most symbols in a formula after its `let` definitions over eliminated predicates are written out.
const LARGEST_EXPANSION: u32 = 1 << 22;

pub struct Start {
    pub derivation: Derivation,
    /// For each given member, the position of the problem's formula that it is part of.
    pub inputs: Vec<usize>,
}

/// Sets the answer's block and matrix. After that no formula uses a definition that mentions an eliminated predicate.
pub fn open_block(answer: &mut Answer, budget: &Budget) -> Result<(), Fault> {
    let store = &mut answer.problem.store;
    if let (&[only], []) = (&answer.matrix[..], &answer.block[..])
        && let Some(block) = Block::at(store, only)
    {
        (answer.block, answer.universal, answer.matrix) = (block.predicates, block.universal, vec![block.body]);
    }
    if answer.problem.definitions.is_empty() {
        return Ok(());
    }
    let mut tainted: FxHashSet<Symbol> = answer.block.iter().copied().collect();
    let mut written_out: FxHashMap<Symbol, Equation> = FxHashMap::default();
    let mut fixpoints = Vec::new();
    let expand = |store: &mut Store, formula, written_out: &FxHashMap<Symbol, Equation>| {
        let mut used = false;
        store.each_atom(formula, &mut |atom| used |= written_out.contains_key(&store.head(atom)));
        let expanded = if used { store.expand(formula, &|_, _| true, &|p| written_out.get(&p)) } else { formula };
        budget.spend(store.size(expanded) as usize)?;
        budget.hold(if store.size(expanded) > LARGEST_EXPANSION { usize::MAX } else { store.bytes() })?;
        Ok::<_, Fault>(expanded)
    };
    for definition in &answer.problem.definitions {
        let mut depends = false;
        for equation in &definition.equations {
            store.each_atom(equation.body, &mut |atom| depends |= tainted.contains(&store.head(atom)));
        }
        for equation in definition.equations.iter().filter(|_| depends) {
            tainted.insert(equation.predicate);
            if definition.kind == DefinitionKind::Let {
                let body = expand(store, equation.body, &written_out)?;
                written_out.insert(equation.predicate, Equation { body, ..equation.clone() });
            } else {
                fixpoints.push(equation.predicate);
            }
        }
    }
    for formula in &mut answer.matrix {
        *formula = expand(store, *formula, &written_out)?;
        if store.mentions_any(&fixpoints, *formula) {
            return Err(Fault::Refused("no fixpoint definition depends on an eliminated predicate"));
        }
    }
    Ok(())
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
