//! Predicates that their formulas fix, though none of those defines them: a witness is guessed and proved.
//!
//! The guesses are the bounds that the formulas give, those bounds up to finitely many points, pieces of an unrolling,
//! and an interpolant where the predicate is proved unique (Beth).

use super::fixpoint::horn_forms;
use super::grounding::{propositions, without_propositions};
use crate::calculus::{ClauseSet, Derivation, Facts, Grade, Lists, Recast, Tuple, exactness, is_entangled, split};
use crate::logic::{Budget, Equation, Formula, Junction, Node, Sign, Stop, Store, Symbol, SymbolKind, Term, Var};
use crate::prove::Oracle;
use crate::prove::interpolate::interpolant;
use crate::search::attempt::{Attempt, Cost, Found, Route, recast_step};
use crate::search::solver::Solver;

/// The prover's work for one guess, as a fraction of the route's.
const PROOF_SHARE: u64 = 6;
/// The work for the clause form of one formula.
const CLAUSE_WORK: u64 = 20_000;
/// The most points at which the bounds may differ.
const MOST_POINTS: usize = 64;
/// How often to unroll, and the most pieces to take from one unrolling.
const PIECES: (usize, usize) = (3, 48);

/// The most formulas to try as guarded definitions, and the most plain bounds that may settle the other cases.
const FEW_FORMULAS: usize = 6;
/// The prover's work for one of those, for each symbol that it is given.
const GUARDED_WORK: u64 = 200;

pub const BOUNDS: Route = Route {
    name: "bounds as witnesses",
    best: Grade::Witness,
    cost: Cost::Nested,
    most_predicates: 1,
    follow: by_bounds,
};

pub const GUARDED: Route =
    Route { name: "guarded definition", cost: Cost::Linear, follow: by_guarded_definition, ..BOUNDS };

pub const PIECE: Route = Route { name: "pieces of an unrolling", cost: Cost::Search, follow: by_pieces, ..BOUNDS };

pub const INTERPOLATION: Route =
    Route { name: "interpolation", cost: Cost::Search, follow: by_interpolation, ..BOUNDS };

/// `G → (X ↔ δ)` defines X if plain bounds, such as the types of its arguments, settle it where G fails. The proof needs
/// only these few formulas, however many others mention X. Where there are no others, [`BOUNDS`] finds the same.
fn by_guarded_definition(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    if solver.strategy.scan_only || attempt.formulas.len() <= FEW_FORMULAS {
        return Ok(None);
    }
    let (store, budget, predicate) = (&mut *solver.store, solver.budget, attempt.predicates[0]);
    let is_single = |&formula: &Formula| {
        let mut count = 0;
        store.each_atom(formula, &mut |atom| count += usize::from(store.head(atom) == predicate));
        count == 1
    };
    let mut singles: Vec<Formula> = attempt.formulas.iter().copied().filter(is_single).collect();
    singles.sort_by_key(|&formula| store.size(formula));
    let (mut halves, mut found) = ([Vec::new(), Vec::new()], None);
    for &formula in &singles {
        for sign in Sign::BOTH {
            if store.occurs_with(predicate, sign, formula)
                && let Some(half) = split(store, formula, (predicate, sign), false, budget)?
            {
                halves[sign].push((formula, half.condition));
            }
        }
    }
    // A definition's two halves have the same symbols. They are in one formula, or normalisation has parted them.
    let symbols =
        halves.each_ref().map(|halves| halves.iter().map(|half| store.symbols_of(&[half.1])).collect::<Vec<_>>());
    'search: for sign in [Sign::Positive, Sign::Negative] {
        let pairs = halves[sign].iter().zip(&symbols[sign]).filter_map(|(half, own)| {
            Some((*half, halves[!sign][symbols[!sign].iter().position(|other| other == own)?].0))
        });
        for ((formula, condition), converse) in pairs.take(FEW_FORMULAS) {
            let known: Vec<Formula> = [formula, converse]
                .into_iter()
                .chain(halves[!sign].iter().take(FEW_FORMULAS).map(|half| half.0))
                .collect();
            let body = store.miniscoped(condition, !sign);
            let template = store.over_parameters(predicate, body);
            let claim = exactness(store, &template);
            let work = GUARDED_WORK * store.total_size(&known);
            if let Some(proof) = Oracle::new(store, &[], &known, budget)?.entails(store, claim, work)? {
                found = Some((template, proof));
                break 'search;
            }
        }
    }
    let Some((template, proof)) = found else { return Ok(None) };
    let recast = Recast::Template { template, propositions: Vec::new(), is_exact: true };
    Ok(attempt.restate(solver, &recast)?.and_then(|restated| {
        let inner = Derivation::new(&[], &restated.formulas);
        recast_step(solver, recast, restated, vec![proof], inner)
    }))
}

fn by_bounds(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    let is_bound = |&formula: &Formula| !is_entangled(solver.store, formula, attempt.predicates);
    if solver.strategy.scan_only || attempt.formulas.iter().all(is_bound) {
        return Ok(None);
    }
    let [lower, upper] = bounds(solver, attempt)?;
    if [lower, upper] == [Formula::FALSE, Formula::TRUE] {
        return Ok(None);
    }
    let mut guesses = vec![lower, upper];
    guesses.sort_by_key(|&guess| solver.store.size(guess));
    if let Some(found) = first_proved(solver, attempt, &guesses)? {
        return Ok(Some(found));
    }
    let Some(points) = open_points(solver, attempt, lower, upper)? else { return Ok(None) };
    let (predicate, names, mut cases, mut meanings) =
        (attempt.predicates[0], propositions(solver, points.len()), vec![lower], Vec::new());
    let store = &mut *solver.store;
    for (point, &name) in points.iter().zip(&names) {
        let (is_there, holds) = (store.tuples_equal(&parameters(store, predicate), point), store.atom(name, &[]));
        cases.push(store.and(&[is_there, holds]));
        let meaning = store.atom(predicate, point);
        meanings.push(store.over_parameters(name, meaning));
    }
    let body = store.or(&cases);
    let recast =
        Recast::Template { template: store.over_parameters(predicate, body), propositions: meanings, is_exact: true };
    let Some(restated) = attempt.restate(solver, &recast)? else { return Ok(None) };
    let (known, work) = ([attempt.hypotheses, attempt.formulas].concat(), attempt.work / PROOF_SHARE);
    let mut oracle = Oracle::new(solver.store, &solver.notes.definitions, &known, solver.budget)?;
    let Some(proof) = oracle.decide(solver.store, restated.obligations[0], work)? else {
        solver.notes.starved = true;
        return Ok(None);
    };
    let inner = without_propositions(solver, attempt, Derivation::new(&names, &restated.formulas), &names)?;
    Ok(inner.and_then(|inner| recast_step(solver, recast, restated, vec![proof], inner)))
}

fn parameters(store: &Store, predicate: Symbol) -> Tuple {
    (0..store.arity(predicate)).map(|position| Var::parameter(position).term()).collect()
}

/// What the formulas say that the predicate includes, and what they say that it lies within.
fn bounds(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<[Formula; 2], Stop> {
    let (store, budget, predicate) = (&mut *solver.store, solver.budget, attempt.predicates[0]);
    let (mut facts, mut bounds) = (Facts::new(store, attempt.hypotheses), [Formula::FALSE; 2]);
    for (bound, sign) in bounds.iter_mut().zip([Sign::Positive, Sign::Negative]) {
        let (mut pending, mut conditions) =
            (attempt.formulas.iter().map(|&formula| (formula, true)).rev().collect::<Vec<_>>(), Vec::new());
        while let Some((formula, is_given)) = pending.pop() {
            match split(store, formula, (predicate, sign), false, budget)? {
                Some(found) => conditions.push(found.condition),
                None if is_given => {
                    pending.extend(clauses(store, formula, predicate, budget)?.into_iter().map(|c| (c, false)))
                }
                None => {}
            }
        }
        let condition = store.and(&conditions);
        let normal = store.miniscoped(condition, !sign);
        *bound = facts.simplify(store, normal, budget)?.unwrap_or(normal);
    }
    Ok(bounds)
}

fn clauses(store: &mut Store, formula: Formula, predicate: Symbol, budget: &Budget) -> Result<Vec<Formula>, Stop> {
    let Some(Some(set)) = budget.within(CLAUSE_WORK, || ClauseSet::of(store, &[formula], &[predicate], &[], budget))?
    else {
        return Ok(Vec::new());
    };
    let mut clauses: Vec<Formula> = set.clauses.iter().map(|clause| clause.formula(store)).collect();
    clauses.iter_mut().for_each(|clause| *clause = store.substitute_predicates(*clause, &set.abbreviations));
    Ok(clauses)
}

/// Finitely many points outside of which the upper bound lies within the lower one.
fn open_points(
    solver: &mut Solver<'_>,
    attempt: &Attempt<'_>,
    lower: Formula,
    upper: Formula,
) -> Result<Option<Vec<Tuple>>, Stop> {
    let (store, budget, definitions) = (&mut *solver.store, solver.budget, &solver.notes.definitions[..]);
    let (parameters, not_lower) = (parameters(store, attempt.predicates[0]), store.nnf(lower, Sign::Negative));
    let gap = store.and(&[upper, not_lower]);
    let listed = Lists { hypotheses: attempt.hypotheses, definitions, budget }.tuples(store, gap, parameters.len())?;
    if listed.as_ref().is_some_and(|points| points.len() <= MOST_POINTS) {
        return Ok(listed);
    }
    let mut points = vec![Tuple::new()];
    for &parameter in &parameters {
        let mut terms: Vec<Term> = Vec::new();
        store.each_atom(gap, &mut |atom| {
            let other =
                store.sides(atom).and_then(|(a, b)| [(a, b), (b, a)].into_iter().find(|pair| pair.0 == parameter));
            terms.extend(other.map(|pair| pair.1).filter(|&term| store.is_ground(term) && !terms.contains(&term)));
        });
        points = points
            .iter()
            .flat_map(|point| terms.iter().map(|&term| point.iter().copied().chain([term]).collect()))
            .collect();
        if points.is_empty() || points.len() > MOST_POINTS {
            return Ok(None);
        }
    }
    let known = [attempt.hypotheses, attempt.formulas].concat();
    let mut oracle = Oracle::new(store, definitions, &known, budget)?;
    let mut suffice = |points: &[Tuple]| {
        let cases: Vec<Formula> = points.iter().map(|point| store.tuples_equal(&parameters, point)).collect();
        let listed = store.or(&cases);
        let claim = store.implies(gap, listed);
        let claim = store.close_parameters(claim);
        oracle.entails(store, claim, attempt.work / PROOF_SHARE / 4).map(|proof| proof.is_some())
    };
    if !suffice(&points)? {
        return Ok(None);
    }
    for position in (0..points.len()).rev() {
        if points.len() > 1 && suffice(&[&points[..position], &points[position + 1..]].concat())? {
            points.remove(position);
        }
    }
    Ok(Some(points))
}

/// The step for the first body over [`Var::parameter`] that is proved to be a witness.
fn first_proved(solver: &mut Solver<'_>, attempt: &Attempt<'_>, guesses: &[Formula]) -> Result<Found, Stop> {
    let (known, work, budget) =
        ([attempt.hypotheses, attempt.formulas].concat(), attempt.work / PROOF_SHARE, solver.budget);
    let lists = Lists { hypotheses: attempt.hypotheses, definitions: &solver.notes.definitions, budget };
    let (mut oracle, mut found) = (Oracle::new(solver.store, lists.definitions, &known, budget)?, None);
    'guesses: for &body in guesses {
        let template = solver.store.over_parameters(attempt.predicates[0], body);
        for is_exact in [true, false] {
            let recast = Recast::Template { template: template.clone(), propositions: Vec::new(), is_exact };
            if let Some(restated) = recast.apply(solver.store, attempt.formulas, attempt.predicates, lists)?
                && let Some(proof) = oracle.entails(solver.store, restated.obligations[0], work)?
            {
                found = Some((recast, restated, proof));
                break 'guesses;
            }
        }
    }
    solver.notes.starved |= oracle.undecided > 0;
    Ok(found.and_then(|(recast, restated, proof)| {
        let inner = Derivation::new(&[], &restated.formulas);
        recast_step(solver, recast, restated, vec![proof], inner)
    }))
}

/// An unrolling lies within every solution, and so does each of its disjuncts. One of those may be a solution itself.
fn by_pieces(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    let mut guesses = Vec::new();
    for (signs, form) in horn_forms(solver, attempt)? {
        let (sign, mut values) = (signs[0].1, form.constant(solver.store, true));
        for _ in 0..PIECES.0 {
            values = form.unrolled(solver.store, &values, solver.budget)?;
            guesses.extend(pieces(solver.store, values[0].body, Junction::Or.under(sign), solver.budget)?);
        }
    }
    guesses.sort_by_key(|&guess| (solver.store.size(guess), guess));
    guesses.dedup();
    if guesses.is_empty() { Ok(None) } else { first_proved(solver, attempt, &guesses) }
}

/// The smallest parts of the normal form that has this junction at the top.
fn pieces(store: &mut Store, formula: Formula, junction: Junction, budget: &Budget) -> Result<Vec<Formula>, Stop> {
    let mut found = match store.node(formula) {
        Node::And(_) | Node::Or(_) if store.parts(junction, formula).len() > 1 => {
            let parts = store.parts(junction, formula).into_iter().map(|part| pieces(store, part, junction, budget));
            parts.collect::<Result<Vec<_>, _>>()?.concat()
        }
        Node::And(_) | Node::Or(_) => {
            let mut products = vec![Formula::zero(junction)];
            for part in store.parts(!junction, formula) {
                let factors = pieces(store, part, junction, budget)?;
                budget.spend(8 * products.len() * factors.len())?;
                let pairs = products.iter().flat_map(|&product| factors.iter().map(move |&factor| [product, factor]));
                products = pairs.map(|pair| store.junction(!junction, &pair)).collect();
                products.sort_by_key(|&product| store.size(product));
                products.truncate(PIECES.1);
            }
            products
        }
        _ => match store.quantifier(formula).filter(|quantifier| quantifier.0 == junction.quantifier()) {
            Some((_, var, body)) => pieces(store, body, junction, budget)?
                .into_iter()
                .map(|piece| store.quantify_inside(junction.quantifier(), var, piece))
                .collect(),
            None => vec![formula],
        },
    };
    budget.spend(store.total_size(&found) as usize)?;
    found.sort_by_key(|&piece| (store.size(piece), piece));
    found.dedup();
    found.truncate(PIECES.1);
    Ok(found)
}

/// If two solutions X and X′ are the same, `φ ∧ X(c)` entails `φ′ → X′(c)`, and an interpolant defines X.
fn by_interpolation(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    if solver.strategy.scan_only {
        return Ok(None);
    }
    let (store, predicate, work) = (&mut *solver.store, attempt.predicates[0], attempt.work / PROOF_SHARE);
    let twin = store.invent("X", store.arity(predicate), SymbolKind::Predicate);
    let renaming = Equation { body: store.at_parameters(twin), ..store.over_parameters(predicate, Formula::TRUE) };
    let own = store.and(&[attempt.hypotheses, attempt.formulas].concat());
    let other = store.expand_all(own, &[renaming]);
    let constants: Vec<Symbol> =
        (0..store.arity(predicate)).map(|_| store.invent("c", 0, SymbolKind::Function)).collect();
    let point: Tuple = constants.iter().map(|&constant| store.apply(constant, &[])).collect();
    let atoms = [predicate, twin].map(|head| store.atom(head, &point));
    let (premise, conclusion) = (store.and(&[own, atoms[0]]), store.implies(other, atoms[1]));
    let known = [own, other, atoms[0]];
    let mut oracle = Oracle::new(store, &solver.notes.definitions, &known, solver.budget)?;
    if oracle.entails(store, atoms[1], work)?.is_none() {
        solver.notes.starved |= oracle.undecided > 0;
        return Ok(None);
    }
    let Some(mut body) = interpolant(store, premise, conclusion, work, solver.budget)? else {
        solver.notes.starved = true;
        return Ok(None);
    };
    for (term, parameter) in point.into_iter().zip(parameters(store, predicate)) {
        body = store.replace_term(body, term, parameter);
    }
    first_proved(solver, attempt, &[body])
}
