//! One version of a document, with where the work on each of its problems stands.

use std::sync::Arc;

use crate::eliminate::{Answer, Outcome};
use crate::problem::{Analysis, FileSpan, Unit};
use crate::render::{Allowance, Notation, Origin};
use crate::syntax::{Document, Span};

/// By how much a limit grows when the user asks for a longer search.
pub const LIMIT_FACTOR: u32 = 4;

/// Where the work on one problem stands.
#[derive(Clone, Debug)]
pub enum WorkState {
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

impl WorkState {
    /// The state of a problem that needs no job, or `None` if it needs one.
    pub fn without_job(unit: &Unit) -> Option<WorkState> {
        match &unit.error_message {
            Some(message) => Some(WorkState::Error(message.clone())),
            None => (!unit.has_task()).then_some(WorkState::Empty),
        }
    }

    pub fn finished(answer: Answer) -> WorkState {
        match answer.outcome {
            Outcome::Internal(fault) => WorkState::Failed(fault),
            _ => WorkState::Done(Arc::new(answer)),
        }
    }

    pub fn answer(&self) -> Option<&Arc<Answer>> {
        match self {
            WorkState::Done(answer) => Some(answer),
            _ => None,
        }
    }
}

/// What there is to show of a problem that has no final answer.
#[derive(Clone, Debug)]
pub enum Interim {
    /// The best answer that the search has found so far, or had found when it was stopped.
    Best(Arc<Answer>),
    /// The answer to an earlier text. Its positions mean nothing in this one.
    Outdated(Arc<Answer>),
}

pub type States = Arc<[(WorkState, Option<Interim>)]>;

/// One version of a document with its answers. Every view is made from one of these, so they agree.
#[derive(Clone, Debug)]
pub struct Snapshot {
    pub document: Document,
    /// Of an earlier version if there are no `states`. It then serves only to find included files.
    pub analysis: Arc<Analysis>,
    /// One for each problem, or none while the latest edit is being analysed.
    pub states: States,
    pub notation: Notation,
}

/// A problem of a snapshot.
#[derive(Clone, Copy)]
pub struct OpenProblem<'a> {
    pub index: usize,
    pub unit: &'a Unit,
    pub state: &'a WorkState,
    pub interim: Option<&'a Interim>,
    allowance: Option<&'a Allowance>,
    analysis: &'a Analysis,
}

impl Snapshot {
    /// A document that is read for its names alone.
    pub fn unanswered(analysis: Analysis, notation: Notation) -> Self {
        let document = analysis.files[0].document.clone();
        Self { document, analysis: Arc::new(analysis), states: Arc::default(), notation }
    }

    pub fn problem(&self, index: usize) -> Option<OpenProblem<'_>> {
        let (unit, (state, interim)) = (self.analysis.units.get(index)?, self.states.get(index)?);
        Some(OpenProblem { index, unit, state, interim: interim.as_ref(), allowance: None, analysis: &self.analysis })
    }

    pub fn problems(&self) -> impl Iterator<Item = OpenProblem<'_>> {
        (0..).map_while(|index| self.problem(index))
    }

    pub fn problem_at(&self, offset: usize) -> Option<OpenProblem<'_>> {
        self.problem(self.document.section_at(offset).0)
    }

    /// The text of one of [`Analysis::files`].
    pub fn file(&self, file: usize) -> &Document {
        if file == 0 { &self.document } else { &self.analysis.files[file].document }
    }

    /// Where a place shows in the document: what is in another file shows on the `include` that leads there.
    pub(super) fn visible(&self, place: FileSpan) -> Span {
        self.analysis.files[place.file].via.unwrap_or(place.span)
    }
}

impl<'a> OpenProblem<'a> {
    /// For the views that have an answer whole. The others cut formulas off by themselves.
    pub fn within(self, allowance: &'a Allowance) -> Self {
        Self { allowance: Some(allowance), ..self }
    }

    pub fn origin(self) -> Origin<'a> {
        Origin { analysis: self.analysis, unit: self.unit, allowance: self.allowance }
    }

    pub fn best_so_far(self) -> Option<&'a Arc<Answer>> {
        match self.interim {
            Some(Interim::Best(answer)) => Some(answer),
            _ => None,
        }
    }

    /// The final answer, or else the best so far.
    pub fn current(self) -> Option<&'a Arc<Answer>> {
        self.state.answer().or(self.best_so_far())
    }

    /// Whether a place is in the problem's own text, and not in the preamble or another file.
    pub(super) fn owns(self, place: FileSpan) -> bool {
        place.file == 0 && self.unit.span.touches(place.span.start) && self.unit.span.touches(place.span.end)
    }
}
