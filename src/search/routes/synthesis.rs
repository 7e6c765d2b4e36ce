//! Propositions get their witnesses together, as a circuit.

use crate::calculus::{Gates, Grade, Method, RouteStep};
use crate::circuit::Synthesis;
use crate::logic::{Formula, Stop, Symbol, SymbolKind};
use crate::search::agenda::Agenda;
use crate::search::attempt::{Cost, Found, Route};
use crate::search::solver::{Solver, SymbolRole};

/// Fewer propositions than this go one by one, which gives the witnesses that a person would write.
const MANY: usize = 6;

pub const SYNTHESIS: Route = Route {
    name: "synthesis",
    best: Grade::Witness,
    cost: Cost::Search,
    most_predicates: usize::MAX,
    follow: |solver, attempt| synthesis(solver, attempt.predicates, attempt.formulas),
};

/// One at a time, many propositions would multiply the size of their formulas and blur the gates in them.
pub fn before_routine(solver: &mut Solver<'_>, agenda: &mut Agenda<'_>) -> Result<(), Stop> {
    let all = &agenda.derivation.predicates;
    if all.len() < MANY || all.iter().any(|&predicate| solver.store.arity(predicate) > 0) {
        return Ok(());
    }
    let predicates = agenda.remaining();
    if predicates.len() < MANY {
        return Ok(());
    }
    let removed = agenda.members_with(&predicates);
    let (formulas, budget) = (agenda.derivation.formulas(&removed), solver.budget);
    if let Some(Some((method, conclusions))) =
        budget.within(solver.settings.effort, || synthesis(solver, &predicates, &formulas))?
    {
        agenda.take_route(
            solver.store,
            RouteStep { predicates, hypotheses: Vec::new(), method },
            removed,
            &conclusions,
        );
    }
    Ok(())
}

fn synthesis(solver: &mut Solver<'_>, predicates: &[Symbol], formulas: &[Formula]) -> Result<Found, Stop> {
    if solver.strategy.scan_only || predicates.iter().any(|&predicate| solver.store.arity(predicate) > 0) {
        return Ok(None);
    }
    let unknowns: Vec<Formula> = predicates.iter().map(|&predicate| solver.store.atom(predicate, &[])).collect();
    let synthesis = Synthesis::find(solver.store, formulas, &unknowns, solver.budget)?;
    let lifted = solver.special_symbols(&synthesis.definitions.iter().map(|gate| gate.body).collect::<Vec<_>>());
    // A definition may hide neither a predicate that is yet to go nor a Skolem function.
    if lifted.iter().any(|&symbol| solver.role(symbol) == SymbolRole::Bound || solver.store.arity(symbol) > 0) {
        return Ok(None);
    }
    let mut name =
        |gate| if lifted.is_empty() { gate } else { solver.store.invent("D", lifted.len(), SymbolKind::Predicate) };
    let names = synthesis.definitions.iter().map(|gate| name(gate.predicate)).collect();
    let gates = Gates { synthesis, lifted, names };
    let wiring = gates.wiring(solver.store);
    solver.notes.definitions.extend(wiring.definitions);
    Ok(Some((Method::Synthesis(gates), wiring.conclusions)))
}
