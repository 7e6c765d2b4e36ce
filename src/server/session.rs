//! The state of the server, and the events that change it.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use indexmap::IndexMap;
use serde_json::Value;
use tokio::sync::watch;
use tokio::time::timeout;
use tower_lsp::lsp_types::request::WorkspaceConfiguration;
use tower_lsp::lsp_types::{
    ConfigurationItem, ConfigurationParams, MessageType, TextDocumentContentChangeEvent, TextDocumentItem, Url,
};

use super::cache::Recent;
use super::capabilities::Abilities;
use super::commands::Shown;
use super::folders::Folders;
use super::includes::{Buffer, Buffers};
use super::open::{Checked, Open};
use super::positions::Positions;
use super::progress::Reports;
use super::scheduler::Scheduler;
use super::settings::{self, Run, Settings};
use super::threads::in_background;
use super::transport::Peer;
use super::{jobs, publish};
use crate::syntax::{Language, MAX_BYTES, Span};

/// How long the server waits for the client's settings at the start, and for its workers at the end.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Session {
    pub peer: Peer,
    pub scheduler: Scheduler,
    pub reports: Reports,
    pub shown: Shown,
    pub folders: Folders,
    /// From `initialize`: what the client can do, and its options.
    client: OnceLock<(Abilities, Value)>,
    is_configured: watch::Sender<bool>,
    workspace: Mutex<Workspace>,
}

#[derive(Default)]
pub struct Workspace {
    pub documents: IndexMap<Url, Open>,
    pub settings: Settings,
    pub recent: Recent,
    last_revision: u64,
    /// Those that the user was told of.
    setting_faults: Vec<String>,
}

impl Workspace {
    fn next_revision(&mut self) -> u64 {
        self.last_revision += 1;
        self.last_revision
    }

    /// Marks a document's analysis and answers as outdated.
    pub fn invalidate(&mut self, uri: &Url) {
        let revision = self.next_revision();
        if let Some(open) = self.documents.get_mut(uri) {
            open.revision = revision;
            open.touch();
        }
    }

    pub fn buffers(&self) -> Buffers {
        let buffer = |(uri, open): (&Url, &Open)| {
            let (version, revision, document) = (open.version, open.text_revision, open.document.clone());
            Some((open.identity.clone()?, Buffer { uri: uri.clone(), version, revision, document }))
        };
        self.documents.iter().filter_map(buffer).collect()
    }

    /// Whether an analysis has read a buffer in another state than it now has.
    pub fn has_old_includes(&self, checked: &Checked) -> bool {
        checked.includes.buffers_changed(|identity: &Path| {
            let mut buffers = self.documents.values();
            buffers.rfind(|open| open.identity.as_deref() == Some(identity)).map(|open| open.text_revision)
        })
    }

    fn invalidate_includers(&mut self) {
        let is_behind = |open: &Open| open.current().is_some_and(|checked| self.has_old_includes(checked));
        let behind: Vec<Url> = self.documents.iter().filter(|it| is_behind(it.1)).map(|it| it.0.clone()).collect();
        behind.iter().for_each(|uri| self.invalidate(uri));
    }
}

impl Session {
    pub fn new(peer: Peer) -> Self {
        let workspace = Workspace::default();
        Self {
            peer,
            scheduler: Scheduler::new(workspace.settings.workers),
            reports: Reports::default(),
            shown: Shown::default(),
            folders: Folders::default(),
            client: OnceLock::new(),
            is_configured: watch::Sender::new(false),
            workspace: Mutex::new(workspace),
        }
    }

    /// Only the server's own thread takes this lock. A panic in one handler must not shut out the others.
    pub fn lock(&self) -> MutexGuard<'_, Workspace> {
        self.workspace.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn abilities(&self) -> Abilities {
        self.client.get().map(|client| client.0).unwrap_or_default()
    }

    /// Waits until `probe` gives a value. `None` if the document is not open, or is closed first.
    pub async fn wait<T>(&self, uri: &Url, mut probe: impl FnMut(&mut Open) -> Option<T>) -> Option<T> {
        loop {
            let mut changes = {
                let mut workspace = self.lock();
                let open = workspace.documents.get_mut(uri)?;
                if let Some(value) = probe(open) {
                    return Some(value);
                }
                open.changes.subscribe()
            };
            changes.changed().await.ok()?;
        }
    }

    pub fn initialize(&self, abilities: Abilities, options: &Value) {
        let _ = self.client.set((abilities, settings::section(options).cloned().unwrap_or_default()));
        self.configure(&Value::Null);
        self.is_configured.send_replace(!abilities.configuration);
    }

    /// Ends once the settings are known, so that no work starts that they forbid.
    pub async fn configured(&self) {
        if timeout(PATIENCE, self.is_configured.subscribe().wait_for(|&is_configured| is_configured)).await.is_err() {
            self.is_configured.send_replace(true);
        }
    }

    /// Takes the settings from what the client sent, or else asks for them.
    pub async fn reconfigure(&self, sent: &Value) {
        match settings::section(sent) {
            None if self.abilities().configuration => {
                let item = ConfigurationItem { scope_uri: None, section: Some(settings::SECTION.to_owned()) };
                let reply = self.peer.ask::<WorkspaceConfiguration>(ConfigurationParams { items: vec![item] }).await;
                if let Some(value) = reply.unwrap_or_default().first() {
                    self.configure(settings::section(value).unwrap_or(&Value::Null));
                }
            }
            section => self.configure(section.unwrap_or(&Value::Null)),
        }
        self.is_configured.send_replace(true);
    }

    fn configure(&self, section: &Value) {
        let (settings, faults) = Settings::read(&[section, self.client.get().map_or(&Value::Null, |client| &client.1)]);
        let mut workspace = self.lock();
        for fault in faults.iter().filter(|fault| !workspace.setting_faults.contains(fault)) {
            self.peer.show_message(MessageType::WARNING, fault);
        }
        workspace.setting_faults = faults;
        if settings != workspace.settings {
            self.scheduler.resize(settings.workers);
            workspace.settings = settings;
            for uri in Vec::from_iter(workspace.documents.keys().cloned()) {
                workspace.invalidate(&uri);
            }
        }
    }

    pub fn open(self: &Arc<Self>, item: TextDocumentItem) {
        if item.text.len() > MAX_BYTES {
            return self.refuse(&item.uri);
        }
        let language = (item.language_id == "tptp").then_some(Language::Tptp);
        let document = crate::formats::document(item.text, Path::new(item.uri.path()), language);
        let mut workspace = self.lock();
        let mut open = Open::new(self, &item.uri, item.version, document, workspace.next_revision());
        open.jobs.is_saved = true;
        workspace.documents.insert(item.uri, open);
        workspace.invalidate_includers();
    }

    pub fn change(&self, uri: &Url, version: i32, changes: Vec<TextDocumentContentChangeEvent>) {
        let mut workspace = self.lock();
        let revision = workspace.next_revision();
        let Some(open) = workspace.documents.get_mut(uri) else { return };
        for change in changes {
            let positions = Positions { rope: open.document.rope(), encoding: self.abilities().encoding };
            let length = positions.rope.len_bytes();
            let span = change.range.map_or(Span::new(0, length), |range| positions.span(range));
            if length - span.range().len() + change.text.len() > MAX_BYTES {
                drop(workspace);
                return self.refuse(uri);
            }
            open.document.edit(span, &change.text);
        }
        (open.version, open.text_revision, open.jobs.is_saved) = (version, revision, false);
        workspace.invalidate(uri);
        workspace.invalidate_includers();
    }

    fn refuse(&self, uri: &Url) {
        let message = format!("wscan leaves {uri} alone: it is larger than the limit of {} MB.", MAX_BYTES >> 20);
        self.peer.show_message(MessageType::ERROR, &message);
        self.close(uri);
    }

    pub fn save(self: &Arc<Self>, uri: &Url) {
        let mut workspace = self.lock();
        let runs_on_save = workspace.settings.run == Run::Save;
        let Some(open) = workspace.documents.get_mut(uri) else { return };
        open.jobs.is_saved = true;
        if runs_on_save {
            jobs::reconcile(self, &mut workspace, uri);
        }
    }

    pub fn close(&self, uri: &Url) {
        let mut workspace = self.lock();
        if let Some(open) = workspace.documents.shift_remove(uri) {
            publish::clear(self, uri, open.version);
            workspace.invalidate_includers();
        }
    }

    /// Takes in an analysis, which an edit may have overtaken.
    pub fn accept(self: &Arc<Self>, uri: &Url, checked: Checked) {
        let mut workspace = self.lock();
        let Some(open) = workspace.documents.get_mut(uri) else { return };
        let earlier = open.checked.replace(checked);
        open.is_behind_disk = false;
        if !open.is_small() {
            // To free a large analysis takes longer than a keystroke may.
            drop(in_background("analysis", earlier, || ()));
        }
        workspace.invalidate_includers();
        jobs::reconcile(self, &mut workspace, uri);
    }

    /// Cancels all work, and waits for it so that no external prover outlives the server.
    pub async fn end(&self) {
        self.lock().documents.clear();
        self.shown.clear();
        let _ = timeout(PATIENCE, self.scheduler.idle()).await;
    }
}
