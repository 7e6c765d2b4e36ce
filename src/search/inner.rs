//! Second-order quantifiers inside the members. They go innermost first.

use super::agenda::growth_allowance;
use super::solver::{Solver, SymbolRole};
use crate::calculus::{Block, Derivation, Ids, Inference, InnerBlock};
use crate::logic::{Formula, Node, Stop, SymbolKind};

/// Takes the derivation of a block as far as it goes, and says whether it is complete.
type DeriveBlock<'a> = &'a dyn Fn(&mut Solver<'_>, &mut Derivation) -> Result<bool, Stop>;

/// Makes all members first-order, and says whether it could.
pub fn inner_blocks(
    solver: &mut Solver<'_>,
    derivation: &mut Derivation,
    eliminate: DeriveBlock<'_>,
) -> Result<bool, Stop> {
    let given = solver.store.total_size(&derivation.given_formulas());
    let largest = given.saturating_add(growth_allowance(solver.settings.effort, given));
    let mut id = 0;
    while let Some(&member) = derivation.members.get(id) {
        if let Some(formula) = Block::innermost(solver.store, member.formula).filter(|_| member.live) {
            solver.budget.spend(4 * solver.store.size(member.formula) as usize)?;
            mark_bound(solver, member.formula);
            let strategy = std::mem::take(&mut solver.strategy);
            let solved = inner_block(solver, formula, eliminate);
            solver.strategy = strategy;
            let Some((block, equivalent)) = solved? else { return Ok(false) };
            if u64::from(solver.store.size(equivalent)) > largest {
                solver.notes.starved = true;
                return Ok(false);
            }
            let conclusion = solver.store.replace_subformula(member.formula, formula, equivalent);
            derivation.record(Inference::InnerBlock(Box::new(block)), Ids::from_slice(&[id]), &[(id, conclusion)]);
        }
        id += 1;
    }
    Ok(true)
}

fn inner_block(
    solver: &mut Solver<'_>,
    formula: Formula,
    eliminate: DeriveBlock<'_>,
) -> Result<Option<(InnerBlock, Formula)>, Stop> {
    let Some(block) = Block::at(solver.store, formula) else { return Ok(None) };
    let store = &mut *solver.store;
    let constants = solver.notes.constants.entry(formula).or_insert_with(|| {
        let free = store.free_variables(formula).to_vec();
        free.into_iter().map(|var| (var, store.invent("c", 0, SymbolKind::Function))).collect()
    });
    let constants = constants.clone();
    constants.iter().for_each(|&(_, constant)| solver.assign(constant, SymbolRole::Local));
    let mut inner = Derivation::new(&block.predicates, &block.premises(solver.store, &constants));
    if !eliminate(solver, &mut inner)? {
        return Ok(None);
    }
    let result = inner.result(solver.store);
    let equivalent = block.conclusion(solver.store, result, &constants);
    Ok(Some((InnerBlock { block: formula, constants, inner }, equivalent)))
}

fn mark_bound(solver: &mut Solver<'_>, formula: Formula) {
    if solver.store.is_second_order(formula) {
        let children = solver.store.node(formula).children();
        if let Node::ForallPredicate(predicate, _) | Node::ExistsPredicate(predicate, _) = solver.store.node(formula) {
            solver.assign(predicate, SymbolRole::Bound);
        }
        children.into_iter().for_each(|child| mark_bound(solver, child));
    }
}
