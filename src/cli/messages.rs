//! Errors, warnings and notes, laid out with the source line that they are about.

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};

use crate::library::CheckedText;
use crate::problem::{FileDiagnostic, FileSpan};
use crate::render::report::{Diagnostic, Severity};

pub const STANDARD_INPUT: &str = "<stdin>";
/// Of a longer line, only this many characters on either side of the mark's start are shown.
const REACH: usize = 400;

pub fn bare(diagnostic: &Diagnostic, renderer: &Renderer) -> String {
    let origin = diagnostic.place.as_ref().map(|place| {
        Origin::path(place.file.as_deref().unwrap_or(STANDARD_INPUT)).line(place.line).char_column(place.column)
    });
    renderer.render(&[titled(diagnostic).elements(origin)])
}

/// `diagnostic` is the finding as it is reported.
pub fn with_source(
    input: &CheckedText,
    finding: &FileDiagnostic,
    diagnostic: &Diagnostic,
    renderer: &Renderer,
) -> String {
    let place = FileSpan { file: finding.file, span: finding.diagnostic.span };
    let mut groups = vec![titled(diagnostic).elements(source_line(input, place))];
    if let Some((place, label)) = &finding.related {
        groups.push(Level::NOTE.secondary_title(label).elements(source_line(input, *place)));
    }
    if let Some(fix) = finding.diagnostic.fixes.first() {
        groups[0] = groups[0].clone().element(Level::HELP.message(&fix.title));
    }
    renderer.render(&groups)
}

fn titled(diagnostic: &Diagnostic) -> Group<'_> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    Group::with_title(level.primary_title(&diagnostic.message))
}

/// The first line of the place, with the place marked.
fn source_line(input: &CheckedText, place: FileSpan) -> Vec<Element<'static>> {
    let start = input.place(place);
    let line = input.analysis.files[place.file].document.rope().line(start.line - 1);
    let column = start.column - 1;
    let first = column.saturating_sub(REACH);
    let text = line.slice(first..line.len_chars().min(column + REACH)).to_string();
    let text = text.trim_end_matches(['\n', '\r']).to_owned();
    let from = line.slice(first..column).len_bytes().min(text.len());
    let mark = AnnotationKind::Primary.span(from..text.len().min(from + place.span.range().len()));
    let snippet = Snippet::source(text).line_start(start.line).annotation(mark);
    let path = start.file.unwrap_or_else(|| STANDARD_INPUT.to_owned());
    match first {
        0 => vec![snippet.path(path).into()],
        // A snippet would count the column from the start of the piece.
        _ => vec![Origin::path(path).line(start.line).char_column(start.column).into(), snippet.into()],
    }
}
