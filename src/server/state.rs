//! The open documents and the settings.

use std::path::Path;

use indexmap::IndexMap;
use tower_lsp::lsp_types::Url;

use super::cache::Recent;
use super::checked::{AnalysisInput, Checked};
use super::includes::{Buffer, Buffers};
use super::open::Open;
use super::settings::ServerSettings;

#[derive(Default)]
pub struct ServerState {
    pub documents: IndexMap<Url, Open>,
    pub settings: ServerSettings,
    pub recent: Recent,
    last_revision: u64,
    /// Those that the user was told of.
    pub setting_faults: Vec<String>,
}

impl ServerState {
    pub fn next_revision(&mut self) -> u64 {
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

    pub fn input(&self, uri: &Url) -> Option<AnalysisInput> {
        let open = self.documents.get(uri)?;
        Some(AnalysisInput {
            revision: open.revision,
            document: open.document.clone(),
            path: open.path.clone(),
            buffers: self.buffers(),
            options: self.settings.options.clone(),
            is_small: open.is_small(),
        })
    }

    /// Whether an analysis has read a buffer in another state than it now has.
    pub fn has_old_includes(&self, checked: &Checked) -> bool {
        checked.includes.buffers_changed(|identity: &Path| {
            let mut buffers = self.documents.values();
            buffers.rfind(|open| open.identity.as_deref() == Some(identity)).map(|open| open.text_revision)
        })
    }

    pub fn invalidate_includers(&mut self) {
        let is_behind = |open: &Open| open.current().is_some_and(|checked| self.has_old_includes(checked));
        let behind: Vec<Url> = self.documents.iter().filter(|it| is_behind(it.1)).map(|it| it.0.clone()).collect();
        behind.iter().for_each(|uri| self.invalidate(uri));
    }
}
