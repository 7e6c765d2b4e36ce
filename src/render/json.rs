//! The JSON report. Fields may be added within a version; none is removed or changes its meaning.

use serde::Serialize;

use super::Report;
use super::report::Diagnostic;

const VERSION: u32 = 1;

#[derive(Serialize)]
struct JsonReport<'a> {
    version: u32,
    problems: &'a [Report],
    diagnostics: &'a [Diagnostic],
}

/// One line of JSON, for reports whose formulas are in .soqe.
pub fn document(problems: &[Report], diagnostics: &[Diagnostic]) -> String {
    let document = JsonReport { version: VERSION, problems, diagnostics };
    serde_json::to_string(&document).expect("a report has only strings as keys") + "\n"
}
