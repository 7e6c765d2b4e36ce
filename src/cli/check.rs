//! `wscan check`.

use std::io;

use super::arguments::{CheckArguments, CheckFormat};
use super::console::Console;
use super::exit::leave_to_exit;
use super::source;
use crate::render::json;

pub fn run(arguments: &CheckArguments, console: &mut Console) -> io::Result<()> {
    let options = arguments.files.options();
    let mut last = None;
    for argument in &arguments.files.paths {
        drop(last.take());
        last = source::checked(argument, &options, console);
    }
    leave_to_exit(last);
    match arguments.format {
        CheckFormat::Text => Ok(()),
        CheckFormat::Json => console.print(json::document(&[], &console.diagnostics)),
    }
}
