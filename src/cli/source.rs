//! Reads what a FILE argument names.

use std::io;
use std::path::Path;

use super::console::Console;
use super::messages::STANDARD_INPUT;
use crate::library::{Input, Options};
use crate::problem::{self, Decoded, Disk};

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

/// The checked text, once the console has said what was found in it.
pub fn checked(argument: &Path, options: &Options, console: &mut Console) -> Option<Input> {
    let input = Input::new(&read(argument, console)?.text, path_of(argument), &Disk, options);
    console.findings(&input);
    Some(input)
}
