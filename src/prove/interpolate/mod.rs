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

use super::{Goal, proves};
use crate::logic::{Budget, Formula, Stop, Store, Style, SymbolKind, Transfer, clausify};
use infer::Selection;
use proof::{Colours, Side};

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
    let Some(found) = budget.within(work, || from_a_proof(store, a, b, work, budget))?.flatten() else {
        return Ok(None);
    };
    let small =
        Interval { definitions: &[], hypotheses: &[], lower: a, upper: b }.shrink(store, found, work, budget)?;
    let small = store.readable(small, Style::WITNESS);
    for (hypothesis, conclusion) in [(a, small), (small, b)] {
        if !proves(store, Goal { definitions: &[], hypotheses: &[hypothesis], conclusion }, work, budget)? {
            return Ok(None);
        }
    }
    Ok(Some(small))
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
