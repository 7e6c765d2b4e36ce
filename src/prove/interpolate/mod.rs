//! Craig interpolation, for first-order logic with equality.
//!
//! The clauses of `A` and of `¬B` are refuted by superposition, which is complete. From the proof comes a ground
//! formula that lies between them and has shared predicates only. Its terms with symbols of one side become
//! quantified variables (Huang, "Constructing Craig interpolation formulas", 1995).

mod colours;
mod extract;
mod lift;
mod shrink;
#[cfg(test)]
mod tests;

pub use shrink::Interval;

use rustc_hash::FxHashSet;

use super::goal::Goal;
use super::prover::prove;
use super::saturate::{Selection, refutation};
use crate::logic::{Budget, Formula, Stop, Store, Style, Symbol, SymbolKind, clausify};
use colours::{Colours, Side};

/// A side under more quantifiers than this is no interpolant that anyone would choose.
const MOST_CONSTANTS: usize = 32;

/// A formula that follows from `a`, entails `b`, and has only the predicates, functions and constants that both
/// have, and equality. Both are closed. The prover has confirmed the two entailments.
///
/// `None` if `a` does not entail `b`, if one is second-order, or if `work` units were too few for the proof. Making
/// the interpolant small and confirming it may each take as much again.
pub fn interpolant(
    store: &mut Store,
    a: Formula,
    b: Formula,
    work: u64,
    budget: &Budget,
) -> Result<Option<Formula>, Stop> {
    if store.is_second_order(a) || store.is_second_order(b) {
        return Ok(None);
    }
    let mut candidates = Vec::from_iter(budget.within(work, || from_a_proof(store, a, b, work, budget))?.flatten());
    let sides = [side_alone(store, a, b, Side::A), side_alone(store, b, a, Side::B)];
    let is_valid = |store: &mut Store, hypothesis, conclusion| {
        prove(store, Goal { definitions: &[], hypotheses: &[hypothesis], conclusion }, work, budget)
            .map(|proof| proof.is_some())
    };
    if !candidates.is_empty() || (sides.iter().any(Option::is_some) && is_valid(store, a, b)?) {
        candidates.extend(sides.into_iter().flatten());
    }
    let (interval, share) = (Interval { definitions: &[], hypotheses: &[], lower: a, upper: b }, work / 3);
    for candidate in &mut candidates {
        let small = interval.shrink(store, *candidate, share, budget)?;
        *candidate = store.readable(small, Style::WITNESS);
    }
    candidates.sort_by_key(|&candidate| store.size(candidate));
    for candidate in candidates {
        if is_valid(store, a, candidate)? && is_valid(store, candidate, b)? {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

/// One side with the constants that the other lacks quantified, if it has no other symbols of its own. This is the
/// strongest interpolant or the weakest. It is often shorter than a proof's, and serves where the prover needs no
/// superposition, as in a closed domain.
fn side_alone(store: &mut Store, mut formula: Formula, other: Formula, side: Side) -> Option<Formula> {
    let (mut shared, mut own) = (FxHashSet::from_iter([Symbol::EQUALITY]), Vec::new());
    store.each_symbol(other, &mut |symbol| _ = shared.insert(symbol));
    store.each_symbol(formula, &mut |symbol| own.extend(shared.insert(symbol).then_some(symbol)));
    let is_constant = |&symbol: &Symbol| store.kind(symbol) == SymbolKind::Function && store.arity(symbol) == 0;
    if own.len() > MOST_CONSTANTS || !own.iter().all(is_constant) {
        return None;
    }
    for constant in own {
        let (constant, var) = (store.apply(constant, &[]), store.fresh_variable());
        let body = store.replace_term(formula, constant, var.term());
        formula = store.quantify(side.quantifier(), var, body);
    }
    Some(formula)
}

fn from_a_proof(
    store: &mut Store,
    a: Formula,
    b: Formula,
    work: u64,
    budget: &Budget,
) -> Result<Option<Formula>, Stop> {
    let mut inputs = Vec::new();
    for (formula, side) in [(a, Side::A), (store.not(b), Side::B)] {
        inputs.extend(clausify(store, formula, true, budget)?.clauses.into_iter().map(|clause| (clause, side)));
    }
    let (colours, sides) = (Colours::of(store, &inputs), Vec::from_iter(inputs.iter().map(|input| input.1)));
    let clauses: Vec<_> = inputs.iter().map(|(clause, side)| (clause, *side == Side::B)).collect();
    for (selection, share) in [(Selection::Maximal, work / 3), (Selection::Always, work)] {
        match budget.within(share, || refutation(store, &clauses, selection, budget))? {
            None => {}
            Some(None) => break,
            Some(Some(deductions)) => {
                let ground = extract::ground_interpolant(store, deductions, &sides, &colours, budget)?;
                return lift::lift(store, ground, &colours, budget).map(Some);
            }
        }
    }
    Ok(None)
}
