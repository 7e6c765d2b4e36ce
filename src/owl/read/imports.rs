//! A file with all that it imports, from the disk alone.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::catalog::{CATALOG, Catalog, local_path, scheme, unescaped};
use super::parsed::Parsed;
use super::text::{EXTENSIONS, OntologyFiles, decode, too_large, with_line_feeds};
use crate::owl::error::{Error, Flaw, printable};
use crate::owl::model::{Iri, Ontology};
use crate::problem::Meter;
use crate::syntax::MAX_BYTES;

#[derive(Clone, Copy)]
pub enum Imports<'a> {
    From(&'a dyn OntologyFiles),
    Ignore,
}

#[derive(Debug)]
pub struct LoadedOntology {
    pub ontology: Ontology,
    /// What it imports, directly or not.
    pub imported: Vec<(PathBuf, Ontology)>,
    pub warnings: Vec<Error>,
}

impl LoadedOntology {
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

struct OntologyFile<'a> {
    path: Option<PathBuf>,
    /// The same for all paths to it.
    identity: Option<PathBuf>,
    text: Cow<'a, str>,
    parsed: Parsed,
    /// The IRIs of the ontology and of its version.
    names: Vec<Iri>,
    warnings: Vec<Flaw>,
}

impl<'a> OntologyFile<'a> {
    fn of(text: Cow<'a, str>, path: Option<&Path>, meter: &Meter) -> Result<Self, Error> {
        let whole = path.and_then(|path| std::path::absolute(path).ok()).unwrap_or_default();
        let base = format!("file:///{}", whole.to_string_lossy().replace('\\', "/").trim_start_matches('/'));
        let mut warnings = Vec::new();
        let parsed = Parsed::of(&text, &base.replace(' ', "%20"), &mut warnings, meter);
        let parsed = parsed.map_err(|fault| fault.placed(&text).in_file(path))?;
        let (identity, names) = (path.and_then(|path| path.canonicalize().ok()), parsed.names());
        Ok(Self { path: path.map(Path::to_owned), identity, text, parsed, names, warnings })
    }

    /// Whether it says that it is the ontology of this IRI, which one server often gives in several forms.
    fn is(&self, import: &str) -> bool {
        fn stem(iri: &str) -> &str {
            let iri = iri.trim_start_matches("https:").trim_start_matches("http:").trim_end_matches(['/', '#']);
            iri.rsplit_once('.').filter(|parts| EXTENSIONS.contains(&parts.1)).map_or(iri, |parts| parts.0)
        }
        self.names.iter().any(|name| stem(name) == stem(import))
    }
}

/// Reads the text of a file. Without a path, it can import nothing.
pub fn parse(text: &str, path: Option<&Path>, imports: Imports<'_>, meter: &Meter) -> Result<LoadedOntology, Error> {
    let room = MAX_BYTES.checked_sub(text.len()).ok_or_else(|| Error::new(too_large()).in_file(path))?;
    let mut members = vec![OntologyFile::of(with_line_feeds(text.trim_start_matches('\u{FEFF}')), path, meter)?];
    if let Imports::From(files) = imports {
        let mut closure = ImportClosure { members, catalogs: FxHashMap::default(), room, files, meter };
        let mut next = 0;
        while let Some(member) = closure.members.get(next) {
            member.parsed.imports().iter().try_for_each(|import| closure.import(import, next))?;
            next += 1;
        }
        members = closure.members;
    }
    let declared: Vec<_> =
        members.iter().filter(|_| members.len() > 1).flat_map(|it| it.parsed.declarations()).collect();
    let (mut read, mut all_warnings, mut anonymous) = (Vec::new(), Vec::new(), 0);
    for OntologyFile { path, text, parsed, mut warnings, .. } in members {
        let placed = |fault: Flaw| fault.placed(&text).in_file(path.as_deref());
        let ontology = parsed.finish(&declared, &mut anonymous, &mut warnings, meter).map_err(placed)?;
        all_warnings.extend(warnings.into_iter().map(placed));
        read.push((path.unwrap_or_default(), ontology));
    }
    Ok(LoadedOntology { ontology: read.remove(0).1, imported: read, warnings: all_warnings })
}

/// The files that have been read so far.
struct ImportClosure<'a> {
    members: Vec<OntologyFile<'a>>,
    /// By folder.
    catalogs: FxHashMap<PathBuf, Catalog>,
    /// The bytes that imports may still add.
    room: usize,
    files: &'a dyn OntologyFiles,
    meter: &'a Meter,
}

impl ImportClosure<'_> {
    /// Adds the file for an import of the member at `importer`, unless it is there already.
    fn import(&mut self, import: &str, importer: usize) -> Result<(), Error> {
        let mut rejected = None;
        for (path, is_guess) in self.places(import, importer)?.into_iter().filter(|it| self.files.is_file(&it.0)) {
            let identity = path.canonicalize().ok();
            let known = self.members.iter().position(|member| identity.is_some() && member.identity == identity);
            let new = known.is_none().then(|| self.read(&path)).transpose()?;
            let member = new.as_ref().unwrap_or_else(|| &self.members[known.unwrap_or_default()]);
            // A file that is only named like the import must not say that it is something else.
            if !is_guess || member.is(import) || member.names.is_empty() && known != Some(importer) {
                self.room -= new.as_ref().map_or(0, |new| new.text.len());
                self.members.extend(new);
                return Ok(());
            }
            rejected =
                rejected.or(member.names.first().filter(|_| known != Some(importer)).map(|it| (path, it.clone())));
        }
        if self.members.iter().any(|member| member.names.iter().any(|name| **name == *import)) {
            return Ok(());
        }
        let other = rejected.map_or(String::new(), |(path, name)| {
            format!(" ({} is the ontology <{name}>; if that is meant, list it in the catalog)", path.display())
        });
        let message = format!(
            "the import <{import}> is neither in {CATALOG} nor beside the file{other}, and nothing is fetched from the \
             network; put it there, or give --no-imports to work on the file alone"
        );
        let OntologyFile { text, path, .. } = &self.members[importer];
        let at = text.find("mport").map(|start| start + text[start..].find(import).unwrap_or(0));
        Err(Flaw::new(at.unwrap_or(0), printable(&message)).placed(text).in_file(path.as_deref()))
    }

    /// Where an import may be, the best first, and whether that is a guess from the end of its IRI.
    fn places(&mut self, import: &str, importer: usize) -> Result<Vec<(PathBuf, bool)>, Error> {
        let name = unescaped(import.trim_end_matches(['/', '#']).rsplit(['/', ':']).next().unwrap_or(import));
        let is_path = scheme(import).is_none_or(|scheme| scheme == "file");
        let (mut stated, mut guessed) = (Vec::new(), Vec::new());
        for folder in [importer, 0].into_iter().filter_map(|member| self.members[member].path.as_deref()?.parent()) {
            if !self.catalogs.contains_key(folder) {
                self.catalogs.insert(folder.to_owned(), Catalog::of(folder, self.files)?);
            }
            stated.extend(self.catalogs[folder].places(import).chain(local_path(folder, import)).map(|it| (it, false)));
            let beside = [name.clone()].into_iter().chain(EXTENSIONS.map(|extension| format!("{name}.{extension}")));
            guessed.extend(beside.map(|name| (folder.join(name), !is_path)));
        }
        Ok([stated, guessed].concat())
    }

    fn read(&self, path: &Path) -> Result<OntologyFile<'static>, Error> {
        let text = decode(&self.files.bytes(path)?).map_err(|error| error.in_file(Some(path)))?;
        if text.len() > self.room {
            return Err(
                Error::new(format!("with its imports, {}", too_large())).in_file(self.members[0].path.as_deref())
            );
        }
        OntologyFile::of(text.into(), Some(path), self.meter)
    }
}
