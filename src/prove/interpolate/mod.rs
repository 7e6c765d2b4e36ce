//! Craig interpolation, for first-order logic with equality.
//!
//! The clauses of `A` and of `¬B` are refuted by superposition, which is complete. From the proof comes a ground
//! formula that lies between them and has shared predicates only. Its terms with symbols of one side become
//! quantified variables (Huang, "Constructing Craig interpolation formulas", 1995).

mod extract;
mod infer;
mod lift;
mod proof;
mod refute;
mod shrink;
#[cfg(test)]
mod tests;

pub use shrink::Interval;

use rustc_hash::FxHashSet;

use super::{Goal, proves};
use crate::logic::{Budget, Formula, Stop, Store, Style, Symbol, SymbolKind, Transfer, clausify};
use infer::Selection;
use proof::{Colours, Side};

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
        proves(store, Goal { definitions: &[], hypotheses: &[hypothesis], conclusion }, work, budget)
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

/// Searches in a store of its own, so that the caller's gets only the interpolant.
fn from_a_proof(home: &mut Store, a: Formula, b: Formula, work: u64, budget: &Budget) -> Result<Option<Formula>, Stop> {
    budget.spend(home.size(a) as usize + home.size(b) as usize)?;
    let (mut store, mut transfer) = (Store::new(), Transfer::default());
    let [a, b] = [a, b].map(|formula| transfer.formula(home, &mut store, formula));
    let denial = store.not(b);
    let mut inputs = Vec::new();
    for (formula, side) in [(a, Side::A), (denial, Side::B)] {
        inputs.extend(clausify(&mut store, formula, true, budget)?.clauses.into_iter().map(|clause| (clause, side)));
    }
    let filler = store.invent("c", 0, SymbolKind::Function);
    let (filler, colours) = (store.apply(filler, &[]), Colours::of(&store, &inputs));
    for (selection, share) in [(Selection::Maximal, work / 3), (Selection::Negative, work)] {
        match budget.within(share, || refute::refutation(&mut store, &inputs, selection, budget))? {
            None => {}
            Some(None) => break,
            Some(Some(proof)) => {
                let ground = extract::ground_interpolant(&mut store, &proof, &colours, filler, budget)?;
                let lifted = lift::lift(&mut store, ground, &colours, budget)?;
                return Ok(Some(transfer.reversed().formula(&store, home, lifted)));
            }
        }
    }
    Ok(None)
}
