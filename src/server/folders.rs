//! The files of the workspace that are not open.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::Url;

use super::includes::{Stamp, stamp};
use crate::formats;
use crate::problem::Meter;
use crate::syntax::{Document, Language};

/// One search looks at so many entries of folders, and reads so much text.
const MOST_ENTRIES: usize = 200_000;
const MOST_BYTES: u64 = 256 << 20;
/// How much text stays parsed from one search to the next.
const KEPT_BYTES: usize = 16 << 20;
/// Folders of build tools, which are large and hold nobody's theories.
const SKIPPED: [&str; 2] = ["node_modules", "target"];

#[derive(Default)]
pub struct Folders {
    roots: Mutex<Vec<PathBuf>>,
    parsed: Mutex<FxHashMap<PathBuf, (Stamp, Document)>>,
}

pub struct Listing {
    /// In a fixed order.
    pub files: Vec<PathBuf>,
    /// False if the workspace is too large to search.
    pub is_whole: bool,
}

impl Folders {
    pub fn change(&self, added: Vec<Url>, removed: &[Url]) {
        let mut roots = lock(&self.roots);
        roots.retain(|root| removed.iter().all(|uri| uri.to_file_path().as_ref() != Ok(root)));
        roots.extend(added.iter().filter(|uri| uri.scheme() == "file").filter_map(|uri| uri.to_file_path().ok()));
    }

    /// The .soqe and TPTP files in the workspace, and those beside the files `near` that lie outside it. For TPTP
    /// also those a folder above, since axioms are kept in a folder of their own.
    pub fn list<'a>(&self, near: impl IntoIterator<Item = &'a Path>) -> Listing {
        let roots = lock(&self.roots).clone();
        let mut folders: Vec<(PathBuf, bool)> = roots.iter().map(|root| (root.clone(), true)).collect();
        for file in near.into_iter().filter(|file| !roots.iter().any(|root| file.starts_with(root))) {
            let levels = if Language::of_path(file) == Language::Tptp { 2 } else { 1 };
            folders.extend(file.ancestors().skip(1).take(levels).map(|folder| (folder.to_owned(), false)));
        }
        folders.sort();
        folders.dedup();
        let (mut files, mut entries, mut bytes) = (Vec::new(), 0, 0);
        while let Some((folder, descends)) = folders.pop().filter(|_| entries <= MOST_ENTRIES && bytes <= MOST_BYTES) {
            for entry in folder.read_dir().into_iter().flatten().flatten() {
                let (path, name) = (entry.path(), entry.file_name());
                entries += 1;
                // The type of an entry does not follow a link, so the search cannot run in a circle.
                if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    let is_skipped = name.as_encoded_bytes().starts_with(b".") || SKIPPED.iter().any(|it| name == *it);
                    folders.extend((descends && !is_skipped).then_some((path, true)));
                } else if let Some(metadata) = is_theory(&path).then(|| path.metadata().ok()).flatten() {
                    bytes += metadata.len();
                    files.extend((metadata.is_file() && bytes <= MOST_BYTES).then_some(path));
                }
            }
        }
        files.sort();
        files.dedup();
        Listing { files, is_whole: entries <= MOST_ENTRIES && bytes <= MOST_BYTES }
    }

    /// A listed file. One that is not parsed yet is so only if its text `may_matter`.
    pub fn document(&self, path: &Path, may_matter: impl Fn(&str) -> bool) -> Option<Document> {
        let now = stamp(path);
        if let Some((_, document)) = lock(&self.parsed).get(path).filter(|(seen, _)| *seen == now) {
            return Some(document.clone());
        }
        let bytes = formats::of_file(path)
            .ok()
            .filter(|bytes| bytes.contains(&0) || may_matter(&String::from_utf8_lossy(bytes)))?;
        let opened = formats::open(bytes, Some(path), None, &Meter::default()).ok()?;
        let formats::Recognised::Statements(document) = opened.text else { return None };
        let mut parsed = lock(&self.parsed);
        parsed.remove(path);
        if parsed.values().map(|(_, kept)| kept.rope().len_bytes()).sum::<usize>() + document.rope().len_bytes()
            <= KEPT_BYTES
        {
            parsed.insert(path.to_owned(), (now, document.clone()));
        }
        Some(document)
    }
}

fn is_theory(path: &Path) -> bool {
    Language::of_path(path) == Language::Tptp || path.extension().is_some_and(|it| it.eq_ignore_ascii_case("soqe"))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
