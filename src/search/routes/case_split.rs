//! Case splits on a closed subformula, each case derived anew.

use crate::calculus::{Grade, Method, Signed, cases, literals_of, split};
use crate::logic::{Formula, Node, Sign, Stop, Store, Symbol};
use crate::search::attempt::{Attempt, Cost, FEW_PREDICATES, Found, Route};
use crate::search::solver::Solver;

/// In members that are no clauses, and not at an atom: SCAN does better on those.
pub const COMPOUND_SPLIT: Route = Route {
    name: "case split on a compound formula",
    best: Grade::Witness,
    cost: Cost::Nested,
    most_predicates: FEW_PREDICATES,
    follow: |solver, attempt| case_split(solver, attempt, CaseKind::Compound),
};

/// Wherever [`COMPOUND_SPLIT`] does not.
pub const ANY_SPLIT: Route = Route {
    name: "case split",
    follow: |solver, attempt| case_split(solver, attempt, CaseKind::Any),
    ..COMPOUND_SPLIT
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum CaseKind {
    Compound,
    Any,
}

fn case_split(solver: &mut Solver<'_>, attempt: &Attempt<'_>, kind: CaseKind) -> Result<Found, Stop> {
    if solver.strategy.scan_only
        || kind == CaseKind::Compound
            && attempt.formulas.iter().all(|&formula| literals_of(solver.store, formula).is_some())
    {
        return Ok(None);
    }
    let formulas: Vec<Formula> =
        attempt.formulas.iter().map(|&formula| solver.store.miniscoped(formula, Sign::Positive)).collect();
    let Some(on) = case_formula(solver, attempt.predicates, &formulas, attempt.aim >= Grade::Fixpoint)? else {
        return Ok(None);
    };
    let is_atom = matches!(solver.store.node(on), Node::Atom(_));
    let has_compound = attempt.formulas.iter().any(|&formula| literals_of(solver.store, formula).is_none());
    if (kind == CaseKind::Compound) != (has_compound && !is_atom) {
        return Ok(None);
    }
    let [first, second] = cases(solver.store, attempt.formulas, on);
    let Some(first) = attempt.derive(solver, attempt.predicates, &first)? else { return Ok(None) };
    let Some(second) = attempt.derive(solver, attempt.predicates, &second)? else { return Ok(None) };
    let results = [first.result(solver.store), second.result(solver.store)];
    let (either, mut conclusions) = (solver.store.or(&results), Vec::new());
    solver.store.conjuncts(either, &mut conclusions);
    Ok(Some((Method::CaseSplit { on, branches: [first, second] }, conclusions)))
}

/// A closed subformula of a member that keeps some signed predicate from being a bound. The signed predicate
/// is the one with the fewest such members, counting first those that no split can help.
fn case_formula(
    solver: &mut Solver<'_>,
    predicates: &[Symbol],
    formulas: &[Formula],
    recursive: bool,
) -> Result<Option<Formula>, Stop> {
    let mut best: Option<((usize, usize), Formula)> = None;
    for designated in
        predicates.iter().flat_map(|&predicate| [(predicate, Sign::Positive), (predicate, Sign::Negative)])
    {
        let (mut hopeless, mut candidates) = (0, Vec::new());
        for &formula in formulas {
            solver.budget.spend(solver.store.size(formula) as usize)?;
            if split(solver.store, formula, designated, recursive, solver.budget)?.is_none() {
                match closed_part(solver.store, formula, designated) {
                    Some(part) => candidates.push(part),
                    None => hopeless += 1,
                }
            }
        }
        if let Some(&part) =
            candidates.first().filter(|_| best.is_none_or(|best| (hopeless, candidates.len()) < best.0))
        {
            best = Some(((hopeless, candidates.len()), part));
        }
    }
    Ok(best.map(|best| best.1))
}

/// The outermost closed proper subformula that has the signed predicate, without a leading negation.
fn closed_part(store: &Store, formula: Formula, (predicate, sign): Signed) -> Option<Formula> {
    let node = store.node(formula);
    if matches!(node, Node::Not(_)) {
        return None;
    }
    let both = matches!(node, Node::Iff(..));
    let mut children = node.children();
    children.retain(|child| store.occurs_with(predicate, sign, *child) || both && store.mentions(predicate, *child));
    let closed = children.iter().find(|&&child| store.free_variables(child).is_empty());
    match closed {
        Some(&part) => Some(if let Node::Not(body) = store.node(part) { body } else { part }),
        None => children.iter().find_map(|&child| closed_part(store, child, (predicate, sign))),
    }
}
