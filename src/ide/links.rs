//! The files that `include` statements lead to.

use super::Snapshot;
use crate::syntax::Span;

/// Each path in the document that was found, with the number of its file.
pub fn links(snapshot: &Snapshot) -> impl Iterator<Item = (Span, usize)> {
    snapshot.analysis.links.iter().filter(|(place, _)| place.file == 0).map(|&(place, file)| (place.span, file))
}
