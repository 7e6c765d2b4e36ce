//! Where included files come from.

use std::path::Path;

use super::fault::LoadError;
use crate::syntax::Document;

/// Supplies included files. An editor answers from its open buffers first.
pub trait Loader {
    /// The path has no `.` or `..` steps but leading ones, and is absolute if the including file's is.
    fn load(&self, path: &Path) -> Result<Document, LoadError>;
}

/// A text that came from no file may have come from anyone, so it reads none.
pub struct NoFiles;

impl Loader for NoFiles {
    fn load(&self, _: &Path) -> Result<Document, LoadError> {
        Err(LoadError::Other("a text without a path includes no files".to_owned()))
    }
}
