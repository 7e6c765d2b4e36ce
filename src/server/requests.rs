//! The `wscan/…` requests of docs/server.md.

use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, TextDocumentIdentifier};

use super::cache::AnswerKey;
use super::jobs::Control;
use super::open::Open;
use super::publish::state_name;
use super::session::Session;
use super::settings::NotationName;
use super::threads::CancelOnDrop;
use super::view::{Need, View, internal_error, request_failed};
use super::work;
use crate::eliminate::{self, Answer, Options, Problem};
use crate::ide::data::{self, AnswerView, FormulaStyle};
use crate::ide::derivation::{self, PickView};
use crate::ide::export::{self, ExportFormat};
use crate::ide::snapshot::{self, WorkState};
use crate::ide::{answer, brief};
use crate::logic::Cancel;
use crate::problem::Unit;
use crate::render::{Allowance, Notation, wording};

pub const WITNESSES: usize = 8;
const MOST_WITNESSES: usize = 64;

/// Names a problem.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ProblemTarget {
    pub text_document: TextDocumentIdentifier,
    pub problem: Option<String>,
    pub position: Option<Position>,
}

impl ProblemTarget {
    pub fn index(&self, view: &View) -> Option<usize> {
        match (&self.problem, self.position) {
            (Some(name), _) => view.snapshot.analysis.units.iter().position(|unit| unit.name == *name),
            (None, Some(position)) => Some(view.snapshot.document.section_at(view.offset(position)).0),
            (None, None) => Some(0),
        }
    }
}

#[derive(Deserialize)]
pub struct Params {
    #[serde(flatten)]
    target: ProblemTarget,
    picks: Option<Vec<PickView>>,
    count: Option<usize>,
    format: Option<ExportFormat>,
    derivation: Option<bool>,
    notation: Option<NotationName>,
    width: Option<usize>,
    full: Option<bool>,
}

impl Params {
    fn style(&self) -> FormulaStyle {
        FormulaStyle { notation: self.notation.map_or(Notation::Soqe, Notation::from), width: self.width }
    }

    fn picks(&self) -> Vec<eliminate::Pick> {
        self.picks.iter().flatten().map(|&pick| pick.into()).collect()
    }
}

#[derive(Serialize)]
struct ProblemReply<'a, T> {
    version: Option<i32>,
    problem: &'a str,
    #[serde(flatten)]
    content: T,
}

fn reply(view: &View, unit: &Unit, content: impl Serialize) -> Option<Value> {
    Some(json!(ProblemReply { version: view.version, problem: &unit.name, content }))
}

/// A problem that has something to eliminate, for as long as its content stays the same.
pub struct RequestedProblem<'a> {
    session: &'a Arc<Session>,
    view: View,
    unit: Unit,
    key: AnswerKey,
}

impl<'a> RequestedProblem<'a> {
    pub async fn find(session: &'a Arc<Session>, target: &ProblemTarget) -> Result<Option<Self>> {
        let Some(view) = session.view(&target.text_document.uri, Need::Analysis).await? else { return Ok(None) };
        let Some(problem) = target.index(&view).and_then(|index| view.snapshot.problem(index)) else { return Ok(None) };
        match (problem.state, view.keys[problem.index].clone()) {
            (WorkState::Empty | WorkState::Error(_), _) | (_, None) => Err(no_answer(&view, problem.state)),
            (_, Some(key)) => Ok(Some(Self { session, unit: problem.unit.clone(), key, view })),
        }
    }

    /// The answer that every view shows, if `picks` and `witnesses` ask for no other.
    pub async fn answer(&self, picks: Vec<eliminate::Pick>, witnesses: usize) -> Result<Arc<Answer>> {
        let state = if picks.is_empty() && witnesses <= 1 {
            work::control(self.session, &self.view.uri, &self.key, &self.unit, Control::Start);
            let ended = |open: &mut Open| match open.jobs.state(&self.key) {
                Some(WorkState::Working) => None,
                state => Some(state.cloned()),
            };
            self.session.wait(&self.view.uri, ended).await.flatten().ok_or_else(Error::content_modified)?
        } else {
            let solve = |problem, options: &Options, cancel: &Cancel| {
                WorkState::finished(eliminate::solve(problem, options, cancel, &eliminate::InTurn))
            };
            self.run(picks, witnesses, solve).await?
        };
        state.answer().cloned().ok_or_else(|| no_answer(&self.view, &state))
    }

    /// Runs the engine for this request alone, so that it stops when the request is cancelled.
    async fn run<T: Send + 'static>(
        &self,
        picks: Vec<eliminate::Pick>,
        witnesses: usize,
        engine: fn(Problem, &Options, &Cancel) -> T,
    ) -> Result<T> {
        let (session, uri, unit) = (self.session, &self.view.uri, self.unit.clone());
        let options = session.wait(uri, |open| Some(open.jobs.options(&self.key))).await;
        let options = Options { picks, witnesses, ..options.ok_or_else(Error::content_modified)? };
        let work = session.scheduler.run(move |cancel| Some(engine(unit.build_unless(cancel)?, &options, cancel)));
        let title = format!("Searching in {}", self.unit.name);
        tokio::select! {
            outcome = session.reports.during(session.progress_peer(), &title, || [0, 0], work) => {
                let outcome = outcome.ok_or_else(Error::request_cancelled)?;
                outcome.map_err(|fault| internal_error(&fault))?.ok_or_else(Error::content_modified)
            }
            _ = session.wait(uri, |open| open.jobs.state(&self.key).is_none().then_some(())) => {
                Err(Error::content_modified())
            }
        }
    }

    /// Lays something out with the places of the latest text, which may differ in layout from the first.
    pub async fn lay_out<T: Send + 'static>(
        self,
        work: impl FnOnce(&View, snapshot::OpenProblem<'_>) -> T + Send + 'static,
    ) -> Result<T> {
        let view = self.session.view(&self.view.uri, Need::Answers).await?.ok_or_else(Error::content_modified)?;
        let is_same =
            |(unit, key): (&Unit, &Option<AnswerKey>)| unit.name == self.unit.name && key.as_ref() == Some(&self.key);
        let index = view.snapshot.analysis.units.iter().zip(view.keys.iter()).position(is_same);
        let index = index.ok_or_else(Error::content_modified)?;
        // A request that is cancelled drops this, and the writing ends.
        let CancelOnDrop(cancel) = &CancelOnDrop(Cancel::new());
        let (options, cancel) = (self.key.options, cancel.clone());
        let written = view.compute(move |view| {
            let allowance = Allowance::new(&options, Duration::ZERO, cancel);
            let problem = view.snapshot.problem(index).ok_or_else(Error::content_modified)?;
            let written = work(view, problem.within(&allowance));
            allowance.reached().map_or(Ok(written), |limit| Err(request_failed(wording::unwritten(limit))))
        });
        written.await?
    }
}

fn no_answer(view: &View, state: &WorkState) -> Error {
    match state {
        WorkState::Idle => Error::request_cancelled(),
        _ => request_failed(answer::absence(state, view.snapshot.document.language()).unwrap_or_default()),
    }
}

pub async fn answer(session: &Arc<Session>, params: Params) -> Result<Option<Value>> {
    session
        .on(params.target.text_document.clone(), Need::Analysis, move |view| {
            let (snapshot, problem) = (&view.snapshot, view.snapshot.problem(params.target.index(view)?)?);
            let data =
                |answer: &Arc<Answer>| AnswerView::new(snapshot, problem, answer, params.style(), |it| view.locate(it));
            let markdown = match problem.state.answer().filter(|_| params.full == Some(true)) {
                Some(answer) => {
                    let allowance =
                        Allowance::new(&view.keys[problem.index].as_ref()?.options, Duration::ZERO, Cancel::new());
                    answer::in_full(problem.within(&allowance).origin(), answer, snapshot.notation)
                }
                None => brief::in_markdown(snapshot, problem),
            };
            let content = json!({
                "range": view.range(problem.unit.span),
                "content": view.keys[problem.index].as_ref().map(|key| format!("{:x}", key.fingerprint)),
                "state": state_name(problem.state),
                "answer": problem.state.answer().map(data),
                "best": problem.best_so_far().map(data),
                "reason": answer::absence(problem.state, snapshot.document.language()),
                "markdown": markdown,
            });
            reply(view, problem.unit, content)
        })
        .await
}

pub async fn derivation(session: &Arc<Session>, params: Params) -> Result<Option<Value>> {
    let Some(subject) = RequestedProblem::find(session, &params.target).await? else { return Ok(None) };
    let answer = subject.answer(params.picks(), 1).await?;
    let laid_out = subject.lay_out(move |view, problem| {
        let content =
            derivation::view(&view.snapshot, problem, &answer, &params.picks(), params.style(), |it| view.locate(it));
        reply(view, problem.unit, content)
    });
    laid_out.await
}

pub async fn choices(session: &Arc<Session>, params: Params) -> Result<Option<Value>> {
    let Some(subject) = RequestedProblem::find(session, &params.target).await? else { return Ok(None) };
    let found = subject.run(params.picks(), 1, eliminate::choices).await?;
    let laid_out = subject.lay_out(move |view, problem| {
        let content = derivation::choices(problem.origin(), found, params.style(), |it| view.locate(it));
        reply(view, problem.unit, content)
    });
    laid_out.await
}

pub async fn witnesses(session: &Arc<Session>, params: Params) -> Result<Option<Value>> {
    let Some(subject) = RequestedProblem::find(session, &params.target).await? else { return Ok(None) };
    let count = params.count.unwrap_or(WITNESSES).clamp(1, MOST_WITNESSES);
    let answer = subject.answer(Vec::new(), count).await?;
    let laid_out = subject.lay_out(move |view, problem| {
        let content = data::witnesses(problem.origin(), &answer, count, params.style(), view.snapshot.notation);
        reply(view, problem.unit, content)
    });
    laid_out.await
}

pub async fn export(session: &Arc<Session>, params: Params) -> Result<Option<Value>> {
    let format = params.format.ok_or_else(|| Error::invalid_params("missing field `format`"))?;
    let Some(subject) = RequestedProblem::find(session, &params.target).await? else { return Ok(None) };
    let (answer, with_derivation) = (subject.answer(params.picks(), 1).await?, params.derivation == Some(true));
    let laid_out = subject.lay_out(move |view, problem| {
        reply(view, problem.unit, json!({"text": export::export(problem.origin(), &answer, format, with_derivation)}))
    });
    laid_out.await
}
