//! What a file holds, and where included files come from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fault::LoadError;
use super::meter::Meter;
use super::translation::Translation;
use crate::syntax::Document;

/// A file as it is checked.
#[derive(Clone, Debug)]
pub struct Contents {
    pub document: Document,
    /// For a file in another format. It counts, and the statements of `document` do not.
    pub translation: Option<Arc<Translation>>,
}

impl From<Document> for Contents {
    fn from(document: Document) -> Self {
        Self { document, translation: None }
    }
}

impl From<&Document> for Contents {
    fn from(document: &Document) -> Self {
        document.clone().into()
    }
}

/// Where includes are looked for, beyond the folder of the including file.
#[derive(Clone, Debug, Default)]
pub struct SearchFolders {
    /// What relative paths start from.
    pub current: PathBuf,
    /// The root of the TPTP library.
    pub tptp: Option<PathBuf>,
}

/// Supplies included files. An editor answers from its open buffers first.
pub trait Loader {
    /// The path has no `.` or `..` steps but leading ones, and is absolute if the including file's is.
    fn load(&self, path: &Path) -> Result<Contents, LoadError>;

    fn folders(&self) -> SearchFolders {
        SearchFolders::default()
    }

    /// The limits on the analysis. Once one is reached, every problem has an error.
    fn meter(&self) -> Option<&Meter> {
        None
    }
}

/// A text that came from no file may have come from anyone, so it reads none.
pub struct NoFiles;

impl Loader for NoFiles {
    fn load(&self, _: &Path) -> Result<Contents, LoadError> {
        Err(LoadError::Other("a text without a path includes no files".to_owned()))
    }
}
