//! Judges many guesses under the same hypotheses, at little cost for the wrong ones.

use super::decide::countermodel;
use super::goal::Goal;
use super::proof::Proof;
use super::prover::Prover;
use super::samples::{ELEMENTS, Samples};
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
    /// The prover that was last used, with the definitions that it knows.
    prover: Option<(Prover<'a>, Vec<&'a Definition>)>,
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
        Ok(Self { samples, definitions, hypotheses, budget, prover: None, undecided: 0 })
    }

    /// A proof of a closed formula from the hypotheses, within `work`.
    pub fn entails(&mut self, store: &mut Store, conclusion: Formula, work: u64) -> Result<Option<Proof>, Stop> {
        if self.samples.agree(store, conclusion, Formula::TRUE)? {
            self.decide(store, conclusion, work)
        } else {
            Ok(None)
        }
    }

    /// The same, for a formula that has passed the samples.
    pub fn decide(&mut self, store: &mut Store, conclusion: Formula, work: u64) -> Result<Option<Proof>, Stop> {
        if let Some(proof) = self.prove(store, conclusion, work / GLANCE)? {
            return Ok(Some(proof));
        }
        if let Some(model) = countermodel(store, self.goal(conclusion), ELEMENTS, work / 2, self.budget)? {
            self.samples.adopt(store, &model)?;
            return Ok(None);
        }
        let proof = self.prove(store, conclusion, work)?;
        self.undecided += usize::from(proof.is_none());
        Ok(proof)
    }

    /// The prover alone.
    pub fn prove(&mut self, store: &mut Store, conclusion: Formula, work: u64) -> Result<Option<Proof>, Stop> {
        let Some(used) = self.goal(conclusion).used(store) else { return Ok(None) };
        if self.prover.as_ref().is_none_or(|known| known.1 != used) {
            self.prover = Prover::new(store, self.goal(conclusion), self.budget)?.map(|prover| (prover, used));
        }
        self.prover.as_mut().map_or(Ok(None), |(prover, _)| prover.prove(store, conclusion, work))
    }

    fn goal(&self, conclusion: Formula) -> Goal<'a> {
        Goal { definitions: self.definitions, hypotheses: self.hypotheses, conclusion }
    }
}
