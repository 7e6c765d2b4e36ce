//! What witnesses ask of their choices, as briefly as it can be said.

use super::shape::readable_body;
use super::shrink::Shrinker;
use crate::calculus::{Facts, Reading, reverse_all};
use crate::eliminate::solution::{Condition, Solution};
use crate::logic::{Budget, Definition, Formula, Junction, Reach, Sign, Stop, Store, Style, Symbol};
use crate::search::Solver;

/// The work for guessing a shorter condition.
const GUESS_WORK: u64 = 100_000;
const STYLE: Style = Style { implications: true, prenex: true };

/// The conjuncts of the condition that have choices. The others follow from the result.
pub fn about_choices(store: &mut Store, definitions: &[Definition], reading: &Reading) -> Formula {
    let mut conjuncts = Vec::new();
    store.conjuncts(reading.condition, &mut conjuncts);
    conjuncts.retain(|&conjunct| !Reach::of(store, definitions, [conjunct]).among(&reading.choices).is_empty());
    store.and(&conjuncts)
}

/// Quantifies the choices that only the condition has, and simplifies it where `known` holds.
pub fn shorten(
    solver: &mut Solver<'_>,
    reading: &mut Reading,
    known: &[Formula],
    facts: &mut Facts,
) -> Result<(), Stop> {
    let Solver { store, notes, budget, .. } = solver;
    let users = reading.witnesses.iter().map(|witness| witness.body).chain(known.iter().copied());
    let bodies = notes.definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body);
    let needed = Reach::of(store, &[], users.chain(bodies));
    if needed.among(&reading.choices).is_empty() {
        return Ok(());
    }
    let idle: Vec<Symbol> = reading.choices.iter().copied().filter(|&choice| !needed.has(choice)).collect();
    budget.within(GUESS_WORK, || {
        reading.condition = reverse_all(store, reading.condition, &idle, budget)?.0;
        let simpler = facts.simplify(store, reading.condition, budget)?;
        reading.condition = simpler.unwrap_or_else(|| store.miniscoped(reading.condition, Sign::Positive));
        if store.as_literal(reading.condition).is_none() {
            Shrinker::new(store, &notes.definitions, known, budget)?.equivalent(&mut reading.condition)?;
        }
        Ok(())
    })?;
    Ok(())
}

/// The conjuncts of the result that the condition is not proved to entail.
pub fn beyond(
    solver: &mut Solver<'_>,
    condition: Formula,
    hypotheses: &[Formula],
    result: &[Formula],
) -> Result<Vec<Formula>, Stop> {
    let (known, mut beyond) = ([hypotheses, &[condition]].concat(), result.to_vec());
    let Solver { store, notes, budget, .. } = solver;
    budget.within(GUESS_WORK, || {
        let mut shrinker = Shrinker::new(store, &notes.definitions, &known, budget)?;
        for position in (0..beyond.len()).rev() {
            if shrinker.entails(beyond[position])? {
                beyond.remove(position);
            }
        }
        Ok(())
    })?;
    Ok(beyond)
}

/// The witnesses as they are shown. With the conjuncts `beyond`, the condition entails the result.
pub fn solution(store: &mut Store, definitions: &[Definition], reading: Reading, beyond: &[Formula]) -> Solution {
    let Reading { mut witnesses, choices, condition } = reading;
    witnesses.iter_mut().for_each(|witness| witness.body = readable_body(store, witness.body));
    let bodies = || witnesses.iter().map(|witness| witness.body);
    if choices.is_empty() || Reach::of(store, definitions, bodies()).among(&choices).is_empty() {
        return Solution { witnesses, ..Solution::default() };
    }
    let normal = store.miniscoped(condition, Sign::Positive);
    let parts =
        store.parts(Junction::And, normal).into_iter().map(|part| store.readable(part, STYLE)).collect::<Vec<_>>();
    let short = store.and(&parts);
    let condition = Some(Condition { short, whole: store.and(&[&[short], beyond].concat()) });
    let choices = Reach::of(store, definitions, bodies().chain([short])).among(&choices);
    Solution { witnesses, parameters: Vec::new(), choices, condition }
}

/// The witnesses of an inner block. Their condition has the block's variables free.
pub fn inner_solution(store: &mut Store, mut reading: Reading) -> Solution {
    let budget = Budget::until(None, usize::MAX, Default::default());
    let simpler = Facts::default().simplify(store, reading.condition, &budget).ok().flatten();
    reading.condition = simpler.unwrap_or(reading.condition);
    solution(store, &[], reading, &[])
}
