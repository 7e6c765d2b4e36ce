//! Tells the client of a document's diagnostics and status, and only ever for the version that they are of.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tokio::time::{Instant, sleep};
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics};
use tower_lsp::lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh};
use tower_lsp::lsp_types::{Diagnostic, PublishDiagnosticsParams, Range, Url};

use super::abilities::Abilities;
use super::convert;
use super::session::Session;
use super::transport::Notice;
use super::view::{Need, View};
use crate::ide::snapshot::{OpenProblem, WorkState};
use crate::ide::{diagnostics, verdicts};

/// The least time between two publications. It grows with what one costs, since jobs may end by the thousand.
const PAUSE: Duration = Duration::from_millis(10);

#[derive(Serialize, Deserialize)]
struct StatusNotification {
    uri: Url,
    version: Option<i32>,
    problems: Vec<ProblemStatus>,
}

#[derive(Serialize, Deserialize)]
struct ProblemStatus {
    name: String,
    range: Range,
    state: String,
    verdict: Value,
    best: bool,
}

impl Notification for StatusNotification {
    type Params = StatusNotification;
    const METHOD: &'static str = "wscan/status";
}

pub fn state_name(state: &WorkState) -> &'static str {
    match state {
        WorkState::Working => "working",
        WorkState::Done(answer) if answer.result.is_some() => "answered",
        WorkState::Done(_) => "limit",
        WorkState::Error(_) | WorkState::Failed(_) => "error",
        WorkState::Idle => "idle",
        WorkState::Empty => "empty",
    }
}

pub async fn keep_published(session: Arc<Session>, uri: Url) {
    let mut last = None;
    while session.wait(&uri, |open| open.is_unpublished.then_some(())).await.is_some() {
        let Ok(Some(view)) = session.view(&uri, Need::Answers).await else { return };
        session.wait(&uri, |open| Some(std::mem::take(&mut open.is_unpublished))).await;
        let (start, version, revision) = (Instant::now(), view.version, view.revision);
        let witnesses = session.lock().settings.witness_diagnostics;
        let Ok(notices) = view.compute(move |view| messages(view, witnesses)).await else { continue };
        if session.lock().documents.get(&uri).is_some_and(|open| open.revision == revision) {
            notices.into_iter().for_each(|notice| session.peer.post(notice));
            // An included file has changed what the names are, and the client has no edit to go by.
            if last.is_some_and(|last: (Option<i32>, u64)| last.0 == version && last.1 != revision) {
                refresh_tokens(&session);
            }
            last = Some((version, revision));
            refresh_answers(&session);
        }
        sleep(PAUSE.max(2 * start.elapsed())).await;
    }
}

fn messages(view: &View, witnesses: bool) -> Vec<Notice> {
    let diagnostics = diagnostics::diagnostics(&view.snapshot, witnesses);
    let status = |problem @ OpenProblem { unit, state, .. }: OpenProblem<'_>| ProblemStatus {
        name: unit.name.clone(),
        range: view.range(unit.span),
        state: state_name(state).to_owned(),
        verdict: json!(state.answer().and_then(|answer| verdicts::worst(answer))),
        best: problem.best_so_far().is_some(),
    };
    let problems = view.snapshot.problems().filter(|_| view.abilities.status).map(status).collect();
    let status = StatusNotification { uri: view.uri.clone(), version: view.version, problems };
    notices(diagnostics.into_iter().map(|found| convert::diagnostic(view, found)).collect(), status, view.abilities)
}

fn notices(diagnostics: Vec<Diagnostic>, status: StatusNotification, abilities: Abilities) -> Vec<Notice> {
    let params = PublishDiagnosticsParams { uri: status.uri.clone(), diagnostics, version: status.version };
    let status = abilities.status.then(|| Notice::new::<StatusNotification>(status));
    std::iter::once(Notice::new::<PublishDiagnostics>(params)).chain(status).collect()
}

fn refresh_tokens(session: &Session) {
    if session.abilities().token_refresh {
        drop(session.peer.ask::<SemanticTokensRefresh>(()));
    }
}

fn refresh_answers(session: &Session) {
    if session.abilities().lens_refresh {
        drop(session.peer.ask::<CodeLensRefresh>(()));
    }
    if session.abilities().hint_refresh {
        drop(session.peer.ask::<InlayHintRefreshRequest>(()));
    }
}

/// For a document that was closed.
pub fn clear(session: &Session, uri: &Url, version: i32) {
    let status = StatusNotification { uri: uri.clone(), version: Some(version), problems: Vec::new() };
    notices(Vec::new(), status, session.abilities()).into_iter().for_each(|notice| session.peer.post(notice));
}
