//! An ontology as a translation, with its faults at their places.

use std::path::Path;

use crate::owl::{self, Error, Imports, OntologyFiles};
use crate::problem::{LoadError, Meter, Translation};
use crate::syntax::{Span, SpanDiagnostic};

pub(super) fn translation(
    text: &str,
    path: Option<&Path>,
    files: &dyn OntologyFiles,
    meter: &Meter,
) -> Result<Translation, LoadError> {
    let mut warnings = Vec::new();
    let translated = owl::parse(text, path, Imports::From(files), meter).and_then(|mut loaded| {
        warnings = std::mem::take(&mut loaded.warnings);
        owl::translation(&loaded.merged(), meter)
    });
    meter.step()?;
    // A fault of an imported file is told at the start of this one, with its own place.
    let placed = |make: fn(&'static str, Span, String) -> SpanDiagnostic, error: Error| match error.place {
        Some(place) if error.file.as_deref() == path => make("ontology", span_at(text, place), error.message),
        _ => make("ontology", Span::at(0), error.to_string()),
    };
    Ok(match translated {
        Ok(translation) => {
            let diagnostics = warnings.into_iter().map(|it| placed(SpanDiagnostic::warning, it)).collect();
            Translation { diagnostics, ..translation }
        }
        Err(error) => Translation { diagnostics: vec![placed(SpanDiagnostic::error, error)], ..Default::default() },
    })
}

fn span_at(text: &str, (line, column): (usize, usize)) -> Span {
    let rope = ropey::Rope::from_str(text);
    let start = rope.line_to_char((line - 1).min(rope.len_lines()));
    Span::at(rope.char_to_byte((start + column - 1).min(rope.len_chars())))
}
