//! A text and its statements, kept in step under edits.

use std::sync::{Arc, OnceLock};

use ropey::Rope;

use super::lexer::Mode;
use super::parser::{Scratch, parse_statement};
use super::usage::UsageTable;
use super::{Language, Placed, Span, SpanDiagnostic, Statement, StatementKind};

const CHUNK_STATEMENTS: usize = 128;
const CHUNK_BYTES: usize = 8 << 10;
/// A broken statement finds its end by looking two tokens on, and a token looks a few bytes on.
const LOOKAHEAD_STATEMENTS: usize = 3;
const LOOKAHEAD_BYTES: usize = 8;

/// A run of statements that snapshots share. A `problem` statement always starts one.
#[derive(Debug)]
pub(super) struct Chunk {
    /// Each with its offset in the chunk.
    statements: Vec<(usize, Arc<Statement>)>,
    pub length: usize,
    pub starts_problem: bool,
    table: OnceLock<UsageTable>,
}

/// A chunk at its offset in the document.
#[derive(Clone, Debug)]
pub(super) struct PlacedChunk {
    pub start: usize,
    pub chunk: Arc<Chunk>,
}

impl PlacedChunk {
    pub fn statements(&self) -> impl DoubleEndedIterator<Item = Placed<'_>> {
        self.chunk.statements.iter().map(|(offset, statement)| Placed { statement, start: self.start + offset })
    }

    pub fn table(&self) -> &UsageTable {
        self.chunk.table.get_or_init(|| UsageTable::of(self.statements()))
    }

    pub fn end(&self) -> usize {
        self.start + self.chunk.length
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Provenance {
    Written,
    Translated,
    Foreign,
}

/// A parsed text. A clone takes constant time, and is a snapshot that later edits leave alone.
#[derive(Clone, Debug)]
pub struct Document {
    language: Language,
    provenance: Provenance,
    rope: Rope,
    pub(super) runs: Arc<Vec<PlacedChunk>>,
}

impl Document {
    /// Parses a text of at most [`super::MAX_BYTES`].
    pub fn new(language: Language, text: &str) -> Document {
        Document::read(language, text, |_| true).expect("every statement is accepted")
    }

    /// The same, or `None` at the first statement that is not accepted.
    pub fn read(language: Language, text: &str, mut accepts: impl FnMut(Placed<'_>) -> bool) -> Option<Document> {
        let (mut start, mut mode, mut scratch) = (0, Mode::of(language), Scratch::default());
        let mut statements = std::iter::from_fn(|| {
            let (statement, _) = (start < text.len()).then(|| parse_statement(&text[start..], mode, &mut scratch))?;
            let statement = Some(Arc::new(statement)).filter(|statement| accepts(Placed { statement, start }))?;
            (start, mode) = (start + statement.text.len(), statement.modes[1]);
            Some(statement)
        });
        let (runs, provenance) = (Arc::new(pack(0, &mut statements)), Provenance::Written);
        (start == text.len()).then(|| Document { language, provenance, runs, rope: Rope::from_str(text) })
    }

    /// The .soqe text that shows what an included file in another format says.
    pub fn translated(text: &str) -> Document {
        Document { provenance: Provenance::Translated, ..Document::new(Language::Soqe, text) }
    }

    /// A text in another format. It has no statements, also after an edit.
    pub fn foreign(text: &str) -> Document {
        Document { provenance: Provenance::Foreign, rope: Rope::from_str(text), ..Document::new(Language::Soqe, "") }
    }

    /// Whether its offsets are not those of any file, so that they must be neither shown nor edited.
    pub fn is_translated(&self) -> bool {
        self.provenance == Provenance::Translated
    }

    pub fn is_foreign(&self) -> bool {
        self.provenance == Provenance::Foreign
    }

    pub fn language(&self) -> Language {
        self.language
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// The text of a range, which is clamped to the document and to whole characters.
    pub fn text(&self, span: Span) -> String {
        self.rope.slice(self.characters(span)).into()
    }

    pub fn statements(&self) -> impl DoubleEndedIterator<Item = Placed<'_>> {
        self.runs.iter().flat_map(PlacedChunk::statements)
    }

    /// The statements whose [`Placed::extent`] overlaps or touches `span`.
    pub fn statements_in(&self, span: Span) -> impl Iterator<Item = Placed<'_>> {
        self.runs[self.runs.partition_point(|run| run.end() < span.start)..]
            .iter()
            .flat_map(PlacedChunk::statements)
            .skip_while(move |placed| placed.extent().end < span.start)
            .take_while(move |placed| placed.start <= span.end)
    }

    /// The statement that a cursor is in, or else the one whose leading comments and white space it is in.
    pub fn statement_at(&self, offset: usize) -> Option<Placed<'_>> {
        let mut touched = self.statements_in(Span::at(offset));
        let before = touched.next();
        touched.next().filter(|after| after.span().start == offset).or(before)
    }

    /// The syntax errors and the lints of single statements.
    pub fn diagnostics(&self) -> impl Iterator<Item = SpanDiagnostic> {
        let mut refused = false;
        self.statements()
            .flat_map(Placed::diagnostics)
            .filter(move |found| found.code != SpanDiagnostic::UNSUPPORTED || !std::mem::replace(&mut refused, true))
    }

    /// Replaces a range, clamped as for [`Self::text`], and parses from there until an old boundary is met again.
    pub fn edit(&mut self, span: Span, text: &str) {
        let characters = self.characters(span);
        let old = Span::new(self.rope.char_to_byte(characters.start), self.rope.char_to_byte(characters.end));
        self.rope.remove(characters.clone());
        self.rope.insert(characters.start, text);
        if self.is_foreign() {
            return;
        }
        let (start, mode) = self.restart_point(old.start);
        let (fresh, old_end) = self.reparse(start, mode, old.end, old.start + text.len());
        self.splice(Span::new(start, old_end), fresh);
    }

    fn characters(&self, span: Span) -> std::ops::Range<usize> {
        let character = |offset: usize| self.rope.byte_to_char(offset.min(self.rope.len_bytes()));
        character(span.start)..character(span.end.max(span.start))
    }

    /// The start of the first statement whose parse may have looked at `offset`.
    fn restart_point(&self, offset: usize) -> (usize, Mode) {
        let runs = &self.runs[..self.runs.partition_point(|run| run.start < offset)];
        let mut earlier =
            runs.iter().flat_map(PlacedChunk::statements).rev().skip_while(|placed| placed.start >= offset);
        let touched = earlier.next();
        let broken = earlier.take(LOOKAHEAD_STATEMENTS).filter(|placed| placed.has_errors()).last();
        broken.or(touched).map_or((0, Mode::of(self.language)), |placed| (placed.start, placed.statement.modes[0]))
    }

    /// The new statements from `start` on, and the old offset at which the old ones take over. The edited text
    /// ended at `old_end` and now ends at `new_end`.
    fn reparse(
        &self,
        mut start: usize,
        mut mode: Mode,
        old_end: usize,
        new_end: usize,
    ) -> (Vec<Arc<Statement>>, usize) {
        let (total, mut scratch, mut fresh) = (self.rope.len_bytes(), Scratch::default(), Vec::new());
        let mut old = self.statements_in(Span::new(old_end, usize::MAX)).peekable();
        // The lexer needs contiguous text, so it gets a window that doubles whenever it looks too near the end.
        let mut size = new_end - start + 256;
        while start < total {
            let (base, window) = (start, self.text(Span::new(start, start + size)));
            let is_last = base + window.len() == total;
            while start < base + window.len() {
                let (statement, reach) = parse_statement(&window[start - base..], mode, &mut scratch);
                if !is_last && start - base + reach + LOOKAHEAD_BYTES > window.len() {
                    break;
                }
                (start, mode) = (start + statement.text.len(), statement.modes[1]);
                fresh.push(Arc::new(statement));
                let Some(boundary) = start.checked_sub(new_end).map(|past| old_end + past) else { continue };
                while old.next_if(|placed| placed.start < boundary).is_some() {}
                if old.peek().is_some_and(|placed| placed.start == boundary && placed.statement.modes[0] == mode) {
                    return (fresh, boundary);
                }
            }
            size *= 2;
        }
        (fresh, self.runs.last().map_or(0, PlacedChunk::end))
    }

    /// Puts `fresh` in place of the statements that covered `old`.
    fn splice(&mut self, old: Span, fresh: Vec<Arc<Statement>>) {
        let first = self.runs.partition_point(|run| run.end() <= old.start);
        let last = self.runs.partition_point(|run| run.start < old.end).max(first);
        let touched = || self.runs[first..last].iter().flat_map(PlacedChunk::statements);
        let before = touched().filter(|placed| placed.start < old.start).map(|placed| placed.statement.clone());
        let after = touched().filter(|placed| placed.start >= old.end).map(|placed| placed.statement.clone());
        let mut start = self.runs.get(first).map_or(old.start, |run| run.start);
        let packed = pack(start, &mut before.chain(fresh).chain(after));
        let runs = Arc::make_mut(&mut self.runs);
        runs.splice(first..last, packed);
        for run in &mut runs[first..] {
            run.start = start;
            start = run.end();
        }
    }
}

fn pack(start: usize, statements: &mut dyn Iterator<Item = Arc<Statement>>) -> Vec<PlacedChunk> {
    let mut chunks: Vec<Chunk> = Vec::new();
    for statement in statements {
        let (length, starts_problem) = (statement.text.len(), statement.kind == StatementKind::Problem);
        let has_room = |chunk: &Chunk| chunk.statements.len() < CHUNK_STATEMENTS && chunk.length + length < CHUNK_BYTES;
        match chunks.last_mut() {
            Some(chunk) if !starts_problem && has_room(chunk) => {
                chunk.statements.push((chunk.length, statement));
                chunk.length += length;
            }
            _ => {
                chunks.push(Chunk { statements: vec![(0, statement)], length, starts_problem, table: OnceLock::new() })
            }
        }
    }
    let place = |next: &mut usize, chunk: Chunk| {
        *next += chunk.length;
        Some(PlacedChunk { start: *next - chunk.length, chunk: Arc::new(chunk) })
    };
    chunks.into_iter().scan(start, place).collect()
}
