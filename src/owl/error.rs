//! What goes wrong with a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::problem::{LoadError, Stopped};
use crate::syntax::MAX_DEPTH;

/// An error, or a warning, about a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub message: String,
    pub file: Option<PathBuf>,
    /// The line and the column in characters, from 1.
    pub place: Option<(usize, usize)>,
}

pub(super) const NO_ONTOLOGY: &str =
    "this is no ontology in RDF/XML, Turtle, OWL/XML, or functional, Manchester or OBO syntax";

const INTERNAL: &str = "internal error, which is a bug in wscan";

impl Error {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), file: None, place: None }
    }

    pub fn internal(fault: &str) -> Self {
        Self::new(format!("{INTERNAL}: {fault}"))
    }

    pub fn is_internal(&self) -> bool {
        self.message.starts_with(INTERNAL)
    }

    /// Names the file, unless one is named already.
    pub fn in_file(self, file: Option<&Path>) -> Self {
        Self { file: self.file.or(file.map(Path::to_owned)), ..self }
    }

    /// Whether the file is in none of the syntaxes.
    pub fn is_no_ontology(&self) -> bool {
        self.message == NO_ONTOLOGY
    }
}

/// Whoever holds the meter says which limit it was.
impl From<Stopped> for Error {
    fn from(_: Stopped) -> Self {
        Self::new(LoadError::Stopped.to_string())
    }
}

impl From<Stopped> for Flaw {
    fn from(stopped: Stopped) -> Self {
        Self::new(0, Error::from(stopped).message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file.as_deref().unwrap_or(Path::new("")).display();
        match (self.place, &self.file) {
            (Some((line, column)), Some(_)) => write!(out, "{file}:{line}:{column}: ")?,
            (Some((line, column)), None) => write!(out, "{line}:{column}: ")?,
            (None, Some(_)) => write!(out, "{file}: ")?,
            (None, None) => {}
        }
        out.write_str(&self.message)
    }
}

/// An error or a warning as a reader finds it: at a byte of its text.
#[derive(Clone, Debug)]
pub(super) struct Flaw {
    pub at: usize,
    pub message: String,
}

pub(super) type Read<T> = Result<T, Flaw>;

impl Flaw {
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, message: message.into() }
    }

    pub fn placed(self, text: &str) -> Error {
        let at = (0..=self.at.min(text.len())).rev().find(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let before = &text[..at];
        let start = before.rfind('\n').map_or(0, |end| end + 1);
        let place = (1 + before.matches('\n').count(), 1 + before[start..].chars().count());
        Error { message: printable(&self.message), file: None, place: Some(place) }
    }
}

pub(super) fn too_deep(at: usize) -> Flaw {
    Flaw::new(at, format!("this is nested deeper than the limit of {MAX_DEPTH} levels"))
}

/// Text from a file on one line, with nothing that could steer a terminal.
pub fn printable(text: &str) -> String {
    let shown = |character: char| if character.is_whitespace() { ' ' } else { '\u{FFFD}' };
    text.chars().map(|character| if character.is_control() { shown(character) } else { character }).collect()
}
