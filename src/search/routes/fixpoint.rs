//! The fixpoint lemma, for recursive bounds.

use super::signs::horn_signs;
use crate::calculus::{Grade, HornForm, Method, Signed};
use crate::logic::{Sign, Stop, Symbol, SymbolKind, SymbolSet};
use crate::search::attempt::{Attempt, Cost, Found, Route};
use crate::search::solver::{Solver, SymbolRole};

pub const FIXPOINT: Route = Route {
    name: "fixpoint lemma",
    best: Grade::Fixpoint,
    cost: Cost::Linear,
    most_predicates: usize::MAX,
    follow: fixpoint,
};

/// The ways to read the formulas as recursive bounds: with as many positive signs as can be, and as many negative.
pub fn horn_forms(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Vec<(Vec<Signed>, HornForm)>, Stop> {
    let (first, mut forms) = (solver.strategy.bias.unwrap_or(Sign::Positive), Vec::<(Vec<Signed>, HornForm)>::new());
    if solver.strategy.scan_only {
        return Ok(forms);
    }
    for preferred in [first, !first] {
        let Some(signs) = horn_signs(solver.store, attempt.formulas, attempt.predicates, preferred, solver.budget)?
        else {
            break;
        };
        if forms.iter().all(|(known, _)| *known != signs) {
            forms
                .extend(HornForm::of(solver.store, attempt.formulas, &signs, solver.budget)?.map(|form| (signs, form)));
        }
    }
    // Signs that agree give a plain least or greatest fixpoint.
    forms.sort_by_key(|(signs, _)| signs.iter().any(|sign| sign.1 != signs[0].1));
    Ok(forms)
}

/// Skolem functions in the definition can never be reversed, so the result keeps them.
fn fixpoint(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    for (signs, form) in horn_forms(solver, attempt)? {
        let mut special = solver.special_symbols(&form.conditions);
        let own = SymbolSet::of(attempt.predicates);
        special.retain(|&symbol| !own.has(symbol));
        let (lifted, functions): (Vec<Symbol>, Vec<Symbol>) =
            special.iter().partition(|&&s| solver.store.arity(s) == 0);
        if special.iter().any(|&symbol| solver.role(symbol) == SymbolRole::Bound)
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
