//! Reads what a FILE argument names.

use std::io;
use std::path::Path;

use super::console::Console;
use super::dimacs;
use super::messages::STANDARD_INPUT;
use crate::circuit::dimacs::Dimacs;
use crate::formats::{self, Decoded, Disk};
use crate::library::{Input, Options};
use crate::syntax::{Document, Language, quote};

/// The file that an argument names; `-` names none.
pub fn path_of(argument: &Path) -> Option<&Path> {
    (argument != Path::new("-")).then_some(argument)
}

pub fn name_of(argument: &Path) -> String {
    path_of(argument).map_or_else(|| STANDARD_INPUT.to_owned(), |path| path.display().to_string())
}

/// The text, or `None` once the console has said why not.
pub fn read(argument: &Path, console: &mut Console) -> Option<Decoded> {
    let decoded = path_of(argument).map_or_else(|| formats::read_from(io::stdin().lock()), formats::read);
    decoded.map_err(|error| console.error(format!("cannot read {}: {error}", name_of(argument)))).ok()
}

/// A file with the extension of an ontology may also be .soqe.
pub fn is_ontology(text: &str, path: &Path, options: &Options) -> bool {
    #[cfg(feature = "owl")]
    let has_extension = crate::owl::is_ontology(path);
    #[cfg(not(feature = "owl"))]
    let has_extension = false;
    let has_errors = || Document::new(options.language_of(Some(path)), text).diagnostics().any(|it| it.is_error());
    has_extension && options.language.is_none() && has_errors()
}

pub enum Source {
    Problems(Input),
    Clauses(Dimacs),
}

/// What the file holds, once the console has said what was found in it.
pub fn parsed(argument: &Path, options: &Options, console: &mut Console) -> Option<Source> {
    let (text, path) = (read(argument, console)?.text, path_of(argument));
    if dimacs::is_meant(&text, path, options) {
        return dimacs::read(&text, path, options, console).map(Source::Clauses);
    }
    let input = match path.filter(|path| is_ontology(&text, path, options)) {
        Some(path) => {
            // A file cannot include itself, so the text stands for one beside it.
            let name = quote(&path.file_name().unwrap_or_default().to_string_lossy());
            let beside = format!("{} as formulas", path.display());
            Input::new(&format!("include {name}."), Some(Path::new(&beside)), &Disk::default(), options)
        }
        None => Input::new(&text, path, &Disk::default(), options),
    };
    console.findings(&input);
    Some(Source::Problems(input))
}

/// The same with clauses as a problem, and the options for solving it. Clauses always have witnesses, so by default
/// no number of steps ends the search for them.
pub fn checked(argument: &Path, options: &Options, console: &mut Console) -> Option<(Input, Options)> {
    Some(match parsed(argument, options, console)? {
        Source::Problems(input) => (input, options.clone()),
        Source::Clauses(clauses) => {
            let (language, step_limit) = (Some(Language::Soqe), options.step_limit.or(Some(u64::MAX)));
            let options = Options { language, step_limit, eliminate: Vec::new(), keep: None, ..options.clone() };
            (Input::new(&clauses.soqe(), path_of(argument), &Disk::default(), &options), options)
        }
    })
}
