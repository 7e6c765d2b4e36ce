//! The eliminations of one document. A job belongs to a problem's content, so only a change of that ends it.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use tokio::task::spawn_blocking;
use tokio::time::Instant;
use tower_lsp::lsp_types::Url;

use super::cache::{Groups, Key, Recent};
use super::open::Checked;
use super::session::{Session, Workspace};
use super::settings::Run;
use super::threads::Task;
use crate::eliminate::{Limit, Options};
use crate::ide::forgetting::{self, Forgetting};
use crate::ide::{LIMIT_FACTOR, Snapshot, State};
use crate::logic::Cancel;
use crate::problem::Unit;

/// How long views wait for a new job, so that a fast one never shows as running.
const SETTLE: Duration = Duration::from_millis(100);
/// Nobody asked for the work that a hover starts, so it gets less time.
const FORGETTING_TIME: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Jobs {
    /// The text was not edited since it was opened or saved.
    pub is_saved: bool,
    jobs: FxHashMap<Key, Job>,
    /// By the problem's name, which outlasts an edit.
    groups: FxHashMap<String, Arc<Groups>>,
    states: Option<Arc<[State]>>,
}

struct Job {
    /// Those of its key, but for limits that the user has raised.
    options: Options,
    state: State,
    is_stopped: bool,
    running: Option<(Task, Instant)>,
}

impl Job {
    fn new(key: &Key, recent: &mut Recent) -> Self {
        let state = recent.take(key).map_or(State::Idle, State::Done);
        Self { options: key.options.clone(), state, is_stopped: false, running: None }
    }
}

impl Jobs {
    /// One for each problem of the latest analysis.
    pub fn states(&mut self, checked: &Checked) -> Arc<[State]> {
        let state = |(key, without): (&Option<Key>, &State)| {
            key.as_ref().and_then(|key| self.jobs.get(key)).map_or(without, |job| &job.state).clone()
        };
        self.states.get_or_insert_with(|| checked.keys.iter().zip(checked.states.iter()).map(state).collect()).clone()
    }

    pub fn state(&self, key: &Key) -> Option<&State> {
        self.jobs.get(key).map(|job| &job.state)
    }

    pub fn options(&self, key: &Key) -> Options {
        self.jobs.get(key).map_or(&key.options, |job| &job.options).clone()
    }

    /// Until when it is worth waiting for the jobs that have just begun.
    pub fn settling(&self) -> Option<Instant> {
        let problems = self.jobs.iter().filter(|(key, _)| key.forgotten.is_none());
        let youngest = problems.filter_map(|(_, job)| Some(job.running.as_ref()?.1)).max()?;
        Some(youngest + SETTLE).filter(|&end| end > Instant::now())
    }

    /// Ends the jobs that are not `wanted`, and keeps their answers for a while.
    fn retire(&mut self, recent: &mut Recent, wanted: impl Fn(&Key) -> bool) {
        let mut dropped = Vec::new();
        for (key, job) in self.jobs.extract_if(|key, _| !wanted(key)) {
            if let State::Done(answer) = job.state {
                dropped.extend(recent.put(Key { options: job.options, ..key }, answer));
            }
        }
        // To free a large answer takes longer than a keystroke may.
        if dropped.iter().any(|answer| answer.problem.store.bytes() > 1 << 20) {
            spawn_blocking(move || drop(dropped));
        }
    }

    fn start(&mut self, session: &Arc<Session>, uri: &Url, key: &Key, unit: &Unit) {
        let groups = self.groups.entry(unit.name.clone()).or_default().clone();
        let (title, unit) = (format!("Eliminating in {}", unit.name), unit.clone());
        self.spawn(session, uri, key, Work { title, groups, unit: Box::new(move || Some(unit.clone())) });
    }

    fn spawn(&mut self, session: &Arc<Session>, uri: &Url, key: &Key, work: Work) {
        let Some(job) = self.jobs.get_mut(key) else { return };
        let task = Task::spawn(work.run(session.clone(), uri.clone(), key.clone(), job.options.clone()));
        (job.state, job.is_stopped, job.running) = (State::Working, false, Some((task, Instant::now())));
        self.states = None;
    }

    fn finish(&mut self, key: &Key, state: State) {
        if let Some(job) = self.jobs.get_mut(key) {
            (job.is_stopped, job.running) = (matches!(state, State::Idle), None);
            (job.state, self.states) = (state, None);
        }
    }
}

struct Work {
    title: String,
    groups: Arc<Groups>,
    /// Called on the worker's thread.
    unit: Box<dyn Fn() -> Option<Unit> + Send + Sync>,
}

impl Work {
    async fn run(self, session: Arc<Session>, uri: Url, key: Key, mut options: Options) {
        if key.forgotten.is_some() {
            options.time_limit = options.time_limit.into_iter().chain([FORGETTING_TIME]).min();
        }
        let Work { title, groups, unit } = self;
        let tallied = groups.clone();
        let solve = move |cancel: &Cancel| {
            let Some(unit) = unit() else { return State::Empty };
            match unit.build_unless(cancel) {
                Some(problem) => State::finished(groups.solve(problem, &options, cancel)),
                None => State::without_job(&unit).unwrap_or(State::Empty),
            }
        };
        let outcome = session.with_progress(&title, || tallied.tally(), session.scheduler.run(solve)).await;
        let state = outcome.map_or(State::Idle, |outcome| outcome.unwrap_or_else(State::Failed));
        if let Some(open) = session.lock().documents.get_mut(&uri) {
            open.jobs.finish(&key, state);
            open.is_unpublished |= key.forgotten.is_none();
            open.changes.send_replace(());
        }
    }
}

/// Makes the jobs those that the latest analysis and the settings call for.
pub fn reconcile(session: &Arc<Session>, workspace: &mut Workspace, uri: &Url) {
    let Workspace { documents, settings, recent, .. } = workspace;
    let Some(open) = documents.get_mut(uri) else { return };
    let Some(checked) = open.checked.clone() else { return };
    let may_start =
        open.current().is_some() && (settings.run == Run::Change || (settings.run == Run::Save && open.jobs.is_saved));
    let (jobs, units) = (&mut open.jobs, &checked.analysis.units);
    let wanted: FxHashSet<&Key> = checked.keys.iter().flatten().collect();
    jobs.retire(recent, |key| match key.forgotten {
        None => wanted.contains(key),
        Some(_) => wanted.contains(&Key { forgotten: None, ..key.clone() }),
    });
    if jobs.groups.len() > units.len() {
        let names: FxHashSet<&str> = units.iter().map(|unit| &*unit.name).collect();
        jobs.groups.retain(|name, _| names.contains(&**name));
    }
    for ((unit, key), state) in units.iter().zip(checked.keys.iter()).zip(checked.states.iter()) {
        let (Some(key), State::Idle) = (key, state) else { continue };
        let job = jobs.jobs.entry(key.clone()).or_insert_with(|| Job::new(key, recent));
        if may_start && matches!(job.state, State::Idle) && !job.is_stopped {
            jobs.start(session, uri, key, unit);
        }
    }
    jobs.states = None;
    open.touch();
}

/// What a user can do to a job.
#[derive(Clone, Copy)]
pub enum Control {
    Start,
    Stop,
    SearchLonger,
}

pub fn control(session: &Arc<Session>, uri: &Url, key: &Key, unit: &Unit, control: Control) {
    let mut workspace = session.lock();
    let Some(open) = workspace.documents.get_mut(uri) else { return };
    let Some(job) = open.jobs.jobs.get_mut(key) else { return };
    match (control, &job.state) {
        (Control::Start | Control::SearchLonger, State::Idle | State::Failed(_)) => {
            open.jobs.start(session, uri, key, unit);
        }
        (Control::Stop, State::Working) => open.jobs.finish(key, State::Idle),
        (Control::SearchLonger, State::Done(answer)) => {
            let Some(obstacle) = &answer.obstacle else { return };
            raise(&mut job.options, obstacle.limit);
            open.jobs.start(session, uri, key, unit);
        }
        _ => return,
    }
    open.touch();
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

/// Starts the work for a hover in place of that for the last one, unless it is the same. Gives the job's key, and
/// whether the job has begun just now.
pub fn forget(
    session: &Arc<Session>,
    uri: &Url,
    problem: &Key,
    snapshot: &Snapshot,
    wanted: Forgetting,
) -> (Key, bool) {
    let key = Key { forgotten: Some(wanted.predicate.clone()), ..problem.clone() };
    let Workspace { documents, recent, .. } = &mut *session.lock();
    let Some(jobs) = documents.get_mut(uri).map(|open| &mut open.jobs) else { return (key, false) };
    jobs.retire(recent, |other| other.forgotten.is_none() || *other == key);
    let job = jobs.jobs.entry(key.clone()).or_insert_with(|| Job::new(&key, recent));
    let is_new = matches!(job.state, State::Idle);
    if is_new {
        let (title, snapshot) = (format!("Forgetting {}", wanted.predicate), snapshot.clone());
        let unit = Box::new(move || forgetting::unit(&snapshot, &wanted));
        jobs.spawn(session, uri, &key, Work { title, groups: Arc::default(), unit });
    }
    (key, is_new)
}
