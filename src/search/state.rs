//! The search on one part, from one row of the schedule to the next.

use super::climb::{Rung, climb};
use super::hand::follow_picks;
use super::relevance::Hypotheses;
use super::schedule::{Effort, Row, SCHEDULE};
use super::solver::{Notes, Settings, Solver};
use crate::calculus::{Derivation, Grade};
use crate::logic::{Budget, Definition, Stop, Store};

#[derive(Clone, Debug)]
pub struct Search {
    pub store: Store,
    pub hypotheses: Hypotheses,
    pub notes: Notes,
    /// Steps with first-order witnesses. None is ever taken back.
    pub progress: Derivation,
    /// How many of them come before all rows.
    opening: usize,
    /// The best continuations by lesser means: without witnesses, and with them.
    fallbacks: [Option<Fallback>; 2],
    /// How many of the definitions the part came with.
    given_definitions: usize,
    is_complete: bool,
    work: u64,
}

#[derive(Clone, Debug)]
struct Fallback {
    derivation: Derivation,
    standing: Standing,
    /// The number of steps of the progress that it continues.
    base: usize,
}

/// How good a derivation is. Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Standing {
    /// The predicates and second-order formulas that are left.
    left: usize,
    grade: Grade,
}

impl Search {
    pub fn new(store: Store, derivation: Derivation, hypotheses: Hypotheses, definitions: Vec<Definition>) -> Self {
        let (given_definitions, notes) = (definitions.len(), Notes::new(definitions));
        Self {
            store,
            hypotheses,
            notes,
            progress: derivation,
            opening: 0,
            fallbacks: [None, None],
            given_definitions,
            is_complete: false,
            work: 0,
        }
    }

    pub fn given_definitions(&self) -> usize {
        self.given_definitions
    }

    /// Whether no row can add anything.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The continuations by lesser means that get further than the progress, best first.
    fn fallbacks(&self) -> Vec<&Fallback> {
        let mut all: Vec<&Fallback> = self.fallbacks.iter().flatten().filter(|_| !self.is_complete).collect();
        all.retain(|fallback| fallback.standing.left < self.standing(&self.progress).left);
        all.sort_by_key(|fallback| fallback.standing);
        all
    }

    /// The kind of answer that it has so far.
    pub fn grade(&self) -> Grade {
        match self.fallbacks()[..] {
            [] if self.is_complete => {
                self.progress.grade(&self.store, &self.notes.definitions[self.given_definitions..])
            }
            [best, ..] if best.standing.left == 0 => best.standing.grade,
            _ => Grade::Limit,
        }
    }

    /// The work that the rows have taken.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Ends the search, and gives its derivations, best first.
    pub fn take_derivations(&mut self) -> Vec<Derivation> {
        let fallbacks: Vec<Derivation> =
            self.fallbacks().into_iter().map(|fallback| fallback.derivation.clone()).collect();
        fallbacks.into_iter().chain([std::mem::replace(&mut self.progress, Derivation::new(&[], &[]))]).collect()
    }

    /// What comes before all rows: the picks, and the routine steps.
    pub fn open(&mut self, settings: &Settings, budget: &Budget) -> Result<(), Stop> {
        budget.guard()?;
        let mut solver = Solver::new(&mut self.store, settings, &mut self.notes, budget);
        if !settings.picks.is_empty() {
            follow_picks(&mut solver, &mut self.progress, &self.hypotheses.all)?;
        }
        self.is_complete = climb(&mut solver, &mut self.progress, &[])?;
        self.opening = self.progress.steps.len();
        Ok(())
    }

    /// Takes the row of this number, and says whether that gave a better derivation. After a step, the rows before it
    /// get their turn again.
    pub fn take_row(&mut self, number: usize, settings: &Settings, budget: &Budget) -> Result<bool, Stop> {
        let (row, steps) = (&SCHEDULE[number], self.progress.steps.len());
        if self.is_complete || !self.could_improve(row) {
            return Ok(false);
        }
        budget.guard()?;
        let is_for_good = row.aim <= Grade::ChoiceWitness && !row.is_afresh;
        let takes_part = |earlier: &&Row| match earlier.aim <= Grade::ChoiceWitness {
            true => is_for_good || earlier.effort <= Effort::Look,
            false => earlier.aim <= row.aim,
        };
        let mut rows: Vec<&Row> =
            SCHEDULE[if row.is_afresh { number } else { 0 }..number].iter().filter(takes_part).collect();
        rows.push(row);
        rows.sort_by_key(|row| row.aim.max(Grade::ChoiceWitness));
        let rungs: Vec<Rung<'_>> = rows.iter().map(|row| Rung::of(row, &self.hypotheses, settings.effort)).collect();
        let mut solver = Solver::new(&mut self.store, settings, &mut self.notes, budget);
        if is_for_good {
            // These rows include all narrower ones, so they alone say whether steps are lacking.
            solver.notes.starved = false;
            self.is_complete = climb(&mut solver, &mut self.progress, &rungs)?;
            self.work += budget.spent();
            return Ok(self.progress.steps.len() > steps);
        }
        let mut derivation = self.progress.clone();
        derivation.truncate(if row.is_afresh { self.opening } else { steps });
        climb(&mut solver, &mut derivation, &rungs)?;
        Ok(self.offer(derivation))
    }

    fn could_improve(&self, row: &Row) -> bool {
        let [result, witnessed] =
            self.fallbacks.each_ref().map(|known| known.as_ref().filter(|known| known.standing.left == 0));
        let Some(best) = result.into_iter().chain(witnessed).min_by_key(|known| known.standing) else { return true };
        // One from before the last step is made again, since it may have a fixpoint where none is needed now.
        let is_stale = |known: &Fallback| {
            !row.is_afresh && row.aim == known.standing.grade && known.base < self.progress.steps.len()
        };
        row.aim < best.standing.grade || is_stale(best) || row.aim == Grade::Fixpoint && witnessed.is_none_or(is_stale)
    }

    fn offer(&mut self, derivation: Derivation) -> bool {
        let (standing, base) = (self.standing(&derivation), self.progress.steps.len());
        if standing.left == 0 && standing.grade <= Grade::ChoiceWitness {
            (self.progress, self.is_complete) = (derivation, true);
            return true;
        }
        // A partial answer has witnesses for all that went.
        let has_witnesses = derivation.has_witnesses();
        let is_better = (standing.left == 0 || has_witnesses)
            && match &self.fallbacks[usize::from(has_witnesses)] {
                Some(old) => standing < old.standing || standing == old.standing && old.base < base,
                None => standing.left < self.standing(&self.progress).left,
            };
        if is_better {
            self.fallbacks[usize::from(has_witnesses)] = Some(Fallback { derivation, standing, base });
        }
        is_better
    }

    fn standing(&self, derivation: &Derivation) -> Standing {
        let blocks = derivation.live().filter(|member| self.store.is_second_order(member.formula)).count();
        let grade = derivation.grade(&self.store, &self.notes.definitions[self.given_definitions..]);
        Standing { left: blocks + derivation.remaining(&self.store).len(), grade }
    }
}
