//! Turns text into reports: the public functions, and the threads and guards that the command line shares.

mod input;
#[cfg(feature = "owl")]
pub mod ontology;
mod options;
mod prover;
mod threads;

pub use input::{CheckedText, SolvedProblem, Watcher, unread};
pub use options::Options;
pub use threads::on_large_stack;

use crate::formats::{self, Disk};
use crate::problem::LoadError;
use crate::render::report::Diagnostic;
use crate::render::{Purpose, Report, json};
use crate::syntax::{self, Document, Language, MAX_BYTES};

/// What [`solve`] found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Answers {
    /// One for each problem, in the order of the text.
    pub problems: Vec<Report>,
    /// Every error, warning and note.
    pub diagnostics: Vec<Diagnostic>,
}

impl Answers {
    /// The report that `wscan solve --format json` prints.
    pub fn to_json(&self) -> String {
        json::document(&self.problems, &self.diagnostics)
    }
}

/// Answers every problem of a text. A problem with an error gets a report that says so, and the others go on.
///
/// The work runs on threads of its own, with stacks deep enough for any input; the call waits for it.
pub fn solve(text: &str, options: &Options) -> Answers {
    on_large_stack(|| {
        let input = match read(text, options) {
            Ok(input) => input,
            Err(error) => return Answers { problems: Vec::new(), diagnostics: vec![error] },
        };
        let mut answers = Answers { problems: Vec::new(), diagnostics: input.diagnostics() };
        for unit in input.units() {
            let solved = input.solve(unit, options, Purpose::Data, &());
            answers.problems.push(solved.report);
            answers.diagnostics.extend(solved.remarks);
        }
        answers.diagnostics.extend(options.unknown_problem(answers.problems.len()));
        answers
    })
}

/// The errors, warnings and notes for a text, without elimination.
pub fn check(text: &str, options: &Options) -> Vec<Diagnostic> {
    on_large_stack(|| read(text, options).map_or_else(|error| vec![error], |input| input.diagnostics()))
}

/// The text in the standard layout, with its comments. Statements with errors stay as they are.
pub fn format(text: &str, language: Language) -> String {
    if text.len() > MAX_BYTES {
        return text.to_owned();
    }
    on_large_stack(|| syntax::format(&Document::new(language, text)))
}

fn read(text: &str, options: &Options) -> Result<CheckedText, Diagnostic> {
    let path = options.path.as_deref();
    let disk = Disk { meter: options.meter(), is_barred: path.is_none(), ..Disk::default() };
    let text = if text.len() > MAX_BYTES { Err(LoadError::TooLarge) } else { Ok(text.to_owned()) };
    text.and_then(|text| formats::recognise(text, path, options.format(), &disk.meter))
        .and_then(|text| CheckedText::new(text, path, &disk, options))
        .map_err(|error| unread("the text", error, &disk.meter))
}
