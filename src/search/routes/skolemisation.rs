//! Skolemises the quantifiers that stand in the way, derives anew, and reverses the Skolemisation.

use crate::calculus::{Grade, Method, reverse_all};
use crate::logic::{Blocking, Formula, Sign, Stop, Store, Symbol};
use crate::search::attempt::{Attempt, Cost, FEW_PREDICATES, Found, Route};
use crate::search::solver::{Solver, SymbolRole};

pub const SKOLEM_CONSTANTS: Route = Route {
    name: "Skolem constants",
    best: Grade::ChoiceWitness,
    cost: Cost::Nested,
    most_predicates: FEW_PREDICATES,
    follow: |solver, attempt| skolemisation(solver, attempt, false),
};

pub const SKOLEM_FUNCTIONS: Route = Route {
    name: "Skolem functions",
    follow: |solver, attempt| skolemisation(solver, attempt, true),
    ..SKOLEM_CONSTANTS
};

/// The new symbols, and the formulas with them.
type Skolemised = (Vec<Symbol>, Vec<Formula>);

/// Skolemises the quantifiers above the occurrences of one sign, to constants only or to `functions` too.
fn skolemisation(solver: &mut Solver<'_>, attempt: &Attempt<'_>, functions: bool) -> Result<Found, Stop> {
    let mut tried = false;
    for sign in [Sign::Positive, Sign::Negative] {
        let blocking = Blocking { predicates: attempt.predicates, sign };
        if !attempt.formulas.iter().any(|&formula| blocking.occurs_in(solver.store, formula)) {
            continue;
        }
        let Some((symbols, formulas)) = skolemised(solver, attempt.formulas, blocking, functions)? else { continue };
        let has_function = symbols.iter().any(|&symbol| solver.store.arity(symbol) > 0);
        // Constants can always be reversed, so after one choice of them the other has nothing to add.
        if has_function != functions || !functions && std::mem::replace(&mut tried, true) {
            continue;
        }
        // Ackermann's lemma copies a Skolem term under new variables. SCAN may merge the copies again.
        let strategy = solver.strategy;
        for scan_only in [strategy.scan_only].into_iter().chain((functions && !strategy.scan_only).then_some(true)) {
            solver.strategy.scan_only = scan_only;
            let inner = attempt.derive(solver, attempt.predicates, &formulas);
            solver.strategy = strategy;
            let Some(inner) = inner? else { break };
            let result = inner.result(solver.store);
            let mut visible = symbols.clone();
            visible.retain(|symbol| !solver.notes.hidden.contains(symbol));
            let (result, reversed) = reverse_all(solver.store, result, &visible, solver.budget)?;
            if attempt.aim == Grade::Skolemized || reversed.len() == symbols.len() {
                let mut conclusions = Vec::new();
                solver.store.conjuncts(result, &mut conclusions);
                return Ok(Some((Method::Skolemisation { sign, functions: symbols, inner, reversed }, conclusions)));
            }
        }
    }
    Ok(None)
}

fn skolemised(
    solver: &mut Solver<'_>,
    formulas: &[Formula],
    blocking: Blocking<'_>,
    functions: bool,
) -> Result<Option<Skolemised>, Stop> {
    let (mut symbols, mut conjuncts, budget) = (Vec::new(), Vec::new(), solver.budget);
    for &formula in formulas {
        let size = solver.store.size(formula) as usize;
        let mut supply = |store: &mut Store, var, arity: usize| {
            let symbol =
                (budget.spend(size).is_ok() && (functions || arity == 0)).then(|| store.invent_choice(var, arity));
            symbols.extend(symbol);
            symbol
        };
        let skolemised = solver.store.skolemise(formula, blocking, &mut supply);
        budget.spend(size)?;
        let Some(skolemised) = skolemised else { return Ok(None) };
        solver.store.conjuncts(skolemised, &mut conjuncts);
    }
    symbols.iter().for_each(|&symbol| solver.assign(symbol, SymbolRole::Choice));
    Ok((conjuncts != formulas).then_some((symbols, conjuncts)))
}
