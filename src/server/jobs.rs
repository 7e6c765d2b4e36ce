//! The eliminations of one document. A job belongs to a problem's content, so only a change of that ends it.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use tokio::task::spawn_blocking;
use tokio::time::Instant;

use super::cache::{AnswerKey, PartCache, Recent};
use super::checked::Checked;
use super::threads::OwnedTask;
use crate::eliminate::{Answer, Limit, Options};
use crate::ide::snapshot::{Interim, LIMIT_FACTOR, States, WorkState};
use crate::problem::Unit;

/// How long views wait for a new job, so that a fast one never shows as running.
const SETTLE: Duration = Duration::from_millis(100);
/// The same once the job has a best answer so far.
const SETTLE_BEST: Duration = Duration::from_millis(15);

#[derive(Default)]
pub struct Jobs {
    /// The text was not edited since it was opened or saved.
    pub is_saved: bool,
    jobs: FxHashMap<AnswerKey, Job>,
    /// By the problem's name, which outlasts an edit.
    lineages: FxHashMap<String, Lineage>,
    states: Option<States>,
}

/// What passes from one text of a problem to the next.
#[derive(Default)]
struct Lineage {
    parts: Arc<PartCache>,
    /// The latest answer to any of them.
    last: Option<Arc<Answer>>,
}

struct Job {
    /// Those of its key, but for limits that the user has raised.
    options: Options,
    state: WorkState,
    is_stopped: bool,
    /// The best answer so far, until there is a final one.
    best: Option<Arc<Answer>>,
    /// While a longer search runs: the answer that it set out from, with the options that gave it.
    earlier: Option<(Arc<Answer>, Options)>,
    /// With the time until which views wait for it.
    running: Option<(OwnedTask, Instant)>,
}

impl Job {
    fn new(key: &AnswerKey, recent: &mut Recent) -> Self {
        let state = recent.take(key).map_or(WorkState::Idle, WorkState::Done);
        Self { options: key.options.clone(), state, is_stopped: false, best: None, earlier: None, running: None }
    }
}

impl Jobs {
    /// One for each problem of the latest analysis.
    pub fn states(&mut self, checked: &Checked) -> States {
        let state = |((key, without), unit): ((&Option<AnswerKey>, &WorkState), &Unit)| {
            let job = key.as_ref().and_then(|key| self.jobs.get(key));
            let outdated = || self.lineages.get(&unit.name)?.last.clone().map(Interim::Outdated);
            match job.map_or(without, |job| &job.state).clone() {
                state @ (WorkState::Done(_) | WorkState::Empty | WorkState::Failed(_)) => (state, None),
                state => (state, job.and_then(|job| job.best.clone()).map(Interim::Best).or_else(outdated)),
            }
        };
        let problems = checked.keys.iter().zip(checked.states.iter()).zip(&checked.analysis.units);
        self.states.get_or_insert_with(|| problems.map(state).collect()).clone()
    }

    pub fn state(&self, key: &AnswerKey) -> Option<&WorkState> {
        self.jobs.get(key).map(|job| &job.state)
    }

    pub fn options(&self, key: &AnswerKey) -> Options {
        self.jobs.get(key).map_or(&key.options, |job| &job.options).clone()
    }

    /// Until when it is worth waiting for the jobs that have just begun.
    pub fn settling(&self) -> Option<Instant> {
        let problems = self.jobs.iter().filter(|(key, _)| key.forgotten.is_none());
        let end = problems.filter_map(|(_, job)| Some(job.running.as_ref()?.1)).max()?;
        Some(end).filter(|&end| end > Instant::now())
    }

    /// Ends the jobs that are not `wanted`, and keeps their answers for a while.
    fn retire(&mut self, recent: &mut Recent, wanted: impl Fn(&AnswerKey) -> bool) {
        for (key, job) in self.jobs.extract_if(|key, _| !wanted(key)) {
            job.best.into_iter().for_each(release);
            if let Some((answer, options)) = job.state.answer().map(|it| (it.clone(), job.options)).or(job.earlier) {
                recent.put(AnswerKey { options, ..key }, answer).into_iter().for_each(release);
            }
        }
    }

    /// Makes the jobs those that an analysis calls for. Without `launch`, none starts.
    pub fn reconcile(&mut self, checked: &Checked, recent: &mut Recent, launch: Option<Launch<'_>>) {
        let units = &checked.analysis.units;
        let wanted: FxHashSet<&AnswerKey> = checked.keys.iter().flatten().collect();
        self.retire(recent, |key| match key.forgotten {
            None => wanted.contains(key),
            Some(_) => wanted.contains(&AnswerKey { forgotten: None, ..key.clone() }),
        });
        if self.lineages.len() > units.len() {
            let names: FxHashSet<&str> = units.iter().map(|unit| &*unit.name).collect();
            self.lineages.retain(|name, _| names.contains(&**name));
        }
        for ((unit, key), state) in units.iter().zip(checked.keys.iter()).zip(checked.states.iter()) {
            let (Some(key), WorkState::Idle) = (key, state) else { continue };
            let job = self.jobs.entry(key.clone()).or_insert_with(|| Job::new(key, recent));
            if let Some(launch) = launch.filter(|_| matches!(job.state, WorkState::Idle) && !job.is_stopped) {
                self.start(key, unit, launch);
            } else if let Some(answer) = job.state.answer().cloned() {
                self.remember(&unit.name, &answer);
            }
        }
        self.states = None;
    }

    /// Says whether that changed anything.
    pub fn control(&mut self, key: &AnswerKey, unit: &Unit, control: Control, launch: Launch<'_>) -> bool {
        let Some(job) = self.jobs.get_mut(key) else { return false };
        match (control, &job.state) {
            (Control::Start | Control::SearchLonger, WorkState::Idle | WorkState::Failed(_)) => {
                self.start(key, unit, launch)
            }
            (Control::Stop, WorkState::Working) => self.finish(key, WorkState::Idle),
            (Control::SearchLonger, WorkState::Done(answer)) => {
                let Some(obstacle) = &answer.obstacle else { return false };
                job.earlier = Some((answer.clone(), job.options.clone()));
                raise(&mut job.options, obstacle.limit);
                self.start(key, unit, launch);
            }
            _ => return false,
        }
        true
    }

    /// Starts the work for a hover in place of that for the last one, unless it is the same. Says whether it has.
    pub fn forget(&mut self, key: &AnswerKey, recent: &mut Recent, work: WorkOrder, launch: Launch<'_>) -> bool {
        self.retire(recent, |other| other.forgotten.is_none() || other == key);
        let is_new =
            matches!(self.jobs.entry(key.clone()).or_insert_with(|| Job::new(key, recent)).state, WorkState::Idle);
        if is_new {
            self.spawn(key, work, launch);
        }
        is_new
    }

    fn start(&mut self, key: &AnswerKey, unit: &Unit, launch: Launch<'_>) {
        let parts = self.lineages.entry(unit.name.clone()).or_default().parts.clone();
        let (title, name, unit) = (format!("Eliminating in {}", unit.name), Some(unit.name.clone()), unit.clone());
        self.spawn(key, WorkOrder { title, name, parts, unit: Box::new(move || Some(unit.clone())) }, launch);
    }

    fn spawn(&mut self, key: &AnswerKey, work: WorkOrder, launch: Launch<'_>) {
        let Some(job) = self.jobs.get_mut(key) else { return };
        let task = launch(work, key.clone(), job.options.clone());
        if let WorkState::Done(answer) = std::mem::replace(&mut job.state, WorkState::Working) {
            job.best = Some(answer);
        }
        (job.is_stopped, job.running, self.states) = (false, Some((task, Instant::now() + SETTLE)), None);
    }

    /// A longer search starts from the beginning, and its early answers must not displace what the last one found.
    pub fn improve(&mut self, key: &AnswerKey, answer: Arc<Answer>) {
        let Some(job) = self.jobs.get_mut(key) else { return };
        if job.best.as_ref().is_none_or(|best| !best.is_final || answer.grade < best.grade) {
            job.best.replace(answer).into_iter().for_each(release);
        }
        if let Some((_, end)) = &mut job.running {
            *end = (Instant::now() + SETTLE_BEST).min(*end);
        }
        self.states = None;
    }

    /// A longer search that is stopped before it has anything better leaves all as it was.
    pub fn finish(&mut self, key: &AnswerKey, mut state: WorkState) {
        let Some(job) = self.jobs.get_mut(key) else { return };
        let is_unimproved = matches!(state, WorkState::Idle) && job.best.as_ref().is_some_and(|best| best.is_final);
        if let Some((answer, options)) = job.earlier.take().filter(|_| is_unimproved) {
            (state, job.options) = (WorkState::Done(answer), options);
        }
        (job.is_stopped, job.running) = (matches!(state, WorkState::Idle), None);
        job.best.take_if(|_| !job.is_stopped).into_iter().for_each(release);
        (job.state, self.states) = (state, None);
    }

    /// Keeps an answer to show as outdated once the problem has changed.
    pub fn remember(&mut self, name: &str, answer: &Arc<Answer>) {
        let lineage = match self.lineages.get_mut(name) {
            Some(lineage) => lineage,
            None => self.lineages.entry(name.to_owned()).or_default(),
        };
        lineage.last.replace(answer.clone()).into_iter().for_each(release);
    }
}

/// To free a large answer takes longer than a keystroke may.
fn release(answer: Arc<Answer>) {
    if answer.problem.store.bytes() > 1 << 20 {
        spawn_blocking(move || drop(answer));
    }
}

pub struct WorkOrder {
    pub title: String,
    /// The problem's, unless the work is for a hover.
    pub name: Option<String>,
    pub parts: Arc<PartCache>,
    /// Called on the worker's thread.
    pub unit: Box<dyn Fn() -> Option<Unit> + Send + Sync>,
}

/// Sets the work on a job going.
pub type Launch<'a> = &'a dyn Fn(WorkOrder, AnswerKey, Options) -> OwnedTask;

/// What a user can do to a job.
#[derive(Clone, Copy)]
pub enum Control {
    Start,
    Stop,
    SearchLonger,
}

fn raise(options: &mut Options, reached: Limit) {
    let more = |limit: u64| limit.saturating_mul(LIMIT_FACTOR.into()).max(1);
    match reached {
        Limit::Steps(_) => options.step_limit = more(options.step_limit),
        Limit::Witness(_) => options.witness_limit = more(options.witness_limit),
        Limit::Seconds(_) => options.time_limit = options.time_limit.map(|time| time.saturating_mul(LIMIT_FACTOR)),
        Limit::Megabytes(_) => options.memory_limit = options.memory_limit.saturating_mul(LIMIT_FACTOR as usize),
        Limit::Cancelled | Limit::Exhausted => {}
    }
}
