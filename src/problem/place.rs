//! Places in a document and in the files that it includes, and what is found at them.

use std::path::PathBuf;
use std::sync::Arc;

use super::load::Contents;
use super::translation::Translation;
use crate::syntax::{Document, Span, SpanDiagnostic};

/// A range in one of [`Analysis::files`]. File 0 is the document itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileSpan {
    pub file: usize,
    pub span: Span,
}

/// The document, or a file that it includes.
#[derive(Clone, Debug)]
pub struct File {
    pub path: Option<PathBuf>,
    pub document: Document,
    /// The path in the document's own `include` statement that first led here; `None` for the document.
    pub via: Option<Span>,
    /// See [`Contents`].
    pub translation: Option<Arc<Translation>>,
}

impl File {
    pub fn new(path: Option<PathBuf>, Contents { document, translation }: Contents) -> Self {
        Self { path, document, via: None, translation }
    }

    pub fn contents(&self) -> Contents {
        Contents { document: self.document.clone(), translation: self.translation.clone() }
    }

    pub fn is_ontology(&self) -> bool {
        self.translation.as_ref().is_some_and(|translation| translation.is_ontology)
    }
}

/// A diagnostic in one of [`Analysis::files`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileDiagnostic {
    pub file: usize,
    pub diagnostic: SpanDiagnostic,
    /// Another place that explains it, such as the first use of a symbol.
    pub related: Option<(FileSpan, String)>,
}

impl FileDiagnostic {
    /// The message for a reader of the document: in an included file, it starts with that file and the line.
    pub fn located(&self, files: &[File]) -> String {
        let SpanDiagnostic { span, message, .. } = &self.diagnostic;
        let Some(File { path: Some(path), document, .. }) = files.get(self.file).filter(|_| self.file != 0) else {
            return message.clone();
        };
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        format!("in {name}, line {}: {message}", document.rope().byte_to_line(span.start) + 1)
    }
}
