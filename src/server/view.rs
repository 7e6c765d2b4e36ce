//! A snapshot with what it takes to speak of it in the protocol, and how a request gets one.

use std::sync::Arc;

use tokio::time::timeout_at;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};
use tower_lsp::lsp_types::{Location, Position, Range, TextDocumentIdentifier, Url};

use super::abilities::Abilities;
use super::cache::AnswerKey;
use super::includes::Includes;
use super::open::Open;
use super::positions::Positions;
use super::session::Session;
use super::threads::in_pool;
use super::transport::error;
use crate::ide::snapshot::Snapshot;
use crate::problem::FileSpan;
use crate::render::Notation;
use crate::syntax::Span;

#[derive(Clone)]
pub struct View {
    pub uri: Url,
    /// `None` for a file that is not open.
    pub version: Option<i32>,
    pub revision: u64,
    pub snapshot: Snapshot,
    /// For each problem of the snapshot's analysis.
    pub keys: Arc<[Option<AnswerKey>]>,
    pub includes: Arc<Includes>,
    pub abilities: Abilities,
}

/// What a request needs, and so what it waits for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    /// The statements. It waits for the analysis only where that is quick.
    Syntax,
    /// The analysis of the very text that the request speaks of.
    Analysis,
    /// As `Syntax`, and where that waits, also for the jobs that end within a moment.
    Glance,
    /// The analysis of the latest text, and the jobs that end within a moment.
    Answers,
}

impl View {
    /// `None` before the first analysis.
    pub fn of(uri: &Url, open: &mut Open, abilities: Abilities, notation: Notation) -> Option<Self> {
        let checked = open.checked.as_ref()?;
        let states = if open.current().is_some() { open.jobs.states(checked) } else { Arc::default() };
        let snapshot =
            Snapshot { document: open.document.clone(), analysis: checked.analysis.clone(), states, notation };
        let (keys, includes) = (checked.keys.clone(), checked.includes.clone());
        Some(Self {
            uri: uri.clone(),
            version: Some(open.version),
            revision: open.revision,
            snapshot,
            keys,
            includes,
            abilities,
        })
    }

    pub fn positions(&self, file: usize) -> Positions<'_> {
        Positions { rope: self.snapshot.file(file).rope(), encoding: self.abilities.encoding }
    }

    pub fn offset(&self, position: Position) -> usize {
        self.positions(0).offset(position)
    }

    pub fn range(&self, span: Span) -> Range {
        self.positions(0).range(span)
    }

    pub fn uri_of(&self, file: usize) -> Option<Url> {
        self.identify(file).map(|(uri, _)| uri)
    }

    /// An open file has the name that the client gave it, and the version of the text that was read.
    pub fn identify(&self, file: usize) -> Option<(Url, Option<i32>)> {
        if file == 0 {
            return Some((self.uri.clone(), self.version));
        }
        let path = self.snapshot.analysis.files[file].path.as_ref()?;
        match self.includes.buffer(path) {
            Some((uri, version)) => Some((uri.clone(), Some(version))),
            None => Some((Url::from_file_path(std::path::absolute(path).ok()?).ok()?, None)),
        }
    }

    pub fn locate(&self, place: FileSpan) -> Option<Location> {
        // The text of an ontology is a translation, whose places are none in its file.
        let is_translated = self.snapshot.file(place.file).is_translated();
        let range = if is_translated { Range::default() } else { self.positions(place.file).range(place.span) };
        Some(Location { uri: self.uri_of(place.file)?, range })
    }

    /// Works a reply out in the pool.
    pub async fn compute<T: Send + 'static>(self, work: impl FnOnce(&View) -> T + Send + 'static) -> Result<T> {
        in_pool(move || work(&self)).await.map_err(|fault| internal_error(&fault))
    }
}

pub fn internal_error(fault: &str) -> Error {
    error(ErrorCode::InternalError, format!("internal error, which is a bug in wscan: {fault}"))
}

/// A request that was in order, and cannot be met for the reason given.
pub fn request_failed(reason: impl Into<String>) -> Error {
    error(ErrorCode::ServerError(-32803), reason)
}

impl Session {
    /// `None` if the document is not open. A handler calls this before its first `await`, while the text is the one
    /// that its positions refer to.
    pub async fn view(&self, uri: &Url, need: Need) -> Result<Option<View>> {
        let (abilities, notation) = (self.abilities(), self.lock().settings.notation);
        let arrival =
            |open: &mut Open| Some((View::of(uri, open, abilities, notation), open.text_revision, open.is_small()));
        let Some((at_arrival, text, is_small)) = self.wait(uri, arrival).await else { return Ok(None) };
        let at_arrival = at_arrival.filter(|_| matches!(need, Need::Syntax | Need::Glance));
        if at_arrival.is_some() && !is_small {
            return Ok(at_arrival);
        }
        if need == Need::Answers || (need == Need::Glance && is_small) {
            self.settle(uri, |open| need == Need::Glance && open.text_revision != text).await;
        }
        let analysed = |open: &mut Open| match open.current() {
            _ if open.text_revision != text && need != Need::Answers => Some(None),
            Some(_) => Some(View::of(uri, open, abilities, notation)),
            None => None,
        };
        match self.wait(uri, analysed).await {
            Some(view) => view.or(at_arrival).map(Some).ok_or_else(Error::content_modified),
            None => Ok(None),
        }
    }

    /// A request on a document. One that is not open gets `null`.
    pub async fn on<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        need: Need,
        work: impl FnOnce(&View) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        match self.view(&document.uri, need).await? {
            Some(view) => view.compute(work).await,
            None => Ok(None),
        }
    }

    /// Waits for the analysis and then for the jobs that have just begun, unless `gives_up` first.
    async fn settle(&self, uri: &Url, gives_up: impl Fn(&Open) -> bool) {
        let analysed = |open: &mut Open| (open.current().is_some() || gives_up(open)).then(|| open.jobs.settling());
        let mut due = self.wait(uri, analysed).await.flatten();
        // A first answer brings the end forward.
        while let Some(end) = due {
            let sooner = |open: &mut Open| match open.jobs.settling().filter(|_| !gives_up(open)) {
                Some(now) if now >= end => None,
                now => Some(now),
            };
            due = timeout_at(end, self.wait(uri, sooner)).await.ok().flatten().flatten();
        }
    }
}
