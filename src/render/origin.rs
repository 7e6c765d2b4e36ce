//! Where the formulas of a problem stand in its files, and what a reader calls them.

use std::borrow::Cow;
use std::path::Path;

use super::allowance::Allowance;
use super::report::{Place, Source};
use crate::problem::{self, Analysis, Unit};

/// A problem with the files that it was read from.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub analysis: &'a Analysis,
    pub unit: &'a Unit,
    /// For all that is written about it.
    pub allowance: Option<&'a Allowance>,
}

impl Origin<'_> {
    /// The statement of one of the problem's formulas.
    pub fn source(self, input: usize) -> Source {
        let place = self.unit.formula_places().get(input).copied();
        let label = |place: problem::FileSpan| {
            let statement = self.analysis.files[place.file].document.statement_at(place.span.start)?;
            Some(statement.label()?.name().into_owned())
        };
        Source {
            input,
            label: place.and_then(label),
            place: place.map(|it| Place::of(self.analysis, it)),
            excerpt: None,
            ontology: place.and_then(|place| self.ontology(place)).map(|it| file_name(it).into()),
        }
    }

    /// The formulas, with those that stand in one place taken together: the first of them, and their number.
    pub fn sources(self, inputs: &[usize]) -> impl Iterator<Item = (Source, usize)> {
        let places = self.unit.formula_places();
        inputs.chunk_by(|&a, &b| places.get(a) == places.get(b)).map(move |run| (self.source(run[0]), run.len()))
    }

    /// `line 3` in the problem's own file, and else with the name of the file.
    pub fn whereabouts(self, place: problem::FileSpan) -> String {
        let line = Place::of(self.analysis, place).line;
        match (self.ontology(place), self.analysis.files[place.file].path.as_deref()) {
            (Some(ontology), _) => file_name(ontology),
            (None, Some(path)) if place.file != 0 => format!("{}:{line}", file_name(path)),
            _ => format!("line {line}"),
        }
    }

    /// All formulas of an ontology have the place of its `include`.
    fn ontology(&self, place: problem::FileSpan) -> Option<&Path> {
        let links = &self.analysis.links;
        let (_, file) = links.get(links.partition_point(|link| link.0 < place)).filter(|link| link.0 == place)?;
        Some(&self.analysis.files[*file]).filter(|file| file.is_ontology())?.path.as_deref()
    }
}

impl Place {
    pub(crate) fn of(analysis: &Analysis, place: problem::FileSpan) -> Self {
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
        match (self.label.as_deref().or(self.ontology.as_deref()), &self.place) {
            (Some(label), _) => label.into(),
            (None, Some(Place { file: Some(file), line, .. })) => {
                format!("{}:{line}", file_name(Path::new(file))).into()
            }
            (None, Some(place)) => format!("line {}", place.line).into(),
            (None, None) => format!("formula {}", self.input + 1).into(),
        }
    }
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
