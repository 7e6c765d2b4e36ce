//! Where two snapshots of a document differ.

use std::sync::Arc;

use super::document::PlacedChunk;
use super::{Document, Span};

impl Document {
    /// The stretches of this document and of a later snapshot of it, outside of which they share every statement.
    /// Only the chunks that they do not share are read.
    pub fn difference(&self, later: &Document) -> (Span, Span) {
        let is_shared = |(a, b): &(&PlacedChunk, &PlacedChunk)| Arc::ptr_eq(&a.chunk, &b.chunk);
        let first = self.runs.iter().zip(later.runs.iter()).take_while(is_shared).count();
        let (old, new) = (&self.runs[first..], &later.runs[first..]);
        let last = old.iter().rev().zip(new.iter().rev()).take_while(is_shared).count();
        let [old, new] =
            [old, new].map(|runs| Vec::from_iter(runs[..runs.len() - last].iter().flat_map(PlacedChunk::statements)));
        let before = old.iter().zip(&new).take_while(|(a, b)| Arc::ptr_eq(a.statement, b.statement)).count();
        let (old, new) = (&old[before..], &new[before..]);
        let after =
            old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| Arc::ptr_eq(a.statement, b.statement)).count();
        let [old, new] = [old, new].map(|statements| match &statements[..statements.len() - after] {
            [] => None,
            [first, .., last] => Some(Span::new(first.start, last.extent().end)),
            [only] => Some(only.extent()),
        });
        let nothing = Span::at(old.or(new).map_or(0, |span| span.start));
        (old.unwrap_or(nothing), new.unwrap_or(nothing))
    }
}
