//! Reads files, within the size limit.

use std::io::Read;
use std::path::Path;

use super::decode::{Decoded, decode};
use crate::problem::LoadError;
use crate::syntax::MAX_BYTES;

/// Reads and decodes a file that the user named, which may be a pipe.
pub fn read(path: &Path) -> Result<Decoded, LoadError> {
    decode(of_file(path)?)
}

/// Reads and decodes a stream, such as standard input.
pub fn read_from(stream: impl Read) -> Result<Decoded, LoadError> {
    decode(read_into(stream, Vec::new())?)
}

pub(super) fn of_file(path: &Path) -> Result<Vec<u8>, LoadError> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata()?.len();
    if length > MAX_BYTES as u64 {
        return Err(LoadError::TooLarge);
    }
    read_into(file, Vec::with_capacity(length as usize + 1))
}

fn read_into(stream: impl Read, mut bytes: Vec<u8>) -> Result<Vec<u8>, LoadError> {
    stream.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MAX_BYTES { Err(LoadError::TooLarge) } else { Ok(bytes) }
}
