//! Puts the answers of the parts together: the result, or what is left, as a change to the problem.

use super::answer::{Came, Change};
use super::compose::{Composed, solutions};
use super::guards::Guards;
use super::ledger::{Ledger, Member};
use super::piece::{Limit, Obstacle, Solution};
use super::problem::Options;
use super::restate;
use super::start::Start;
use crate::logic::{Formula, Junction, Reach, Symbol};
use crate::search::parts;

pub struct Assembled {
    pub ledger: Ledger,
    /// For the predicates that went with a witness. There is at least one.
    pub solutions: Vec<Composed>,
    /// What those predicates leave.
    pub witnessed: Theory,
    /// The predicates that stay in it.
    pub remaining: Vec<Symbol>,
    /// Whether that is the result.
    pub is_whole: bool,
    /// If not, the result that the remaining predicates leave when they go without witnesses.
    pub result: Option<Theory>,
    pub stuck: Vec<Obstacle>,
}

/// Some members as one formula. For a universal block it is their negation.
pub struct Theory {
    pub formula: Formula,
    /// What it says of the existential question: itself, or for a universal block its negation.
    pub existential: Formula,
    pub change: Change,
}

pub fn assemble(mut ledger: Ledger, start: &Start, options: &Options, guards: &Guards<'_>) -> Assembled {
    if ledger.is_contradictory() {
        return contradiction(ledger, start);
    }
    let mut live: Vec<usize> = ledger.live().collect();
    let formulas = ledger.formulas(live.iter().copied());
    let has_blocks = formulas.iter().any(|&formula| ledger.store.is_second_order(formula));
    let occurring = (!ledger.open.is_empty()).then(|| Reach::of(&ledger.store, &[], formulas.iter().copied()));
    let remaining = occurring.map_or(Vec::new(), |occurring| occurring.among(&ledger.open));
    ledger.open.clone_from(&remaining);
    let solutions = solutions(&mut ledger, &start.predicates, options.witnesses);
    let (is_whole, polishing) = (remaining.is_empty() && !has_blocks, options.fragment.is_none().then_some(guards));
    if let Some(guards) = polishing.filter(|_| is_whole && !start.universal) {
        restate::inner_blocks(&mut ledger, guards);
        live = ledger.live().collect();
    }
    let witnessed = theory(&mut ledger, start, &live, polishing);
    let mut stuck: Vec<Obstacle> = ledger.placed.iter().filter_map(|placed| placed.obstacle.clone()).collect();
    let mut result = None;
    if !is_whole {
        let mut is_taken: Vec<bool> = ledger.members.iter().map(|member| member.is_live).collect();
        let mut is_explained = vec![false; is_taken.len()];
        for placed in &ledger.placed {
            is_explained[placed.record.left.clone()].fill(placed.obstacle.is_some());
            if let Some(members) = placed.result.clone() {
                is_taken[placed.record.left.clone()].fill(false);
                is_taken[members].fill(true);
            }
        }
        let taken: Vec<usize> = (0..is_taken.len()).filter(|&id| is_taken[id]).collect();
        if parts(&ledger.store, &ledger.formulas(taken.iter().copied()), &remaining).is_empty() {
            result = Some(theory(&mut ledger, start, &taken, polishing));
        }
        let unexplained = guards.stop().map_or(Limit::Exhausted, |stop| guards.limit(stop));
        let unsearched: Vec<usize> = live.into_iter().filter(|&id| !is_explained[id]).collect();
        for part in parts(&ledger.store, &ledger.formulas(unsearched.iter().copied()), &remaining) {
            let mut inputs: Vec<usize> = part.formulas.iter().map(|&at| ledger.members[unsearched[at]].input).collect();
            inputs.sort_unstable();
            inputs.dedup();
            stuck.push(Obstacle { limit: unexplained, predicates: part.predicates, inputs, resolvents: Vec::new() });
        }
    }
    Assembled { ledger, solutions, witnessed, remaining, is_whole, result, stuck }
}

/// One part, or the context, has no model. So the result is `false`, and any values are witnesses.
fn contradiction(mut ledger: Ledger, start: &Start) -> Assembled {
    let id = ledger.members.iter().position(|member| member.formula == Formula::FALSE).unwrap_or_default();
    let witnesses = start.predicates.iter().map(|&p| ledger.store.over_parameters(p, Formula::FALSE)).collect();
    let solution = Solution { witnesses, ..Solution::default() };
    let solutions = vec![Composed { solution, taken: vec![0; ledger.placed.len()] }];
    let witnessed = theory(&mut ledger, start, &[id], None);
    Assembled { ledger, solutions, witnessed, remaining: Vec::new(), is_whole: true, result: None, stuck: Vec::new() }
}

fn theory(ledger: &mut Ledger, start: &Start, ids: &[usize], polishing: Option<&Guards<'_>>) -> Theory {
    if start.universal {
        return negation(ledger, ids, polishing);
    }
    let mut members: Vec<&Member> = ids.iter().map(|&id| &ledger.members[id]).collect();
    members.sort_by_key(|member| member.input);
    let store = &mut ledger.store;
    // A formula is unchanged if all its conjuncts are.
    let mut missing = vec![0usize; start.matrix.len()];
    start.members.iter().for_each(|&(_, input)| missing[input] += 1);
    members.iter().filter(|member| !member.is_new).for_each(|member| missing[member.input] -= 1);
    let (mut formulas, mut change) = (Vec::with_capacity(members.len()), Change::default());
    let mut is_unchanged = vec![false; missing.len()];
    for own in members.chunk_by(|a, b| a.input == b.input) {
        let (input, written) = (own[0].input, start.matrix[own[0].input]);
        is_unchanged[input] = missing[input] == 0 && (!store.is_second_order(written) || own[0].formula == written);
        if is_unchanged[input] {
            formulas.push(written);
        } else {
            formulas.extend(own.iter().map(|member| member.formula));
            change
                .came
                .extend(own.iter().map(|member| Came { formula: member.formula, sources: member.sources.to_vec() }));
        }
    }
    change.went = (0..missing.len()).filter(|&input| !is_unchanged[input]).collect();
    change.unchanged = missing.len() - change.went.len();
    let formula = store.and(&formulas);
    Theory { formula, existential: formula, change }
}

fn negation(ledger: &mut Ledger, ids: &[usize], polishing: Option<&Guards<'_>>) -> Theory {
    let mut ids = ids.to_vec();
    ids.sort_by_key(|&id| ledger.members[id].input);
    let conjuncts = restate::negation(ledger, &ledger.formulas(ids), polishing);
    let (formula, store) = (ledger.store.and(&conjuncts), &mut ledger.store);
    let came =
        store.parts(Junction::And, formula).into_iter().map(|formula| Came { formula, sources: vec![0] }).collect();
    Theory { formula, existential: store.not(formula), change: Change { went: vec![0], came, unchanged: 0 } }
}
