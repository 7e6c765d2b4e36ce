//! Formulas that have no symbols but eliminated propositions. Eliminating those is deciding satisfiability.

use std::ops::RangeInclusive;

use super::Solver;
use super::agenda::Agenda;
use super::routes::Task;
use crate::eliminate::derivation::{Route, Signed};
use crate::eliminate::rules::value_under;
use crate::logic::{Formula, Stop};
use crate::prove::{Goal, countermodel};

/// Fewer propositions go faster one by one, and for more the check of the assignment would take too long.
const SUITED: RangeInclusive<usize> = 6..=2000;

impl Solver<'_> {
    /// One at a time they would multiply the formulas' size, so the SAT solver is asked for all at once.
    pub(super) fn propositional(&mut self, agenda: &mut Agenda<'_>) -> Result<(), Stop> {
        let all = &agenda.derivation.predicates;
        if !SUITED.contains(&all.len())
            || self.strategy.scan_only
            || all.iter().any(|&predicate| self.store.arity(predicate) > 0)
        {
            return Ok(());
        }
        let predicates = agenda.remaining();
        let removed = agenda.members_with(&predicates);
        let formulas = agenda.derivation.formulas(&removed);
        if !SUITED.contains(&predicates.len())
            || !formulas.iter().all(|&formula| agenda.is_all_about(self.store, formula))
        {
            return Ok(());
        }
        let goal = Goal { definitions: &[], hypotheses: &formulas, conclusion: Formula::FALSE };
        let work = self.full_effort();
        if let Some(model) = countermodel(self.store, goal, 1, work, self.budget)? {
            let values: Vec<Signed> =
                model.predicates.iter().map(|(predicate, tuples)| (*predicate, !tuples.is_empty())).collect();
            self.budget.spend(values.len() * formulas.len() / 8)?;
            if values.len() == predicates.len()
                && formulas.iter().all(|&f| value_under(self.store, f, &values) == Some(true))
            {
                self.assign_constants(agenda, values, removed)?;
            }
        } else if let Some((method, conclusions)) =
            self.contradiction(Task { predicates: &predicates, formulas: &formulas, hypotheses: &[] }, work)?
        {
            agenda.take_route(self.store, Route { predicates, hypotheses: Vec::new(), method }, removed, &conclusions);
        }
        Ok(())
    }
}
