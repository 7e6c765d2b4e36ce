//! Reads what a FILE argument names.

use std::io;
use std::path::Path;

use super::console::Console;
use super::dimacs;
use super::messages::STANDARD_INPUT;
use crate::circuit::dimacs::Dimacs;
use crate::library::{Input, Options};
use crate::problem::{self, Decoded, Disk};
use crate::syntax::Language;

/// The file that an argument names; `-` names none.
pub fn path_of(argument: &Path) -> Option<&Path> {
    (argument != Path::new("-")).then_some(argument)
}

pub fn name_of(argument: &Path) -> String {
    path_of(argument).map_or_else(|| STANDARD_INPUT.to_owned(), |path| path.display().to_string())
}

/// The text, or `None` once the console has said why not.
pub fn read(argument: &Path, console: &mut Console) -> Option<Decoded> {
    let decoded = path_of(argument).map_or_else(|| problem::read_from(io::stdin().lock()), problem::read);
    decoded.map_err(|error| console.error(format!("cannot read {}: {error}", name_of(argument)))).ok()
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
    let input = Input::new(&text, path, &Disk, options);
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
            (Input::new(&clauses.soqe(), path_of(argument), &Disk, &options), options)
        }
    })
}
