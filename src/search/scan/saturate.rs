//! Saturation, for a result without a witness.
//!
//! In any one structure the clauses stand for a propositional clause set over the atoms of the eliminated
//! predicates. Resolution with selection is complete for it, so once the set is closed, it has a model exactly
//! where its clauses without those predicates hold.

use super::workspace::{State, Workspace};
use crate::calculus::{ClauseStep, PointedClause, Scan, factor, is_open, resolvent};
use crate::logic::{Clause, Literal, Sign, Stop, Store, Target, has_dual_pair};

impl Workspace<'_> {
    /// Ends only by closing the set or by running out of budget.
    pub fn saturate(mut self, selected: Sign) -> Result<Scan, Stop> {
        let mut state = self.start(true)?;
        while self.saturation_pass(&mut state, selected)? {}
        state.clauses.retain(|&clause| !self.has_eliminated(clause));
        state.steps.push(ClauseStep::Saturation { selected });
        let last = state.clauses.clone();
        self.tidy(&mut state, last)?;
        Ok(self.finish(state.steps, state.clauses))
    }

    /// A given-clause loop. Says whether it added anything: only a pass that does not shows the set closed.
    fn saturation_pass(&mut self, state: &mut State, selected: Sign) -> Result<bool, Stop> {
        let before = state.steps.len();
        let (mut passive, mut active) = (state.clauses.clone(), Vec::new());
        while let Some(place) = (0..passive.len()).min_by_key(|&place| self.clauses[passive[place]].weight()) {
            self.budget.spend(1 + passive.len() / 4)?;
            let given = passive.remove(place);
            if !state.contains(given) || !self.has_eliminated(given) {
                continue;
            }
            if self.selection(given, selected).is_none() {
                let predicates = self.predicates;
                for literals in self.factorable(given, &|store, literal| predicates.contains(&store.predicate(literal)))
                {
                    let factor = factor(self.store, &self.clauses[given], literals);
                    let step = |conclusion| ClauseStep::Factoring { clause: given, literals, conclusion };
                    if state.contains(given) {
                        passive.extend(self.keep(state, factor, step)?);
                    }
                }
            }
            for &other in &active {
                for (main, side) in [(given, other), (other, given)] {
                    self.resolve_selected(state, [main, side], selected, &mut passive)?;
                }
            }
            active.push(given);
        }
        Ok(state.steps.len() > before)
    }

    fn selection(&self, clause: usize, sign: Sign) -> Option<usize> {
        self.clauses[clause]
            .literals()
            .iter()
            .position(|&literal| literal.sign() == sign && self.is_eliminated(literal))
    }

    fn resolve_selected(
        &mut self,
        state: &mut State,
        [main, side]: [usize; 2],
        selected: Sign,
        passive: &mut Vec<usize>,
    ) -> Result<(), Stop> {
        self.budget.spend(1)?;
        let (Some(own), None) = (self.selection(main, selected), self.selection(side, selected)) else { return Ok(()) };
        let pointed = PointedClause { clause: main, literal: own };
        for literal in 0..self.clauses[side].len() {
            let partner = PointedClause { clause: side, literal };
            if is_open(self.store, self.literal(pointed), self.literal(partner))
                && state.contains(main)
                && state.contains(side)
            {
                let resolvent = resolvent(self.store, (&self.clauses[main], own), (&self.clauses[side], literal));
                passive.extend(self.keep(state, resolvent, |conclusion| ClauseStep::Resolution {
                    pointed,
                    partner,
                    conclusion,
                })?);
            }
        }
        Ok(())
    }

    /// Adds a conclusion unless it is redundant, and gives what it became.
    fn keep(
        &mut self,
        state: &mut State,
        conclusion: Option<Clause>,
        step: impl FnOnce(usize) -> ClauseStep,
    ) -> Result<Option<usize>, Stop> {
        self.budget.spend(20 + conclusion.as_ref().map_or(0, |clause| 2 * clause.weight() as usize))?;
        let Some(clause) = conclusion.filter(|clause| !has_dual_pair(clause.literals(), |_| true)) else {
            return Ok(None);
        };
        let predicates = self.predicates;
        let eliminated = |store: &Store, literal: Literal| predicates.contains(&store.predicate(literal));
        let subsumer =
            self.subsumer(&Target::of(self.store, &clause), &state.clauses, None, &|l| eliminated(self.store, l))?;
        if subsumer.is_some() {
            return Ok(None);
        }
        let clause = self.intern(clause)?;
        state.add(clause, step(clause));
        let clause = self.strengthen(state, clause, &eliminated)?;
        self.delete_subsumed(state, clause, None, &eliminated)?;
        Ok(Some(clause))
    }
}
