//! Guesses of formulas that hold throughout a least fixpoint, or only within a greatest one.

use super::goal::alias;
use super::premises::Premises;
use crate::logic::{DefinitionKind, Equation, Formula, Quantifier, Sign, Store, Symbol, SymbolKind, Term};

/// At most this many predicates, and this many constants, go into the guesses for one fixpoint.
const PREDICATE_LIMIT: usize = 8;
const CONSTANT_LIMIT: usize = 4;

/// Guesses over the variables of the equation: other predicates and their negations, relations between
/// fixpoints, and what the case says about the predicate.
pub fn invariants(
    store: &mut Store,
    premises: &Premises,
    equation: &Equation,
    least: bool,
    case: &[Formula],
) -> Vec<Formula> {
    let variables: Vec<Term> = equation.variables.iter().map(|var| var.term()).collect();
    let fixpoints: Vec<(Symbol, bool)> = (premises.definitions.iter().filter(|d| d.kind != DefinitionKind::Let))
        .flat_map(|d| d.equations.iter().map(|other| (other.predicate, d.kind == DefinitionKind::Least)))
        .take(PREDICATE_LIMIT)
        .collect();
    let mut symbols: Vec<Symbol> = fixpoints.iter().map(|fixpoint| fixpoint.0).collect();
    symbols.extend(store.symbols_of(case).into_iter().chain(store.symbols_of(&premises.formulas)));
    let constants = first_of(store, &symbols, SymbolKind::Function, 0, CONSTANT_LIMIT);
    let constants: Vec<Term> = constants.iter().map(|&symbol| store.apply(symbol, &[])).collect();
    let mut guesses = Vec::new();
    let mut atoms = Vec::new();
    for symbol in first_of(store, &symbols, SymbolKind::Predicate, variables.len(), PREDICATE_LIMIT) {
        atoms.push(store.atom(symbol, &variables));
        if let [u, v] = variables[..] {
            atoms.push(store.atom(symbol, &[v, u]));
        }
    }
    for &(symbol, positive) in &fixpoints {
        // That a step from `u` to `v` extends the paths that the other fixpoint, or its complement, stands for.
        let var = store.fresh_variable();
        let w = var.term();
        let steps = match (&variables[..], store.arity(symbol)) {
            (&[u, v], 1) => {
                atoms.extend([u, v].map(|argument| store.atom(symbol, &[argument])));
                vec![[vec![u], vec![v]], [vec![v], vec![u]]]
            }
            (&[u, v], 2) => vec![[vec![v, w], vec![u, w]], [vec![w, u], vec![w, v]]],
            (&[u], 2) => {
                atoms.extend(constants.iter().flat_map(|&c| [[c, u], [u, c]]).map(|pair| store.atom(symbol, &pair)));
                continue;
            }
            _ => continue,
        };
        for step in steps {
            let [from, to] = step.map(|arguments| store.atom(symbol, &arguments));
            let implication = if positive { store.implies(from, to) } else { store.implies(to, from) };
            let extension = store.quantify(Quantifier::Forall, var, implication);
            guesses.push(store.signed(extension, Sign::of(least)));
        }
    }
    // If another fixpoint matches one predicate of a simultaneous group, the equations say what the others are.
    let groups = premises.definitions.iter().filter(|d| d.equations.iter().any(|e| e.predicate == equation.predicate));
    for sibling in groups.flat_map(|d| &d.equations).filter(|sibling| sibling.predicate != equation.predicate) {
        for &(symbol, positive) in &fixpoints {
            if guesses.len() < 4 * PREDICATE_LIMIT && store.arity(symbol) == sibling.variables.len() {
                let mut matching = alias(store, sibling.predicate, symbol);
                matching.body = store.signed(matching.body, Sign::of(positive == least));
                let guess = store.substitute_predicates(equation.body, &[matching]);
                guesses.extend((guess != equation.body).then_some(guess));
            }
        }
    }
    guesses.extend(from_case(store, equation, least, case));
    // Atoms go first: most are wrong, and the others are proved more easily once these are dropped.
    atoms.iter().flat_map(|&atom| [atom, store.not(atom)]).chain(guesses).collect()
}

fn first_of(store: &Store, symbols: &[Symbol], kind: SymbolKind, arity: usize, limit: usize) -> Vec<Symbol> {
    let mut found = Vec::new();
    for &symbol in symbols.iter().filter(|&&symbol| store.kind(symbol) == kind && store.arity(symbol) == arity) {
        if found.len() < limit && !found.contains(&symbol) {
            found.push(symbol);
        }
    }
    found
}

/// That the case fails wherever `t` is in `P`: for each part `P(t)`, and for each variable `t` of the case, which is
/// how well-foundedness is used. Dually for `¬P(t)`.
fn from_case(store: &mut Store, equation: &Equation, least: bool, case: &[Formula]) -> Vec<Formula> {
    let mut places = Vec::new();
    for (position, &part) in case.iter().enumerate() {
        let literal = store.as_literal(part).filter(|literal| literal.is_positive() == least);
        if let Some(literal) = literal.filter(|&literal| store.predicate(literal) == equation.predicate) {
            places.push((store.args(literal.atom()).to_vec(), [&case[..position], &case[position + 1..]].concat()));
        }
    }
    if places.is_empty() && equation.variables.len() == 1 {
        let whole = store.and(case);
        places.extend(store.free_variables(whole).iter().map(|var| (vec![var.term()], case.to_vec())));
    }
    let guess = |(arguments, mut parts): (Vec<Term>, Vec<Formula>)| {
        parts.extend(equation.variables.iter().zip(arguments).map(|(var, term)| store.equals(var.term(), term)));
        let conjunction = store.and(&parts);
        let mut free = store.free_variables(conjunction).to_vec();
        free.retain(|var| !equation.variables.contains(var));
        let possible = store.quantify_all(Quantifier::Exists, &free, conjunction);
        store.signed(possible, !Sign::of(least))
    };
    places.into_iter().take(PREDICATE_LIMIT).map(guess).collect()
}
