//! The files that are written for the client to show.

use std::io;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use tempfile::TempDir;

/// The folder of the files that were shown, and their number.
#[derive(Default)]
pub struct ShownFiles(Mutex<(Option<TempDir>, usize)>);

impl ShownFiles {
    /// Each text gets a new file, since an editor may still have the last one open.
    pub fn write(&self, name: &str, text: &str) -> io::Result<PathBuf> {
        let (folder, count) = &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let folder = match folder {
            Some(folder) => folder,
            None => folder.insert(private_folder()?),
        };
        *count += 1;
        let path = folder.path().join(format!("{count}-{name}"));
        std::fs::write(&path, text).map(|()| path)
    }

    pub fn clear(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).0 = None;
    }
}

fn private_folder() -> io::Result<TempDir> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix("wscan-").tempdir()
}
