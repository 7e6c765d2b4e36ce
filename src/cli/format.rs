//! `wscan fmt`.

use std::io;

use super::arguments::Fmt;
use super::console::Console;
use super::exit::ExitStatus;
use super::replace::replace;
use super::source;
use crate::formats::{self, Opened, Recognised};
use crate::library::{self, CheckedText};
use crate::problem::Meter;
use crate::render::report::Diagnostic;
use crate::syntax;

pub fn run(arguments: &Fmt, console: &mut Console) -> io::Result<()> {
    let (options, meter) = (arguments.files.options(), Meter::default());
    for argument in &arguments.files.paths {
        let (path, name) = (source::path_of(argument), source::name_of(argument));
        let Ok(bytes) = source::bytes(argument).map_err(|error| console.unread(&name, error, &meter)) else { continue };
        let refusal = |what| format!("{name} is {what}, which `wscan fmt` does not lay out");
        let formatted = match formats::open(bytes.clone(), path, options.format(), &meter) {
            Ok(Opened { is_compressed: true, .. }) => Err(Diagnostic::error(refusal("compressed"))),
            Ok(Opened { text: Recognised::Dimacs(..), .. }) => Err(Diagnostic::error(refusal("DIMACS"))),
            #[cfg(feature = "owl")]
            Ok(Opened { text: Recognised::Ontology(_), .. }) => Err(Diagnostic::error(refusal("an ontology"))),
            Ok(Opened { text: Recognised::Statements(document), encoding, .. }) => {
                let errors = CheckedText::unchecked(
                    &document,
                    path,
                    document.diagnostics().filter(syntax::SpanDiagnostic::is_error).collect(),
                );
                console.findings(&errors);
                let formatted = errors.analysis.findings.is_empty().then(|| syntax::format(&document));
                Ok(formatted.filter(|formatted| *document.rope() != *formatted).map(|it| encoding.encode(&it)))
            }
            Err(error) => Err(library::unread(&name, error, &meter)),
        };
        match (formatted.map_err(|error| console.say(error)).ok().flatten(), path) {
            (Some(_), _) if arguments.check => {
                console.raise(ExitStatus::Shortfall);
                console.print(format!("{name} is not formatted\n"))?;
            }
            // A filter gives back even a broken text, since an editor puts the output in its place.
            (formatted, None) if !arguments.check => console.print(formatted.unwrap_or(bytes))?,
            (Some(formatted), _) => {
                replace(argument, &formatted)
                    .unwrap_or_else(|error| console.error(format!("cannot write {name}: {error}")));
            }
            (None, _) => {}
        }
    }
    Ok(())
}
