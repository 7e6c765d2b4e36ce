//! The steps that keep an ontology one: definitions, Ackermann's lemma and purity, where the language can say what they
//! conclude. The engine's rules take them, its checker replays them, and it reads off their witnesses.

mod account;
mod blocks;
mod candidates;
mod queue;

pub use candidates::Hindrance;
pub use queue::hindrance;

use super::language::Round;
use crate::calculus::{Composer, Conjunct, Derivation, Fault, conjuncts, replay};
use crate::eliminate::{Limits, Phase};
use crate::logic::{Budget, Definition, Equation, Formula, Stop, Store, Symbol, SymbolSet};
use crate::search::{Agenda, split_conjunctions};

/// What the steps have made of a part.
pub struct Reduced {
    pub conjuncts: Vec<Conjunct>,
    /// For the predicates that went.
    pub witnesses: Vec<Equation>,
    /// The parts that those share.
    pub definitions: Vec<Definition>,
    pub stop: Option<Stop>,
}

/// The error is the condition that the replay found broken. If a limit leaves no time to replay the steps and to read
/// them off, none is taken.
pub fn reduce(
    store: &mut Store,
    predicates: &[Symbol],
    formulas: &[Formula],
    round: &Round<'_>,
    limits: &Limits<'_>,
) -> Result<Reduced, &'static str> {
    let (mut derivation, budget) = (Derivation::new(predicates, formulas), limits.budget());
    let stop = Agenda::new(store, &mut derivation, 0, &budget).and_then(|mut agenda| {
        split_conjunctions(store, &mut agenda, &budget)?;
        queue::take_steps(store, &mut agenda, round, &budget)
    });
    derivation.drop_idle_steps();
    let (went, mut stops) =
        (SymbolSet::of(&derivation.remaining(store)).outside(predicates), Vec::from_iter(stop.err()));
    let read = |budget: &Budget| match replay(store, &derivation, false, &[], &[], budget) {
        Err((Fault::Refused(condition), _)) => Ok(Err(condition)),
        Err((Fault::Stopped(stop), _)) => Err(stop),
        Ok(()) => {
            let mut composer = Composer::new(store, None, &[], budget);
            Ok(Ok(composer.witnesses(&derivation, &went)?.map(|reading| (reading.witnesses, composer.definitions))))
        }
    };
    let read = limits.run(Phase::ReadOff, &mut stops, read).transpose()?.flatten();
    derivation.truncate(if read.is_some() { usize::MAX } else { 0 });
    let (witnesses, definitions) = read.unwrap_or_default();
    Ok(Reduced {
        conjuncts: conjuncts(store, &derivation, &|| false),
        witnesses,
        definitions,
        stop: stops.first().copied(),
    })
}
