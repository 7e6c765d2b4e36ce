//! The schedule: which routes are tried, with which hypotheses and how much work, and in what order.
//!
//! Every part takes the same rows. Efforts count steps, so one input gives one answer on any machine.

use super::attempt::Route;
use super::routes::{
    ANY_CLOSURE, ANY_SPLIT, BACKWARD_CHAINING, BOUNDS, CLOSURE, COMPOUND_SPLIT, CONTRADICTION, COUNTING, FIXPOINT,
    FORWARD_CHAINING, GROUNDING, GUARDED, INTERPOLATION, PIECE, SATURATION_NEGATIVE, SATURATION_POSITIVE, SCAN,
    SCAN_TO_FIXPOINT, SKOLEM_CONSTANTS, SKOLEM_FUNCTIONS, SYNTHESIS, UNROLLING,
};
use crate::calculus::Grade;

/// The work that one step stands for: an inference with its redundancy tests.
pub const WORK_PER_STEP: u64 = 200;

/// Which hypotheses a row sees. Routine steps, which come before all rows, see none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Horizon {
    /// Those that share a symbol with the part, rare symbols first.
    Near,
    /// More of those, and their neighbours.
    Wide,
}

/// The most work of one route in a row. The early ones do not grow with the step limit, so raising it slows no easy
/// problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Under a millisecond, in which most textbook problems go.
    Glance,
    /// About what a person does not notice.
    Look,
    /// Some hundredths of a second.
    Study,
    /// A good share of the step limit.
    Full,
}

impl Effort {
    /// `total` is the work of the step limit.
    pub fn work(self, total: u64) -> u64 {
        match self {
            Effort::Glance => total.div_ceil(200).min(100 * WORK_PER_STEP),
            Effort::Look => total.div_ceil(20).min(1000 * WORK_PER_STEP),
            Effort::Study => (total / 2).min(5000 * WORK_PER_STEP),
            Effort::Full => total / 4,
        }
    }
}

pub struct Row {
    /// Tried in this order on each set of predicates.
    pub routes: &'static [&'static Route],
    /// The worst kind of answer to accept. Steps to first-order answers are taken for good. Others are taken on a
    /// copy, which is kept as the best so far.
    pub aim: Grade,
    pub horizon: Horizon,
    pub effort: Effort,
    /// It takes the part as the routine steps left it, and all its predicates together, since a step on some of them
    /// may spoil the shape that its route needs.
    pub is_afresh: bool,
}

impl Row {
    pub fn is_quick(&self) -> bool {
        self.effort == Effort::Glance
    }

    /// Whether a user would notice the wait. A short row costs each part a fixed amount, as routine steps do. The long
    /// ones share the step limit, among themselves and among the parts.
    pub fn is_long(&self) -> bool {
        self.effort > Effort::Look
    }

    /// How much of what is left of the step limit a long row may spend.
    pub fn slice(&self, left: u64) -> u64 {
        if self.effort == Effort::Full { left - left / 3 } else { left / 2 }
    }
}

/// The routes that a derivation inside a route tries, in this order.
pub const INSIDE: &[&Route] = &[
    &SKOLEM_CONSTANTS,
    &COMPOUND_SPLIT,
    &SCAN,
    &SYNTHESIS,
    &CONTRADICTION,
    &CLOSURE,
    &UNROLLING,
    &GROUNDING,
    &SCAN_TO_FIXPOINT,
    &SATURATION_NEGATIVE,
    &SATURATION_POSITIVE,
    &FIXPOINT,
    &ANY_SPLIT,
    &SKOLEM_FUNCTIONS,
];
const SEARCHES: &[&Route] =
    &[&GUARDED, &COMPOUND_SPLIT, &SCAN, &SYNTHESIS, &CONTRADICTION, &CLOSURE, &UNROLLING, &ANY_SPLIT];
/// The same, with the routes first that have the most to show for long work.
const LONG_SEARCHES: &[&Route] =
    &[&SYNTHESIS, &UNROLLING, &CONTRADICTION, &CLOSURE, &COMPOUND_SPLIT, &SCAN, &ANY_SPLIT];
const CHAININGS: &[&Route] = &[&FORWARD_CHAINING, &BACKWARD_CHAINING];
const GUESSES: &[&Route] = &[&ANY_CLOSURE, &PIECE, &INTERPOLATION];
/// These derive anew, with all routes that are good enough for their row.
const NESTED: &[&Route] = &[&CLOSURE, &SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &ANY_SPLIT, &SKOLEM_FUNCTIONS];
const TO_FIXPOINT_WITNESS: &[&Route] =
    &[&SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &SCAN_TO_FIXPOINT, &ANY_SPLIT, &SKOLEM_FUNCTIONS];
const TO_RESULT: &[&Route] =
    &[&SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &SATURATION_NEGATIVE, &SATURATION_POSITIVE, &ANY_SPLIT, &SKOLEM_FUNCTIONS];
const TO_FIXPOINT: &[&Route] = &[&FIXPOINT, &SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &ANY_SPLIT, &SKOLEM_FUNCTIONS];

const fn row(routes: &'static [&'static Route], aim: Grade, horizon: Horizon, effort: Effort) -> Row {
    Row { routes, aim, horizon, effort, is_afresh: false }
}

const fn afresh(routes: &'static [&'static Route], aim: Grade, effort: Effort) -> Row {
    Row { is_afresh: true, ..row(routes, aim, Horizon::Near, effort) }
}

/// A part leaves the schedule once it has a first-order answer with witnesses, and passes over the rows that cannot
/// improve on what it has.
pub const SCHEDULE: &[Row] = {
    use {Effort::*, Grade::*, Horizon::*};
    &[
        row(SEARCHES, Witness, Near, Glance),
        row(&[&FIXPOINT], Fixpoint, Near, Glance),
        afresh(&[&FIXPOINT], Fixpoint, Glance),
        row(SEARCHES, Witness, Near, Look),
        row(&[&BOUNDS, &GROUNDING], Witness, Wide, Look),
        row(NESTED, ChoiceWitness, Near, Glance),
        afresh(&[&FORWARD_CHAINING, &BACKWARD_CHAINING, &COUNTING], ChoiceWitness, Look),
        row(NESTED, ChoiceWitness, Near, Look),
        row(GUESSES, Witness, Near, Look),
        row(SEARCHES, Witness, Wide, Look),
        row(TO_FIXPOINT_WITNESS, FixpointWitness, Near, Look),
        row(TO_RESULT, Result, Near, Look),
        row(TO_FIXPOINT, Fixpoint, Near, Look),
        row(NESTED, Skolemized, Near, Look),
        afresh(CHAININGS, Witness, Study),
        afresh(&[&COUNTING], ChoiceWitness, Full),
        row(&[&GROUNDING, &BOUNDS], Witness, Wide, Study),
        row(SEARCHES, Witness, Near, Study),
        row(NESTED, ChoiceWitness, Near, Study),
        row(GUESSES, Witness, Wide, Study),
        row(&[&GROUNDING, &BOUNDS], Witness, Wide, Full),
        row(TO_RESULT, Result, Wide, Full),
        row(LONG_SEARCHES, Witness, Wide, Full),
        afresh(CHAININGS, Witness, Full),
        row(NESTED, ChoiceWitness, Wide, Full),
        row(NESTED, Skolemized, Wide, Full),
    ]
};
