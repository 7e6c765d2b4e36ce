//! Code actions: as literals, or as commands for a client that knows no others.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{
    ApplyWorkspaceEditParams, CodeAction, CodeActionKind, CodeActionOrCommand, Command, MessageType, Range, Url,
    WorkspaceEdit,
};

use super::convert::{self, Edits};
use super::session::Session;
use super::view::View;
use crate::ide::actions::{Action, actions};
use crate::ide::lenses;

/// The argument of [`convert::APPLY_EDIT`].
#[derive(Serialize, Deserialize)]
struct Pending {
    uri: Url,
    version: Option<i32>,
    edit: WorkspaceEdit,
}

pub fn at(view: &View, range: Range, only: Option<&[CodeActionKind]>) -> Vec<CodeActionOrCommand> {
    let span = view.positions(0).span(range);
    let edits = actions(&view.snapshot, span).into_iter().map(|action| with_edit(view, action));
    let menu = view.snapshot.problem_at(span.start).into_iter().flat_map(|problem| {
        lenses::menu(problem).map(move |(title, command)| CodeAction {
            title: title.to_owned(),
            kind: Some(CodeActionKind::SOURCE),
            command: Some(convert::command(view, title, command, &problem.unit.name)),
            ..CodeAction::default()
        })
    });
    let is_wanted = |action: &CodeAction| {
        let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
        only.is_none_or(|only| only.iter().any(|it| kind.starts_with(it.as_str())))
    };
    let for_client = |action| {
        if view.abilities.action_literals { CodeAction::into(action) } else { as_command(view, action).into() }
    };
    edits.chain(menu).filter(is_wanted).map(for_client).collect()
}

fn with_edit(view: &View, action: Action) -> CodeAction {
    let mut edits = Edits::default();
    edits.add(view, action.fix.edits.into_iter().map(|edit| (0, edit)));
    CodeAction {
        title: action.fix.title,
        kind: Some(if action.diagnostic.is_some() {
            CodeActionKind::QUICKFIX
        } else {
            CodeActionKind::REFACTOR_REWRITE
        }),
        diagnostics: action.diagnostic.map(|found| vec![convert::diagnostic(view, found)]),
        edit: Some(edits.finish(view.abilities)),
        is_preferred: (action.is_preferred && view.abilities.preferred_actions).then_some(true),
        ..CodeAction::default()
    }
}

fn as_command(view: &View, action: CodeAction) -> Command {
    action.command.unwrap_or_else(|| {
        let pending = Pending { uri: view.uri.clone(), version: view.version, edit: action.edit.unwrap_or_default() };
        Command::new(action.title, convert::APPLY_EDIT.to_owned(), Some(vec![json!(pending)]))
    })
}

/// Asks the client to make an action's edit, unless the text has changed since the action was offered.
pub fn apply(session: &Arc<Session>, arguments: Vec<Value>) -> Result<()> {
    let pending = serde_json::from_value(arguments.into_iter().next().unwrap_or_default());
    let Pending { uri, version, edit } =
        pending.map_err(|error| Error::invalid_params(format!("the argument is no edit: {error}")))?;
    if session.lock().documents.get(&uri).map(|open| open.version) != version {
        return Err(Error::content_modified());
    }
    if session.abilities().apply_edit {
        drop(session.peer.ask::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label: None, edit }));
    } else {
        session.peer.show_message(MessageType::WARNING, "This editor takes no edits from a language server.");
    }
    Ok(())
}
