//! XML catalogs, which say in which file an IRI is found.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::text::{OntologyFiles, decode};
use super::xml::{XmlDocument, XmlElement};
use crate::owl::error::{Error, Flaw};

pub const CATALOG: &str = "catalog-v001.xml";

/// The entries of one file. Its references are relative to `folder`.
#[derive(Default)]
struct Entries {
    folder: PathBuf,
    exact: FxHashMap<String, String>,
    /// The start of an IRI, and what to put for it.
    rewrites: Vec<(String, String)>,
    next: Vec<String>,
}

/// The catalog of a folder, and those that it leads to, in the order in which they are asked.
pub struct Catalog(Vec<Entries>);

impl Catalog {
    pub fn of(folder: &Path, files: &dyn OntologyFiles) -> Result<Self, Error> {
        let (mut all, mut pending, mut seen) = (Vec::new(), vec![folder.join(CATALOG)], FxHashSet::default());
        while let Some(path) = pending.pop() {
            if files.is_file(&path) && seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                let text = decode(&files.bytes(&path)?).map_err(|error| error.in_file(Some(&path)))?;
                let mut entries = Entries { folder: path.parent().unwrap_or(folder).to_owned(), ..Entries::default() };
                entries.read(&text).map_err(|fault| fault.placed(&text).in_file(Some(&path)))?;
                pending.extend(entries.next.iter().rev().filter_map(|next| local_path(&entries.folder, next)));
                all.push(entries);
            }
        }
        Ok(Self(all))
    }

    /// The places that it gives for an IRI, the best first.
    pub fn places(&self, iri: &str) -> impl Iterator<Item = PathBuf> {
        self.0.iter().flat_map(move |entries| {
            let rewrites = entries.rewrites.iter().filter_map(|(start, new)| Some((new, iri.strip_prefix(start)?)));
            let rewritten = rewrites.min_by_key(|(_, rest)| rest.len()).map(|(new, rest)| format!("{new}{rest}"));
            let references = entries.exact.get(iri).cloned().into_iter().chain(rewritten);
            references.filter_map(|reference| local_path(&entries.folder, &reference))
        })
    }
}

impl Entries {
    fn read(&mut self, text: &str) -> Result<(), Flaw> {
        let (mut document, root) = XmlDocument::open(text)?;
        while let Some(mut child) = document.next_child()? {
            self.add(&mut child, root.attribute("xml:base").unwrap_or(""));
        }
        Ok(())
    }

    fn add(&mut self, element: &mut XmlElement, base: &str) {
        let base = element.attribute("xml:base").map_or(base.to_owned(), |own| resolved(base, own));
        let reference = |name| element.attribute(name).map(|reference| resolved(&base, reference));
        if let (Some(name), Some(uri)) = (element.attribute("name"), reference("uri")) {
            // Protégé marks an IRI that several files of the folder have.
            self.exact.entry(name.trim_start_matches("duplicate:").to_owned()).or_insert(uri);
        }
        self.rewrites.extend(element.attribute("uriStartString").map(str::to_owned).zip(reference("rewritePrefix")));
        self.next.extend(reference("catalog").filter(|_| element.local_name() == "nextCatalog"));
        element.children().for_each(|child| self.add(child, &base));
    }
}

/// A single letter is a drive of Windows.
pub fn scheme(reference: &str) -> Option<&str> {
    reference
        .split_once(':')
        .map(|parts| parts.0)
        .filter(|scheme| scheme.len() > 1 && !scheme.contains(['/', '\\', '#']))
}

fn resolved(base: &str, reference: &str) -> String {
    let is_absolute = scheme(reference).is_some() || reference.starts_with('/');
    let folder = base.rfind('/').filter(|_| !is_absolute).map_or("", |end| &base[..=end]);
    format!("{folder}{reference}")
}

/// The path of a `file:` IRI or of a relative reference. A host is not followed.
pub fn local_path(folder: &Path, reference: &str) -> Option<PathBuf> {
    let path = unescaped(if scheme(reference).is_some() { reference.strip_prefix("file:")? } else { reference });
    Some(folder.join(match path.trim_start_matches(['/', '\\']) {
        rest if rest.len() == path.len() => path,
        rest if cfg!(windows) && rest.get(1..2) == Some(":") => rest.to_owned(),
        rest => format!("/{rest}"),
    }))
}

pub fn unescaped(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or("").as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
