//! Writes a file beside its place and renames it, so that a full disk or Ctrl-C leaves an old one whole.

use std::cell::RefCell;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let place = place_of(path)?;
    Ok(beside(&place, bytes)?.persist(&place).map(drop)?)
}

/// The file that a path leads to, if it may be replaced or made.
fn place_of(path: &Path) -> io::Result<PathBuf> {
    match fs::metadata(path) {
        Ok(metadata) if !metadata.is_file() => Err(io::Error::other("it is not a regular file")),
        Ok(metadata) if metadata.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => fs::canonicalize(path),
        Err(_) => {
            let path = std::path::absolute(path)?;
            let folder = fs::canonicalize(path.parent().unwrap_or(&path));
            Ok(folder
                .map_err(|_| io::Error::other("there is no such folder"))?
                .join(path.file_name().unwrap_or_default()))
        }
    }
}

/// Notes the files that a command reads, so that it writes over none of them.
pub struct Inputs(RefCell<Vec<PathBuf>>);

impl Inputs {
    pub fn new(first: &Path) -> Self {
        Self(RefCell::new(Vec::from_iter(fs::canonicalize(first))))
    }

    pub fn note(&self, path: &Path) {
        self.0.borrow_mut().extend(fs::canonicalize(path));
    }

    /// As [`place_of`], for a file that is none of them.
    pub fn place_apart(&self, path: &Path) -> io::Result<PathBuf> {
        let place = place_of(path)?;
        if self.0.borrow().contains(&place) { Err(io::Error::other("it is one of the inputs")) } else { Ok(place) }
    }
}

/// A file that is ready to be renamed to `place`.
pub fn beside(place: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    // A new file gets the usual permissions, not those of a temporary one.
    let create = |path: &Path| fs::File::create_new(path);
    let mut temporary = tempfile::Builder::new().make_in(place.parent().unwrap_or(place), create)?;
    if let Ok(metadata) = fs::metadata(place) {
        temporary.as_file().set_permissions(metadata.permissions())?;
    }
    temporary.write_all(bytes)?;
    temporary.as_file().sync_all()?;
    Ok(temporary)
}
