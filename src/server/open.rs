//! One open document: its text, its latest analysis and its jobs.

use std::path::PathBuf;

use tokio::sync::watch;
use tower_lsp::lsp_types::Url;

use super::checked::Checked;
use super::includes;
use super::jobs::Jobs;
use super::threads::OwnedTask;
use crate::syntax::Document;

/// Up to this many bytes, includes and all, an analysis is so quick that every request waits for it.
const SMALL: usize = 16 << 10;

pub struct Open {
    pub version: i32,
    pub document: Document,
    pub path: Option<PathBuf>,
    /// What includes find it by. A file in another format has none, since its text is not what they read.
    pub identity: Option<PathBuf>,
    /// Grows with each edit, and is never the same for two texts.
    pub text_revision: u64,
    /// Grows with each change to the text, to an included file or to the settings.
    pub revision: u64,
    pub checked: Option<Checked>,
    /// An included file has changed on disk since `checked`.
    pub is_behind_disk: bool,
    pub jobs: Jobs,
    /// The client has not been told of the latest change.
    pub is_unpublished: bool,
    /// Fires at any change to these fields.
    pub changes: watch::Sender<()>,
    _tasks: [OwnedTask; 2],
}

impl Open {
    /// `tasks` end when it is closed.
    pub fn new(uri: &Url, version: i32, document: Document, revision: u64, tasks: [OwnedTask; 2]) -> Self {
        let path = path_of(uri);
        Self {
            version,
            identity: path.as_deref().filter(|_| !document.is_foreign()).map(includes::identity),
            document,
            path,
            text_revision: revision,
            revision,
            checked: None,
            is_behind_disk: false,
            jobs: Jobs::default(),
            is_unpublished: true,
            changes: watch::Sender::new(()),
            _tasks: tasks,
        }
    }

    /// The analysis, unless something has changed since.
    pub fn current(&self) -> Option<&Checked> {
        self.checked.as_ref().filter(|checked| checked.revision == self.revision)
    }

    pub fn is_small(&self) -> bool {
        let included = self.checked.iter().flat_map(|checked| &checked.analysis.files[1..]).map(|file| &file.document);
        included.chain([&self.document]).map(|document| document.rope().len_bytes()).sum::<usize>() <= SMALL
    }

    /// Wakes all that waits on the document, and has its views published again.
    pub fn touch(&mut self) {
        self.is_unpublished = true;
        self.changes.send_replace(());
    }
}

/// An unnamed buffer has no path, whatever its scheme.
fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|path| uri.scheme() == "file" && path.file_name().is_some())
}
