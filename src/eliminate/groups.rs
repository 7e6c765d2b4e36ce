//! Splits a large problem into groups that share no eliminated predicate, and puts their answers together.

use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};
use std::sync::Arc;
use std::time::Instant;

use rustc_hash::FxBuildHasher;

use super::answer::Record;
use super::polish::Conjunct;
use super::replay::Fault;
use super::runner::Runner;
use super::solver::Scale;
use super::whole::answer_whole;
use super::{Answer, Limit, Obstacle, Options, Outcome, Partial, Problem, Solution, fail};
use crate::logic::{Budget, Cancel, Formula, Stop, Store, Symbol, Transfer};

/// With more groups than this, none gets the attention of a small problem.
const FEW_GROUPS: usize = 16;
/// With more groups than this, they are put into this many batches: a store for each would cost more than its group.
const BATCHES: usize = 128;
/// With more assumptions than this, the groups do without them.
const FEW_ASSUMPTIONS: usize = 32;

/// A part of a large problem that shares no eliminated predicate with the rest, in a store of its own.
pub struct Group {
    problem: Problem,
    options: Arc<Options>,
    scale: Scale,
    deadline: Option<Instant>,
    cancel: Cancel,
}

/// What was found for a [`Group`].
#[derive(Debug)]
pub struct GroupAnswer {
    pub(super) answer: Answer,
    conjuncts: Vec<Conjunct>,
}

/// A group's answer, with what ties it to the whole problem.
#[derive(Clone, Debug)]
pub(super) struct Placed {
    pub found: Arc<GroupAnswer>,
    /// The problem's symbol for each of the group's given ones.
    symbols: Vec<(Symbol, Symbol)>,
    /// The position among the problem's formulas of each of the group's.
    pub inputs: Vec<usize>,
}

impl Group {
    /// Equal for groups with the same content and options, whatever problem they came from.
    pub fn fingerprint(&self) -> u128 {
        let Problem { store, eliminate, formulas, assumptions, definitions, .. } = &self.problem;
        let mut hasher = DefaultHasher::new();
        (store, eliminate, formulas, assumptions, definitions, &self.options, self.scale).hash(&mut hasher);
        let low = hasher.finish();
        hasher.write_u8(0);
        u128::from(hasher.finish()) << 64 | u128::from(low)
    }

    pub fn solve(&self) -> GroupAnswer {
        let time = self.deadline.map(|end| end.saturating_duration_since(Instant::now()));
        let budget = Budget::new(time, self.options.memory_limit.saturating_mul(1 << 20), self.cancel.clone());
        let mut answer = Answer::empty(self.problem.clone(), Outcome::Limit);
        let outcome = budget
            .guard()
            .map_err(Fault::from)
            .and_then(|()| answer_whole(&mut answer, &self.options, self.scale, &budget));
        let conjuncts = outcome.unwrap_or_else(|fault| {
            fail(&mut answer, fault, &self.options);
            let as_given = |(input, &formula)| Conjunct { formula, input, untouched: true };
            self.problem.formulas.iter().enumerate().map(as_given).collect()
        });
        GroupAnswer { answer, conjuncts }
    }
}

impl GroupAnswer {
    /// False if the clock, the memory limit or a cancel cut the work short.
    pub fn is_reusable(&self) -> bool {
        self.answer
            .obstacle
            .as_ref()
            .is_none_or(|obstacle| matches!(obstacle.limit, Limit::Steps(_) | Limit::Witness(_) | Limit::Exhausted))
    }
}

impl Placed {
    /// Copies from the group's store to one that extends the problem's.
    pub fn transfer(&self) -> Transfer {
        let mut transfer = Transfer::default();
        self.symbols.iter().for_each(|&(whole, own)| transfer.bind(own, whole));
        transfer
    }
}

/// The predicates and the positions of the formulas of one group.
#[derive(Default)]
struct Part {
    predicates: Vec<Symbol>,
    inputs: Vec<usize>,
}

/// The groups in order of their first formulas. A second-order formula without eliminated predicates is one too.
fn parts(store: &Store, formulas: &[Formula], predicates: &[Symbol], budget: &Budget) -> Result<Vec<Part>, Stop> {
    const NONE: usize = usize::MAX;
    let mut parent = vec![NONE; store.symbols().len()];
    predicates.iter().for_each(|predicate| parent[predicate.index()] = predicate.index());
    let root = |parent: &mut [usize], mut index: usize| {
        while parent[index] != index {
            parent[index] = parent[parent[index]];
            index = parent[index];
        }
        index
    };
    let mut firsts = Vec::with_capacity(formulas.len());
    for &formula in formulas {
        budget.spend(store.size(formula) as usize)?;
        let mut first = NONE;
        store.each_atom(formula, &mut |atom| {
            if parent[store.head(atom).index()] != NONE {
                let found = root(&mut parent, store.head(atom).index());
                first = if first == NONE { found } else { first };
                parent[found] = first;
            }
        });
        firsts.push(first);
    }
    let (mut parts, mut part_of) = (Vec::<Part>::new(), vec![NONE; parent.len()]);
    for (input, first) in firsts.into_iter().enumerate() {
        if first != NONE {
            let place = &mut part_of[root(&mut parent, first)];
            *place = (*place).min(parts.len());
            parts.resize_with(parts.len().max(*place + 1), Part::default);
            parts[*place].inputs.push(input);
        } else if store.is_second_order(formulas[input]) {
            parts.push(Part { predicates: Vec::new(), inputs: vec![input] });
        }
    }
    for &predicate in predicates {
        if let Some(part) = parts.get_mut(part_of[root(&mut parent, predicate.index())]) {
            part.predicates.push(predicate);
        }
    }
    Ok(parts)
}

/// Joins groups by the name of their first predicate, so that an edit leaves all other batches as they were.
fn batched(store: &Store, parts: Vec<Part>) -> Vec<Part> {
    let mut batches: Vec<Part> = std::iter::repeat_with(Part::default).take(BATCHES).collect();
    for part in parts {
        let name = part.predicates.first().map(|&predicate| store.name(predicate));
        let batch = &mut batches[FxBuildHasher.hash_one(name) as usize % BATCHES];
        batch.predicates.extend(part.predicates);
        batch.inputs.extend(part.inputs);
    }
    batches.retain(|batch| !batch.inputs.is_empty());
    batches
}

/// As [`answer_whole`], group by group.
pub fn answer_in_groups(
    answer: &mut Answer,
    options: &Options,
    budget: &Budget,
    runner: &dyn Runner,
) -> Result<(), Fault> {
    let whole = &answer.problem;
    let parts = parts(&whole.store, &answer.matrix, &answer.block, budget)?;
    if matches!(&parts[..], [only] if 2 * only.inputs.len() > answer.matrix.len()) {
        return answer_whole(answer, options, Scale::Large, budget).map(drop);
    }
    let (few, deadline) =
        (parts.len() <= FEW_GROUPS, budget.time_left().and_then(|left| Instant::now().checked_add(left)));
    let parts = if parts.len() > BATCHES { batched(&whole.store, parts) } else { parts };
    let shared = Arc::new(Options { witnesses: 1, picks: Vec::new(), ..options.clone() });
    let (mut groups, mut ties) = (Vec::with_capacity(parts.len()), Vec::with_capacity(parts.len()));
    for Part { predicates, inputs } in parts {
        let (mut store, mut transfer) = (Store::new(), Transfer::default());
        let mut copy = |&formula: &Formula| {
            budget
                .spend(whole.store.size(formula) as usize)
                .map(|()| transfer.formula(&whole.store, &mut store, formula))
        };
        let formulas: Vec<Formula> =
            inputs.iter().map(|&input| copy(&answer.matrix[input])).collect::<Result<_, _>>()?;
        let assumed = whole.assumptions.iter().filter(|_| whole.assumptions.len() <= FEW_ASSUMPTIONS);
        let assumptions = assumed.map(copy).collect::<Result<_, _>>()?;
        let eliminate: Vec<Symbol> = predicates.iter().map(|&p| transfer.symbol(&whole.store, &mut store, p)).collect();
        let scale = if few { Scale::of(&store, &formulas, &eliminate) } else { Scale::OneOfMany };
        let problem = Problem { store, eliminate, formulas, assumptions, ..Problem::default() };
        groups.push(Group { problem, options: shared.clone(), scale, deadline, cancel: budget.cancel_flag().clone() });
        ties.push((transfer.symbol_pairs().collect(), inputs));
    }
    let found: Vec<std::sync::OnceLock<Arc<GroupAnswer>>> = groups.iter().map(|_| Default::default()).collect();
    runner.each(groups.len(), &|i| {
        let solve = || Arc::new(groups[i].solve());
        found[i].get_or_init(|| match runner.cache() {
            Some(cache) => cache.get_or(groups[i].fingerprint(), solve, |found| found.is_reusable()),
            None => solve(),
        });
    });
    let found: Vec<_> = found.into_iter().filter_map(std::sync::OnceLock::into_inner).collect();
    drop(groups);
    if budget.cancel_flag().is_cancelled() {
        return Err(Stop::Cancelled.into());
    }
    let placed: Vec<Placed> =
        found.into_iter().zip(ties).map(|(found, (symbols, inputs))| Placed { found, symbols, inputs }).collect();
    // The clock no longer counts: what the groups found in time is kept.
    merge(answer, &placed, &Budget::new(None, usize::MAX, budget.cancel_flag().clone()))?;
    answer.record = Record::Groups(placed);
    Ok(())
}

fn merge(answer: &mut Answer, groups: &[Placed], budget: &Budget) -> Result<(), Fault> {
    let store = &mut answer.problem.store;
    let mut passed = vec![true; answer.matrix.len()];
    let (mut conjuncts, mut witnesses) = (Vec::with_capacity(answer.matrix.len()), vec![None; store.symbols().len()]);
    let (mut complete, mut witnessed, mut partial) = (true, true, Some(Vec::new()));
    answer.definitions = answer.problem.definitions.clone();
    for group in groups {
        let (own, mut transfer) = (&group.found.answer, group.transfer());
        let from = &own.problem.store;
        if let Outcome::Internal(message) = &own.outcome {
            answer.outcome = Outcome::Internal(message.clone());
            return Ok(());
        }
        group.inputs.iter().for_each(|&input| passed[input] = false);
        for conjunct in &group.found.conjuncts {
            budget.spend(from.size(conjunct.formula) as usize)?;
            conjuncts.push((group.inputs[conjunct.input], transfer.formula(from, store, conjunct.formula)));
        }
        for witness in own.solutions.iter().take(1).flat_map(|solution| &solution.witnesses) {
            budget.spend(from.size(witness.body) as usize)?;
            let witness = transfer.equation(from, store, witness);
            let place = witness.predicate.index();
            witnesses[place] = Some(witness);
        }
        for definition in &own.definitions {
            budget.spend(20)?;
            answer.definitions.push(transfer.definition(from, store, definition));
        }
        answer
            .inner_witnesses
            .extend(own.inner_witnesses.iter().map(|witness| transfer.equation(from, store, witness)));
        answer.result_choices.extend(own.result_choices.iter().map(|&choice| transfer.symbol(from, store, choice)));
        if let Some(found) = &own.obstacle {
            let resolvents =
                found.resolvents.iter().map(|&resolvent| transfer.formula(from, store, resolvent)).collect();
            let inputs = found.inputs.iter().map(|&input| group.inputs[input]).collect();
            // A limit outranks a fixpoint.
            let worse = complete && own.result.is_none();
            match &mut answer.obstacle {
                Some(known) if !worse && complete == own.result.is_some() => {
                    if known.limit == Limit::Exhausted {
                        known.limit = found.limit;
                    }
                    known.inputs.extend::<Vec<_>>(inputs);
                }
                Some(_) if !worse => {}
                _ => {
                    answer.obstacle = Some(Obstacle { inputs, resolvents, limit: found.limit, predicates: Vec::new() })
                }
            }
        }
        if own.result.is_none() {
            let remaining = own.partial.as_ref().map_or(&own.block, |partial| &partial.remaining);
            partial = partial.filter(|_| group.found.conjuncts.iter().all(|c| !from.is_second_order(c.formula)));
            partial.iter_mut().for_each(|all| all.extend(remaining.iter().map(|&p| transfer.symbol(from, store, p))));
        }
        complete &= own.result.is_some();
        witnessed &= !own.solutions.is_empty();
        answer.statistics.steps += own.statistics.steps;
    }
    conjuncts.extend(answer.matrix.iter().copied().enumerate().filter(|&(input, _)| passed[input]));
    conjuncts.sort_by_key(|conjunct| conjunct.0);
    let formula = store.and(&conjuncts.iter().map(|conjunct| conjunct.1).collect::<Vec<_>>());
    answer.obstacle.iter_mut().for_each(|obstacle| obstacle.inputs.sort_unstable());
    if complete {
        answer.result = Some(formula);
        let witness =
            |&p: &Symbol| witnesses[p.index()].take().unwrap_or_else(|| store.over_parameters(p, Formula::FALSE));
        answer.solutions.extend(
            witnessed
                .then(|| Solution { witnesses: answer.block.iter().map(witness).collect(), ..Solution::default() }),
        );
    } else if let Some(mut remaining) = partial {
        remaining.sort_unstable();
        let eliminated =
            answer.block.iter().copied().filter(|predicate| remaining.binary_search(predicate).is_err()).collect();
        answer.partial = Some(Partial { eliminated, remaining, formula, solution: Solution::default() });
    }
    Ok(())
}
