//! A file with all that it imports, from the disk alone.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::parsed::Parsed;
use super::text::{Files, decode, too_large};
use super::xml;
use crate::owl::error::{Error, Fault, printable};
use crate::owl::model::{Iri, Ontology};
use crate::syntax::MAX_BYTES;

const CATALOG: &str = "catalog-v001.xml";
const EXTENSIONS: [&str; 7] = ["owl", "rdf", "ttl", "owx", "ofn", "omn", "obo"];

#[derive(Clone, Copy)]
pub enum Imports<'a> {
    From(&'a dyn Files),
    Ignore,
}

#[derive(Debug)]
pub struct Loaded {
    pub ontology: Ontology,
    /// What it imports, directly or not.
    pub imported: Vec<(PathBuf, Ontology)>,
    pub warnings: Vec<Error>,
}

impl Loaded {
    /// One ontology with all the axioms, and no imports.
    pub fn merged(mut self) -> Ontology {
        for (_, imported) in self.imported {
            self.ontology.axioms.extend(imported.axioms);
            for (name, namespace) in imported.prefixes.into_iter().filter(|prefix| !prefix.0.is_empty()) {
                self.ontology.prefixes.entry(name).or_insert(namespace);
            }
        }
        self.ontology.imports.clear();
        self.ontology.sort();
        self.ontology
    }
}

struct File {
    path: Option<PathBuf>,
    text: String,
    parsed: Parsed,
    warnings: Vec<Fault>,
}

impl File {
    fn of(bytes: &[u8], path: Option<&Path>) -> Result<Self, Error> {
        let (text, mut warnings) = (decode(bytes).map_err(|error| error.in_file(path))?, Vec::new());
        let whole = path.and_then(|path| std::path::absolute(path).ok()).unwrap_or_default();
        let base = format!("file:///{}", whole.to_string_lossy().replace('\\', "/").trim_start_matches('/'));
        let parsed = Parsed::of(&text, &base.replace(' ', "%20"), &mut warnings);
        let parsed = parsed.map_err(|fault| fault.placed(&text).in_file(path))?;
        Ok(Self { path: path.map(Path::to_owned), text, parsed, warnings })
    }
}

/// Reads the content of a file. Without a path, it can import nothing.
pub fn parse(bytes: &[u8], path: Option<&Path>, imports: Imports<'_>) -> Result<Loaded, Error> {
    let mut room = MAX_BYTES.checked_sub(bytes.len()).ok_or_else(|| Error::new(too_large()).in_file(path))?;
    let mut files = vec![File::of(bytes, path)?];
    let mut finder = Finder::default();
    let mut seen: FxHashSet<PathBuf> = path.and_then(|path| path.canonicalize().ok()).into_iter().collect();
    let mut next = 0;
    while let (Some(file), Imports::From(disk)) = (files.get(next), imports) {
        let mut new = Vec::new();
        for import in file.parsed.imports() {
            let folders = [file.path.as_deref(), path].into_iter().flatten().filter_map(Path::parent);
            let found = finder.find(&import, folders, disk)?.ok_or_else(|| not_found(&import, file))?;
            if seen.insert(found.canonicalize().unwrap_or_else(|_| found.clone())) {
                let bytes = disk.bytes(&found)?;
                let too_large = || Error::new(format!("with its imports, {}", too_large())).in_file(path);
                room = room.checked_sub(bytes.len()).ok_or_else(too_large)?;
                new.push(File::of(&bytes, Some(&found))?);
            }
        }
        files.extend(new);
        next += 1;
    }
    let declared: Vec<_> = files.iter().filter(|_| files.len() > 1).flat_map(|it| it.parsed.declarations()).collect();
    let (mut read, mut all_warnings, mut anonymous) = (Vec::new(), Vec::new(), 0);
    for File { path, text, parsed, mut warnings } in files {
        let placed = |fault: Fault| fault.placed(&text).in_file(path.as_deref());
        let ontology = parsed.finish(&declared, &mut anonymous, &mut warnings).map_err(placed)?;
        all_warnings.extend(warnings.into_iter().map(placed));
        read.push((path.unwrap_or_default(), ontology));
    }
    Ok(Loaded { ontology: read.remove(0).1, imported: read, warnings: all_warnings })
}

fn not_found(import: &Iri, file: &File) -> Error {
    let message = format!(
        "the import <{}> is neither in {CATALOG} nor beside the file, and nothing is fetched from the network; put it \
         there, or give --no-imports to work on the file alone",
        printable(import)
    );
    let at = file.text.find(&**import).or_else(|| file.text.find("mport"));
    Fault::new(at.unwrap_or(0), message).placed(&file.text).in_file(file.path.as_deref())
}

/// For each folder, the files that its catalog gives for IRIs.
#[derive(Default)]
struct Finder(FxHashMap<PathBuf, FxHashMap<String, String>>);

impl Finder {
    fn find<'a>(
        &mut self,
        import: &str,
        folders: impl Iterator<Item = &'a Path>,
        disk: &dyn Files,
    ) -> Result<Option<PathBuf>, Error> {
        let name = unescaped(import.trim_end_matches(['/', '#']).rsplit(['/', ':']).next().unwrap_or(import));
        for folder in folders {
            if !self.0.contains_key(folder) {
                self.0.insert(folder.to_owned(), catalog(&folder.join(CATALOG), disk)?);
            }
            let listed = self.0[folder].get(import).map(String::as_str);
            let named = listed.into_iter().chain(Some(import).filter(|it| it.starts_with("file:"))).map(local_path);
            let beside = EXTENSIONS.iter().map(|extension| format!("{name}.{extension}"));
            let mut candidates = named.chain([name.clone()]).chain(beside).map(|name| folder.join(name));
            if let Some(found) = candidates.find(|candidate| disk.is_file(candidate)) {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}

fn catalog(path: &Path, disk: &dyn Files) -> Result<FxHashMap<String, String>, Error> {
    fn collect(element: &mut xml::Element, base: &str, entries: &mut FxHashMap<String, String>) {
        let base = element.attribute("xml:base").filter(|it| !it.is_empty()).unwrap_or(base).to_owned();
        if let (Some(name), Some(uri)) = (element.attribute("name"), element.attribute("uri")) {
            let folder = base.rfind('/').filter(|_| !uri.contains(':')).map_or("", |end| &base[..=end]);
            // Protégé marks an IRI that several files of the folder have.
            entries.entry(name.trim_start_matches("duplicate:").to_owned()).or_insert(format!("{folder}{uri}"));
        }
        element.children().for_each(|child| collect(child, &base, entries));
    }
    let mut entries = FxHashMap::default();
    if disk.is_file(path) {
        let text = decode(&disk.bytes(path)?).map_err(|error| error.in_file(Some(path)))?;
        let mut read = || {
            let (mut document, root) = xml::Document::open(&text)?;
            while let Some(mut child) = document.next_child()? {
                collect(&mut child, root.attribute("xml:base").unwrap_or(""), &mut entries);
            }
            Ok(())
        };
        read().map_err(|fault: Fault| fault.placed(&text).in_file(Some(path)))?;
    }
    Ok(entries)
}

/// The path of a `file:` IRI or of a relative reference. A host is not followed.
fn local_path(reference: &str) -> String {
    let path = unescaped(reference.strip_prefix("file:").unwrap_or(reference));
    match path.trim_start_matches(['/', '\\']) {
        rest if rest.len() == path.len() => path,
        rest if cfg!(windows) && rest.get(1..2) == Some(":") => rest.to_owned(),
        rest => format!("/{rest}"),
    }
}

fn unescaped(text: &str) -> String {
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

/// Whether the extension is one that ontologies have.
pub fn is_ontology(path: &Path) -> bool {
    path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}
