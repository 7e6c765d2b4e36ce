//! `wscan fmt`.

use std::io;

use super::arguments::Fmt;
use super::console::Console;
use super::exit::Status;
use super::replace::replace;
use super::{dimacs, source};
use crate::library::Input;
use crate::syntax::{self, Document};

pub fn run(arguments: &Fmt, console: &mut Console) -> io::Result<()> {
    let options = arguments.files.options();
    for argument in &arguments.files.paths {
        let Some(decoded) = source::read(argument, console) else { continue };
        let path = source::path_of(argument);
        if dimacs::is_meant(&decoded.text, path, &options) {
            console.error(format!("{} is DIMACS, which `wscan fmt` does not lay out", source::name_of(argument)));
            console.print(if path.is_none() && !arguments.check {
                decoded.encoding.encode(&decoded.text)
            } else {
                Vec::new()
            })?;
            continue;
        }
        if path.is_some_and(|path| source::is_ontology(&decoded.text, path, &options)) {
            console.error(format!("{} is an ontology, which `wscan fmt` does not lay out", source::name_of(argument)));
            continue;
        }
        let document = Document::new(options.language_of(path), &decoded.text);
        let errors = Input::syntax_errors(&document, path);
        console.findings(&errors);
        let formatted =
            if errors.analysis.findings.is_empty() { syntax::format(&document) } else { decoded.text.clone() };
        let is_changed = formatted != decoded.text;
        if arguments.check {
            if is_changed {
                console.raise(Status::Shortfall);
                console.print(format!("{} is not formatted\n", source::name_of(argument)))?;
            }
        } else if path.is_none() {
            // A filter gives back even a broken text, since an editor puts the output in its place.
            console.print(decoded.encoding.encode(&formatted))?;
        } else if is_changed && let Err(error) = replace(argument, &decoded.encoding.encode(&formatted)) {
            console.error(format!("cannot write {}: {error}", argument.display()));
        }
    }
    Ok(())
}
