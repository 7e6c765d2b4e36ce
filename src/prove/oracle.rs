//! Judges many guesses under the same hypotheses, at little cost for the wrong ones.

use super::samples::{ELEMENTS, Samples};
use super::{Goal, countermodel, proves};
use crate::logic::{Budget, Definition, Formula, Stop, Store};

/// The prover's first look at a guess takes this fraction of its work.
const GLANCE: u64 = 8;

/// A guess that the samples let pass goes to the prover and the model finder. A countermodel joins the samples, where
/// it refutes the guesses that are like it.
pub struct Oracle<'a> {
    pub samples: Samples<'a>,
    definitions: &'a [Definition],
    hypotheses: &'a [Formula],
    budget: &'a Budget,
    /// How many guesses were neither proved nor refuted.
    pub undecided: usize,
}

impl<'a> Oracle<'a> {
    pub fn new(
        store: &Store,
        definitions: &'a [Definition],
        hypotheses: &'a [Formula],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let samples = Samples::satisfying(store, definitions, hypotheses, budget)?;
        Ok(Self { samples, definitions, hypotheses, budget, undecided: 0 })
    }

    /// Whether the hypotheses are proved to entail a closed formula, within `work`.
    pub fn entails(&mut self, store: &Store, conclusion: Formula, work: u64) -> Result<bool, Stop> {
        Ok(self.samples.agree(store, conclusion, Formula::TRUE)? && self.proves(store, conclusion, work)?)
    }

    /// The same, for a formula that has passed the samples.
    pub fn proves(&mut self, store: &Store, conclusion: Formula, work: u64) -> Result<bool, Stop> {
        let goal = Goal { definitions: self.definitions, hypotheses: self.hypotheses, conclusion };
        if proves(store, goal, work / GLANCE, self.budget)? {
            return Ok(true);
        }
        if let Some(model) = countermodel(store, goal, ELEMENTS, work / 2, self.budget)? {
            self.samples.adopt(store, &model)?;
            return Ok(false);
        }
        let is_proved = proves(store, goal, work, self.budget)?;
        self.undecided += usize::from(!is_proved);
        Ok(is_proved)
    }
}
