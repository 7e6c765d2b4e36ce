//! One open document: its text, its latest analysis, and the task that keeps the two in step.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::watch;
use tokio::time::timeout;
use tower_lsp::lsp_types::{MessageType, Url};

use super::cache::Key;
use super::includes::{self, Buffers, Includes, Sources};
use super::jobs::Jobs;
use super::publish;
use super::session::Session;
use super::threads::{Task, in_background, in_pool};
use crate::eliminate::Options;
use crate::ide::snapshot::State;
use crate::problem::{Analysis, Overrides, Unit, analyze};
use crate::syntax::Document;

/// How often included files on disk are looked at. Clients watch only their workspace, and many watch nothing.
const POLL: Duration = Duration::from_secs(1);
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
    _tasks: [Task; 2],
}

/// The analysis of one revision.
#[derive(Clone)]
pub struct Checked {
    pub revision: u64,
    pub analysis: Arc<Analysis>,
    /// For each problem that has no error.
    pub keys: Arc<[Option<Key>]>,
    /// For each problem, its state while it has no job. `Idle` says that it needs one.
    pub states: Arc<[State]>,
    pub includes: Arc<Includes>,
}

impl Open {
    pub fn new(session: &Arc<Session>, uri: &Url, version: i32, document: Document, revision: u64) -> Self {
        let path = path_of(uri);
        let analyst = keep_analysed(session.clone(), uri.clone());
        let publisher = publish::keep_published(session.clone(), uri.clone());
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
            _tasks: [Task::spawn(analyst), Task::spawn(publisher)],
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
pub fn path_of(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().filter(|path| uri.scheme() == "file" && path.file_name().is_some())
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
        let Some(input) = Input::of(&session, &uri) else { return };
        done = Some(input.revision);
        let earlier = includes.clone();
        let (is_small, check) = (input.is_small, move || input.check(&earlier));
        let outcome = if is_small { in_pool(check).await } else { in_background("analysis", (), check).await };
        match outcome {
            Ok(checked) => {
                includes = checked.includes.clone();
                session.accept(&uri, checked);
            }
            Err(fault) => {
                let message = format!("wscan failed on {uri}, which is a bug. Open it again to go on: {fault}");
                session.peer.show_message(MessageType::ERROR, &message);
                return session.close(&uri);
            }
        }
    }
}

struct Input {
    revision: u64,
    document: Document,
    path: Option<PathBuf>,
    buffers: Buffers,
    options: Options,
    is_small: bool,
}

impl Input {
    fn of(session: &Session, uri: &Url) -> Option<Self> {
        let workspace = session.lock();
        let open = workspace.documents.get(uri)?;
        let buffers = workspace.buffers();
        let (document, options) = (open.document.clone(), workspace.settings.options.clone());
        Some(Self {
            revision: open.revision,
            document,
            path: open.path.clone(),
            buffers,
            options,
            is_small: open.is_small(),
        })
    }

    fn check(self, earlier: &Includes) -> Checked {
        let sources = Sources::new(&self.buffers, earlier);
        let path = self.path.as_deref();
        let analysis = analyze(sources.own(&self.document, path), path, &sources, &Overrides::default());
        analysis.files.iter().for_each(|file| file.document.prepare_index());
        let key = |unit: &Unit| Key {
            fingerprint: unit.fingerprint(),
            options: unit.options(&self.options),
            forgotten: None,
        };
        Checked {
            revision: self.revision,
            keys: analysis.units.iter().map(|unit| unit.error.is_none().then(|| key(unit))).collect(),
            states: analysis.units.iter().map(|unit| State::without_job(unit).unwrap_or(State::Idle)).collect(),
            analysis: Arc::new(analysis),
            includes: Arc::new(sources.finish()),
        }
    }
}
