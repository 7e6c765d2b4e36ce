//! What can go wrong in reading a file.

use std::io;

use super::meter::Stopped;
use crate::syntax::MAX_BYTES;

/// Why a file could not be read. The message does not name the file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    #[error("there is no such file")]
    NotFound,
    #[error("it is not a regular file")]
    NotRegular,
    #[error("it is larger than the limit of {} MB", MAX_BYTES >> 20)]
    TooLarge,
    #[error("it is not a text file")]
    Binary,
    #[error("line {line} is not valid {encoding}; save the file as UTF-8")]
    Encoding { line: usize, encoding: &'static str },
    #[error("it is packed with {0}; wscan reads gzip and xz, so unpack it first")]
    Packed(&'static str),
    /// The meter says which.
    #[error("a limit was reached")]
    Stopped,
    /// What was asked for does not fit the file. This message stands alone.
    #[error("{0}")]
    Usage(String),
    #[error("{0}")]
    Other(String),
}

impl From<io::Error> for LoadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => LoadError::NotFound,
            io::ErrorKind::IsADirectory => LoadError::NotRegular,
            _ => LoadError::Other(error.to_string()),
        }
    }
}

impl From<Stopped> for LoadError {
    fn from(_: Stopped) -> Self {
        LoadError::Stopped
    }
}
