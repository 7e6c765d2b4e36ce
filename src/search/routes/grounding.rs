//! Problems in which finitely many ground atoms matter: over a closed domain, or along a listed relation.

use super::synthesis::SYNTHESIS;
use crate::calculus::{Derivation, Grade, Ids, Inference, Lists, Recast, RouteStep, ground, ground_atoms, spread};
use crate::logic::{Formula, Reach, Stop, Symbol, SymbolKind, SymbolSet};
use crate::search::attempt::{Attempt, Cost, Found, Route, is_tangle, recast_step};
use crate::search::solver::{Solver, SymbolRole};

/// Once their ground atoms have names, the predicates mostly go by routine steps. Search gets this fraction of the work.
const SEARCH_SHARE: u64 = 16;
/// Up to so many propositions are also eliminated one by one, in case that gives the shorter result.
const FEW_PROPOSITIONS: usize = 4;

pub const GROUNDING: Route =
    Route { name: "grounding", best: Grade::Witness, cost: Cost::Nested, most_predicates: 64, follow: grounding };

fn grounding(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    if solver.strategy.scan_only {
        return Ok(None);
    }
    let lists = Lists { hypotheses: attempt.hypotheses, definitions: &solver.notes.definitions, budget: solver.budget };
    let grounded = ground(solver.store, attempt.formulas, attempt.predicates, lists)?;
    let atoms = ground_atoms(solver.store, &grounded, attempt.predicates);
    if atoms.is_empty() || is_tangle(solver.store, &grounded, attempt.predicates) {
        return Ok(None);
    }
    let names = propositions(solver, atoms.len());
    let recast = Recast::Grounding(names.clone());
    let Some(restated) = attempt.restate(solver, &recast)? else { return Ok(None) };
    // The names wait, or routine steps would put the atoms back in their place.
    let (mut inner, work) = (Derivation::new(attempt.predicates, &restated.formulas), attempt.work / SEARCH_SHARE);
    if !(attempt.nest)(solver, &mut inner, attempt.hypotheses, attempt.aim, work)? {
        return Ok(None);
    }
    inner.predicates.clone_from(&restated.predicates);
    let inner = without_propositions(solver, attempt, inner, &names)?;
    Ok(inner.and_then(|inner| recast_step(solver, recast, restated, Vec::new(), inner)))
}

/// New ones, which are yet to be eliminated.
pub fn propositions(solver: &mut Solver<'_>, count: usize) -> Vec<Symbol> {
    let names: Vec<Symbol> = (0..count).map(|_| solver.store.invent("P", 0, SymbolKind::Predicate)).collect();
    names.iter().for_each(|&name| solver.assign(name, SymbolRole::Bound));
    names
}

/// Completes a derivation in which only these propositions are left.
pub fn without_propositions(
    solver: &mut Solver<'_>,
    attempt: &Attempt<'_>,
    mut derivation: Derivation,
    names: &[Symbol],
) -> Result<Option<Derivation>, Stop> {
    let known: Vec<Formula> =
        attempt.hypotheses.iter().copied().filter(|&h| solver.store.as_literal(h).is_some()).collect();
    for id in members_with(solver, &derivation, names) {
        let formula = derivation.formula(id);
        let conjuncts = spread(solver.store, formula, names, &known, solver.budget)?;
        if conjuncts != [formula] {
            let conclusions: Vec<_> = conjuncts.into_iter().map(|conjunct| (id, conjunct)).collect();
            let inference = Inference::Spreading { predicates: names.to_vec(), known: known.clone() };
            derivation.record(inference, Ids::from_slice(&[id]), &conclusions);
        }
    }
    let (removed, predicates) = (members_with(solver, &derivation, names), derivation.remaining(solver.store));
    let (formulas, budget, mut found) = (derivation.formulas(&removed), solver.budget, Vec::new());
    if predicates.len() > 1
        && let Some((method, conclusions)) =
            (SYNTHESIS.follow)(solver, &Attempt { predicates: &predicates, formulas: &formulas, ..*attempt })?
    {
        let (mut by_circuit, route) =
            (derivation.clone(), RouteStep { predicates: predicates.clone(), hypotheses: Vec::new(), method });
        let conclusions: Vec<_> = conclusions.into_iter().map(|conclusion| (removed[0], conclusion)).collect();
        by_circuit.record(Inference::Route(Box::new(route)), removed, &conclusions);
        found.push(by_circuit);
    }
    if predicates.len() <= FEW_PROPOSITIONS || found.is_empty() {
        let work = if found.is_empty() { attempt.work } else { attempt.work / SEARCH_SHARE };
        let is_done =
            budget.within(work, || (attempt.nest)(solver, &mut derivation, attempt.hypotheses, attempt.aim, work))?;
        solver.notes.starved |= is_done.is_none();
        found.extend((is_done == Some(true)).then_some(derivation));
    }
    Ok(found.into_iter().rev().min_by_key(|derivation| size(solver, derivation)))
}

fn members_with(solver: &Solver<'_>, derivation: &Derivation, names: &[Symbol]) -> Ids {
    let names = SymbolSet::of(names);
    let has_name = |formula| solver.store.symbols_of(&[formula]).iter().any(|&symbol| names.has(symbol));
    (0..derivation.members.len())
        .filter(|&id| derivation.members[id].live && has_name(derivation.formula(id)))
        .collect()
}

/// The symbols of the result and of its definitions.
fn size(solver: &Solver<'_>, derivation: &Derivation) -> u64 {
    let (store, formulas) = (&*solver.store, derivation.live().map(|member| member.formula).collect::<Vec<_>>());
    let reach = Reach::of(store, &solver.notes.definitions, formulas.iter().copied());
    let used =
        solver.notes.definitions.iter().flat_map(|d| &d.equations).filter(|equation| reach.has(equation.predicate));
    store.total_size(&formulas) + used.map(|equation| u64::from(store.size(equation.body))).sum::<u64>()
}
