//! Saturation, for a result. Horn clauses get a witness too.
//!
//! In any one structure the clauses stand for a propositional clause set over the atoms of the eliminated
//! predicates. Resolution with selection is complete for it, so once the set is closed, it has a model exactly
//! where its clauses without those predicates hold.

use super::frontier::{Pass, Standpoint, State};
use super::workspace::Workspace;
use crate::calculus::{ClauseStep, PointedClause, Scan, factor, is_open, resolvent};
use crate::logic::{Clause, Literal, Sign, Stop, Store, Target, has_dual_pair};

impl Workspace<'_> {
    /// Whether no clause has two eliminated literals that cannot be selected.
    pub fn is_horn(&self, selected: Sign) -> bool {
        self.own.initial.iter().all(|&clause| self.unselectable(clause, selected).count() < 2)
    }

    /// Ends only by closing the set or by running out of budget.
    pub fn saturate(&mut self, selected: Sign) -> Result<Scan, Stop> {
        let mut pass = match self.own.frontier.take() {
            Some(Standpoint::Saturation(pass)) => pass,
            _ => Pass::over(self.start(true)?),
        };
        if let Err(stop) = self.close(&mut pass, selected) {
            self.own.frontier = Some(Standpoint::Saturation(pass));
            return Err(stop);
        }
        let mut state = pass.state;
        let unselected = state.clauses.iter().filter(|&&clause| self.selection(clause, selected).is_none());
        let mut facts: Vec<PointedClause> =
            unselected.flat_map(|&clause| self.unselectable(clause, selected)).collect();
        facts.sort_unstable();
        let facts = facts.windows(2).all(|pair| pair[0].clause != pair[1].clause).then_some(facts);
        state.clauses.retain(|&clause| !self.has_eliminated(clause));
        state.steps.push(ClauseStep::Saturation { selected, facts });
        let last = state.clauses.clone();
        self.tidy(&mut state, last)?;
        Ok(self.finish(state.steps, state.clauses))
    }

    /// Given-clause loops, until one adds nothing: only that shows the set closed.
    fn close(&mut self, pass: &mut Pass, selected: Sign) -> Result<(), Stop> {
        loop {
            while let Some(place) =
                (0..pass.passive.len()).min_by_key(|&place| self.own.clauses[pass.passive[place]].weight())
            {
                self.budget.spend(1 + pass.passive.len() / 4)?;
                let given = pass.passive[place];
                if pass.state.contains(given) && self.has_eliminated(given) {
                    self.infer(pass, given, selected)?;
                    pass.active.push(given);
                }
                pass.passive.remove(place);
            }
            if pass.state.steps.len() == pass.steps {
                return Ok(());
            }
            *pass = Pass::over(std::mem::take(&mut pass.state));
        }
    }

    fn infer(
        &mut self,
        Pass { state, passive, active, .. }: &mut Pass,
        given: usize,
        selected: Sign,
    ) -> Result<(), Stop> {
        if self.selection(given, selected).is_none() {
            let predicates = self.predicates;
            for literals in self.factorable(given, &|store, literal| predicates.contains(&store.predicate(literal))) {
                let factor = factor(self.store, &self.own.clauses[given], literals);
                let step = |conclusion| ClauseStep::Factoring { clause: given, literals, conclusion };
                if state.contains(given) {
                    passive.extend(self.keep(state, factor, step)?);
                }
            }
        }
        let mut pairs = active.iter().flat_map(|&other| [[given, other], [other, given]]);
        pairs.try_for_each(|pair| self.resolve_selected(state, pair, selected, passive))
    }

    fn unselectable(&self, clause: usize, selected: Sign) -> impl Iterator<Item = PointedClause> {
        let all = (0..self.own.clauses[clause].len()).map(move |literal| PointedClause { clause, literal });
        all.filter(move |&pointed| {
            self.literal(pointed).sign() != selected && self.is_eliminated(self.literal(pointed))
        })
    }

    fn selection(&self, clause: usize, sign: Sign) -> Option<usize> {
        self.own.clauses[clause]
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
        for literal in 0..self.own.clauses[side].len() {
            let partner = PointedClause { clause: side, literal };
            if is_open(self.store, self.literal(pointed), self.literal(partner))
                && state.contains(main)
                && state.contains(side)
            {
                let resolvent =
                    resolvent(self.store, (&self.own.clauses[main], own), (&self.own.clauses[side], literal));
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
