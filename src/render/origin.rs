//! Where the formulas of a problem stand in its files, and what a reader calls them.

use std::borrow::Cow;
use std::path::Path;

use super::report::{Place, Source};
use crate::logic::{Equation, Store};
use crate::problem::{self, Analysis, Unit};

/// A problem with the files that it was read from.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub analysis: &'a Analysis,
    pub unit: &'a Unit,
}

/// A witness in Manchester syntax, if it is a class expression and the files include an ontology.
#[cfg_attr(not(feature = "owl"), expect(unused_variables))]
pub fn class_expression(analysis: &Analysis, store: &Store, witness: &Equation) -> Option<String> {
    analysis.files.iter().find(|file| file.is_ontology())?;
    #[cfg(feature = "owl")]
    return crate::owl::class_expression(store, witness);
    #[cfg(not(feature = "owl"))]
    None
}

impl Origin<'_> {
    /// The statement of one of the problem's formulas.
    pub fn source(self, input: usize) -> Source {
        let place = self.unit.formula_places().get(input).copied();
        let label = |place: problem::Place| {
            let statement = self.analysis.files[place.file].document.statement_at(place.span.start)?;
            Some(statement.label()?.name().into_owned())
        };
        Source {
            input,
            label: place.and_then(label),
            place: place.map(|it| Place::of(self.analysis, it)),
            excerpt: None,
        }
    }
}

impl Place {
    pub(crate) fn of(analysis: &Analysis, place: problem::Place) -> Self {
        let file = &analysis.files[place.file];
        let rope = file.document.rope();
        let character = rope.byte_to_char(place.span.start.min(rope.len_bytes()));
        let line = rope.char_to_line(character);
        let file = file.path.as_ref().map(|path| path.display().to_string());
        Self { file, line: line + 1, column: character - rope.line_to_char(line) + 1 }
    }
}

impl Source {
    /// Its label, or else its line.
    pub(crate) fn name(&self) -> Cow<'_, str> {
        match (&self.label, &self.place) {
            (Some(label), _) => label.into(),
            (None, Some(Place { file: Some(file), line, .. })) => {
                format!("{}:{line}", Path::new(file).file_name().unwrap_or_default().display()).into()
            }
            (None, Some(place)) => format!("line {}", place.line).into(),
            (None, None) => format!("formula {}", self.input + 1).into(),
        }
    }
}
