//! Tidies the result of a small problem. What the elimination did not touch stays as it was written.

use super::Shrinker;
use crate::eliminate::scan::background;
use crate::logic::{Budget, Context, Definition, Formula, Node, Stop, Store, Style};

/// New conjuncts with no more symbols than this in all are left to rewriting alone, unless assumptions or untouched
/// formulas other than clauses give the prover more to go on.
const PLAIN_SIZE: u32 = 24;
/// The work for rewriting, and for guessing.
const WORK: [u64; 2] = [400_000, 300_000];

#[derive(Clone, Copy, Debug)]
pub struct Conjunct {
    pub formula: Formula,
    /// The position of the problem's formula whose place it takes.
    pub input: usize,
    pub untouched: bool,
}

/// Conjuncts whose conjunction is equivalent to that of the given ones, under the assumptions.
pub fn tidy_result(
    store: &mut Store,
    given: &[Conjunct],
    assumptions: &[Formula],
    definitions: &[Definition],
    style: Style,
    budget: &Budget,
) -> Result<Vec<Conjunct>, Stop> {
    let mut conjuncts = given.to_vec();
    let new_size = |store: &Store, conjuncts: &[Conjunct]| -> u32 {
        conjuncts.iter().filter(|c| !c.untouched).fold(0, |sum, c| sum.saturating_add(store.size(c.formula)))
    };
    budget.within(WORK[0], || rewrite(store, &mut conjuncts, assumptions, budget))?;
    let has_context = !assumptions.is_empty() || (style.implications && conjuncts.iter().any(|c| c.untouched));
    if new_size(store, &conjuncts) > PLAIN_SIZE || has_context {
        budget.within(WORK[1], || guess(store, &mut conjuncts, assumptions, definitions, budget))?;
    }
    if let Some(&contradiction) = conjuncts.iter().find(|conjunct| conjunct.formula == Formula::FALSE) {
        return Ok(vec![contradiction]);
    }
    conjuncts.retain(|conjunct| conjunct.formula != Formula::TRUE);
    for conjunct in conjuncts.iter_mut().filter(|conjunct| !conjunct.untouched) {
        let written = store.readable(conjunct.formula, style);
        // If nothing was gained, the shape that the input gave it is the better one.
        let shaped =
            |old: &&Conjunct| style.implications && old.input == conjunct.input && old.formula != conjunct.formula;
        let same = given.iter().filter(shaped).map(|old| old.formula).find(|&old| {
            store.size(old) <= store.size(written)
                && !negates_compound(store, old)
                && store.miniscoped(old, true) == conjunct.formula
        });
        conjunct.formula = same.unwrap_or(written);
    }
    Ok(conjuncts)
}

fn negates_compound(store: &Store, formula: Formula) -> bool {
    match store.node(formula) {
        Node::Not(_) => store.as_literal(formula).is_none(),
        node => node.any_child(|child| negates_compound(store, child)),
    }
}

fn others(conjuncts: &[Conjunct], position: usize, assumptions: &[Formula]) -> Vec<Formula> {
    let others =
        conjuncts.iter().enumerate().filter(|&(other, _)| other != position).map(|(_, conjunct)| conjunct.formula);
    others.chain(assumptions.iter().copied()).collect()
}

/// Simplifies each new conjunct with the clauses among the others as facts.
fn rewrite(
    store: &mut Store,
    conjuncts: &mut Vec<Conjunct>,
    assumptions: &[Formula],
    budget: &Budget,
) -> Result<(), Stop> {
    for position in (0..conjuncts.len()).rev() {
        let conjunct = conjuncts[position];
        if conjunct.untouched {
            continue;
        }
        budget.spend(4 * store.size(conjunct.formula) as usize + 20 * conjuncts.len())?;
        let facts = background(store, &others(conjuncts, position, assumptions));
        let normal = store.miniscoped(conjunct.formula, true);
        let simpler = Context::new(store, &facts, budget).simplify(normal)?;
        let mut parts = Vec::new();
        store.each_conjunct(simpler, &mut |formula| parts.push(Conjunct { formula, ..conjunct }));
        conjuncts.splice(position..=position, parts);
    }
    Ok(())
}

fn guess(
    store: &mut Store,
    conjuncts: &mut [Conjunct],
    assumptions: &[Formula],
    definitions: &[Definition],
    budget: &Budget,
) -> Result<(), Stop> {
    let mut order: Vec<usize> = (0..conjuncts.len()).filter(|&position| !conjuncts[position].untouched).collect();
    order.sort_by_key(|&position| std::cmp::Reverse(store.size(conjuncts[position].formula)));
    for position in order {
        let hypotheses = others(conjuncts, position, assumptions);
        let mut shrinker = Shrinker::new(store, definitions, &hypotheses, budget)?;
        if shrinker.is_contradictory()? {
            conjuncts[position].formula = Formula::FALSE;
            break;
        }
        let smaller = shrinker.equivalent(conjuncts[position].formula)?;
        conjuncts[position].formula = store.miniscoped(smaller, true);
    }
    Ok(())
}
