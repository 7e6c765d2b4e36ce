//! Supplies included files, and remembers enough about them to notice a change.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::Url;

use crate::formats::Disk;
use crate::problem::{Contents, LoadError, Loader, SearchFolders};
use crate::syntax::Document;

/// The open documents by [`identity`].
pub type Buffers = FxHashMap<PathBuf, Buffer>;

#[derive(Clone)]
pub struct Buffer {
    /// As the client spells it.
    pub uri: Url,
    pub version: i32,
    /// That of its text.
    pub revision: u64,
    pub document: Document,
}

/// The same for all paths to one file.
pub fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// Changes when a file on disk does. `None` while there is none.
pub type Stamp = Option<(Option<SystemTime>, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|metadata| (metadata.modified().ok(), metadata.len()))
}

#[derive(Clone)]
enum ReadFrom {
    Buffer { revision: u64, uri: Url, version: i32 },
    Disk(Stamps),
}

/// The files that were read or looked for, each as it was just before. An ontology has its imports and catalogs too.
#[derive(Clone)]
struct Stamps(Arc<FxHashMap<PathBuf, Stamp>>);

impl Stamps {
    fn have_changed(&self) -> bool {
        self.0.iter().any(|(path, seen)| *seen != stamp(path))
    }
}

#[derive(Clone)]
struct Included {
    identity: PathBuf,
    origin: ReadFrom,
    content: Result<Contents, LoadError>,
}

/// Every path that an analysis asked for, found or not.
#[derive(Clone, Default)]
pub struct Includes(FxHashMap<PathBuf, Included>);

impl Includes {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether one was opened, edited or closed. `revision` gives that of an open document's text.
    pub fn buffers_changed(&self, revision: impl Fn(&Path) -> Option<u64>) -> bool {
        self.0.values().any(|file| match file.origin {
            ReadFrom::Buffer { revision: seen, .. } => revision(&file.identity) != Some(seen),
            ReadFrom::Disk(_) => revision(&file.identity).is_some(),
        })
    }

    /// The name and the version of the open document that was read for a path.
    pub fn buffer(&self, path: &Path) -> Option<(&Url, i32)> {
        match &self.0.get(path)?.origin {
            ReadFrom::Buffer { uri, version, .. } => Some((uri, *version)),
            ReadFrom::Disk(_) => None,
        }
    }

    pub fn disk_changed(&self) -> bool {
        self.0.values().any(|file| matches!(&file.origin, ReadFrom::Disk(stamps) if stamps.have_changed()))
    }
}

/// Takes an open buffer before the disk, and parses a file on disk again only if it has changed.
pub struct IncludeLoader<'a> {
    buffers: &'a Buffers,
    earlier: &'a Includes,
    asked: RefCell<Includes>,
}

impl<'a> IncludeLoader<'a> {
    pub fn new(buffers: &'a Buffers, earlier: &'a Includes) -> Self {
        Self { buffers, earlier, asked: RefCell::default() }
    }

    pub fn finish(self) -> Includes {
        self.asked.into_inner()
    }

    fn fetch(&self, path: &Path) -> Included {
        let identity = identity(path);
        if let Some(Buffer { uri, version, revision, document }) = self.buffers.get(&identity).cloned() {
            return Included {
                identity,
                origin: ReadFrom::Buffer { revision, uri, version },
                content: Ok(document.into()),
            };
        }
        let is_fresh = |file: &&Included| matches!(&file.origin, ReadFrom::Disk(stamps) if !stamps.have_changed());
        match self.earlier.0.get(path).filter(is_fresh) {
            Some(known) => Included { identity, ..known.clone() },
            None => watched(identity, |disk| disk.load(path)),
        }
    }

    /// What the open document holds. One in another format is translated, and what it imports is watched.
    pub fn own(&self, document: &Document, path: Option<&Path>) -> Contents {
        if !document.is_foreign() {
            return document.into();
        }
        let own = watched(PathBuf::new(), |disk| disk.contents_of(document, path));
        let contents = own.content.clone().expect("without limits or overrides, faults are diagnostics");
        self.asked.borrow_mut().0.insert(PathBuf::new(), own);
        contents
    }
}

fn watched(identity: PathBuf, read: impl FnOnce(&Disk<'_>) -> Result<Contents, LoadError>) -> Included {
    let stamps = RefCell::new(FxHashMap::default());
    let watch = |path: &Path| _ = stamps.borrow_mut().entry(path.to_owned()).or_insert_with(|| stamp(path));
    let content = read(&Disk::for_editor(&watch));
    Included { identity, origin: ReadFrom::Disk(Stamps(Arc::new(stamps.into_inner()))), content }
}

impl Loader for IncludeLoader<'_> {
    fn load(&self, path: &Path) -> Result<Contents, LoadError> {
        self.asked.borrow_mut().0.entry(path.to_owned()).or_insert_with(|| self.fetch(path)).content.clone()
    }

    fn folders(&self) -> SearchFolders {
        crate::formats::search_folders()
    }
}
