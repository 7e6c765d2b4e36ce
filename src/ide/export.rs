//! An answer as text to take elsewhere.

use serde::Deserialize;

use crate::eliminate::Answer;
use crate::render::{Derivation, Notation, Origin, Report, json, latex, tptp};

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ExportFormat {
    /// A fragment to put into a document.
    Latex,
    /// A whole problem, whose conjecture says that the answer is right.
    Tptp,
    Soqe,
    Json,
}

pub fn export(origin: Origin<'_>, answer: &Answer, format: ExportFormat, with_derivation: bool) -> String {
    let report = |notation| {
        let mut report = Report::placed(origin, answer, notation);
        report.derivation = with_derivation.then(|| Derivation::of(answer, notation));
        report
    };
    match format {
        ExportFormat::Latex => latex::report(&report(Notation::Latex)),
        ExportFormat::Tptp => tptp::document(&origin.unit.name, answer),
        ExportFormat::Soqe => report(Notation::Soqe).to_string(),
        ExportFormat::Json => json::document(&[report(Notation::Soqe)], &[]),
    }
}
