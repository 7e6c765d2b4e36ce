//! Puts the answers of the parts together: the result, or what is left, as a change to the problem.

use super::restate;
use super::witnesses::{Composed, solutions};
use crate::eliminate::answer::{Came, Change};
use crate::eliminate::limits::Limits;
use crate::eliminate::obstacle::{Limit, Obstacle};
use crate::eliminate::solution::Solution;
use crate::eliminate::split::{Assertion, Elimination, Opening, Settled};
use crate::logic::{Formula, Junction, Reach, Stop, Symbol};
use crate::search::parts;

#[derive(Clone)]
pub struct Assembled {
    pub elimination: Elimination,
    /// For the predicates that went with a witness. There is at least one.
    pub solutions: Vec<Composed>,
    /// What those predicates leave.
    pub witnessed: Conjunction,
    /// The predicates that stay in it.
    pub remaining: Vec<Symbol>,
    /// Whether that is the result.
    pub is_whole: bool,
    /// If not, the result that the remaining predicates leave when they go without witnesses.
    pub result: Option<Conjunction>,
    pub stuck: Vec<Obstacle>,
}

impl Assembled {
    /// The condition that the replay of some part found broken.
    pub fn fault(&self) -> Option<&'static str> {
        self.elimination.placed.iter().find_map(|placed| placed.outcome.fault)
    }
}

/// Some members as one formula. For a universal block it is their negation.
#[derive(Clone)]
pub struct Conjunction {
    pub formula: Formula,
    /// What it says of the existential question: itself, or for a universal block its negation.
    pub existential: Formula,
    pub change: Change,
}

pub fn assemble(mut elimination: Elimination, opening: &Opening, limits: &Limits<'_>) -> Result<Assembled, Stop> {
    if elimination.is_contradictory() {
        return Ok(contradiction(elimination, opening));
    }
    let mut live: Vec<usize> = elimination.live().collect();
    let formulas = elimination.formulas(live.iter().copied());
    let has_blocks = formulas.iter().any(|&formula| elimination.store.is_second_order(formula));
    let occurring =
        (!elimination.open.is_empty()).then(|| Reach::of(&elimination.store, &[], formulas.iter().copied()));
    let remaining = occurring.map_or(Vec::new(), |occurring| occurring.among(&elimination.open));
    elimination.open.clone_from(&remaining);
    let solutions = solutions(&mut elimination, &opening.predicates, limits.options.witnesses);
    elimination = limits.heed_with(elimination)?;
    let (is_whole, tidying) = (remaining.is_empty() && !has_blocks, Some(limits));
    if is_whole
        && !opening.universal
        && elimination.members.iter().any(|member| elimination.store.is_second_order(member.formula))
    {
        restate::inner_blocks(&mut elimination, limits);
        live = elimination.live().collect();
    }
    let witnessed = conjunction(&mut elimination, opening, &live, tidying);
    elimination = limits.heed_with(elimination)?;
    let obstacle = |placed: &Settled| {
        let own = placed.outcome.obstacle.clone()?;
        Some(Obstacle { inputs: elimination.sources(&placed.record.given, &own.inputs).into_vec(), ..own })
    };
    let (mut stuck, mut result): (Vec<Obstacle>, _) = (elimination.placed.iter().filter_map(obstacle).collect(), None);
    if !is_whole {
        let mut is_taken: Vec<bool> = elimination.members.iter().map(|member| member.is_live).collect();
        let mut is_explained = vec![false; is_taken.len()];
        for placed in &elimination.placed {
            is_explained[placed.record.left.clone()].fill(placed.outcome.obstacle.is_some());
            if let Some(members) = placed.result.clone() {
                is_taken[placed.record.left.clone()].fill(false);
                is_taken[members].fill(true);
            }
        }
        let taken: Vec<usize> = (0..is_taken.len()).filter(|&id| is_taken[id]).collect();
        if parts(&elimination.store, &elimination.formulas(taken.iter().copied()), &remaining).is_empty() {
            result = Some(conjunction(&mut elimination, opening, &taken, tidying));
        }
        let unexplained = limits.stop().map_or(Limit::Exhausted, |stop| limits.limit(stop));
        let unsearched: Vec<usize> = live.into_iter().filter(|&id| !is_explained[id]).collect();
        for part in parts(&elimination.store, &elimination.formulas(unsearched.iter().copied()), &remaining) {
            let mut inputs: Vec<usize> =
                part.formulas.iter().map(|&at| elimination.members[unsearched[at]].input).collect();
            inputs.sort_unstable();
            inputs.dedup();
            stuck.push(Obstacle { limit: unexplained, predicates: part.predicates, inputs, resolvents: Vec::new() });
        }
    }
    Ok(Assembled { elimination, solutions, witnessed, remaining, is_whole, result, stuck })
}

/// One part, or the context, has no model. So the result is `false`, and any values are witnesses.
fn contradiction(mut elimination: Elimination, opening: &Opening) -> Assembled {
    let id = elimination.members.iter().position(|member| member.formula == Formula::FALSE).unwrap_or_default();
    let witnesses = opening.predicates.iter().map(|&p| elimination.store.over_parameters(p, Formula::FALSE)).collect();
    let solution = Solution { witnesses, ..Solution::default() };
    let solutions = vec![Composed { solution, taken: vec![0; elimination.placed.len()] }];
    let witnessed = conjunction(&mut elimination, opening, &[id], None);
    Assembled {
        elimination,
        solutions,
        witnessed,
        remaining: Vec::new(),
        is_whole: true,
        result: None,
        stuck: Vec::new(),
    }
}

fn conjunction(
    elimination: &mut Elimination,
    opening: &Opening,
    ids: &[usize],
    tidying: Option<&Limits<'_>>,
) -> Conjunction {
    if opening.universal {
        return negation(elimination, ids, tidying);
    }
    let mut members: Vec<&Assertion> = ids.iter().map(|&id| &elimination.members[id]).collect();
    members.sort_by_key(|member| member.input);
    let store = &mut elimination.store;
    // A formula is unchanged if all its conjuncts are.
    let mut missing = vec![0usize; opening.matrix.len()];
    opening.members.iter().for_each(|&(_, input)| missing[input] += 1);
    members.iter().filter(|member| !member.is_new).for_each(|member| missing[member.input] -= 1);
    let (mut formulas, mut change) = (Vec::with_capacity(members.len()), Change::default());
    let mut is_unchanged = vec![false; missing.len()];
    for own in members.chunk_by(|a, b| a.input == b.input) {
        let (input, written) = (own[0].input, opening.matrix[own[0].input]);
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
    Conjunction { formula, existential: formula, change }
}

fn negation(elimination: &mut Elimination, ids: &[usize], tidying: Option<&Limits<'_>>) -> Conjunction {
    let mut ids = ids.to_vec();
    ids.sort_by_key(|&id| elimination.members[id].input);
    let conjuncts = restate::negation(elimination, &elimination.formulas(ids), tidying);
    let (formula, store) = (elimination.store.and(&conjuncts), &mut elimination.store);
    let came =
        store.parts(Junction::And, formula).into_iter().map(|formula| Came { formula, sources: vec![0] }).collect();
    Conjunction { formula, existential: store.not(formula), change: Change { went: vec![0], came, unchanged: 0 } }
}
