//! Derivations that start with pointed clauses picked by hand.

use super::Solver;
use crate::eliminate::derivation::{Derivation, Ids, Inference, Method, Route};
use crate::eliminate::scan::{Plan, Scan, Workspace};
use crate::logic::{Formula, Stop};

impl Solver<'_> {
    /// Purifies the picks, and searches on from there. If that does not end, the derivation stays as it was.
    pub fn follow_picks(&mut self, derivation: &mut Derivation, assumptions: &[Formula]) -> Result<(), Stop> {
        let Some((removed, hypotheses)) = self.whole_task(derivation, assumptions) else { return Ok(()) };
        let (formulas, work) = (derivation.formulas(&removed), self.full_effort());
        for fixpoints in [false, true] {
            let plan = Plan { fixpoints, ..self.plan_with_picks(&self.options.picks) };
            let workspace = Workspace::new(self.store, &formulas, &derivation.predicates, &hypotheses, self.budget)?;
            let Some(workspace) = workspace else { return Ok(()) };
            if let Some(scan) = self.budget.within(work, || workspace.search(plan))?.flatten() {
                let conclusions: Vec<_> = scan.conclusions(self.store).into_iter().map(|f| (removed[0], f)).collect();
                let route = Route { predicates: derivation.predicates.clone(), hypotheses, method: Method::Scan(scan) };
                derivation.record(Inference::Route(Box::new(route)), removed, &conclusions);
                break;
            }
        }
        Ok(())
    }

    /// The clauses after the picks, and the first pick that failed. `None` if the members are no clause set.
    pub fn after_picks(
        &mut self,
        derivation: &Derivation,
        assumptions: &[Formula],
    ) -> Result<Option<(Scan, Option<usize>)>, Stop> {
        let Some((removed, hypotheses)) = self.whole_task(derivation, assumptions) else { return Ok(None) };
        let (formulas, plan) = (derivation.formulas(&removed), self.plan_with_picks(&self.options.picks));
        let workspace = Workspace::new(self.store, &formulas, &derivation.predicates, &hypotheses, self.budget)?;
        workspace.map(|workspace| workspace.by_hand(&plan)).transpose()
    }

    fn plan_with_picks<'o>(&self, picks: &'o [crate::eliminate::Pick]) -> Plan<'o> {
        Plan { picks, closure_limit: self.options.witness_limit.min(1000) as usize, ..self.plan() }
    }

    /// The members with eliminated predicates, and the others as hypotheses.
    fn whole_task(&self, derivation: &Derivation, assumptions: &[Formula]) -> Option<(Ids, Vec<Formula>)> {
        if !self.is_thorough() || derivation.live().any(|member| self.store.is_second_order(member.formula)) {
            return None;
        }
        let concerned = |&id: &usize| self.store.mentions_any(&derivation.predicates, derivation.formula(id));
        let (removed, others): (Ids, Ids) = (0..derivation.given).partition(concerned);
        (!removed.is_empty()).then(|| (removed, [assumptions, &derivation.formulas(&others)].concat()))
    }
}
