//! The values that the rules offer for a predicate, and why there is none.

use crate::calculus::{Bounds, Reason, definition_in, split, value_under};
use crate::logic::{Budget, Equation, Formula, Parts, Sign, Stop, Store, Symbol};

/// Why a predicate stays. Numbers are positions among its formulas.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hindrance {
    /// These formulas bound it in terms of itself.
    Cycle(Vec<usize>),
    /// With either sign, it occurs in one of these formulas otherwise than as a bound.
    NoBound(Vec<usize>),
    /// The language cannot say what these formulas would become.
    Outside(Vec<usize>),
    /// It would add about so much.
    Growth(u64),
}

/// A value for the predicate, with what is left of each formula before the value is put in.
pub struct Candidate {
    /// `None` for purity.
    pub reason: Option<Reason>,
    pub witness: Equation,
    /// The position of the formula that the rule wants first.
    pub first: usize,
    pub rests: Parts,
}

/// A definition alone; or else the bounds, the upper one first since it says what is known of an instance; or else a
/// constant that satisfies every formula.
pub fn candidates(
    store: &mut Store,
    formulas: &[Formula],
    predicate: Symbol,
    budget: &Budget,
) -> Result<Vec<Candidate>, Stop> {
    let definitions: Vec<(usize, Equation)> =
        formulas.iter().enumerate().filter_map(|(at, &it)| Some((at, definition_in(store, it, predicate)?))).collect();
    let mut found = Vec::new();
    if let Some((first, witness)) = definitions.into_iter().min_by_key(|(_, witness)| store.size(witness.body)) {
        let mut rests = Parts::from_slice(formulas);
        rests[first] = Formula::TRUE;
        return Ok(vec![Candidate { reason: Some(Reason::Definition), witness, first, rests }]);
    }
    for sign in Sign::BOTH.into_iter().filter(|_| !formulas.is_empty()) {
        if let Some(bounds) = Bounds::of(store, formulas, (predicate, sign), false, budget)? {
            let body = bounds.bound(store, sign);
            let witness = store.over_parameters(predicate, body);
            found.push(Candidate { reason: Some(Reason::Ackermann(sign)), witness, first: 0, rests: bounds.rests });
        }
    }
    let is_met = |value: Sign, formula: Formula| value_under(store, formula, &[(predicate, value)]) == Some(true);
    let tolerates = |value: Sign, it: Formula| !store.occurs_with(predicate, !value, it) || is_met(value, it);
    let value =
        [Sign::Positive, Sign::Negative].into_iter().find(|&value| formulas.iter().all(|&it| tolerates(value, it)));
    if let Some(value) = value.filter(|_| found.is_empty()) {
        let rests = formulas.iter().map(|&it| if is_met(value, it) { Formula::TRUE } else { it }).collect();
        let witness = store.over_parameters(predicate, Formula::constant(value.is_positive()));
        found.push(Candidate { reason: None, witness, first: 0, rests });
    }
    Ok(found)
}

/// The formulas that are no bounds.
pub fn unbounded(
    store: &mut Store,
    formulas: &[Formula],
    predicate: Symbol,
    budget: &Budget,
) -> Result<Hindrance, Stop> {
    let (mut cycles, mut faults) = (Vec::new(), Vec::new());
    for (position, &formula) in formulas.iter().enumerate() {
        let mut signs = |recursive| {
            let splits = Sign::BOTH.map(|sign| split(store, formula, (predicate, sign), recursive, budget));
            splits.into_iter().try_fold(0, |count, split| Ok(count + usize::from(split?.is_some())))
        };
        let (plain, recursive) = (signs(false)?, signs(true)?);
        cycles.extend((plain == 0 && recursive > 0).then_some(position));
        faults.extend((plain < 2).then_some(position));
    }
    Ok(if cycles.is_empty() { Hindrance::NoBound(faults) } else { Hindrance::Cycle(cycles) })
}
