//! Second-order quantifiers inside the members. They go innermost first.

use super::agenda::growth_allowance;
use super::{Role, Solver};
use crate::eliminate::Grade;
use crate::eliminate::derivation::{Derivation, Ids, Inference, InnerBlock};
use crate::eliminate::rules::Block;
use crate::logic::{Formula, Node, Stop, SymbolKind};

impl Solver<'_> {
    /// Makes all members first-order, and says whether it could.
    pub(super) fn inner_blocks(&mut self, derivation: &mut Derivation, hypotheses: &[Formula]) -> Result<bool, Stop> {
        let given: u64 = derivation.live().map(|member| u64::from(self.store.size(member.formula))).sum();
        let largest = given.saturating_add(growth_allowance(self.options.step_limit, given));
        let mut id = 0;
        while let Some(&member) = derivation.members.get(id) {
            if let Some(formula) = Block::innermost(self.store, member.formula).filter(|_| member.live) {
                self.budget.spend(4 * self.store.size(member.formula) as usize)?;
                self.mark_bound(member.formula);
                let strategy = std::mem::take(&mut self.strategy);
                let solved = self.inner_block(formula, hypotheses);
                self.strategy = strategy;
                let Some((block, equivalent)) = solved? else { return Ok(false) };
                if u64::from(self.store.size(equivalent)) > largest {
                    self.starved = true;
                    return Ok(false);
                }
                let conclusion = self.store.replace_subformula(member.formula, formula, equivalent);
                derivation.record(Inference::InnerBlock(Box::new(block)), Ids::from_slice(&[id]), &[(id, conclusion)]);
            }
            id += 1;
        }
        Ok(true)
    }

    fn inner_block(&mut self, formula: Formula, hypotheses: &[Formula]) -> Result<Option<(InnerBlock, Formula)>, Stop> {
        let Some(block) = Block::at(self.store, formula) else { return Ok(None) };
        let mut constants = Vec::new();
        for var in self.store.free_variables(formula).to_vec() {
            let constant = self.store.invent("c", 0, SymbolKind::Function);
            self.assign(constant, Role::Local);
            constants.push((var, constant));
        }
        let mut inner = Derivation::new(&block.predicates, &block.premises(self.store, &constants));
        if !self.eliminate(&mut inner, hypotheses, Grade::Fixpoint)? {
            return Ok(None);
        }
        let result = inner.result(self.store);
        let equivalent = block.conclusion(self.store, result, &constants);
        Ok(Some((InnerBlock { block: formula, constants, inner }, equivalent)))
    }

    fn mark_bound(&mut self, formula: Formula) {
        if self.store.is_second_order(formula) {
            let children = self.store.node(formula).children();
            if let Node::ForallPredicate(predicate, _) | Node::ExistsPredicate(predicate, _) = self.store.node(formula)
            {
                self.assign(predicate, Role::Bound);
            }
            children.into_iter().for_each(|child| self.mark_bound(child));
        }
    }
}
