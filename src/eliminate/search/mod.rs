//! Takes all parts through the schedule.
//!
//! In the first round each part takes its routine steps. What they leave is split again, so that the hard core of a
//! large theory is a small part of its own. In the second round the parts that are open take the rows together, one row
//! after the other, so that cheap answers come first and a hard part holds up no other.
//!
//! Each part works in a view of the problem's store, so that ids and output do not depend on threads.

mod run;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::limits::Limits;
use super::problem::Problem;
use super::read_off::{Common, Ending};
use super::runner::{InTurn, Runner, for_formulas, map};
use super::split::{Distinct, Elimination, Merge, Surroundings};
use super::trace::Home;
use crate::calculus::Derivation;
use crate::logic::{Reach, Stop};
use crate::prove::Width;
use crate::search::{Part, SCHEDULE, Search, Settings};
use run::Run;

/// So many parts take a quick row sooner than threads start.
const FEW_PARTS: usize = 4;
/// How long a listener is kept waiting for a better answer while the rows are short.
const PATIENCE: Duration = Duration::from_millis(100);

/// `listen` is given the elimination as it would be if the work ended, when that is better and long work lies ahead.
pub fn search(
    problem: &Problem,
    elimination: &mut Elimination,
    settings: &Settings,
    limits: &Limits<'_>,
    runner: &dyn Runner,
    listen: &dyn Fn(Elimination),
) -> Result<(), Stop> {
    let distinct = Distinct::new(&problem.distinct);
    let rounds = Rounds { common: Common { settings, limits, distinct: &distinct }, runner };
    let is_open = |elimination: &Elimination| limits.stop().is_none() && !elimination.is_contradictory();
    let carried = if settings.picks.is_empty() && is_open(elimination) { rounds.routine(elimination)? } else { None };
    let is_second_order = |id: usize| elimination.store.is_second_order(elimination.members[id].formula);
    if carried.is_some()
        || (!elimination.open.is_empty() || elimination.live().any(is_second_order)) && is_open(elimination)
    {
        rounds.rows(elimination, carried, listen)?;
    }
    runner.cache().into_iter().filter(|_| limits.stop().is_none()).for_each(|cache| cache.sweep());
    limits.heed()
}

struct Rounds<'a> {
    common: Common<'a>,
    runner: &'a dyn Runner,
}

impl Rounds<'_> {
    /// Gives the search of an only part that is nearly whole, which goes on as it is.
    fn routine(&self, elimination: &mut Elimination) -> Result<Option<Search>, Stop> {
        let (common, limits) = (self.common, self.common.limits);
        let (mut parts, context) = elimination.split(Merge::No);
        let count = parts.len();
        // Inner blocks need the rows.
        parts.retain(|part| {
            part.formulas.iter().all(|&id| !elimination.store.is_second_order(elimination.members[id].formula))
        });
        if limits.options.witnesses > 1 {
            let predicates =
                Reach::of(&elimination.store, &[], elimination.formulas(elimination.live())).outside(&elimination.open);
            parts.extend((!predicates.is_empty()).then(|| Part { predicates, formulas: Vec::new() }));
        }
        limits.heed()?;
        let (size, is_only) = (parts.iter().map(|part| part.formulas.len()).sum(), count == 1 && parts.len() == 1);
        let mut runs = self.runs(elimination, parts, false);
        let surroundings = Surroundings::new(elimination, context, common.distinct, Width::NARROW);
        self.start(&runs, size, |run| {
            let ending = run.open(common).or_else(|| (!run.is_nearly_whole()).then_some(Ending::Early));
            // What is nearly whole starts again, but after a limit its steps are all that there will be.
            if let Some(ending) = ending.or_else(|| limits.stop().map(Ending::Stopped)) {
                run.surround(&surroundings, common);
                run.end(ending, common, None);
            }
        });
        let carried = runs.first_mut().filter(|_| is_only).and_then(|run| unlocked(run).take_search());
        self.place(elimination, runs).map(|()| carried)
    }

    fn rows(
        &self,
        elimination: &mut Elimination,
        carried: Option<Search>,
        listen: &dyn Fn(Elimination),
    ) -> Result<(), Stop> {
        let (common, limits) = (self.common, self.common.limits);
        let (parts, context) = elimination.split(if common.settings.picks.is_empty() { Merge::No } else { Merge::All });
        limits.heed()?;
        let (size, cache) =
            (parts.iter().map(|part| part.formulas.len()).sum(), self.runner.cache().map(|cache| (cache, parts.len())));
        let mut runs = self.runs(elimination, parts, self.runner.listener().is_some());
        let is_opened = carried.map(|search| unlocked(&mut runs[0]).continue_from(search)).is_some();
        let surroundings = Surroundings::new(elimination, context, common.distinct, Width::WIDE);
        self.start(&runs, size, |run| {
            run.surround(&surroundings, common);
            if !cache.is_some_and(|cache| run.recall(cache, common))
                && !is_opened
                && let Some(ending) = run.open(common)
            {
                run.end(ending, common, cache);
            }
        });
        let (mut left, mut has_news, mut told) = (common.settings.effort, true, Duration::ZERO);
        for (number, row) in SCHEDULE.iter().enumerate() {
            if limits.is_abandoned()
                || runs.iter_mut().all(|run| !unlocked(run).is_open())
                || runs.iter_mut().any(|run| unlocked(run).is_contradictory())
            {
                break;
            }
            if has_news && self.runner.listener().is_some() && (row.is_long() || limits.elapsed() > told + PATIENCE) {
                let answers = map(self.runner, &runs, |run| locked(run).so_far(elimination.store.extent(), common));
                let mut so_far = elimination.clone();
                so_far.place_all(answers.into_iter().flatten());
                listen(so_far);
                (has_news, told) = (false, limits.elapsed());
            }
            let claims: u64 = runs.iter_mut().map(|run| unlocked(run).claim(row)).sum();
            let runner = if row.is_quick() && runs.len() <= FEW_PARTS { &InTurn } else { self.runner };
            let claiming: Vec<&Mutex<Run>> = runs.iter().filter(|run| locked(run).claim(row) > 0).collect();
            let share = row.slice(left) / claims.max(1);
            for (is_better, spent) in map(runner, &claiming, |run| locked(run).take_row(number, share, common, cache)) {
                has_news |= is_better;
                left = left.saturating_sub(if row.is_long() { spent } else { 0 });
            }
        }
        let open: Vec<&Mutex<Run>> = runs.iter().filter(|run| locked(run).is_open()).collect();
        let is_cut_short = runs.iter().any(|run| locked(run).is_contradictory());
        map(self.runner, &open, |run| locked(run).end(Ending::Done, common, cache.filter(|_| !is_cut_short)));
        self.place(elimination, runs)
    }

    /// Does work on each run that is in proportion to its formulas, of which all have `size`.
    fn start(&self, runs: &[Mutex<Run>], size: usize, work: impl Fn(&mut Run) + Sync) {
        let limits = self.common.limits;
        map(for_formulas(self.runner, size), runs, |run| (!limits.is_abandoned()).then(|| work(&mut locked(run))));
    }

    /// An only part borrows the problem's store itself, unless that `is_needed` meanwhile.
    fn runs(&self, elimination: &mut Elimination, parts: Vec<Part>, is_needed: bool) -> Vec<Mutex<Run>> {
        let is_lent = parts.len() <= 1 && !is_needed;
        if !is_lent {
            elimination.store.freeze();
        }
        let run = |part: Part| {
            let search =
                Search::new(Derivation::new(&part.predicates, &elimination.formulas(part.formulas.iter().copied())));
            let store = if is_lent { elimination.store.take() } else { elimination.store.clone() };
            Mutex::new(Run::new(part.formulas, store, search))
        };
        parts.into_iter().take_while(|_| !self.common.limits.is_abandoned()).map(run).collect()
    }

    /// In the order of the parts. The view of an only part becomes the problem's store, so nothing is moved.
    fn place(&self, elimination: &mut Elimination, runs: Vec<Mutex<Run>>) -> Result<(), Stop> {
        let runs = self.common.limits.heed_with(runs)?;
        let (extent, is_only) = (elimination.store.extent(), runs.len() == 1);
        let mut answers = Vec::with_capacity(runs.len());
        for run in runs {
            let (store, answer) = run.into_inner().unwrap_or_else(PoisonError::into_inner).finish();
            let Some((given, mut recorded)) = answer else {
                if is_only {
                    elimination.store = store
                }
                continue;
            };
            match recorded.home {
                _ if is_only => elimination.store = store,
                Home::Problem => recorded.home = Home::view(store, extent),
                Home::Elsewhere(_) => {}
            }
            answers.push((given, recorded));
        }
        let mut answers = answers.into_iter();
        elimination.place_all(answers.by_ref().take_while(|_| !self.common.limits.is_abandoned()));
        self.common.limits.heed_with(answers).map(drop)
    }
}

fn locked(run: &Mutex<Run>) -> MutexGuard<'_, Run> {
    run.lock().unwrap_or_else(PoisonError::into_inner)
}

fn unlocked(run: &mut Mutex<Run>) -> &mut Run {
    run.get_mut().unwrap_or_else(PoisonError::into_inner)
}
