//! Collects findings, each once, although the preamble and shared includes are checked with every problem.

use rustc_hash::FxHashSet;

use super::place::{FileDiagnostic, FileSpan};
use crate::syntax::SpanDiagnostic;

#[derive(Default)]
pub(super) struct Findings {
    findings: Vec<FileDiagnostic>,
    seen: FxHashSet<(FileSpan, String)>,
    has_refusal: bool,
    /// That of the problem being checked.
    pub first_error: Option<FileDiagnostic>,
}

impl Findings {
    pub fn add(&mut self, file: usize, diagnostic: SpanDiagnostic) {
        self.add_related(file, diagnostic, None, "");
    }

    pub fn error(&mut self, code: &'static str, place: FileSpan, message: impl Into<String>) {
        self.add(place.file, SpanDiagnostic::error(code, place.span, message));
    }

    pub fn add_related(&mut self, file: usize, diagnostic: SpanDiagnostic, other: Option<FileSpan>, label: &str) {
        let finding = FileDiagnostic { file, diagnostic, related: other.map(|place| (place, label.to_owned())) };
        let diagnostic = &finding.diagnostic;
        if diagnostic.is_error() && self.first_error.is_none() {
            self.first_error = Some(finding.clone());
        }
        let is_repeat =
            diagnostic.code == SpanDiagnostic::UNSUPPORTED && std::mem::replace(&mut self.has_refusal, true);
        if !is_repeat && self.seen.insert((FileSpan { file, span: diagnostic.span }, diagnostic.message.clone())) {
            self.findings.push(finding);
        }
    }

    pub fn into_findings(mut self) -> Vec<FileDiagnostic> {
        self.findings.sort_by_key(|finding| (finding.file, finding.diagnostic.span));
        self.findings
    }
}
