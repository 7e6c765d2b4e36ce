//! Collects findings, each once, although the preamble and shared includes are checked with every problem.

use rustc_hash::FxHashSet;

use super::place::{Finding, Place};
use crate::syntax::Diagnostic;

#[derive(Default)]
pub(super) struct Findings {
    findings: Vec<Finding>,
    seen: FxHashSet<(Place, String)>,
    has_refusal: bool,
    /// That of the problem being checked.
    pub first_error: Option<Finding>,
}

impl Findings {
    pub fn add(&mut self, file: usize, diagnostic: Diagnostic) {
        self.add_related(file, diagnostic, None, "");
    }

    pub fn error(&mut self, code: &'static str, place: Place, message: impl Into<String>) {
        self.add(place.file, Diagnostic::error(code, place.span, message));
    }

    pub fn add_related(&mut self, file: usize, diagnostic: Diagnostic, other: Option<Place>, label: &str) {
        let finding = Finding { file, diagnostic, related: other.map(|place| (place, label.to_owned())) };
        let diagnostic = &finding.diagnostic;
        if diagnostic.is_error() && self.first_error.is_none() {
            self.first_error = Some(finding.clone());
        }
        let is_repeat = diagnostic.code == Diagnostic::UNSUPPORTED && std::mem::replace(&mut self.has_refusal, true);
        if !is_repeat && self.seen.insert((Place { file, span: diagnostic.span }, diagnostic.message.clone())) {
            self.findings.push(finding);
        }
    }

    pub fn into_findings(mut self) -> Vec<Finding> {
        self.findings.sort_by_key(|finding| (finding.file, finding.diagnostic.span));
        self.findings
    }
}
