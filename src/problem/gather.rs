//! Lists the statements of a problem, with each `include` replaced by what it includes.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::LoadError;
use super::load::Loader;
use super::place::{File, Place};
use super::report::Report;
use crate::syntax::{Diagnostic, Document, Kind, MAX_BYTES, Node, Placed, Span, Statement, StatementKind, code};

const MAX_INCLUDE_DEPTH: usize = 32;
/// How many `include` statements one problem may follow.
const MAX_INCLUDES: usize = 10_000;

/// A statement without syntax errors, at its place.
#[derive(Clone, Debug)]
pub(super) struct Item {
    statement: Arc<Statement>,
    start: u32,
    file: u32,
    /// The statement's, kept here since most checks skip most statements.
    kind: StatementKind,
    /// For a statement of a translated file, the path of its `include` in `file`, which is then its every place.
    stand_in: Option<(u32, u32)>,
}

impl Item {
    pub fn placed(&self) -> Placed<'_> {
        Placed { statement: &self.statement, start: self.start as usize }
    }

    pub fn kind(&self) -> StatementKind {
        self.kind
    }

    pub fn root(&self) -> Node<'_> {
        self.placed().root()
    }

    pub fn place(&self) -> Place {
        self.place_of(self.placed().span())
    }

    /// The place of the name of one of its nodes.
    pub fn name_place(&self, node: Node<'_>) -> Place {
        self.place_of(node.name_span())
    }

    /// The place of a range in it.
    pub fn place_of(&self, span: Span) -> Place {
        let span = self.stand_in.map_or(span, |(start, end)| Span::new(start as usize, end as usize));
        Place { file: self.file as usize, span }
    }
}

/// The state of gathering one problem.
#[derive(Clone, Default)]
pub(super) struct Trail {
    /// The `include` statements that lead to the current file.
    open: Vec<Place>,
    /// For each of them that selects formulas: the names, and whether each has been met.
    selections: Vec<FxHashMap<String, bool>>,
    /// A file that is part of the problem already is not included again.
    whole_files: FxHashSet<usize>,
    /// The translated files that the problem has.
    pub ontologies: Vec<usize>,
    includes: usize,
    bytes: usize,
}

pub(super) struct Gatherer<'a> {
    loader: &'a dyn Loader,
    pub files: Vec<File>,
    pub links: Vec<(Place, usize)>,
    loaded: FxHashMap<PathBuf, Result<usize, LoadError>>,
    bytes: usize,
}

impl<'a> Gatherer<'a> {
    pub fn new(document: &Document, path: Option<&Path>, loader: &'a dyn Loader) -> Self {
        Gatherer {
            loader,
            files: vec![File { path: path.map(Path::to_owned), document: document.clone(), via: None }],
            links: Vec::new(),
            loaded: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// Reports the syntax errors of statements of the document, and gives those that have none.
    pub fn gather<'s>(
        &mut self,
        statements: impl Iterator<Item = Placed<'s>>,
        trail: &mut Trail,
        report: &mut Report,
    ) -> Arc<[Item]> {
        let mut items = Vec::new();
        statements.for_each(|placed| self.statement(placed, 0, trail, &mut items, report));
        items.into()
    }

    fn statement(
        &mut self,
        placed: Placed<'_>,
        file: usize,
        trail: &mut Trail,
        out: &mut Vec<Item>,
        report: &mut Report,
    ) {
        if !placed.has_errors() && placed.kind() != StatementKind::Include && !trail.selects(placed) {
            return;
        }
        placed.diagnostics().for_each(|diagnostic| report.add(file, diagnostic));
        let item = Item {
            statement: placed.statement.clone(),
            start: placed.start as u32,
            file: file as u32,
            kind: placed.kind(),
            stand_in: None,
        };
        match placed.kind() {
            _ if placed.has_errors() => {}
            StatementKind::Include => self.include(&item, trail, out, report),
            StatementKind::Conjecture => {
                let span = placed.label().map_or(placed.span(), Node::span);
                let message = "a conjecture is left out of the problem; a claim is written `% wscan: expect A.`";
                report.add(file, Diagnostic::note("conjecture", span, message));
            }
            StatementKind::Problem if file != 0 => {
                report.error("include", item.place(), "an included file cannot start a problem");
            }
            StatementKind::Problem | StatementKind::Blank => {}
            _ => out.push(item),
        }
    }

    fn include(&mut self, item: &Item, trail: &mut Trail, out: &mut Vec<Item>, report: &mut Report) {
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
        if self.files[file].document.is_translated() {
            trail.whole_files.insert(file);
            trail.ontologies.push(file);
            return translation(&self.files[file].document, place, out, report);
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
    fn enter(&mut self, name: &str, place: Place, is_tptp: bool, trail: &mut Trail) -> Result<Option<usize>, String> {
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
            folders.extend(identity(&beside.join(".")).ancestors().skip(1).map(Path::to_owned));
            folders.extend(std::env::var_os("TPTP").map(PathBuf::from));
        }
        let mut tries = folders.iter().map(|folder| self.load(tidy(&folder.join(name))));
        tries.find(|loaded| *loaded != Err(LoadError::NotFound)).unwrap_or(Err(LoadError::NotFound))
    }

    fn load(&mut self, path: PathBuf) -> Result<usize, LoadError> {
        if self.loaded.is_empty() {
            self.loaded.extend(self.files[0].path.as_deref().map(|own| (identity(own), Ok(0))));
        }
        let key = identity(&path);
        if let Some(known) = self.loaded.get(&key) {
            return known.clone();
        }
        if self.bytes > MAX_BYTES {
            return Err(LoadError::Other(format!("the includes pass the limit of {} MB", MAX_BYTES >> 20)));
        }
        let loaded = self.loader.load(&path).map(|document| {
            self.bytes += document.rope().len_bytes();
            self.files.push(File { path: Some(path.clone()), document, via: None });
            self.files.len() - 1
        });
        self.loaded.insert(key, loaded.clone());
        loaded
    }
}

/// Adds the statements of a translated file. Nobody wrote them, so they get no lints, and stand at the `include`.
fn translation(document: &Document, place: Place, out: &mut Vec<Item>, report: &mut Report) {
    for placed in document.statements().filter(|placed| placed.kind() != StatementKind::Blank) {
        if let Some(error) = placed.diagnostics().find(Diagnostic::is_error) {
            return report.error("include", place, format!("in the translation of this file, {}", error.message));
        }
        let (statement, stand_in) = (placed.statement.clone(), Some((place.span.start as u32, place.span.end as u32)));
        out.push(Item {
            statement,
            start: placed.start as u32,
            file: place.file as u32,
            kind: placed.kind(),
            stand_in,
        });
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

fn identity(path: &Path) -> PathBuf {
    tidy(std::path::absolute(path).as_deref().unwrap_or(path))
}
