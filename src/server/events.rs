//! What happens to a document: it is opened, edited, saved, analysed and closed.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use tokio::time::timeout;
use tower_lsp::lsp_types::{MessageType, TextDocumentContentChangeEvent, TextDocumentItem, Url};

use super::checked::Checked;
use super::includes::Includes;
use super::open::Open;
use super::positions::Positions;
use super::session::Session;
use super::settings::Trigger;
use super::threads::{OwnedTask, in_background, in_pool};
use super::{publish, work};
use crate::syntax::{Language, MAX_BYTES, Span};

/// How often included files on disk are looked at. Clients watch only their workspace, and many watch nothing.
const POLL: Duration = Duration::from_secs(1);

pub fn open(session: &Arc<Session>, item: TextDocumentItem) {
    if item.text.len() > MAX_BYTES {
        return refuse(session, &item.uri);
    }
    let language = (item.language_id == "tptp").then_some(Language::Tptp);
    let document = crate::formats::document(item.text, Path::new(item.uri.path()), language);
    let mut workspace = session.lock();
    let analyst = OwnedTask::spawn(keep_analysed(session.clone(), item.uri.clone()));
    let publisher = OwnedTask::spawn(publish::keep_published(session.clone(), item.uri.clone()));
    let mut open = Open::new(&item.uri, item.version, document, workspace.next_revision(), [analyst, publisher]);
    open.jobs.is_saved = true;
    workspace.documents.insert(item.uri, open);
    workspace.invalidate_includers();
}

pub fn change(session: &Session, uri: &Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
    let mut workspace = session.lock();
    let revision = workspace.next_revision();
    let Some(open) = workspace.documents.get_mut(uri) else { return };
    for change in changes {
        let positions = Positions { rope: open.document.rope(), encoding: session.abilities().encoding };
        let length = positions.rope.len_bytes();
        let span = change.range.map_or(Span::new(0, length), |range| positions.span(range));
        if length - span.range().len() + change.text.len() > MAX_BYTES {
            drop(workspace);
            return refuse(session, uri);
        }
        open.document.edit(span, &change.text);
    }
    (open.version, open.text_revision, open.jobs.is_saved) = (version, revision, false);
    workspace.invalidate(uri);
    workspace.invalidate_includers();
}

fn refuse(session: &Session, uri: &Url) {
    let message = format!("wscan leaves {uri} alone: it is larger than the limit of {} MB.", MAX_BYTES >> 20);
    session.peer.show_message(MessageType::ERROR, &message);
    close(session, uri);
}

pub fn save(session: &Arc<Session>, uri: &Url) {
    let mut workspace = session.lock();
    let runs_on_save = workspace.settings.run == Trigger::Save;
    let Some(open) = workspace.documents.get_mut(uri) else { return };
    open.jobs.is_saved = true;
    if runs_on_save {
        work::reconcile(session, &mut workspace, uri);
    }
}

pub fn close(session: &Session, uri: &Url) {
    let mut workspace = session.lock();
    if let Some(open) = workspace.documents.shift_remove(uri) {
        publish::clear(session, uri, open.version);
        workspace.invalidate_includers();
    }
}

/// Takes in an analysis, which an edit may have overtaken.
fn accept(session: &Arc<Session>, uri: &Url, checked: Checked) {
    let mut workspace = session.lock();
    let Some(open) = workspace.documents.get_mut(uri) else { return };
    let earlier = open.checked.replace(checked);
    open.is_behind_disk = false;
    if !open.is_small() {
        // To free a large analysis takes longer than a keystroke may.
        drop(in_background("analysis", earlier, || ()));
    }
    workspace.invalidate_includers();
    work::reconcile(session, &mut workspace, uri);
}

/// Analyses the latest revision whenever the last analysis is over, so that fast typing queues nothing up.
async fn keep_analysed(session: Arc<Session>, uri: Url) {
    session.configured().await;
    let (mut done, mut includes) = (None, Arc::<Includes>::default());
    loop {
        let is_due = session.wait(&uri, |open| (Some(open.revision) != done).then_some(()));
        if includes.is_empty() {
            is_due.await;
        } else if timeout(POLL, is_due).await.is_err() {
            let seen = includes.clone();
            if in_pool(move || seen.disk_changed()).await == Ok(true) {
                let mut workspace = session.lock();
                workspace.documents.get_mut(&uri).into_iter().for_each(|open| open.is_behind_disk = true);
                workspace.invalidate(&uri);
            }
            continue;
        }
        let Some(input) = session.lock().input(&uri) else { return };
        done = Some(input.revision);
        let earlier = includes.clone();
        let (is_small, check) = (input.is_small, move || input.check(&earlier));
        let outcome = if is_small { in_pool(check).await } else { in_background("analysis", (), check).await };
        match outcome {
            Ok(checked) => {
                includes = checked.includes.clone();
                accept(&session, &uri, checked);
            }
            Err(fault) => {
                let message = format!("wscan failed on {uri}, which is a bug. Open it again to go on: {fault}");
                session.peer.show_message(MessageType::ERROR, &message);
                return close(&session, &uri);
            }
        }
    }
}
