//! Turns a document snapshot and its answers into hovers, lenses, diagnostics and the rest, a file each.
//!
//! Everything here is a function from plain data to plain data, with places in bytes. It knows nothing of the
//! protocol, reads no file and starts no work. A feature that takes only a [`Document`] needs no analysis, and so
//! can answer right after a keystroke.

pub mod actions;
pub mod answer;
pub mod completion;
pub mod derivation;
pub mod diagnostics;
pub mod export;
#[cfg(test)]
mod fixture;
pub mod folding;
pub mod forgetting;
pub mod hints;
pub mod hover;
mod insert;
pub mod lenses;
pub mod links;
mod literal;
mod page;
pub mod references;
pub mod rename;
mod scope;
pub mod selection;
pub mod signature;
mod substitute;
pub mod symbols;
pub mod tokens;

use std::sync::Arc;

use crate::eliminate::{Answer, Outcome};
use crate::problem::{Analysis, Place, Unit};
use crate::syntax::{Document, Span};

/// By how much a limit grows when the user asks for a longer search.
pub const LIMIT_FACTOR: u32 = 4;

/// Where the work on one problem stands.
#[derive(Clone, Debug)]
pub enum State {
    /// There is nothing to eliminate or to check.
    Empty,
    /// The problem has an error, with this message.
    Error(String),
    /// Stopped, or waiting for a save or a request.
    Idle,
    Working,
    /// A fault of wscan's own.
    Failed(String),
    Done(Arc<Answer>),
}

impl State {
    /// The state of a problem that needs no job, or `None` if it needs one.
    pub fn without_job(unit: &Unit) -> Option<State> {
        match &unit.error {
            Some(error) => Some(State::Error(error.diagnostic.message.clone())),
            None => (!unit.has_task()).then_some(State::Empty),
        }
    }

    pub fn finished(answer: Answer) -> State {
        match answer.outcome {
            Outcome::Internal(fault) => State::Failed(fault),
            _ => State::Done(Arc::new(answer)),
        }
    }

    pub fn answer(&self) -> Option<&Arc<Answer>> {
        match self {
            State::Done(answer) => Some(answer),
            _ => None,
        }
    }
}

/// One version of a document with its answers. Every view is made from one of these, so they agree.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub document: Document,
    /// Of an earlier version if there are no `states`. It then serves only to find included files.
    pub analysis: Arc<Analysis>,
    /// One for each problem, or none while the latest edit is being analysed.
    pub states: Arc<[State]>,
}

/// A problem of a snapshot.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub index: usize,
    pub unit: &'a Unit,
    pub state: &'a State,
}

impl Snapshot {
    pub fn problem(&self, index: usize) -> Option<Problem<'_>> {
        Some(Problem { index, unit: self.analysis.units.get(index)?, state: self.states.get(index)? })
    }

    pub fn problems(&self) -> impl Iterator<Item = Problem<'_>> {
        (0..).map_while(|index| self.problem(index))
    }

    pub fn problem_at(&self, offset: usize) -> Option<Problem<'_>> {
        self.problem(self.document.section_at(offset).0)
    }

    /// The text of one of [`Analysis::files`].
    pub fn file(&self, file: usize) -> &Document {
        if file == 0 { &self.document } else { &self.analysis.files[file].document }
    }

    /// Where a place shows in the document: what is in another file shows on the `include` that leads there.
    fn visible(&self, place: Place) -> Span {
        self.analysis.files[place.file].via.unwrap_or(place.span)
    }
}

impl Problem<'_> {
    /// Whether a place is in the problem's own text, and not in the preamble or another file.
    fn owns(self, place: Place) -> bool {
        place.file == 0 && self.unit.span.touches(place.span.start) && self.unit.span.touches(place.span.end)
    }
}
