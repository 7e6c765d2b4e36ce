//! Predicates of one argument, in formulas that relate two elements by equality alone.

use crate::calculus::{Grade, Method, count};
use crate::logic::{Stop, Store, SymbolKind};
use crate::search::attempt::{Attempt, Cost, Found, Route};
use crate::search::solver::{Solver, SymbolRole};

pub const COUNTING: Route =
    Route { name: "counting", best: Grade::ChoiceWitness, cost: Cost::Nested, most_predicates: 64, follow: counting };

fn counting(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    if solver.strategy.scan_only || attempt.predicates.iter().any(|&predicate| solver.store.arity(predicate) > 1) {
        return Ok(None);
    }
    let mut supply = |store: &mut Store| Some(store.invent("sk", 0, SymbolKind::Function));
    let Some(counted) = count(solver.store, attempt.formulas, attempt.predicates, &mut supply, solver.budget)? else {
        return Ok(None);
    };
    counted.choices.iter().for_each(|&choice| solver.assign(choice, SymbolRole::Choice));
    let mut conclusions = Vec::new();
    solver.store.conjuncts(counted.result, &mut conclusions);
    Ok(Some((Method::Counting(counted), conclusions)))
}
