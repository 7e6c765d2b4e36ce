//! Proves conclusions from the same hypotheses, case by case.

use super::goal::Goal;
use super::induction::by_induction;
use super::premises::Premises;
use super::proof::{Proof, Refutation};
use crate::logic::{Budget, DefinitionKind, Formula, Stop, Store};

/// Keeps the clause forms of the hypotheses from one conclusion to the next.
pub struct Prover<'a> {
    pub(super) premises: Premises,
    pub(super) budget: &'a Budget,
    hypotheses: &'a [Formula],
}

/// A proof, if one is found within `work` units. Reading the goal, which takes time in proportion to its size, is not
/// counted against them.
pub fn prove(store: &mut Store, goal: Goal<'_>, work: u64, budget: &Budget) -> Result<Option<Proof>, Stop> {
    let Goal { hypotheses, conclusion, .. } = goal;
    if conclusion == Formula::TRUE || hypotheses.contains(&conclusion) {
        return Ok(Some(Proof { hypotheses: hypotheses.to_vec(), conclusion, cases: Vec::new() }));
    }
    Prover::new(store, goal, budget)?.map_or(Ok(None), |mut prover| prover.prove(store, conclusion, work))
}

impl<'a> Prover<'a> {
    /// It knows the definitions that the goal uses. `None` if the goal is too large.
    pub fn new(store: &mut Store, goal: Goal<'a>, budget: &'a Budget) -> Result<Option<Self>, Stop> {
        let Some(used) = goal.used(store) else { return Ok(None) };
        let premises = Premises::new(store, &used, goal.hypotheses, budget)?;
        Ok(Some(Self { premises, budget, hypotheses: goal.hypotheses }))
    }

    /// As [`prove`].
    pub fn prove(&mut self, store: &mut Store, conclusion: Formula, work: u64) -> Result<Option<Proof>, Stop> {
        let (open, mut cases) = (self.premises.open_cases(store, conclusion, self.budget)?, Vec::new());
        let end = self.budget.spent().saturating_add(work);
        for case in open {
            let Some(refutation) = self.refute(store, &case, end.saturating_sub(self.budget.spent()))? else {
                return Ok(None);
            };
            cases.push(refutation);
        }
        Ok(Some(Proof { hypotheses: self.hypotheses.to_vec(), conclusion, cases }))
    }

    pub(super) fn refute(
        &mut self,
        store: &mut Store,
        case: &[Formula],
        work: u64,
    ) -> Result<Option<Refutation>, Stop> {
        let has_fixpoint = self.premises.definitions.iter().any(|definition| definition.kind != DefinitionKind::Let);
        match self.premises.refute(store, case, &[], if has_fixpoint { work / 8 } else { work }, self.budget)? {
            None if has_fixpoint => by_induction(store, &mut self.premises, case, work - work / 8, self.budget),
            found => Ok(found),
        }
    }
}
