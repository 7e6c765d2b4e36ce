//! Ranges of text, messages about them, and quick fixes.

use std::ops::Range;

use serde::Serialize;

/// A range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }

    /// The empty range at `offset`.
    pub fn at(offset: usize) -> Span {
        Span::new(offset, offset)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// Whether a cursor at `offset` is inside or at either end.
    pub fn touches(self, offset: usize) -> bool {
        self.start <= offset && offset <= self.end
    }

    pub(super) fn shifted(self, by: usize) -> Span {
        Span::new(self.start + by, self.end + by)
    }
}

/// How much a diagnostic matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// The problem gets no answer.
    Error,
    /// The text may not mean what its writer thinks.
    Warning,
    /// Worth knowing.
    Note,
}

/// Replaces `span` by `text`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// Edits that do not overlap, in the file of the diagnostic that offers them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpanDiagnostic {
    pub severity: Severity,
    /// Names the kind of finding, such as `arity` or `prolog-variable`.
    pub code: &'static str,
    pub span: Span,
    /// One line of plain text, with source text between backticks.
    pub message: String,
    /// The likeliest first.
    pub fixes: Vec<Fix>,
}

impl SpanDiagnostic {
    /// The code for input in a language that is not read here. One such message stands for all.
    pub const UNSUPPORTED: &'static str = "unsupported";

    pub fn error(code: &'static str, span: Span, message: impl Into<String>) -> SpanDiagnostic {
        SpanDiagnostic { severity: Severity::Error, code, span, message: message.into(), fixes: Vec::new() }
    }

    /// The error for a part of TPTP that is not read.
    pub fn unsupported(span: Span, what: &str) -> SpanDiagnostic {
        let message = format!(
            "{what} is not supported; wscan reads first-order TPTP and quantifiers over predicates, without sorts or \
             arithmetic"
        );
        SpanDiagnostic::error(SpanDiagnostic::UNSUPPORTED, span, message)
    }

    pub fn warning(code: &'static str, span: Span, message: impl Into<String>) -> SpanDiagnostic {
        SpanDiagnostic { severity: Severity::Warning, ..SpanDiagnostic::error(code, span, message) }
    }

    pub fn note(code: &'static str, span: Span, message: impl Into<String>) -> SpanDiagnostic {
        SpanDiagnostic { severity: Severity::Note, ..SpanDiagnostic::error(code, span, message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Offers to put `text` in place of each of `spans`.
    pub fn with_fix(mut self, title: impl Into<String>, spans: impl IntoIterator<Item = Span>, text: &str) -> Self {
        let edits = spans.into_iter().map(|span| Edit { span, text: text.to_owned() }).collect();
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Offers to put `text` in place of what the diagnostic marks.
    pub fn with_replacement(self, text: &str) -> Self {
        let span = self.span;
        self.with_fix(format!("Replace with {}", super::code(text)), [span], text)
    }

    pub(super) fn shifted(mut self, by: usize) -> Self {
        self.span = self.span.shifted(by);
        self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).for_each(|edit| edit.span = edit.span.shifted(by));
        self
    }
}
