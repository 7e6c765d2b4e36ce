//! `wscan check`.

use std::io;

use super::arguments::{Check, CheckFormat};
use super::console::Console;
use super::source;
use crate::render::json;

pub fn run(arguments: &Check, console: &mut Console) -> io::Result<()> {
    let options = arguments.files.options();
    let mut last = None;
    for argument in &arguments.files.paths {
        last = source::checked(argument, &options, console);
    }
    // The process ends next, which frees a large file faster than dropping it does.
    std::mem::forget(last);
    match arguments.format {
        CheckFormat::Text => Ok(()),
        CheckFormat::Json => console.print(json::document(&[], &console.diagnostics)),
    }
}
