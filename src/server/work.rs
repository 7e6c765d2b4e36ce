//! Runs a document's jobs on the scheduler, and brings their answers back.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch;
use tower_lsp::lsp_types::Url;

use super::cache::AnswerKey;
use super::jobs::{Control, Jobs, WorkOrder};
use super::session::Session;
use super::settings::Trigger;
use super::state::ServerState;
use super::threads::OwnedTask;
use crate::eliminate::{Answer, Options};
use crate::ide::forgetting::{self, ExtraPredicate};
use crate::ide::snapshot::{Snapshot, WorkState};
use crate::logic::Cancel;
use crate::problem::Unit;

/// Nobody asked for the work that a hover starts, so it gets less time.
const FORGETTING_TIME: Duration = Duration::from_secs(5);

/// Makes the jobs those that the latest analysis and the settings call for.
pub fn reconcile(session: &Arc<Session>, workspace: &mut ServerState, uri: &Url) {
    let ServerState { documents, settings, recent, .. } = workspace;
    let Some(open) = documents.get_mut(uri) else { return };
    let Some(checked) = &open.checked else { return };
    let may_start = open.current().is_some()
        && (settings.run == Trigger::Change || (settings.run == Trigger::Save && open.jobs.is_saved));
    open.jobs.reconcile(checked, recent, may_start.then_some(&launcher(session, uri)));
    open.touch();
}

pub fn control(session: &Arc<Session>, uri: &Url, key: &AnswerKey, unit: &Unit, control: Control) {
    if let Some(open) = session.lock().documents.get_mut(uri)
        && open.jobs.control(key, unit, control, &launcher(session, uri))
    {
        open.touch();
    }
}

/// Starts the work for a hover. Gives the job's key, and whether the job has begun just now.
pub fn forget(
    session: &Arc<Session>,
    uri: &Url,
    problem: &AnswerKey,
    snapshot: &Snapshot,
    wanted: ExtraPredicate,
) -> (AnswerKey, bool) {
    let key = AnswerKey { forgotten: Some(wanted.predicate.clone()), ..problem.clone() };
    let (title, snapshot) = (format!("Forgetting {}", wanted.predicate), snapshot.clone());
    let unit = Box::new(move || forgetting::unit(&snapshot, &wanted));
    let work = WorkOrder { title, name: None, parts: Arc::default(), unit };
    let ServerState { documents, recent, .. } = &mut *session.lock();
    let is_new =
        documents.get_mut(uri).is_some_and(|open| open.jobs.forget(&key, recent, work, &launcher(session, uri)));
    (key, is_new)
}

fn launcher(session: &Arc<Session>, uri: &Url) -> impl Fn(WorkOrder, AnswerKey, Options) -> OwnedTask {
    |work, key, options| OwnedTask::spawn(run(work, session.clone(), uri.clone(), key, options))
}

async fn run(work: WorkOrder, session: Arc<Session>, uri: Url, key: AnswerKey, mut options: Options) {
    if key.forgotten.is_some() {
        options.time_limit = options.time_limit.into_iter().chain([FORGETTING_TIME]).min();
    }
    let WorkOrder { title, name, parts, unit } = work;
    let (tallied, (sender, mut early)) = (parts.clone(), watch::channel(None));
    let solve = move |cancel: &Cancel| {
        let Some(unit) = unit() else { return WorkState::Empty };
        let listener = |answer| drop(sender.send_replace(Some(Arc::new(answer))));
        match unit.build_unless(cancel) {
            Some(problem) => WorkState::finished(parts.solve(problem, &options, cancel, &listener)),
            None => WorkState::without_job(&unit).unwrap_or(WorkState::Empty),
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
    let mut work =
        pin!(session.reports.during(session.progress_peer(), &title, || tallied.tally(), session.scheduler.run(solve)));
    let outcome = loop {
        tokio::select! {
            biased;
            outcome = &mut work => break outcome,
            Ok(()) = early.changed() => if let Some(answer) = early.borrow_and_update().clone() {
                update(Some(&answer), &|jobs| jobs.improve(&key, answer.clone()));
            },
        }
    };
    let state = outcome.map_or(WorkState::Idle, |outcome| outcome.unwrap_or_else(WorkState::Failed));
    update(state.answer(), &|jobs| jobs.finish(&key, state.clone()));
}
