//! An answer as text to take elsewhere.

use serde::Deserialize;

use crate::eliminate::Answer;
use crate::render::{Notation, Origin, Purpose, Report, json, latex, tptp};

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
    let report = |purpose| Report::placed(origin, answer, purpose, with_derivation);
    match format {
        ExportFormat::Latex => latex::report(&report(Purpose::Layout(Notation::Latex))),
        ExportFormat::Tptp => tptp::document(&origin.unit.name, answer, origin.allowance),
        ExportFormat::Soqe => report(Purpose::Layout(Notation::Soqe)).to_string(),
        ExportFormat::Json => json::document(&[report(Purpose::Data)], &[]),
    }
}
