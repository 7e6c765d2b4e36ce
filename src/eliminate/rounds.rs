//! Takes all parts through the schedule.
//!
//! In the first round each part takes its routine steps. What they leave is split again, so that the hard core of a
//! large theory is a small part of its own. In the second round the parts that are open take the rows together, one row
//! after the other, so that cheap answers come first and a hard part holds up no other.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::conclude::{Ending, conclude};
use super::guards::Guards;
use super::job::{Distinct, Glossary, Job, Surroundings, Tie};
use super::ledger::Ledger;
use super::piece::Solved;
use super::problem::{Options, Problem};
use super::runner::{InTurn, Runner, for_formulas, map};
use crate::calculus::Derivation;
use crate::logic::{Formula, Reach, Stop, Store};
use crate::search::{Part, Relevance, SCHEDULE, Settings, Width, parts};

/// A part from which routine steps take no more predicates than this, and which stays one, starts again in the second
/// round. Its witnesses are then made small together.
const FEW_STEPS: usize = 8;
/// So many parts take a quick row sooner than threads start.
const FEW_TASKS: usize = 4;
/// How long a listener is kept waiting for a better answer while the rows are short.
const PATIENCE: Duration = Duration::from_millis(100);

pub struct Rounds<'a> {
    options: &'a Options,
    settings: Settings,
    guards: &'a Guards<'a>,
    runner: &'a dyn Runner,
    assumptions: &'a [Formula],
    distinct: Distinct,
}

/// A part on its way.
struct Task {
    /// Its members in the ledger.
    given: Vec<usize>,
    tie: Tie,
    /// Its key in the cache.
    key: Option<u128>,
    state: State,
}

enum State {
    Open(Box<Job>),
    Solved(Arc<Solved>),
    /// While its job is being concluded.
    Taken,
}

impl<'a> Rounds<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options, guards: &'a Guards<'a>, runner: &'a dyn Runner) -> Self {
        let (assumptions, distinct) = (&problem.assumptions, Distinct::new(&problem.distinct));
        Self { options, settings: options.settings(), guards, runner, assumptions, distinct }
    }

    /// `listen` is given the ledger as it would be if the work ended, when that is better and long work lies ahead.
    pub fn run(&self, mut ledger: Ledger, listen: Option<&dyn Fn(Ledger)>) -> Ledger {
        let is_open = |ledger: &Ledger| self.guards.stop().is_none() && !ledger.is_contradictory();
        if self.settings.picks.is_empty() && is_open(&ledger) {
            ledger = self.first_round(ledger);
        }
        if self.options.fragment.is_none() && is_open(&ledger) {
            ledger = self.second_round(ledger, listen);
        }
        ledger
    }

    fn first_round(&self, mut ledger: Ledger) -> Ledger {
        let (mut parts, context) = self.split(&ledger, Merge::No);
        // Inner blocks need the rows.
        parts.retain(|part| part.formulas.iter().all(|&id| !ledger.store.is_second_order(ledger.members[id].formula)));
        if self.options.witnesses > 1 {
            let occurring = Reach::of(&ledger.store, &[], ledger.formulas(ledger.live()));
            let predicates: Vec<_> = ledger.open.iter().copied().filter(|&p| !occurring.has(p)).collect();
            parts.extend((!predicates.is_empty()).then(|| Part { predicates, formulas: Vec::new() }));
        }
        let mut tasks = self.tasks(&ledger, &parts, context, Width::NARROW, |task| {
            let State::Open(job) = &task.state else { return };
            if self.options.fragment.is_some() || !is_nearly_whole(&job.search.store, &job.search.progress) {
                self.end(task, Ending::Early);
            }
        });
        // What is open would start again, but after a guard its steps are all that there will be.
        if let Some(stop) = self.guards.stop() {
            each_open(self.runner, &tasks, |task| self.end(task, Ending::Stopped(stop)));
        }
        if !self.guards.is_abandoned() {
            ledger.place_all(tasks.drain(..).filter_map(|task| unlocked(task).into_answer()));
        }
        ledger
    }

    fn second_round(&self, mut ledger: Ledger, listen: Option<&dyn Fn(Ledger)>) -> Ledger {
        let is_second_order = |id: usize| ledger.store.is_second_order(ledger.members[id].formula);
        if ledger.open.is_empty() && !ledger.live().any(is_second_order) {
            return ledger;
        }
        let (parts, context) = self.split(&ledger, if self.settings.picks.is_empty() { Merge::No } else { Merge::All });
        let tasks = self.tasks(&ledger, &parts, context, Width::WIDE, |_| {});
        let (mut has_news, mut told) = (true, Instant::now());
        for (number, row) in SCHEDULE.iter().enumerate() {
            let mut open = tasks.iter().filter(|task| matches!(locked(task).state, State::Open(_)));
            if open.next().is_none() || tasks.iter().any(|task| locked(task).is_contradictory()) {
                break;
            }
            if let Some(listen) = listen.filter(|_| has_news && (row.is_long() || told.elapsed() > PATIENCE)) {
                listen(self.so_far(&ledger, &tasks));
                (has_news, told) = (false, Instant::now());
            }
            let runner = if row.is_quick() && tasks.len() <= FEW_TASKS { &InTurn } else { self.runner };
            has_news |= each_open(runner, &tasks, |task| self.take_row(task, number)).contains(&true);
        }
        each_open(self.runner, &tasks, |task| self.end(task, Ending::Done));
        if !self.guards.is_abandoned() {
            ledger.place_all(tasks.into_iter().filter_map(|task| unlocked(task).into_answer()));
        }
        ledger
    }

    /// The parts of the live members, with positions in the ledger, and the members that are in none.
    fn split(&self, ledger: &Ledger, merge: Merge) -> (Vec<Part>, Vec<usize>) {
        let live: Vec<usize> = ledger.live().collect();
        let mut parts = parts(&ledger.store, &ledger.formulas(live.iter().copied()), &ledger.open);
        let mut is_context = vec![true; live.len()];
        for position in parts.iter_mut().flat_map(|part| &mut part.formulas) {
            is_context[*position] = false;
            *position = live[*position];
        }
        if merge == Merge::All && !parts.is_empty() {
            let mut formulas: Vec<usize> = parts.into_iter().flat_map(|part| part.formulas).collect();
            formulas.sort_unstable();
            parts = vec![Part { predicates: ledger.open.clone(), formulas }];
        }
        (parts, live.into_iter().zip(is_context).filter_map(|(id, is_context)| is_context.then_some(id)).collect())
    }

    /// The one task of a derivation by hand, before any step.
    pub fn whole_job(&self, ledger: &Ledger) -> Option<(Job, Tie, Vec<usize>, Vec<usize>)> {
        let (mut parts, context) = self.split(ledger, Merge::All);
        let part = parts.pop()?;
        let surroundings = self.surroundings(ledger, context.clone(), Width::WIDE);
        let (job, tie) = surroundings.job(&part.predicates, &ledger.formulas(part.formulas.iter().copied()));
        Some((job, tie, part.formulas, context))
    }

    fn surroundings<'l>(&'l self, ledger: &'l Ledger, context: Vec<usize>, width: Width) -> Surroundings<'l> {
        let mut hypotheses = Vec::with_capacity(self.assumptions.len() + context.len());
        let mut assumptions = 0;
        if self.options.fragment.is_none() {
            self.assumptions
                .iter()
                .for_each(|&formula| ledger.store.each_top_conjunct(formula, &mut |part| hypotheses.push(part)));
            assumptions = hypotheses.len();
            let formulas = context.into_iter().map(|id| ledger.members[id].formula);
            formulas.for_each(|formula| ledger.store.each_top_conjunct(formula, &mut |part| hypotheses.push(part)));
        }
        let (store, glossary) = (&ledger.store, Glossary::new(&ledger.definitions));
        Surroundings {
            store,
            relevance: Relevance::new(store, hypotheses, assumptions),
            glossary,
            distinct: &self.distinct,
            width,
        }
    }

    /// Makes a task of each part, and takes its routine steps. A part that a guard comes before gets none.
    fn tasks(
        &self,
        ledger: &Ledger,
        parts: &[Part],
        context: Vec<usize>,
        width: Width,
        then: impl Fn(&mut Task) + Sync,
    ) -> Vec<Mutex<Task>> {
        if parts.is_empty() {
            return Vec::new();
        }
        let surroundings = self.surroundings(ledger, context, width);
        let start = |part: &Part| {
            let budget = self.guards.budget();
            budget.guard().ok()?;
            let (job, tie) = surroundings.job(&part.predicates, &ledger.formulas(part.formulas.iter().copied()));
            let key = self.runner.cache().map(|_| job.fingerprint(self.options, width));
            let known = self.runner.cache().zip(key).and_then(|(cache, key)| cache.get(key));
            let state = known.map_or_else(|| State::Open(Box::new(job)), State::Solved);
            let mut task = Task { given: part.formulas.clone(), tie, key, state };
            self.advance(&mut task, |job| job.search.open(&self.settings, &budget).map(|()| true));
            then(&mut task);
            Some(Mutex::new(task))
        };
        let size = parts.iter().map(|part| part.formulas.len()).sum();
        map(for_formulas(self.runner, size), parts, start).into_iter().flatten().collect()
    }

    fn take_row(&self, task: &mut Task, number: usize) -> bool {
        self.advance(task, |job| job.search.take_row(number, &self.settings, &self.guards.budget()))
    }

    /// Does some work on an open task, and ends the task if nothing is left to do. Says whether it has got further.
    fn advance(&self, task: &mut Task, work: impl FnOnce(&mut Job) -> Result<bool, Stop>) -> bool {
        let State::Open(job) = &mut task.state else { return false };
        match work(job) {
            Ok(is_better) if !job.search.is_complete() => return is_better,
            Ok(_) => self.end(task, Ending::Done),
            Err(stop) => self.end(task, Ending::Stopped(stop)),
        }
        true
    }

    fn end(&self, task: &mut Task, ending: Ending) {
        let job = match std::mem::replace(&mut task.state, State::Taken) {
            State::Open(job) if !self.guards.is_abandoned() => job,
            state => return task.state = state,
        };
        let solved = Arc::new(conclude(*job, ending, self.options, self.guards));
        if let Some((cache, key)) = self.runner.cache().zip(task.key).filter(|_| solved.stop.is_none()) {
            cache.put(key, solved.clone());
        }
        task.state = State::Solved(solved);
    }

    fn so_far(&self, ledger: &Ledger, tasks: &[Mutex<Task>]) -> Ledger {
        let answers = map(self.runner, tasks, |task| {
            let task = locked(task);
            let solved = match &task.state {
                State::Open(job) => Arc::new(conclude(Job::clone(job), Ending::Early, self.options, self.guards)),
                State::Solved(solved) => solved.clone(),
                State::Taken => return None,
            };
            Some((task.given.clone(), task.tie.clone(), solved))
        });
        let mut ledger = ledger.clone();
        ledger.place_all(answers.into_iter().flatten());
        ledger
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Merge {
    No,
    /// Picks number the clauses of all parts together.
    All,
}

impl Task {
    fn into_answer(self) -> Option<(Vec<usize>, Tie, Arc<Solved>)> {
        if let State::Solved(solved) = self.state { Some((self.given, self.tie, solved)) } else { None }
    }

    fn is_contradictory(&self) -> bool {
        matches!(&self.state, State::Solved(solved) if solved.witnessed.conjuncts.iter().any(|c| c.formula == Formula::FALSE))
    }
}

fn is_nearly_whole(store: &Store, derivation: &Derivation) -> bool {
    let (remaining, live) = (derivation.remaining(store), derivation.live().map(|member| member.formula));
    derivation.predicates.len() - remaining.len() <= FEW_STEPS
        && parts(store, &live.collect::<Vec<_>>(), &remaining).len() == 1
}

fn locked(task: &Mutex<Task>) -> std::sync::MutexGuard<'_, Task> {
    task.lock().unwrap_or_else(PoisonError::into_inner)
}

fn unlocked(task: Mutex<Task>) -> Task {
    task.into_inner().unwrap_or_else(PoisonError::into_inner)
}

fn each_open<T: Send + Sync>(
    runner: &dyn Runner,
    tasks: &[Mutex<Task>],
    work: impl Fn(&mut Task) -> T + Sync,
) -> Vec<T> {
    let open: Vec<&Mutex<Task>> = tasks.iter().filter(|task| matches!(locked(task).state, State::Open(_))).collect();
    map(runner, &open, |task| work(&mut locked(task)))
}
