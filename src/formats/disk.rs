//! From a text in its format to what is checked, with the files that it includes or imports.

use std::path::Path;
use std::sync::Arc;

use super::open::{Recognised, open, recognise};
use super::{bytes, dimacs};
#[cfg(feature = "owl")]
use crate::owl::{Error, OntologyFiles};
use crate::problem::{Contents, LoadError, Loader, Meter, NoFiles, Overrides, SearchFolders, Translation};
use crate::render::{Notation, Printer};
use crate::syntax::{Document, SpanDiagnostic};

/// Loads regular files in any format.
#[derive(Default)]
pub struct Disk<'a> {
    pub meter: Meter,
    /// Hears of each path before it is read or looked for.
    pub watch: Option<&'a dyn Fn(&Path)>,
    /// An editor looks names up in statements, so it gets those of each included translation.
    pub is_for_editor: bool,
    /// No file is included, as by [`NoFiles`].
    pub is_barred: bool,
}

impl<'a> Disk<'a> {
    pub fn for_editor(watch: &'a dyn Fn(&Path)) -> Self {
        Self { watch: Some(watch), is_for_editor: true, ..Self::default() }
    }

    /// What is wrong with a text in another format is among the diagnostics of its translation. The variables of
    /// DIMACS that `overrides` names are taken from it, and become those that the translation eliminates.
    pub fn contents(
        &self,
        text: Recognised,
        path: Option<&Path>,
        overrides: &mut Overrides,
    ) -> Result<Contents, LoadError> {
        let (text, translation) = match text {
            Recognised::Statements(document) => return Ok(document.into()),
            Recognised::Dimacs(text, guess) => {
                let (clauses, diagnostics) = dimacs::read(&text, guess, overrides, &self.meter)?;
                (overrides.eliminate, overrides.keep) = (Vec::new(), None);
                let translation = clauses.map(|clauses| clauses.translation(&self.meter)).transpose()?;
                (text, Translation { diagnostics, ..translation.unwrap_or_default() })
            }
            #[cfg(feature = "owl")]
            Recognised::Ontology(text) => {
                let translation = super::ontology::translation(&text, path, self, &self.meter)?;
                (text, translation)
            }
        };
        #[cfg(not(feature = "owl"))]
        let _ = path;
        Ok(Contents { document: Document::foreign(&text), translation: Some(Arc::new(translation)) })
    }

    /// The same for a document of an editor.
    pub fn contents_of(&self, document: &Document, path: Option<&Path>) -> Result<Contents, LoadError> {
        if !document.is_foreign() {
            return Ok(document.into());
        }
        self.contents(recognise(document.rope().to_string(), path, None, &self.meter)?, path, &mut Overrides::default())
    }

    fn look(&self, path: &Path) {
        self.watch.into_iter().for_each(|watch| watch(path));
    }

    /// The places of an included translation are in no document, so its messages name their lines.
    fn as_included(&self, document: &Document, mut translation: Translation) -> Result<Contents, LoadError> {
        for SpanDiagnostic { span, message, .. } in &mut translation.diagnostics {
            *message = format!("line {}: {message}", document.rope().byte_to_line(span.start) + 1);
        }
        if let Some(error) = translation.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            return Err(LoadError::Other(error.message.clone()));
        }
        let printer = Printer::new(&translation.store, Notation::Soqe);
        let shown = translation.formulas.iter().filter(|_| self.is_for_editor);
        let document = Document::translated(&String::from_iter(shown.map(|&formula| printer.formula(formula) + ".\n")));
        Ok(Contents { document, translation: Some(Arc::new(translation)) })
    }
}

/// Those of this process: its current folder, and `$TPTP`.
pub fn search_folders() -> SearchFolders {
    SearchFolders {
        current: std::env::current_dir().unwrap_or_default(),
        tptp: std::env::var_os("TPTP").map(Into::into),
    }
}

impl Loader for Disk<'_> {
    fn load(&self, path: &Path) -> Result<Contents, LoadError> {
        if self.is_barred {
            return NoFiles.load(path);
        }
        self.look(path);
        // Opening a pipe or a device can block for ever.
        if !path.metadata()?.is_file() {
            return Err(LoadError::NotRegular);
        }
        let opened = open(bytes::of_file(path)?, Some(path), None, &self.meter)?;
        let Contents { document, translation } = self.contents(opened.text, Some(path), &mut Overrides::default())?;
        match translation.and_then(Arc::into_inner) {
            Some(translation) => self.as_included(&document, translation),
            None => Ok(document.into()),
        }
    }

    fn folders(&self) -> SearchFolders {
        search_folders()
    }

    fn meter(&self) -> Option<&Meter> {
        Some(&self.meter)
    }
}

#[cfg(feature = "owl")]
impl OntologyFiles for Disk<'_> {
    fn is_file(&self, path: &Path) -> bool {
        self.look(path);
        path.is_file()
    }

    fn bytes(&self, path: &Path) -> Result<Vec<u8>, Error> {
        self.look(path);
        let read = bytes::of_file(path).and_then(|it| Ok(bytes::unpacked(&it, &self.meter)?.unwrap_or(it)));
        read.map_err(|error| Error::new(format!("cannot read {}: {error}", path.display())))
    }
}
