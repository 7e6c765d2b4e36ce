//! Tidies what no part has seen as a whole: the negation that answers a universal block, and the result of an inner
//! block together with the formulas beside it, as in a circumscription.

use rustc_hash::FxHashSet;

use super::guards::{Guards, Phase};
use super::ledger::{Ledger, Member};
use super::piece::Sources;
use super::polish::{Condenser, GUESS_WORK, Line, MOST_SYMBOLS};
use crate::logic::{Formula, Junction, Sign, Store, Style};

const STYLE: Style = Style { implications: true, prenex: true };

/// The assumptions that bore on some part.
pub fn assumptions(ledger: &Ledger) -> Vec<Formula> {
    let mut unseen = FxHashSet::default();
    ledger.assumptions.iter().for_each(|&all| ledger.store.each_top_conjunct(all, &mut |part| _ = unseen.insert(part)));
    ledger
        .placed
        .iter()
        .flat_map(|placed| &placed.hypotheses)
        .copied()
        .filter(|formula| unseen.remove(formula))
        .collect()
}

/// The conjuncts of the negation of some formulas, under the [`assumptions`]. Without guards they are only rewritten.
pub fn negation(ledger: &mut Ledger, formulas: &[Formula], guards: Option<&Guards<'_>>) -> Vec<Formula> {
    let whole = ledger.store.and(formulas);
    let negation = ledger.store.miniscoped(whole, Sign::Negative);
    let mut conjuncts = ledger.store.parts(Junction::And, negation).into_vec();
    if let Some(lines) = guards.and_then(|guards| condensed(ledger, &conjuncts, false, guards)) {
        conjuncts = lines.into_iter().map(|line| line.formula).collect();
    }
    conjuncts.into_iter().map(|conjunct| ledger.store.readable(conjunct, STYLE)).collect()
}

/// Replaces the members around each inner block by fewer, where that can be done.
pub fn inner_blocks(ledger: &mut Ledger, guards: &Guards<'_>) {
    let is_block = |id: &usize| ledger.store.is_second_order(ledger.members[*id].formula);
    let blocks = ledger.placed.iter().filter(|placed| placed.record.given.iter().any(is_block));
    let near: FxHashSet<Formula> = blocks
        .flat_map(|placed| ledger.formulas(placed.record.left.clone()).into_iter().chain(placed.hypotheses.clone()))
        .collect();
    if near.is_empty() {
        return;
    }
    let ids: Vec<usize> = ledger.live().filter(|&id| near.contains(&ledger.members[id].formula)).collect();
    let formulas = ledger.formulas(ids.iter().copied());
    let Some(lines) = condensed(ledger, &formulas, true, guards) else { return };
    ids.iter().for_each(|&id| ledger.members[id].is_live = false);
    for Line { formula, from } in lines {
        let first = ids[from[0]];
        if formula == formulas[from[0]] {
            ledger.members[first].is_live = true;
            continue;
        }
        let mut sources: Sources = from.iter().flat_map(|&at| &ledger.members[ids[at]].sources).copied().collect();
        sources.sort_unstable();
        sources.dedup();
        let (formula, input) = (ledger.store.readable(formula, STYLE), ledger.members[first].input);
        ledger.members.push(Member { formula, input, sources, is_new: true, is_live: true });
    }
}

/// The parts have shrunk each conjunct. Those that `has_old` among them are only dropped or joined with a converse.
fn condensed(ledger: &mut Ledger, conjuncts: &[Formula], has_old: bool, guards: &Guards<'_>) -> Option<Vec<Line>> {
    let is_open = |store: &Store| conjuncts.iter().any(|&formula| store.is_second_order(formula));
    if conjuncts.len() < 2 || ledger.store.total_size(conjuncts) > MOST_SYMBOLS || is_open(&ledger.store) {
        return None;
    }
    let hypotheses = assumptions(ledger);
    guards.run(Phase::Polish, &mut Vec::new(), |budget| {
        let mut condenser = Condenser::new(&mut ledger.store, &ledger.definitions, &hypotheses, conjuncts, budget);
        budget.within(GUESS_WORK, || {
            condenser.join_converses()?;
            if has_old { condenser.drop_entailed() } else { condenser.merge() }
        })?;
        Ok(condenser.lines())
    })
}
