//! The schedule: which routes are tried, with which hypotheses and how much work, and in what order.
//!
//! Every part takes the same rows. Efforts count steps, so one input gives one answer on any machine.

use super::attempt::Route;
use super::routes::{
    ANY_SPLIT, COMPOUND_SPLIT, CONTRADICTION, FIXPOINT, SATURATION_NEGATIVE, SATURATION_POSITIVE, SCAN,
    SCAN_TO_FIXPOINT, SKOLEM_CONSTANTS, SKOLEM_FUNCTIONS, SYNTHESIS, UNROLLING,
};
use crate::calculus::Grade;

/// The work that one step stands for: an inference with its redundancy tests.
pub const WORK_PER_STEP: u64 = 100;

/// Which hypotheses a row sees. Routine steps, which come before all rows, see none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Round {
    /// Those that share a symbol with the part, rare symbols first.
    Near,
    /// More of those, and their neighbours.
    Wide,
}

/// The work of each route in a row. The early ones do not grow with the step limit, so raising it slows no easy problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Under a millisecond, in which most textbook problems go.
    Glance,
    /// About what a person does not notice.
    Look,
    /// A tenth of the step limit, for answers that are not first-order: where those exist, they are found soon.
    Tenth,
    /// About a tenth of a second.
    Study,
    /// The step limit.
    Full,
}

impl Effort {
    /// `full` is the work of the step limit.
    pub fn work(self, full: u64) -> u64 {
        match self {
            Effort::Glance => full.div_ceil(100).min(200 * WORK_PER_STEP),
            Effort::Look => full.div_ceil(10).min(2000 * WORK_PER_STEP),
            Effort::Tenth => full.div_ceil(10),
            Effort::Study => full.min(20_000 * WORK_PER_STEP),
            Effort::Full => full,
        }
    }
}

pub struct Row {
    /// Tried in this order on each set of predicates.
    pub routes: &'static [&'static Route],
    /// The worst kind of answer to accept. Steps to first-order answers are taken for good. Others are taken on a
    /// copy, which is kept as the best so far.
    pub aim: Grade,
    pub round: Round,
    pub effort: Effort,
}

impl Row {
    pub fn is_quick(&self) -> bool {
        self.effort == Effort::Glance
    }

    /// Whether a user would notice the wait, and so should be shown what there is before it.
    pub fn is_long(&self) -> bool {
        self.effort > Effort::Look
    }
}

/// Every route, in the order in which a derivation inside a route tries them.
pub const ALL: &[&Route] = &[
    &SKOLEM_CONSTANTS,
    &COMPOUND_SPLIT,
    &SCAN,
    &SYNTHESIS,
    &CONTRADICTION,
    &UNROLLING,
    &SCAN_TO_FIXPOINT,
    &SATURATION_NEGATIVE,
    &SATURATION_POSITIVE,
    &FIXPOINT,
    &ANY_SPLIT,
    &SKOLEM_FUNCTIONS,
];
const TO_WITNESS: &[&Route] = &[&COMPOUND_SPLIT, &SCAN, &SYNTHESIS, &CONTRADICTION, &UNROLLING, &ANY_SPLIT];
/// These derive anew, with all routes that are good enough for their row.
const NESTED: &[&Route] = &[&SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &ANY_SPLIT, &SKOLEM_FUNCTIONS];
const TO_FIXPOINT_WITNESS: &[&Route] =
    &[&SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &SCAN_TO_FIXPOINT, &ANY_SPLIT, &SKOLEM_FUNCTIONS];
const TO_RESULT: &[&Route] =
    &[&SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &SATURATION_NEGATIVE, &SATURATION_POSITIVE, &ANY_SPLIT, &SKOLEM_FUNCTIONS];
const TO_FIXPOINT: &[&Route] = &[&FIXPOINT, &SKOLEM_CONSTANTS, &COMPOUND_SPLIT, &ANY_SPLIT, &SKOLEM_FUNCTIONS];

const fn row(routes: &'static [&'static Route], aim: Grade, round: Round, effort: Effort) -> Row {
    Row { routes, aim, round, effort }
}

/// A part leaves the schedule once it has a first-order answer with witnesses, and passes over the rows that cannot
/// improve on what it has.
pub const SCHEDULE: &[Row] = {
    use {Effort::*, Grade::*, Round::*};
    &[
        row(TO_WITNESS, Witness, Near, Glance),
        // Before a step can spoil the shape that the fixpoint lemma needs.
        row(&[&FIXPOINT], Fixpoint, Near, Glance),
        row(TO_WITNESS, Witness, Near, Look),
        row(NESTED, ChoiceWitness, Near, Glance),
        row(NESTED, ChoiceWitness, Near, Look),
        row(TO_WITNESS, Witness, Wide, Look),
        row(TO_FIXPOINT_WITNESS, FixpointWitness, Near, Look),
        row(TO_RESULT, Result, Near, Look),
        row(TO_FIXPOINT, Fixpoint, Near, Look),
        row(NESTED, Skolemized, Near, Look),
        row(TO_WITNESS, Witness, Near, Study),
        row(NESTED, ChoiceWitness, Near, Study),
        row(TO_WITNESS, Witness, Wide, Full),
        row(NESTED, ChoiceWitness, Wide, Full),
        row(TO_FIXPOINT_WITNESS, FixpointWitness, Wide, Tenth),
        row(TO_RESULT, Result, Wide, Tenth),
        row(TO_FIXPOINT, Fixpoint, Wide, Tenth),
        row(NESTED, Skolemized, Wide, Tenth),
    ]
};
