//! What all handlers share: the client, the threads, and the state under its lock.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use serde_json::Value;
use tokio::sync::watch;
use tokio::time::timeout;
use tower_lsp::lsp_types::request::WorkspaceConfiguration;
use tower_lsp::lsp_types::{ConfigurationItem, ConfigurationParams, MessageType, Url};

use super::abilities::Abilities;
use super::folders::Folders;
use super::open::Open;
use super::progress::Reports;
use super::scheduler::Scheduler;
use super::settings::{self, ServerSettings};
use super::shown::ShownFiles;
use super::state::ServerState;
use super::transport::Peer;

/// How long the server waits for the client's settings at the start, and for its workers at the end.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Session {
    pub peer: Peer,
    pub scheduler: Scheduler,
    pub reports: Reports,
    pub shown: ShownFiles,
    pub folders: Folders,
    /// From `initialize`: what the client can do, and its options.
    client: OnceLock<(Abilities, Value)>,
    is_configured: watch::Sender<bool>,
    workspace: Mutex<ServerState>,
}

impl Session {
    pub fn new(peer: Peer) -> Self {
        let workspace = ServerState::default();
        Self {
            peer,
            scheduler: Scheduler::new(workspace.settings.workers),
            reports: Reports::default(),
            shown: ShownFiles::default(),
            folders: Folders::default(),
            client: OnceLock::new(),
            is_configured: watch::Sender::new(false),
            workspace: Mutex::new(workspace),
        }
    }

    /// Only the server's own thread takes this lock. A panic in one handler must not shut out the others.
    pub fn lock(&self) -> MutexGuard<'_, ServerState> {
        self.workspace.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn abilities(&self) -> Abilities {
        self.client.get().map(|client| client.0).unwrap_or_default()
    }

    pub fn progress_peer(&self) -> Option<&Peer> {
        Some(&self.peer).filter(|_| self.abilities().progress)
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
        let (settings, faults) =
            ServerSettings::read(&[section, self.client.get().map_or(&Value::Null, |client| &client.1)]);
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

    /// Cancels all work, and waits for it so that no external prover outlives the server.
    pub async fn end(&self) {
        self.lock().documents.clear();
        self.shown.clear();
        let _ = timeout(PATIENCE, self.scheduler.idle()).await;
    }
}
