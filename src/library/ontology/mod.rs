//! Forgets classes of OWL ontologies, exactly, with a definition for each.
//!
//! ```
//! use wscan::ontology::{Options, Syntax, forget_text};
//!
//! let text = "Prefix(:=<http://example.org/>) Ontology(SubClassOf(:Oak :Tree) SubClassOf(:Tree :Plant))";
//! let mut options = Options::default();
//! options.eliminate = vec![":Tree".to_owned()];
//! let forgetting = forget_text(text, &options).unwrap();
//!
//! assert!(forgetting.ontology(Syntax::Functional).unwrap().text.contains("SubClassOf(:Oak :Plant)"));
//! assert_eq!(forgetting.report().went[0].witness, ":Plant");
//! ```

mod options;
mod report;

use std::collections::BTreeSet;
use std::fmt;
use std::path::Path;

pub use options::Options;
pub use report::{Counts, Derived, Report, Stayed, Went};

use super::input::{Threads, unread};
use super::threads::on_large_stack;
use crate::formats::{self, Disk, InputFormat, Recognised};
use crate::owl::model::{self, EntityKind, Iri, Ontology};
use crate::owl::{self, Error, ForgetSettings, GivenTerm, Imports, LoadedOntology, Progress, TermFinder};
pub use crate::owl::{Profile, Syntax};
use crate::problem::LoadError;
use crate::render::report::{Diagnostic, Place, Severity};
use crate::render::wording::count;
use report::ForgettingRecord;

/// An ontology without some of its classes. It prints as a short summary.
#[derive(Debug)]
pub struct Forgetting {
    record: ForgettingRecord,
    diagnostics: Vec<Diagnostic>,
}

/// An ontology as text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Written {
    /// The content for a file, in UTF-8.
    pub text: String,
    /// What the syntax could not say as it was.
    pub warnings: Vec<Diagnostic>,
}

/// Reads an ontology in any of six syntaxes, with what it imports from the disk, and forgets classes of it.
///
/// The work runs on threads of its own, with stacks deep enough for any input; the call waits for it.
pub fn forget(path: &Path, options: &Options) -> Result<Forgetting, Diagnostic> {
    on_large_stack(|| {
        let disk = Disk { meter: options.meter(), ..Disk::default() };
        Request::of_file(path, options, &disk)?.forget(options, None).map_err(error)
    })
}

/// As [`forget`], for an ontology that came from no file, and so can import none.
pub fn forget_text(text: &str, options: &Options) -> Result<Forgetting, Diagnostic> {
    on_large_stack(|| {
        let disk = Disk { meter: options.meter(), ..Disk::default() };
        Request::of(text, None, options, &disk)?.forget(options, None).map_err(error)
    })
}

/// All that is read from files.
pub(crate) struct Request {
    loaded: LoadedOntology,
    eliminate: Vec<GivenTerm>,
    keep: Vec<GivenTerm>,
}

impl Request {
    pub fn of_file(path: &Path, options: &Options, disk: &Disk<'_>) -> Result<Self, Diagnostic> {
        let open = |bytes| formats::open(bytes, Some(path), Some(InputFormat::Ontology), &disk.meter);
        match formats::of_file(path).and_then(open).map(|opened| opened.text) {
            Ok(Recognised::Ontology(text)) => Self::of(&text, Some(path), options, disk),
            Ok(_) => unreachable!("a file is opened in the format that is given"),
            Err(error) => Err(unread(&path.display().to_string(), error, &disk.meter)),
        }
    }

    fn of(text: &str, path: Option<&Path>, options: &Options, disk: &Disk<'_>) -> Result<Self, Diagnostic> {
        let imports = if options.no_imports { Imports::Ignore } else { Imports::From(disk) };
        let read = || {
            let loaded = owl::parse(text, path, imports, &disk.meter)?;
            let eliminate = owl::terms(&options.eliminate, &options.eliminate_files, disk)?;
            Ok(Self { loaded, eliminate, keep: owl::terms(&options.keep, &options.keep_files, disk)? })
        };
        let name = path.map_or("the text".to_owned(), |path| path.display().to_string());
        read().map_err(|fault| match disk.meter.reached() {
            Some(_) => unread(&name, LoadError::Stopped, &disk.meter),
            None => error(fault),
        })
    }

    pub fn forget(self, options: &Options, progress: Option<Progress>) -> Result<Forgetting, Error> {
        forget_loaded(self, options, progress)
    }
}

fn forget_loaded(request: Request, options: &Options, progress: Option<Progress>) -> Result<Forgetting, Error> {
    let Request { mut loaded, eliminate, keep } = request;
    let mut diagnostics: Vec<_> = loaded.warnings.drain(..).map(|it| diagnostic(Severity::Warning, it)).collect();
    let mut classes = BTreeSet::new();
    if !eliminate.is_empty() || !keep.is_empty() && options.eliminate.is_empty() && options.eliminate_files.is_empty() {
        let all: Vec<&Ontology> =
            [&loaded.ontology].into_iter().chain(loaded.imported.iter().map(|it| &it.1)).collect();
        classes = TermFinder::of(&all).choose(&eliminate, &keep)?;
    } else if keep.is_empty() && !(options.keep.is_empty() && options.keep_files.is_empty()) {
        diagnostics.push(diagnostic(Severity::Warning, Error::new("no term to keep is given, so all are kept")));
    }
    let input = match loaded.imported.iter().find(|(_, imported)| names_any(imported, &classes)) {
        Some((path, _)) => {
            let files = count(loaded.imported.len(), "imported file");
            let note = format!("{} names a class to forget, so the output holds the axioms of {files}", path.display());
            diagnostics.push(diagnostic(Severity::Note, Error::new(note)));
            loaded.merged()
        }
        None => loaded.ontology,
    };
    let (profile, growth) = (options.profile, options.growth());
    let settings =
        ForgetSettings { profile, growth, engine: options.for_engine(), cancel: options.cancel.clone(), progress };
    let forgotten = owl::forget(&input, &classes, &settings, &Threads { threads: options.threads, watcher: &() })?;
    Ok(Forgetting { record: ForgettingRecord { input, forgotten, profile, growth }, diagnostics })
}

fn names_any(ontology: &Ontology, classes: &BTreeSet<Iri>) -> bool {
    let is_annotated = |axiom: &model::Axiom| model::annotated(&axiom.component).is_some_and(|it| classes.contains(it));
    ontology.entities().iter().any(|(kind, iri)| *kind != EntityKind::AnnotationProperty && classes.contains(iri))
        || ontology.axioms.iter().any(is_annotated)
}

impl Forgetting {
    /// Whether every class that was to go is gone.
    pub fn is_complete(&self) -> bool {
        self.record.forgotten.stayed.is_empty()
    }

    /// Warnings and notes about the input.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What went and what stays, and where each new axiom came from.
    pub fn report(&self) -> Report {
        on_large_stack(|| self.record.report())
    }

    /// The output. It says all that the input did about the other terms, and no more.
    pub fn ontology(&self, syntax: Syntax) -> Result<Written, Diagnostic> {
        on_large_stack(|| written(&self.record.forgotten.ontology, syntax))
    }

    /// An ontology with one `EquivalentClasses` for each class that went. With it, the output entails the input.
    pub fn witnesses(&self, syntax: Syntax) -> Result<Written, Diagnostic> {
        on_large_stack(|| written(&owl::witness_ontology(&self.record.input, &self.record.forgotten.went), syntax))
    }
}

impl fmt::Display for Forgetting {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&on_large_stack(|| {
            let mut text = String::new();
            self.record.summary(&mut text).map(|()| text)
        })?)
    }
}

fn written(ontology: &Ontology, syntax: Syntax) -> Result<Written, Diagnostic> {
    let mut warnings = Vec::new();
    let text = owl::write(ontology, syntax, &mut warnings).map_err(error)?;
    Ok(Written { text, warnings: warnings.into_iter().map(|it| diagnostic(Severity::Warning, it)).collect() })
}

pub(crate) fn error(error: Error) -> Diagnostic {
    diagnostic(Severity::Error, error)
}

fn diagnostic(severity: Severity, error: Error) -> Diagnostic {
    let file = error.file.as_ref().map(|path| path.display().to_string());
    match error.place {
        Some((line, column)) => {
            Diagnostic { severity, message: error.message, place: Some(Place { file, line, column }) }
        }
        None => Diagnostic { severity, message: error.to_string(), place: None },
    }
}
