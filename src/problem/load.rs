//! Reads files, within the size limit.

use std::io::Read;
use std::path::Path;

use super::decode::{Decoded, decode};
use super::fault::LoadError;
use super::ontology;
use crate::syntax::{Document, Language, MAX_BYTES};

/// Supplies included files. An editor answers from its open buffers first.
pub trait Loader {
    /// The path has no `.` or `..` steps but leading ones, and is absolute if the including file's is.
    fn load(&self, path: &Path) -> Result<Document, LoadError>;
}

/// Loads regular files, in the language of their extension, and ontologies.
#[derive(Clone, Copy, Debug)]
pub struct Disk;

impl Loader for Disk {
    fn load(&self, path: &Path) -> Result<Document, LoadError> {
        // Opening a pipe or a device can block for ever.
        if !path.metadata()?.is_file() {
            return Err(LoadError::NotRegular);
        }
        ontology::load(path, || Ok(Document::new(Language::of_path(path), &read(path)?.text)))
    }
}

/// Reads and decodes a file that the user named, which may be a pipe.
pub fn read(path: &Path) -> Result<Decoded, LoadError> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata()?.len();
    if length > MAX_BYTES as u64 {
        return Err(LoadError::TooLarge);
    }
    read_into(file, Vec::with_capacity(length as usize + 1))
}

/// Reads and decodes a stream, such as standard input.
pub fn read_from(stream: impl Read) -> Result<Decoded, LoadError> {
    read_into(stream, Vec::new())
}

fn read_into(stream: impl Read, mut bytes: Vec<u8>) -> Result<Decoded, LoadError> {
    stream.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES { Err(LoadError::TooLarge) } else { decode(bytes) }
}
