//! The fixpoint lemma, for recursive bounds.

use crate::calculus::{Grade, HornForm, Method, Signed};
use crate::logic::{Stop, Symbol, SymbolKind};
use crate::search::attempt::{Attempt, Cost, Found, Route};
use crate::search::solver::{Role, Solver};

/// The most predicates for which to try each choice of signs, and not the uniform ones alone.
const MIXED_SIGNS: usize = 4;

pub const FIXPOINT: Route =
    Route { name: "fixpoint lemma", best: Grade::Fixpoint, cost: Cost::Linear, most_predicates: 256, follow: fixpoint };

/// The signs of the occurrences that may be bounds.
pub fn signings(solver: &Solver<'_>, predicates: &[Symbol]) -> Vec<Vec<Signed>> {
    let first = solver.strategy.bias.unwrap_or(true);
    let mixed = if predicates.len() <= MIXED_SIGNS { 1..(1u32 << predicates.len()) - 1 } else { 0..0 };
    let signing =
        |mask: u32| predicates.iter().enumerate().map(|(i, &p)| (p, first == (mask >> (i % 32) & 1 == 0))).collect();
    [0, u32::MAX].into_iter().chain(mixed).map(signing).collect()
}

/// Skolem functions in the definition can never be reversed, so the result keeps them.
fn fixpoint(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    if solver.strategy.scan_only {
        return Ok(None);
    }
    for signs in signings(solver, attempt.predicates) {
        let Some(form) = HornForm::of(solver.store, attempt.formulas, &signs, solver.budget)? else { continue };
        let mut special = solver.special_symbols(&form.conditions);
        special.retain(|symbol| !attempt.predicates.contains(symbol));
        let (lifted, functions): (Vec<Symbol>, Vec<Symbol>) =
            special.iter().partition(|&&s| solver.store.arity(s) == 0);
        if special.iter().any(|&symbol| solver.role(symbol) == Role::Bound)
            || !functions.is_empty() && attempt.aim < Grade::Skolemized
        {
            continue;
        }
        solver.notes.hidden.extend(functions);
        let name = |&predicate: &Symbol| {
            solver.store.invent("D", solver.store.arity(predicate) + lifted.len(), SymbolKind::Predicate)
        };
        let names: Vec<Symbol> = attempt.predicates.iter().map(name).collect();
        let definition = form.definition(solver.store, &names, &lifted);
        let witnesses = HornForm::witnesses(solver.store, &signs, &names, &lifted);
        solver.notes.definitions.push(definition.clone());
        return Ok(Some((Method::Fixpoint { signs, definition, lifted }, form.rests_at(solver.store, &witnesses))));
    }
    Ok(None)
}
