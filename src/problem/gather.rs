//! Lists the statements of a problem, with each `include` replaced by what it includes.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::LoadError;
use super::item::ProblemItem;
use super::load::{Contents, Loader, SearchFolders};
use super::place::{File, FileSpan};
use super::report::Findings;
use super::translation::Translation;
use crate::syntax::{Kind, MAX_BYTES, Placed, SpanDiagnostic, StatementKind, SyntaxNode, code};

const MAX_INCLUDE_DEPTH: usize = 32;
/// How many `include` statements one problem may follow.
const MAX_INCLUDES: usize = 10_000;

/// The state of gathering one problem.
#[derive(Clone, Default)]
pub(super) struct Trail {
    /// The `include` statements that lead to the current file.
    open: Vec<FileSpan>,
    /// For each of them that selects formulas: the names, and whether each has been met.
    selections: Vec<FxHashMap<String, bool>>,
    /// A file that is part of the problem already is not included again.
    whole_files: FxHashSet<usize>,
    pub translations: Vec<Arc<Translation>>,
    includes: usize,
    bytes: usize,
}

pub(super) struct Gatherer<'a> {
    loader: &'a dyn Loader,
    pub files: Vec<File>,
    pub links: Vec<(FileSpan, usize)>,
    pub folders: SearchFolders,
    loaded: FxHashMap<PathBuf, Result<usize, LoadError>>,
    bytes: usize,
}

impl<'a> Gatherer<'a> {
    pub fn new(contents: Contents, path: Option<&Path>, loader: &'a dyn Loader) -> Self {
        Gatherer {
            loader,
            files: vec![File::new(path.map(Path::to_owned), contents)],
            links: Vec::new(),
            folders: loader.folders(),
            loaded: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// The items of the document, if it is in another format.
    pub fn own_translation(&self, trail: &mut Trail, report: &mut Findings) -> Option<Arc<[ProblemItem]>> {
        let translation = self.files[0].translation.as_ref()?;
        translation.diagnostics.iter().for_each(|diagnostic| report.add(0, diagnostic.clone()));
        trail.translations.push(translation.clone());
        Some(ProblemItem::of_translation(translation, FileSpan::default(), &translation.spans).collect())
    }

    /// Counts an item. Past a limit it gives `false`, and the problem has an error.
    pub fn goes_on(&self, report: &mut Findings) -> bool {
        let goes_on = self.loader.meter().is_none_or(|meter| meter.step().is_ok());
        if !goes_on && report.first_error.is_none() {
            report.error("limit", FileSpan::default(), LoadError::Stopped.to_string());
        }
        goes_on
    }

    /// Reports the syntax errors of statements of the document, and gives those that have none.
    pub fn gather<'s>(
        &mut self,
        statements: impl Iterator<Item = Placed<'s>>,
        trail: &mut Trail,
        report: &mut Findings,
    ) -> Arc<[ProblemItem]> {
        let mut items = Vec::new();
        statements.for_each(|placed| self.statement(placed, 0, trail, &mut items, report));
        items.into()
    }

    fn statement(
        &mut self,
        placed: Placed<'_>,
        file: usize,
        trail: &mut Trail,
        out: &mut Vec<ProblemItem>,
        report: &mut Findings,
    ) {
        let is_unselected = !placed.has_errors() && placed.kind() != StatementKind::Include && !trail.selects(placed);
        if is_unselected || !self.goes_on(report) {
            return;
        }
        placed.diagnostics().for_each(|diagnostic| report.add(file, diagnostic));
        let item = ProblemItem::new(placed, file);
        match placed.kind() {
            _ if placed.has_errors() => {}
            StatementKind::Include => self.include(&item, trail, out, report),
            StatementKind::Conjecture => {
                let span = placed.label().map_or(placed.span(), SyntaxNode::span);
                let message = "a conjecture is left out of the problem; a claim is written `% wscan: expect A.`";
                report.add(file, SpanDiagnostic::note("conjecture", span, message));
            }
            StatementKind::Problem if file != 0 => {
                report.error("include", item.place(), "an included file cannot start a problem");
            }
            StatementKind::Problem | StatementKind::Blank => {}
            _ => out.push(item),
        }
    }

    fn include(&mut self, item: &ProblemItem, trail: &mut Trail, out: &mut Vec<ProblemItem>, report: &mut Findings) {
        let Some(path) = item.root().children().next() else { return };
        let place = item.name_place(path);
        if trail.is_spent() {
            return;
        }
        let file = match self.enter(&path.name(), place, item.placed().is_tptp(), trail) {
            Ok(Some(file)) => file,
            Ok(None) => return,
            Err(reason) => {
                return report.error("include", place, format!("cannot include {}: {reason}", code(&path.name())));
            }
        };
        if let Some(translation) = &self.files[file].translation {
            for SpanDiagnostic { severity, code: kind, message, .. } in &translation.diagnostics {
                let message = format!("in {}, {message}", code(&path.name()));
                report.add(
                    place.file,
                    SpanDiagnostic { severity: *severity, ..SpanDiagnostic::error(kind, place.span, message) },
                );
            }
            let clash = trail.translations.iter().find_map(|earlier| translation.clash_with(earlier));
            clash
                .into_iter()
                .for_each(|it| report.add(place.file, SpanDiagnostic::warning("ontology", place.span, it)));
            trail.whole_files.insert(file);
            trail.translations.push(translation.clone());
            return out.extend(ProblemItem::of_translation(translation, place, &[]));
        }
        let labels = || item.root().children().filter(|node| node.kind() == Kind::Label);
        let is_selective = labels().next().is_some();
        if is_selective {
            trail.selections.push(labels().map(|label| (label.name().into_owned(), false)).collect());
        } else if trail.selections.is_empty() {
            trail.whole_files.insert(file);
        }
        trail.open.push(place);
        let document = self.files[file].document.clone();
        document.statements().for_each(|placed| self.statement(placed, file, trail, out, report));
        trail.open.pop();
        if let Some(met) = trail.selections.pop_if(|_| is_selective).filter(|_| report.first_error.is_none()) {
            for label in labels().filter(|label| !met[&*label.name()]) {
                let message = format!("{} has no formula named {}", code(&path.name()), code(&label.name()));
                report.error("include", item.name_place(label), message);
            }
        }
    }

    /// The file to read for an `include`, or `None` if the problem has it already.
    fn enter(
        &mut self,
        name: &str,
        place: FileSpan,
        is_tptp: bool,
        trail: &mut Trail,
    ) -> Result<Option<usize>, String> {
        let via = trail.open.first().unwrap_or(&place).span;
        let file = self.find(name, place.file, is_tptp).map_err(|error| match error {
            LoadError::NotFound if is_tptp => format!("{error} beside this one, in a folder above it, or in $TPTP"),
            _ => error.to_string(),
        })?;
        if file != 0 {
            self.files[file].via.get_or_insert(via);
        }
        self.links.push((place, file));
        if file == place.file || trail.open.iter().any(|open| open.file == file) {
            return Err("it would include itself, in a cycle".to_owned());
        }
        if trail.open.len() == MAX_INCLUDE_DEPTH {
            return Err(format!("includes nest deeper than the limit of {MAX_INCLUDE_DEPTH}"));
        }
        if trail.whole_files.contains(&file) && trail.selections.is_empty() {
            return Ok(None);
        }
        trail.includes += 1;
        trail.bytes += self.files[file].document.rope().len_bytes();
        if trail.is_spent() {
            return Err(format!("the limit is {MAX_INCLUDES} includes and {} MB for a problem", MAX_BYTES >> 20));
        }
        Ok(Some(file))
    }

    /// Looks beside the including file; for TPTP also in the folders above it, and then in `$TPTP`.
    fn find(&mut self, name: &str, from: usize, is_tptp: bool) -> Result<usize, LoadError> {
        let beside = self.files[from].path.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        let mut folders = vec![beside.to_owned()];
        if is_tptp {
            folders.extend(self.identity(beside).ancestors().skip(1).map(Path::to_owned));
            folders.extend(self.folders.tptp.clone());
        }
        let mut tries = folders.iter().map(|folder| self.load(tidy(&folder.join(name))));
        tries.find(|loaded| *loaded != Err(LoadError::NotFound)).unwrap_or(Err(LoadError::NotFound))
    }

    fn identity(&self, path: &Path) -> PathBuf {
        tidy(&self.folders.current.join(path))
    }

    fn load(&mut self, path: PathBuf) -> Result<usize, LoadError> {
        if self.loaded.is_empty() {
            let own = self.files[0].path.as_deref().map(|own| self.identity(own));
            self.loaded.extend(own.map(|own| (own, Ok(0))));
        }
        let key = self.identity(&path);
        if let Some(known) = self.loaded.get(&key) {
            return known.clone();
        }
        if self.bytes > MAX_BYTES {
            return Err(LoadError::Other(format!("the includes pass the limit of {} MB", MAX_BYTES >> 20)));
        }
        let loaded = self.loader.load(&path).map(|contents| {
            let translated = contents.translation.as_ref().map(|translation| translation.store.bytes() / 8);
            self.bytes += translated.unwrap_or(contents.document.rope().len_bytes());
            self.files.push(File::new(Some(path.clone()), contents));
            self.files.len() - 1
        });
        self.loaded.insert(key, loaded.clone());
        loaded
    }
}

impl Trail {
    fn is_spent(&self) -> bool {
        self.includes > MAX_INCLUDES || self.bytes > MAX_BYTES
    }

    /// Whether every selective include that leads here names the statement.
    fn selects(&mut self, placed: Placed<'_>) -> bool {
        self.selections.iter_mut().rev().all(|selection| {
            placed.label().and_then(|label| selection.get_mut(&*label.name())).map(|met| *met = true).is_some()
        })
    }
}

/// The path without `.`, and without `..` after a folder.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            _ => tidy.push(component),
        }
    }
    tidy
}
