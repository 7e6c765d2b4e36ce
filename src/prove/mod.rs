//! Decides entailments: proved, refuted with a finite model, or unknown. Knows nothing of elimination.

use std::path::PathBuf;
use std::time::Duration;

use crate::logic::{Budget, Definition, Formula, Stop, Store, Symbol};

/// Do the hypotheses entail the conclusion, with defined predicates read as their definitions?
/// All formulas are closed and first-order.
#[derive(Clone, Copy, Debug)]
pub struct Goal<'a> {
    pub definitions: &'a [Definition],
    pub hypotheses: &'a [Formula],
    pub conclusion: Formula,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Proved,
    Refuted(Model),
    Unknown,
}

/// A structure over the elements `0..size`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub size: usize,
    /// Each function's values, at the argument tuples in lexicographic order.
    pub functions: Vec<(Symbol, Vec<usize>)>,
    /// The tuples at which each predicate holds.
    pub predicates: Vec<(Symbol, Vec<Vec<usize>>)>,
}

/// E or Vampire, for goals that the built-in prover leaves open.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExternalProver {
    pub program: PathBuf,
    pub time: Duration,
}

/// Whether the built-in prover finds a proof within `work` units.
pub fn proves(_store: &mut Store, _goal: Goal<'_>, _work: u64, _budget: &Budget) -> Result<bool, Stop> {
    Ok(false)
}

/// A countermodel of at most `max_size` elements, if one is found within `work` units.
pub fn countermodel(
    _store: &mut Store,
    _goal: Goal<'_>,
    _max_size: usize,
    _work: u64,
    _budget: &Budget,
) -> Result<Option<Model>, Stop> {
    Ok(None)
}

/// Runs the prover and the model finder in widening rounds of `work` units in all, then the external prover.
pub fn decide(
    _store: &mut Store,
    _goal: Goal<'_>,
    _external: Option<&ExternalProver>,
    _work: u64,
    _budget: &Budget,
) -> Result<Verdict, Stop> {
    Ok(Verdict::Unknown)
}
