//! The commands behind the lenses, in a form that needs no plugin in the client.

use std::sync::Arc;

use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::request::{ApplyWorkspaceEdit, ShowDocument};
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, ExecuteCommandParams, MessageType, ShowDocumentParams, TextEdit, Url, WorkspaceEdit,
};

use super::convert::COMMANDS;
use super::jobs::Control;
use super::requests::{ProblemTarget, RequestedProblem, WITNESSES};
use super::session::Session;
use super::threads::in_pool;
use super::view::{Need, internal_error, request_failed};
use super::work;
use crate::eliminate::Answer;
use crate::ide::data::{self, FormulaStyle};
use crate::ide::export::{ExportFormat, export};
use crate::ide::lenses::ProblemCommand;
use crate::ide::{answer, derivation};
use crate::render::{Notation, Origin, latex};

/// How many characters of a text a message shows.
const MESSAGE_LENGTH: usize = 1500;

/// Starts a command. If it fails later, the user gets a message.
pub fn execute(session: &Arc<Session>, params: ExecuteCommandParams) -> Result<()> {
    let known = COMMANDS.iter().find(|(_, name)| *name == params.command);
    let &(command, _) = known.ok_or_else(|| Error::invalid_params(format!("unknown command `{}`", params.command)))?;
    let target = serde_json::from_value(params.arguments.into_iter().next().unwrap_or_default());
    let target = target.map_err(|error| Error::invalid_params(format!("the argument is no target: {error}")))?;
    let session = session.clone();
    tokio::spawn(async move {
        match perform(&session, command, &target).await {
            Ok(Some(())) => {}
            Ok(None) => session.peer.show_message(MessageType::WARNING, "No open document has that problem."),
            Err(error) if matches!(error.code, ErrorCode::ContentModified | ErrorCode::RequestCancelled) => {}
            Err(error) => session.peer.show_message(MessageType::WARNING, &error.message),
        }
    });
    Ok(())
}

async fn perform(session: &Arc<Session>, command: ProblemCommand, target: &ProblemTarget) -> Result<Option<()>> {
    let (file, write): (_, fn(Origin<'_>, &Answer, Notation) -> String) = match command {
        ProblemCommand::Solve => return control(session, target, Control::Start).await,
        ProblemCommand::Stop => return control(session, target, Control::Stop).await,
        ProblemCommand::SearchLonger => return control(session, target, Control::SearchLonger).await,
        ProblemCommand::ShowAnswer => ("answer.md", answer::in_full),
        ProblemCommand::ShowDerivation => ("derivation.md", derivation::in_markdown),
        ProblemCommand::ShowWitnesses => ("witnesses.md", |origin, it, notation| {
            data::witnesses(origin, it, WITNESSES, FormulaStyle::default(), notation).markdown
        }),
        ProblemCommand::ExportLatex => ("answer.tex", |origin, it, _| {
            [latex::PREAMBLE, &export(origin, it, ExportFormat::Latex, true), latex::END].concat()
        }),
        ProblemCommand::ExportTptp => ("answer.p", |origin, it, _| export(origin, it, ExportFormat::Tptp, false)),
    };
    let Some(subject) = RequestedProblem::find(session, target).await? else { return Ok(None) };
    let answer =
        subject.answer(Vec::new(), if command == ProblemCommand::ShowWitnesses { WITNESSES } else { 1 }).await?;
    let text = subject.lay_out(move |view, problem| write(problem.origin(), &answer, view.snapshot.notation)).await?;
    show(session, file, text).await.map(Some)
}

async fn control(session: &Arc<Session>, target: &ProblemTarget, control: Control) -> Result<Option<()>> {
    let Some(view) = session.view(&target.text_document.uri, Need::Analysis).await? else { return Ok(None) };
    let Some(chosen) = target.index(&view) else { return Ok(None) };
    let is_all = target.problem.is_none() && target.position.is_none();
    for problem in view.snapshot.problems().filter(|problem| is_all || problem.index == chosen) {
        if let Some(key) = &view.keys[problem.index] {
            work::control(session, &view.uri, key, problem.unit, control);
        }
    }
    Ok(Some(()))
}

async fn show(session: &Arc<Session>, file: &'static str, text: String) -> Result<()> {
    let (beginning, writer): (String, _) = (text.chars().take(MESSAGE_LENGTH).collect(), session.clone());
    let written = in_pool(move || writer.shown.write(file, &text)).await.map_err(|fault| internal_error(&fault))?;
    let path = written.map_err(|error| request_failed(format!("{beginning}\n(No file could be written: {error})")))?;
    let (uri, abilities) = (Url::from_file_path(&path).ok(), session.abilities());
    if let Some(uri) = uri.clone().filter(|_| abilities.show_document) {
        let params = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
        if session.peer.ask::<ShowDocument>(params).await.is_some_and(|result| result.success) {
            return Ok(());
        }
    }
    // A client that cannot be asked to show a file, such as Helix, loads one that it is asked to edit.
    if let Some(uri) = uri.filter(|_| abilities.apply_edit) {
        let edit = WorkspaceEdit::new([(uri, vec![TextEdit::default()])].into());
        let reply = session.peer.ask::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label: None, edit }).await;
        if reply.is_some_and(|reply| reply.applied) {
            session.peer.show_message(MessageType::INFO, &format!("Opened as a buffer: {}", path.display()));
            return Ok(());
        }
    }
    session.peer.show_message(MessageType::INFO, &format!("In full in {}:\n{beginning}", path.display()));
    Ok(())
}
