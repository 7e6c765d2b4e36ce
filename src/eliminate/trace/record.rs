//! What is kept of the work, and the trace that is made of it on request.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::data::{Entry, Trace, TraceStep};
use super::steps::{entries, shown};
use crate::calculus::{Composer, Facts};
use crate::eliminate::part::{Mover, PartAnswer, PartOutcome};
use crate::logic::{Budget, Cancel, Definition, Equation, Extent, Formula, Reach, Store, Style, SymbolSet, Transfer};

/// Members are numbered as in the elimination: the given ones, then those that the parts have left.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// Each with the position of the problem's formula that it is part of.
    pub given: Vec<(Formula, usize)>,
    pub parts: Vec<PartRecord>,
}

#[derive(Clone, Debug)]
pub struct PartRecord {
    pub steps: Recorded,
    /// The members that the part started from.
    pub given: Vec<usize>,
    /// Those that the conjuncts of [`PartOutcome::witnessed`] became.
    pub left: Range<usize>,
}

/// The outcome of a part, in the store where it was found.
#[derive(Clone, Debug)]
pub struct Recorded {
    pub outcome: Arc<PartOutcome>,
    pub home: Home,
    /// An outcome from the cache has these in place of derivations: for its witnessed answer, and for its best.
    pub traces: Option<Arc<[PartTrace; 2]>>,
}

#[derive(Clone, Debug)]
pub enum Home {
    Problem,
    /// With the way from there to the problem's store.
    Elsewhere(Box<(Store, Transfer)>),
}

impl Home {
    pub fn view(store: Store, shared: Extent) -> Self {
        Home::Elsewhere(Box::new((store, Transfer::above(shared))))
    }
}

/// The steps of a part. Its given members are numbered from 1, and have their positions as inputs.
#[derive(Clone, Debug)]
pub struct PartTrace {
    definitions: Vec<Definition>,
    steps: Vec<TraceStep>,
    /// One for each member of the derivation. Their formulas are not used.
    members: Vec<Entry>,
    numbered: usize,
}

impl PartTrace {
    pub fn of(store: &mut Store, definitions: &[Definition], part: &PartAnswer) -> Self {
        let given: Vec<(Formula, usize)> = part.derivation.given_formulas().into_iter().zip(0..).collect();
        let (given, mut definitions) = (entries(store, &given), definitions.to_vec());
        let (log, mut numbered) = (witness_log(store, &mut definitions, part), given.len());
        let (mut steps, members) = shown(store, &part.derivation, &given, log, &mut numbered);
        if let (Some(first), Some(solution)) = (steps.first_mut(), part.solutions.first()) {
            first.witnesses.clone_from(&solution.witnesses);
        }
        Self { definitions, steps, members, numbered }
    }

    pub fn shift(&mut self, mover: &mut Mover<'_>) {
        self.definitions = mover.definitions(&self.definitions);
        for step in &mut self.steps {
            step.predicate = step.predicate.map(|predicate| mover.symbols(&[predicate])[0]);
            step.added.iter_mut().for_each(|entry| entry.formula = mover.formula(entry.formula));
            step.witnesses = mover.equations(&step.witnesses);
        }
    }

    /// Gives its members the numbers and inputs of a whole trace, which has `numbered` entries so far.
    fn renumber(&mut self, given: &[Entry], numbered: &mut usize) {
        let number = |own: &mut usize| {
            *own = given.get(*own - 1).map_or_else(|| *own - given.len() + *numbered, |entry| entry.number)
        };
        for step in &mut self.steps {
            step.premises.iter_mut().map(|premise| &mut premise.number).chain(&mut step.removed).for_each(number);
        }
        for entry in self.steps.iter_mut().flat_map(|step| &mut step.added).chain(&mut self.members) {
            number(&mut entry.number);
            entry.input = entry.input.and_then(|position| given[position].input);
        }
        *numbered += self.numbered - given.len();
    }
}

impl Record {
    /// `has_result` says whether the parts' best answers are shown, or those with witnesses.
    pub fn trace(&self, mut store: Store, mut definitions: Vec<Definition>, has_result: bool) -> Trace {
        let (initial, mut steps) = (entries(&store, &self.given), Vec::new());
        let mut known: FxHashMap<usize, Entry> = initial.iter().copied().enumerate().collect();
        let mut numbered = initial.len();
        for PartRecord { steps: Recorded { outcome, home, traces }, given, left } in &self.parts {
            let made = |store: &mut Store| match traces {
                Some(traces) => traces[usize::from(has_result)].clone(),
                None => PartTrace::of(
                    store,
                    &outcome.definitions,
                    if has_result { outcome.best() } else { &outcome.witnessed },
                ),
            };
            let mut own = match home {
                Home::Problem => made(&mut store),
                Home::Elsewhere(home) => {
                    let (mut from, mut transfer) = (**home).clone();
                    let mut own = made(&mut from);
                    own.shift(&mut Mover { transfer: &mut transfer, from: &from, to: &mut store });
                    own
                }
            };
            own.renumber(&given.iter().map(|id| known[id]).collect::<Vec<_>>(), &mut numbered);
            let conjuncts = left.clone().zip(&outcome.witnessed.conjuncts);
            known.extend(conjuncts.filter_map(|(id, conjunct)| Some((id, *own.members.get(conjunct.member)?))));
            definitions.append(&mut own.definitions);
            steps.append(&mut own.steps);
        }
        let entries = initial.iter().chain(steps.iter().flat_map(|step| &step.added)).map(|entry| entry.formula);
        let witnesses = steps.iter().flat_map(|step| &step.witnesses).map(|witness| witness.body);
        Reach::of(&store, &definitions, entries.chain(witnesses)).keep(&mut store, &mut definitions);
        Trace { store, definitions, initial, steps, last_witnesses: Vec::new() }
    }
}

/// The witnesses that each step changes, last step first.
fn witness_log(store: &mut Store, definitions: &mut Vec<Definition>, part: &PartAnswer) -> Vec<Vec<Equation>> {
    let (budget, mut facts) = (Budget::until(None, usize::MAX, Cancel::new()), Facts::default());
    let went = SymbolSet::of(&part.derivation.remaining(store)).outside(&part.derivation.predicates);
    let mut composer = Composer::new(store, Some(&mut facts), &[], &budget);
    composer.log = Some(Vec::new());
    let is_read = composer.witnesses(&part.derivation, &went).is_ok();
    definitions.append(&mut composer.definitions);
    let mut log = composer.log.filter(|_| is_read).unwrap_or_default();
    log.iter_mut().flatten().for_each(|witness| witness.body = store.readable(witness.body, Style::WITNESS));
    log
}
