//! References, renaming and symbols across the workspace: through includes in both directions, and in closed files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    Location, MessageType, ReferenceParams, RenameParams, SymbolInformation, Url, WorkspaceEdit,
};

use super::abilities::Abilities;
use super::convert::Edits;
use super::features::symbols_in;
use super::includes::{Buffers, IncludeLoader, Includes, identity};
use super::session::Session;
use super::threads::in_pool;
use super::view::{Need, View, internal_error, request_failed};
use crate::ide::references::{self, Reference, Shared};
use crate::ide::snapshot::Snapshot;
use crate::ide::{rename, symbols};
use crate::problem::{Analysis, File, Overrides, analyze};
use crate::render::Notation;
use crate::syntax::{Document, Kind, StatementKind};

const MOST_SYMBOLS: usize = 1000;
const TOO_LARGE: &str = "The workspace is too large to search whole. Files that include this one may have been missed.";

/// The open documents and the files on disk, at one moment.
struct FileSearch {
    session: Arc<Session>,
    buffers: Buffers,
    /// The documents without a file. They can include, and cannot be included.
    unnamed: Vec<SearchedFile>,
    abilities: Abilities,
}

#[derive(Clone)]
struct SearchedFile {
    uri: Url,
    version: Option<i32>,
    path: Option<PathBuf>,
    document: Document,
}

impl FileSearch {
    fn new(session: &Arc<Session>) -> Self {
        let workspace = session.lock();
        let unnamed = workspace.documents.iter().filter(|(_, open)| open.path.is_none());
        let unnamed = unnamed.map(|(uri, it)| SearchedFile {
            uri: uri.clone(),
            version: Some(it.version),
            path: None,
            document: it.document.clone(),
        });
        Self {
            session: session.clone(),
            buffers: workspace.buffers(),
            unnamed: unnamed.collect(),
            abilities: session.abilities(),
        }
    }

    /// The open documents, and then each listed file that is not open and whose text `may_matter`.
    fn sources<'a>(
        &'a self,
        files: &'a [PathBuf],
        may_matter: impl Fn(&str) -> bool + 'a,
    ) -> impl Iterator<Item = SearchedFile> {
        let open = self.buffers.values().map(|it| SearchedFile {
            uri: it.uri.clone(),
            version: Some(it.version),
            path: it.uri.to_file_path().ok(),
            document: it.document.clone(),
        });
        let closed = files.iter().filter(|path| !self.buffers.contains_key(&identity(path))).filter_map(move |path| {
            let document = self.session.folders.document(path, &may_matter)?;
            Some(SearchedFile {
                uri: Url::from_file_path(path).ok()?,
                version: None,
                path: Some(path.clone()),
                document,
            })
        });
        self.unnamed.iter().cloned().chain(open).chain(closed)
    }

    fn view(&self, source: SearchedFile, analysis: Analysis, includes: Includes) -> View {
        View {
            uri: source.uri,
            version: source.version,
            revision: 0,
            snapshot: Snapshot::unanswered(analysis, Notation::Soqe),
            keys: Arc::default(),
            includes: Arc::new(includes),
            abilities: self.abilities,
        }
    }

    fn analysed(&self, source: SearchedFile) -> View {
        let earlier = Includes::default();
        let loader = IncludeLoader::new(&self.buffers, &earlier);
        let analysis = analyze(&source.document, source.path.as_deref(), &loader, &Overrides::default());
        self.view(source, analysis, loader.finish())
    }

    /// Every other document that shares a symbol with `view`: it includes a file that has the symbol, where that
    /// is the view's or, in turn, that of another such document. `own` are the symbol's uses in the view.
    fn sharing(&self, view: &View, name: &Shared, own: &[Reference]) -> Vec<View> {
        let mut shared = files_of(view, own);
        if shared.is_empty() {
            return Vec::new();
        }
        let listing = self.session.folders.list(shared.iter().map(PathBuf::as_path));
        let includers = self.sources(&listing.files, |text| text.contains("include")).filter(|it| it.uri != view.uri);
        let mut unread: Vec<(Vec<OsString>, SearchedFile)> =
            includers.map(|it| (included_names(&it.document), it)).collect();
        // An analysis is made only of a document that names a file which leads to a shared one.
        let mut leads: FxHashSet<OsString> = shared.iter().filter_map(|path| file_name(path)).collect();
        leads.extend(own.iter().filter_map(|it| file_name(view.snapshot.analysis.files[it.place.file].path.as_ref()?)));
        let (mut apart, mut found) = (Vec::<View>::new(), Vec::new());
        loop {
            let before = (unread.len(), found.len());
            for (_, source) in
                Vec::from_iter(unread.extract_if(.., |(names, _)| names.iter().any(|it| leads.contains(it))))
            {
                leads.extend(source.path.as_deref().and_then(file_name));
                apart.push(self.analysed(source));
            }
            let has_shared =
                |it: &mut View| paths(&it.snapshot.analysis.files).any(|path| shared.contains(&identity(path)));
            for other in Vec::from_iter(apart.extract_if(.., has_shared)) {
                let files = files_of(&other, &name.references(&other.snapshot));
                leads.extend(files.iter().filter_map(|path| file_name(path)));
                shared.extend(files);
                found.push(other);
            }
            if before == (unread.len(), found.len()) {
                break;
            }
        }
        if !listing.is_whole {
            self.session.peer.show_message(MessageType::WARNING, TOO_LARGE);
        }
        found
    }
}

fn paths(files: &[File]) -> impl Iterator<Item = &Path> {
    files.iter().filter_map(|file| file.path.as_deref())
}

fn file_name(path: &Path) -> Option<OsString> {
    path.file_name().map(OsString::from)
}

/// The files that hold these uses, but for one that starts a problem and so cannot be included.
fn files_of(view: &View, uses: &[Reference]) -> FxHashSet<PathBuf> {
    let numbers: FxHashSet<usize> = uses.iter().map(|it| it.place.file).collect();
    let files = numbers.into_iter().map(|file| &view.snapshot.analysis.files[file]);
    let includable = files.filter(|file| file.document.sections().all(|section| section.header().is_none()));
    includable.filter_map(|file| file.path.as_deref()).map(identity).collect()
}

fn included_names(document: &Document) -> Vec<OsString> {
    let includes = document.whole().directives().filter(|statement| statement.kind() == StatementKind::Include);
    let paths = includes.flat_map(|statement| statement.nodes()).filter(|node| node.kind() == Kind::Path);
    paths.filter_map(|node| file_name(Path::new(&*node.name()))).collect()
}

pub async fn references(session: &Arc<Session>, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let at = params.text_document_position;
    let Some(view) = session.view(&at.text_document.uri, Need::Analysis).await? else { return Ok(None) };
    let search = FileSearch::new(session);
    let found = view.compute(move |view| {
        let offset = view.offset(at.position);
        let own = references::references(&view.snapshot, offset);
        let name = Shared::at(&view.snapshot, offset);
        let others = name.as_ref().map(|name| search.sharing(view, name, &own)).unwrap_or_default();
        let all = others.iter().filter_map(|other| Some((other, name.as_ref()?.references(&other.snapshot))));
        let (mut seen, mut locations) = (FxHashSet::default(), Vec::new());
        for (view, uses) in [(view, own)].into_iter().chain(all) {
            for uses in
                uses.chunk_by(|a, b| a.place.file == b.place.file).filter(|it| seen.insert(key(view, it[0].place.file)))
            {
                let wanted = uses.iter().filter(|it| params.context.include_declaration || !it.is_declaration);
                locations.extend(wanted.filter_map(|it| view.locate(it.place)));
            }
        }
        // All uses in an ontology are at its top.
        locations.dedup();
        locations
    });
    found.await.map(Some)
}

/// The same for one file in all views. An unnamed document has none, and is in one view only.
fn key(view: &View, file: usize) -> (Option<PathBuf>, Option<Url>) {
    let path = view.snapshot.analysis.files[file].path.as_deref().map(identity);
    let uri = path.is_none().then(|| view.uri.clone());
    (path, uri)
}

pub async fn rename(session: &Arc<Session>, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let at = params.text_document_position;
    let Some(view) = session.view(&at.text_document.uri, Need::Analysis).await? else { return Ok(None) };
    let search = FileSearch::new(session);
    let outcome = view.compute(move |view| {
        let (offset, mut all, mut seen) = (view.offset(at.position), Edits::default(), FxHashSet::default());
        let mut add = |view: &View, mut edits: Vec<(usize, _)>| {
            let files: FxHashSet<usize> = edits.iter().map(|(file, _)| *file).collect();
            let new: FxHashSet<usize> = files.into_iter().filter(|&file| seen.insert(key(view, file))).collect();
            edits.retain(|(file, _)| new.contains(file));
            all.add(view, edits);
        };
        add(view, rename::rename(&view.snapshot, offset, &params.new_name)?);
        if let Some(name) = Shared::at(&view.snapshot, offset) {
            for other in search.sharing(view, &name, &references::references(&view.snapshot, offset)) {
                let file = other.snapshot.analysis.files[0].path.as_deref().and_then(file_name);
                let file = file.map_or(other.uri.to_string(), |name| name.display().to_string());
                let edits = rename::rename_shared(&other.snapshot, &name, &params.new_name);
                add(&other, edits.map_err(|reason| format!("In {file}, which shares the symbol: {reason}"))?);
            }
        }
        Ok::<_, String>(all.finish(view.abilities))
    });
    outcome.await?.map(Some).map_err(request_failed)
}

/// Searches the open documents, the files that they include, and the other files of the workspace.
pub async fn workspace_symbols(session: &Arc<Session>, query: String) -> Result<Vec<SymbolInformation>> {
    let uris: Vec<Url> = session.lock().documents.keys().cloned().collect();
    let mut views = Vec::new();
    for uri in &uris {
        views.extend(session.view(uri, Need::Syntax).await?);
    }
    let search = FileSearch::new(session);
    let find = move || {
        let mut seen = FxHashSet::default();
        let included =
            views.iter().flat_map(|view| (1..view.snapshot.analysis.files.len()).map(move |file| (view, file)));
        let files =
            views.iter().map(|view| (view, 0)).chain(included).filter(|&(view, file)| seen.insert(key(view, file)));
        let mut found: Vec<_> =
            files.flat_map(|(view, file)| symbols_in(view, file, &query)).take(MOST_SYMBOLS).collect();
        let listing =
            search.session.folders.list(views.iter().flat_map(|view| paths(&view.snapshot.analysis.files[..1])));
        let others = search.sources(&listing.files, |text| symbols::matches(text, &query)).map(|source| {
            let files = vec![File::new(source.path.clone(), source.document.clone().into())];
            search.view(source, Analysis { files, ..Analysis::default() }, Includes::default())
        });
        let others = others
            .filter(|view| seen.insert(key(view, 0)))
            .flat_map(|view| Vec::from_iter(symbols_in(&view, 0, &query)));
        found.extend(others.take(MOST_SYMBOLS - found.len()));
        found
    };
    in_pool(find).await.map_err(|fault| internal_error(&fault))
}
