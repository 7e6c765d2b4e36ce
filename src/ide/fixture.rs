//! What the snapshot tests share. In a fixture, `$0` is the cursor, and `//- name` starts another file.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use expect_test::Expect;

use super::snapshot::{Snapshot, WorkState};
use crate::eliminate::{self, Options};
use crate::logic::Cancel;
use crate::problem::{Contents, FileSpan, LoadError, Loader, Overrides, Unit, analyze};
use crate::render::Notation;
use crate::syntax::{Document, Edit, Language, Span};

/// Has no first-order answer, and reaches its limit soon.
pub const COLOURS: &str = "eliminate X.\nset step_limit = 20.\n~E(u, v) | X(u) | X(v).\n~E(u, v) | ~X(u) | ~X(v).\n";

pub struct Fixture {
    pub snapshot: Snapshot,
    pub cursor: usize,
}

struct Files(Vec<(PathBuf, Document)>);

impl Loader for Files {
    fn load(&self, path: &Path) -> Result<Contents, LoadError> {
        self.0.iter().find(|file| file.0 == path).map(|file| file.1.clone().into()).ok_or(LoadError::NotFound)
    }
}

/// Compares what `feature` makes of the fixture, with all its problems answered.
pub fn check(text: &str, feature: impl FnOnce(&Fixture) -> String, expected: Expect) {
    expected.assert_eq(&format!("{}\n", feature(&Fixture::new(text)).trim_end()));
}

pub fn solved(unit: &Unit) -> WorkState {
    WorkState::without_job(unit).unwrap_or_else(|| {
        let options = unit.options(&Options::default());
        WorkState::finished(eliminate::solve(unit.build().unwrap(), &options, &Cancel::new(), &eliminate::InTurn))
    })
}

impl Fixture {
    pub fn new(text: &str) -> Self {
        let named = if text.starts_with("//- ") { text.to_owned() } else { format!("//- main.soqe\n{text}") };
        let parts: Vec<(&str, &str)> = named.split("//- ").filter_map(|part| part.split_once('\n')).collect();
        let file = |&(name, text): &(&str, &str)| {
            let path = Path::new("/").join(name);
            let document = Document::new(Language::of_path(&path), &text.replace("$0", ""));
            (path, document)
        };
        let files = Files(parts.iter().map(file).collect());
        let (path, document) = files.0[0].clone();
        let analysis = Arc::new(analyze(&document, Some(&path), &files, &Overrides::default()));
        let states = analysis.units.iter().map(|unit| (solved(unit), None)).collect();
        Self {
            snapshot: Snapshot { document, analysis, states, notation: Notation::Unicode },
            cursor: parts[0].1.find("$0").unwrap_or(0),
        }
    }

    /// The snapshot with every problem in this state, or with none as after an edit.
    pub fn in_state(&self, state: Option<WorkState>) -> Snapshot {
        let states = self.snapshot.states.iter().filter_map(|_| Some((state.clone()?, None))).collect();
        Snapshot { states, ..self.snapshot.clone() }
    }

    /// `line:text`, with the file's name before it for an included one.
    pub fn show(&self, place: FileSpan) -> String {
        let document = self.snapshot.file(place.file);
        let path = self.snapshot.analysis.files[place.file].path.as_ref().filter(|_| place.file != 0);
        let name = path.map(|path| format!("{}:", path.file_name().unwrap().display())).unwrap_or_default();
        format!("{name}{}:{}", document.rope().byte_to_line(place.span.start) + 1, document.text(place.span))
    }

    pub fn show_span(&self, span: Span) -> String {
        self.show(FileSpan { file: 0, span })
    }

    /// The text of a file after edits, which must not overlap.
    pub fn edited(&self, file: usize, mut edits: Vec<Edit>) -> String {
        edits.sort_by_key(|edit| edit.span);
        assert!(edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start), "{edits:?}");
        let mut text = self.snapshot.file(file).rope().to_string();
        edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
        text
    }
}

pub fn lines<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().fold(String::new(), |mut text, item| {
        writeln!(text, "{item}").unwrap();
        text
    })
}
