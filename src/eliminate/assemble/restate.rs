//! Tidies what no part has seen as a whole: the negation that answers a universal block, and the result of an inner
//! block together with the formulas beside it, as in a circumscription.

use rustc_hash::FxHashSet;

use crate::calculus::union;
use crate::eliminate::limits::{Limits, Phase};
use crate::eliminate::split::{Assertion, Elimination};
use crate::eliminate::tidy::{Condenser, GUESS_WORK, Line, MOST_SYMBOLS};
use crate::logic::{Formula, Junction, Sign, Store, Style};

const STYLE: Style = Style { implications: true, prenex: true };

/// The assumptions that bore on some part.
pub fn assumptions(elimination: &Elimination) -> Vec<Formula> {
    let mut unseen = FxHashSet::default();
    elimination
        .assumptions
        .iter()
        .for_each(|&all| elimination.store.each_top_conjunct(all, &mut |part| _ = unseen.insert(part)));
    elimination
        .placed
        .iter()
        .flat_map(|placed| &placed.outcome.hypotheses)
        .copied()
        .filter(|formula| unseen.remove(formula))
        .collect()
}

/// The conjuncts of the negation of some formulas, under the [`assumptions`]. Without limits they are only rewritten.
pub fn negation(elimination: &mut Elimination, formulas: &[Formula], limits: Option<&Limits<'_>>) -> Vec<Formula> {
    let whole = elimination.store.and(formulas);
    let negation = elimination.store.miniscoped(whole, Sign::Negative);
    let mut conjuncts = elimination.store.parts(Junction::And, negation).into_vec();
    if let Some(lines) = limits.and_then(|limits| condensed(elimination, &conjuncts, false, limits)) {
        conjuncts = lines.into_iter().map(|line| line.formula).collect();
    }
    conjuncts.into_iter().map(|conjunct| elimination.store.readable(conjunct, STYLE)).collect()
}

/// Replaces the members around each inner block by fewer, where that can be done.
pub fn inner_blocks(elimination: &mut Elimination, limits: &Limits<'_>) {
    let is_block = |id: &usize| elimination.store.is_second_order(elimination.members[*id].formula);
    let blocks = elimination.placed.iter().filter(|placed| placed.record.given.iter().any(is_block));
    let near: FxHashSet<Formula> = blocks
        .flat_map(|placed| {
            elimination.formulas(placed.record.left.clone()).into_iter().chain(placed.outcome.hypotheses.clone())
        })
        .collect();
    if near.is_empty() {
        return;
    }
    let ids: Vec<usize> = elimination.live().filter(|&id| near.contains(&elimination.members[id].formula)).collect();
    let formulas = elimination.formulas(ids.iter().copied());
    let Some(lines) = condensed(elimination, &formulas, true, limits) else { return };
    ids.iter().for_each(|&id| elimination.members[id].is_live = false);
    for Line { formula, from } in lines {
        let first = ids[from[0]];
        if formula == formulas[from[0]] {
            elimination.members[first].is_live = true;
            continue;
        }
        let sources = union(from.iter().map(|&at| &elimination.members[ids[at]].sources));
        let (formula, input) = (elimination.store.readable(formula, STYLE), elimination.members[first].input);
        elimination.members.push(Assertion { formula, input, sources, is_new: true, is_live: true });
    }
}

/// The parts have shrunk each conjunct. Those that `has_old` among them are only dropped or joined with a converse.
fn condensed(
    elimination: &mut Elimination,
    conjuncts: &[Formula],
    has_old: bool,
    limits: &Limits<'_>,
) -> Option<Vec<Line>> {
    let is_open = |store: &Store| conjuncts.iter().any(|&formula| store.is_second_order(formula));
    if conjuncts.len() < 2 || elimination.store.total_size(conjuncts) > MOST_SYMBOLS || is_open(&elimination.store) {
        return None;
    }
    let hypotheses = assumptions(elimination);
    limits.run(Phase::Tidy, &mut Vec::new(), |budget| {
        let mut condenser =
            Condenser::new(&mut elimination.store, &elimination.definitions, &hypotheses, conjuncts, budget);
        budget.within(GUESS_WORK, || {
            condenser.join_converses()?;
            if has_old { condenser.drop_entailed() } else { condenser.merge() }
        })?;
        Ok(condenser.lines())
    })
}
