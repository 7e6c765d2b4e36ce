//! Reads what a FILE argument names.

use std::io;
use std::path::Path;

use super::console::Console;
use super::messages::STANDARD_INPUT;
use crate::formats::{self, Disk, Opened};
use crate::library::{CheckedText, Options};
use crate::problem::{LoadError, Meter};

/// The file that an argument names; `-` names none.
pub fn path_of(argument: &Path) -> Option<&Path> {
    (argument != Path::new("-")).then_some(argument)
}

pub fn name_of(argument: &Path) -> String {
    path_of(argument).map_or_else(|| STANDARD_INPUT.to_owned(), |path| path.display().to_string())
}

pub fn bytes(argument: &Path) -> Result<Vec<u8>, LoadError> {
    path_of(argument).map_or_else(|| formats::of_stream(io::stdin().lock()), formats::of_file)
}

pub fn open(argument: &Path, options: &Options, meter: &Meter) -> Result<Opened, LoadError> {
    formats::open(bytes(argument)?, path_of(argument), options.format(), meter)
}

/// The problems of the file, once the console has said what was found in it; or else why there are none.
pub fn checked(argument: &Path, options: &Options, console: &mut Console) -> Option<CheckedText> {
    let disk = Disk { meter: options.meter(), ..Disk::default() };
    let input = open(argument, options, &disk.meter)
        .and_then(|it| CheckedText::new(it.text, path_of(argument), &disk, options));
    let input = input.map_err(|error| console.unread(&name_of(argument), error, &disk.meter)).ok()?;
    console.findings(&input);
    Some(input)
}
