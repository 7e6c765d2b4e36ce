//! The search on one part, from one row of the schedule to the next.

use super::climb::{Rung, climb};
use super::hand::follow_picks;
use super::schedule::{Effort, Row, SCHEDULE};
use super::solver::{Notes, Settings, Solver};
use crate::calculus::{Derivation, Grade};
use crate::logic::{Budget, Definition, Stop, Store};
use crate::prove::Hypotheses;

pub struct Search {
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
    pub fn new(derivation: Derivation) -> Self {
        let (hypotheses, notes) = Default::default();
        Self {
            hypotheses,
            notes,
            progress: derivation,
            opening: 0,
            fallbacks: [None, None],
            given_definitions: 0,
            is_complete: false,
            work: 0,
        }
    }

    /// Gives it what it may assume, which routine steps do without. This is done once.
    pub fn surround(&mut self, hypotheses: Hypotheses, definitions: Vec<Definition>) {
        (self.hypotheses, self.given_definitions) = (hypotheses, definitions.len());
        self.notes.definitions.splice(0..0, definitions);
    }

    /// A copy to make an answer of, while the search goes on.
    pub fn for_answer(&self) -> Self {
        let (hypotheses, progress, fallbacks) =
            (self.hypotheses.clone(), self.progress.clone(), self.fallbacks.clone());
        Self { hypotheses, notes: self.notes.for_answer(), progress, fallbacks, ..*self }
    }

    pub fn given_definitions(&self) -> usize {
        self.given_definitions
    }

    /// Whether no row can add anything.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The continuations by lesser means that get further than the progress, best first.
    fn fallbacks(&self, store: &Store) -> Vec<&Fallback> {
        let mut all: Vec<&Fallback> = self.fallbacks.iter().flatten().filter(|_| !self.is_complete).collect();
        all.retain(|fallback| fallback.standing.left < self.standing(store, &self.progress).left);
        all.sort_by_key(|fallback| fallback.standing);
        all
    }

    /// The kind of answer that it has so far.
    pub fn grade(&self, store: &Store) -> Grade {
        match self.fallbacks(store)[..] {
            [] if self.is_complete => self.progress.grade(store, &self.notes.definitions[self.given_definitions..]),
            [best, ..] if best.standing.left == 0 => best.standing.grade,
            _ => Grade::Limit,
        }
    }

    /// The work that the rows have taken.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Ends the search, and gives its derivations, best first.
    pub fn take_derivations(&mut self, store: &Store) -> Vec<Derivation> {
        let fallbacks: Vec<Derivation> =
            self.fallbacks(store).into_iter().map(|fallback| fallback.derivation.clone()).collect();
        fallbacks.into_iter().chain([std::mem::take(&mut self.progress)]).collect()
    }

    /// What comes before all rows: the picks, and the routine steps.
    pub fn open(&mut self, store: &mut Store, settings: &Settings, budget: &Budget) -> Result<(), Stop> {
        let mut solver = Solver::new(store, settings, &mut self.notes, budget);
        if !settings.picks.is_empty() {
            follow_picks(&mut solver, &mut self.progress, &self.hypotheses.all)?;
        }
        self.is_complete = climb(&mut solver, &mut self.progress, &[], None)?;
        self.opening = self.progress.steps.len();
        Ok(())
    }

    /// Takes the row of this number, and says whether that gave a better derivation. After a step, the rows before it
    /// get their turn again. Long rows get no more than `slice` together.
    pub fn take_row(
        &mut self,
        store: &mut Store,
        number: usize,
        slice: u64,
        settings: &Settings,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (row, steps) = (&SCHEDULE[number], self.progress.steps.len());
        let is_for_good = row.aim <= Grade::ChoiceWitness && !row.is_afresh;
        let takes_part = |earlier: &&Row| match earlier.aim <= Grade::ChoiceWitness {
            true => is_for_good || earlier.effort <= Effort::Glance,
            false => earlier.aim <= row.aim,
        };
        let earlier = SCHEDULE[if row.is_afresh { number } else { 0 }..number].iter().filter(|row| !row.is_afresh);
        let mut rows: Vec<&Row> = earlier.filter(takes_part).chain([row]).collect();
        rows.sort_by_key(|row| row.aim.max(Grade::ChoiceWitness));
        // The rows of lesser aims have had their turns on copies.
        let tried = Some(rows[..rows.len() - 1].partition_point(|row| row.aim <= Grade::ChoiceWitness));
        let end = budget.spent().saturating_add(slice);
        let rungs: Vec<Rung<'_>> =
            rows.iter().map(|row| Rung::of(row, &self.hypotheses, settings.effort, end)).collect();
        let mut solver = Solver::new(store, settings, &mut self.notes, budget);
        if is_for_good {
            self.is_complete = climb(&mut solver, &mut self.progress, &rungs, tried)?;
            self.work += budget.spent();
            return Ok(self.progress.steps.len() > steps);
        }
        let mut derivation = self.progress.clone();
        derivation.truncate(if row.is_afresh { self.opening } else { steps });
        climb(&mut solver, &mut derivation, &rungs, tried)?;
        Ok(self.offer(store, derivation))
    }

    /// Whether it has a result of any kind.
    pub fn is_answered(&self) -> bool {
        self.is_complete || self.fallbacks.iter().flatten().any(|known| known.standing.left == 0)
    }

    /// Whether the row could improve on what it has.
    pub fn wants(&self, row: &Row) -> bool {
        let [result, witnessed] =
            self.fallbacks.each_ref().map(|known| known.as_ref().filter(|known| known.standing.left == 0));
        let Some(best) = result.into_iter().chain(witnessed).min_by_key(|known| known.standing) else { return true };
        // One from before the last step is made again, since it may have a fixpoint where none is needed now.
        let is_stale = |known: &Fallback| {
            !row.is_afresh && row.aim == known.standing.grade && known.base < self.progress.steps.len()
        };
        row.aim < best.standing.grade || is_stale(best) || row.aim == Grade::Fixpoint && witnessed.is_none_or(is_stale)
    }

    fn offer(&mut self, store: &Store, derivation: Derivation) -> bool {
        let (standing, base) = (self.standing(store, &derivation), self.progress.steps.len());
        if standing.left == 0 && standing.grade <= Grade::ChoiceWitness {
            (self.progress, self.is_complete) = (derivation, true);
            return true;
        }
        // A partial answer has witnesses for all that went.
        let has_witnesses = derivation.has_witnesses();
        let is_better = (standing.left == 0 || has_witnesses)
            && match &self.fallbacks[usize::from(has_witnesses)] {
                Some(old) => standing < old.standing || standing == old.standing && old.base < base,
                None => standing.left < self.standing(store, &self.progress).left,
            };
        if is_better {
            self.fallbacks[usize::from(has_witnesses)] = Some(Fallback { derivation, standing, base });
        }
        is_better
    }

    fn standing(&self, store: &Store, derivation: &Derivation) -> Standing {
        let blocks = derivation.live().filter(|member| store.is_second_order(member.formula)).count();
        let grade = derivation.grade(store, &self.notes.definitions[self.given_definitions..]);
        Standing { left: blocks + derivation.remaining(store).len(), grade }
    }
}
