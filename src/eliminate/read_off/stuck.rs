//! Says why a part got no first-order answer: the limit, the input that feeds the growth, and its first resolvents.

use rustc_hash::FxHashSet;

use crate::calculus::{Ancestry, Derivation, Grade};
use crate::eliminate::obstacle::{Limit, Obstacle};
use crate::eliminate::problem::Options;
use crate::logic::{Budget, Formula, Stop, Store, Symbol};
use crate::search::{Notes, Workspace};

const RESOLVENTS: usize = 3;
const EVIDENCE_WORK: u64 = 50_000;

/// The limit that kept a search from doing better than `grade`, where no guard has stopped it.
pub fn limit(notes: &Notes, grade: Grade, options: &Options) -> Limit {
    if notes.reached_witness_limit && (grade == Grade::FixpointWitness || !notes.wants_steps()) {
        Limit::Witness(options.witness_limit)
    } else if notes.wants_steps() {
        Limit::Steps(options.step_limit)
    } else {
        Limit::Exhausted
    }
}

/// What stands in the way of the first-order steps in `progress`, but for the resolvents.
pub fn obstacle(store: &Store, progress: &Derivation, limit: Limit) -> Obstacle {
    let remaining = progress.remaining(store);
    let predicates = if progress.is_complete(store) { progress.predicates.clone() } else { remaining };
    let stays: FxHashSet<Symbol> = predicates.iter().copied().collect();
    // A member with one occurrence is used up by one resolution, so it feeds nothing.
    let feeds = |id: &usize| occurrences(store, progress.formula(*id), &stays) > 1;
    let stuck = (0..progress.members.len()).filter(|&id| progress.members[id].live);
    let stuck: Vec<usize> = stuck.filter(|&id| occurrences(store, progress.formula(id), &stays) > 0).collect();
    let mut ancestry = Ancestry::new(store, progress);
    let mut inputs: Vec<usize> = stuck.iter().copied().filter(feeds).flat_map(|id| ancestry.sources(id)).collect();
    if inputs.iter().any(feeds) {
        inputs.retain(feeds);
    } else if inputs.is_empty() {
        inputs.extend(stuck.iter().flat_map(|&id| ancestry.sources(id)));
    }
    inputs.sort_unstable();
    inputs.dedup();
    Obstacle { limit, predicates, inputs, resolvents: Vec::new() }
}

/// A second-order quantifier counts as many.
fn occurrences(store: &Store, formula: Formula, predicates: &FxHashSet<Symbol>) -> usize {
    let mut count = if store.is_second_order(formula) { 2 } else { 0 };
    store.each_atom(formula, &mut |atom| count += usize::from(predicates.contains(&store.head(atom))));
    count
}

/// The first resolvents that grow among the members with these predicates.
pub fn resolvents(
    store: &mut Store,
    progress: &Derivation,
    predicates: &[Symbol],
    budget: &Budget,
) -> Result<Vec<Formula>, Stop> {
    let stays = predicates.iter().copied().collect();
    let members = progress.live().map(|member| member.formula);
    let formulas: Vec<Formula> = members.filter(|&formula| occurrences(store, formula, &stays) > 0).collect();
    if formulas.iter().any(|&formula| store.is_second_order(formula)) {
        return Ok(Vec::new());
    }
    let growth =
        || Workspace::new(store, &formulas, predicates, &[], budget)?.map(|w| w.growth(RESOLVENTS)).transpose();
    let scan = budget.within(EVIDENCE_WORK, growth)?.flatten().unwrap_or_default();
    Ok(scan.last.iter().map(|&clause| scan.disjunction(store, clause)).collect())
}
