//! The eliminations of one document. A job belongs to a problem's content, so only a change of that ends it.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::watch;
use tokio::task::spawn_blocking;
use tokio::time::Instant;
use tower_lsp::lsp_types::Url;

use super::cache::{Key, Parts, Recent};
use super::open::Checked;
use super::session::{Session, Workspace};
use super::settings::Run;
use super::threads::Task;
use crate::eliminate::{Answer, Limit, Options};
use crate::ide::forgetting::{self, Forgetting};
use crate::ide::snapshot::{Interim, LIMIT_FACTOR, Snapshot, State, States};
use crate::logic::Cancel;
use crate::problem::Unit;

/// How long views wait for a new job, so that a fast one never shows as running.
const SETTLE: Duration = Duration::from_millis(100);
/// The same once the job has a best answer so far.
const SETTLE_BEST: Duration = Duration::from_millis(15);
/// Nobody asked for the work that a hover starts, so it gets less time.
const FORGETTING_TIME: Duration = Duration::from_secs(5);

#[derive(Default)]
pub struct Jobs {
    /// The text was not edited since it was opened or saved.
    pub is_saved: bool,
    jobs: FxHashMap<Key, Job>,
    /// By the problem's name, which outlasts an edit.
    lineages: FxHashMap<String, Lineage>,
    states: Option<States>,
}

/// What passes from one text of a problem to the next.
#[derive(Default)]
struct Lineage {
    parts: Arc<Parts>,
    /// The latest answer to any of them.
    last: Option<Arc<Answer>>,
}

struct Job {
    /// Those of its key, but for limits that the user has raised.
    options: Options,
    state: State,
    is_stopped: bool,
    /// The best answer so far, until there is a final one.
    best: Option<Arc<Answer>>,
    /// While a longer search runs: the answer that it set out from, with the options that gave it.
    earlier: Option<(Arc<Answer>, Options)>,
    /// With the time until which views wait for it.
    running: Option<(Task, Instant)>,
}

impl Job {
    fn new(key: &Key, recent: &mut Recent) -> Self {
        let state = recent.take(key).map_or(State::Idle, State::Done);
        Self { options: key.options.clone(), state, is_stopped: false, best: None, earlier: None, running: None }
    }
}

impl Jobs {
    /// One for each problem of the latest analysis.
    pub fn states(&mut self, checked: &Checked) -> States {
        let state = |((key, without), unit): ((&Option<Key>, &State), &Unit)| {
            let job = key.as_ref().and_then(|key| self.jobs.get(key));
            let outdated = || self.lineages.get(&unit.name)?.last.clone().map(Interim::Outdated);
            match job.map_or(without, |job| &job.state).clone() {
                state @ (State::Done(_) | State::Empty | State::Failed(_)) => (state, None),
                state => (state, job.and_then(|job| job.best.clone()).map(Interim::Best).or_else(outdated)),
            }
        };
        let problems = checked.keys.iter().zip(checked.states.iter()).zip(&checked.analysis.units);
        self.states.get_or_insert_with(|| problems.map(state).collect()).clone()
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
        let end = problems.filter_map(|(_, job)| Some(job.running.as_ref()?.1)).max()?;
        Some(end).filter(|&end| end > Instant::now())
    }

    /// Ends the jobs that are not `wanted`, and keeps their answers for a while.
    fn retire(&mut self, recent: &mut Recent, wanted: impl Fn(&Key) -> bool) {
        for (key, job) in self.jobs.extract_if(|key, _| !wanted(key)) {
            job.best.into_iter().for_each(release);
            if let Some((answer, options)) = job.state.answer().map(|it| (it.clone(), job.options)).or(job.earlier) {
                recent.put(Key { options, ..key }, answer).into_iter().for_each(release);
            }
        }
    }

    fn start(&mut self, session: &Arc<Session>, uri: &Url, key: &Key, unit: &Unit) {
        let parts = self.lineages.entry(unit.name.clone()).or_default().parts.clone();
        let (title, name, unit) = (format!("Eliminating in {}", unit.name), Some(unit.name.clone()), unit.clone());
        self.spawn(session, uri, key, Work { title, name, parts, unit: Box::new(move || Some(unit.clone())) });
    }

    fn spawn(&mut self, session: &Arc<Session>, uri: &Url, key: &Key, work: Work) {
        let Some(job) = self.jobs.get_mut(key) else { return };
        let task = Task::spawn(work.run(session.clone(), uri.clone(), key.clone(), job.options.clone()));
        if let State::Done(answer) = std::mem::replace(&mut job.state, State::Working) {
            job.best = Some(answer);
        }
        (job.is_stopped, job.running, self.states) = (false, Some((task, Instant::now() + SETTLE)), None);
    }

    /// A longer search starts from the beginning, and its early answers must not displace what the last one found.
    fn improve(&mut self, key: &Key, answer: Arc<Answer>) {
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
    fn finish(&mut self, key: &Key, mut state: State) {
        let Some(job) = self.jobs.get_mut(key) else { return };
        let is_unimproved = matches!(state, State::Idle) && job.best.as_ref().is_some_and(|best| best.is_final);
        if let Some((answer, options)) = job.earlier.take().filter(|_| is_unimproved) {
            (state, job.options) = (State::Done(answer), options);
        }
        (job.is_stopped, job.running) = (matches!(state, State::Idle), None);
        job.best.take_if(|_| !job.is_stopped).into_iter().for_each(release);
        (job.state, self.states) = (state, None);
    }

    /// Keeps an answer to show as outdated once the problem has changed.
    fn remember(&mut self, name: &str, answer: &Arc<Answer>) {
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

struct Work {
    title: String,
    /// The problem's, unless the work is for a hover.
    name: Option<String>,
    parts: Arc<Parts>,
    /// Called on the worker's thread.
    unit: Box<dyn Fn() -> Option<Unit> + Send + Sync>,
}

impl Work {
    async fn run(self, session: Arc<Session>, uri: Url, key: Key, mut options: Options) {
        if key.forgotten.is_some() {
            options.time_limit = options.time_limit.into_iter().chain([FORGETTING_TIME]).min();
        }
        let Work { title, name, parts, unit } = self;
        let (tallied, (sender, mut early)) = (parts.clone(), watch::channel(None));
        let solve = move |cancel: &Cancel| {
            let Some(unit) = unit() else { return State::Empty };
            let listener = |answer| drop(sender.send_replace(Some(Arc::new(answer))));
            match unit.build_unless(cancel) {
                Some(problem) => State::finished(parts.solve(problem, &options, cancel, &listener)),
                None => State::without_job(&unit).unwrap_or(State::Empty),
            }
        };
        let update = |answer: Option<&Arc<Answer>>, change: &dyn Fn(&mut Jobs)| {
            if let Some(open) = session.lock().documents.get_mut(&uri) {
                change(&mut open.jobs);
                name.iter().zip(answer).for_each(|(name, answer)| open.jobs.remember(name, answer));
                open.is_unpublished |= name.is_some();
                open.changes.send_replace(());
            }
        };
        let mut work = pin!(session.with_progress(&title, || tallied.tally(), session.scheduler.run(solve)));
        let outcome = loop {
            tokio::select! {
                biased;
                outcome = &mut work => break outcome,
                Ok(()) = early.changed() => if let Some(answer) = early.borrow_and_update().clone() {
                    update(Some(&answer), &|jobs| jobs.improve(&key, answer.clone()));
                },
            }
        };
        let state = outcome.map_or(State::Idle, |outcome| outcome.unwrap_or_else(State::Failed));
        update(state.answer(), &|jobs| jobs.finish(&key, state.clone()));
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
    if jobs.lineages.len() > units.len() {
        let names: FxHashSet<&str> = units.iter().map(|unit| &*unit.name).collect();
        jobs.lineages.retain(|name, _| names.contains(&**name));
    }
    for ((unit, key), state) in units.iter().zip(checked.keys.iter()).zip(checked.states.iter()) {
        let (Some(key), State::Idle) = (key, state) else { continue };
        let job = jobs.jobs.entry(key.clone()).or_insert_with(|| Job::new(key, recent));
        if may_start && matches!(job.state, State::Idle) && !job.is_stopped {
            jobs.start(session, uri, key, unit);
        } else if let Some(answer) = job.state.answer().cloned() {
            jobs.remember(&unit.name, &answer);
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
            job.earlier = Some((answer.clone(), job.options.clone()));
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
        jobs.spawn(session, uri, &key, Work { title, name: None, parts: Arc::default(), unit });
    }
    (key, is_new)
}
