//! The files that a problem includes, and those that an ontology imports.

use std::path::Path;

use super::bytes;
use crate::problem::{LoadError, Loader};
use crate::syntax::{Document, Language};

/// Loads regular files, in the language of their extension, and ontologies.
#[derive(Clone, Copy)]
pub struct Disk<'a> {
    watch: &'a dyn Fn(&Path),
}

impl Default for Disk<'_> {
    fn default() -> Self {
        Self { watch: &|_| () }
    }
}

impl<'a> Disk<'a> {
    /// `watch` hears of each path before it is read or looked for.
    pub fn watched(watch: &'a dyn Fn(&Path)) -> Self {
        Self { watch }
    }
}

impl Loader for Disk<'_> {
    fn load(&self, path: &Path) -> Result<Document, LoadError> {
        (self.watch)(path);
        // Opening a pipe or a device can block for ever.
        if !path.metadata()?.is_file() {
            return Err(LoadError::NotRegular);
        }
        let plain = || Ok(Document::new(Language::of_path(path), &bytes::read(path)?.text));
        #[cfg(feature = "owl")]
        if crate::owl::is_ontology(path) && !plain().is_ok_and(|it| !it.statements().any(|it| it.has_errors())) {
            let text = crate::owl::theory(path, self).map_err(|error| LoadError::Other(error.to_string()))?;
            return Ok(Document::translated(&text));
        }
        plain()
    }
}

#[cfg(feature = "owl")]
impl crate::owl::Files for Disk<'_> {
    fn is_file(&self, path: &Path) -> bool {
        (self.watch)(path);
        path.is_file()
    }

    fn bytes(&self, path: &Path) -> Result<Vec<u8>, crate::owl::Error> {
        (self.watch)(path);
        bytes::of_file(path).map_err(|error| crate::owl::Error::new(format!("cannot read {}: {error}", path.display())))
    }
}
