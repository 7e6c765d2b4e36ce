//! Answers a problem in one piece: derives, replays, reads off result and witnesses, and makes them small.

use std::sync::Arc;
use std::time::Duration;

use super::answer::Record;
use super::derivation::{Derivation, Inference};
use super::obstacle::obstacle;
use super::polish::{Conjunct, tidy_result};
use super::prepare::{Start, start};
use super::replay::{Fault, replay};
use super::solutions::Finder;
use super::solver::{Role, Scale, Solver};
use super::{Answer, Grade, Options, Partial};
use crate::logic::{Budget, Formula, Node, Stop, Store, Style};

/// The least time that is left for making an answer of what was found when the clock stopped the search.
const GRACE: Duration = Duration::from_millis(250);

/// Fills in the answer, but for its grade and the names of invented symbols, and gives the conjuncts of the result
/// or of the partial answer.
pub fn answer_whole(
    answer: &mut Answer,
    options: &Options,
    scale: Scale,
    budget: &Budget,
) -> Result<Vec<Conjunct>, Fault> {
    let Start { mut derivation, inputs } = start(answer);
    let (store, assumptions) = (&mut answer.problem.store, &answer.problem.assumptions[..]);
    let grace;
    let mut solver = Solver::new(store, options, scale, budget, answer.problem.definitions.clone());
    let thorough = solver.is_thorough();
    let (mut complete, mut stop) = (false, Stop::Work);
    match search(&mut solver, &mut derivation, assumptions) {
        Ok(done) => complete = done,
        Err(Stop::Cancelled) => return Err(Stop::Cancelled.into()),
        Err(guard) => {
            let time = options.time_limit.map(|limit| GRACE.max(limit / 4));
            grace = Budget::new(time, usize::MAX, budget.cancel_flag().clone());
            (solver.budget, stop) = (&grace, guard);
            if thorough && options.time_limit != Some(Duration::ZERO) {
                complete = solver.salvage(&mut derivation, assumptions)?;
            }
        }
    }
    let searched = solver.budget.spent();
    replay(solver.store, &derivation, complete, assumptions, &solver.definitions, solver.budget)?;

    let mut conjuncts = conjuncts(&derivation, &inputs);
    let first_order = conjuncts.iter().all(|conjunct| !solver.store.is_second_order(conjunct.formula));
    let style = Style { implications: answer.universal || !is_clause_set(solver.store, &answer.matrix), prenex: true };
    if thorough && complete {
        conjuncts = tidied(&mut solver, &conjuncts, assumptions, style)?;
    }
    answer.obstacle = obstacle(&mut solver, &derivation, &inputs, complete, stop)?;
    if complete {
        let formulas: Vec<Formula> = conjuncts.iter().map(|conjunct| conjunct.formula).collect();
        let mut finder = Finder::new(&mut solver, &derivation, assumptions, &formulas, answer.block.len());
        let found = finder.solutions(searched)?;
        if finder.is_contradictory() {
            conjuncts = vec![Conjunct { formula: Formula::FALSE, input: 0, untouched: false }];
        }
        (answer.solutions, answer.inner_witnesses) = (found.solutions, found.inner_witnesses);
        derivation = found.derivation.unwrap_or(derivation);
    }
    let formula = conjunction(solver.store, &conjuncts, answer.universal, style);
    if complete {
        answer.result = Some(formula);
    } else if first_order {
        answer.partial = Some(partial(solver.store, &derivation, formula));
    }
    answer.result_choices = solver.store.symbols().filter(|&symbol| solver.role(symbol) == Role::Choice).collect();
    answer.statistics.steps = derivation.length();
    answer.definitions = solver.definitions;
    let definitions = if answer.definitions.is_empty() { Vec::new() } else { answer.definitions.clone() };
    for equation in answer.definitions.iter_mut().flat_map(|definition| &mut definition.equations) {
        if thorough && answer.problem.store.is_unnamed(equation.predicate) {
            equation.body = answer.problem.store.readable(equation.body, Style::WITNESS);
        }
    }
    answer.record = Record::Whole { derivation: Arc::new(derivation), definitions, inputs };
    Ok(conjuncts)
}

fn search(solver: &mut Solver<'_>, derivation: &mut Derivation, assumptions: &[Formula]) -> Result<bool, Stop> {
    solver.budget.guard()?;
    if !solver.options.picks.is_empty() {
        solver.follow_picks(derivation, assumptions)?;
    }
    solver.eliminate(derivation, assumptions, Grade::Skolemized)
}

/// Tidying can merge Skolem terms that stood in the way of their reversal, so that is tried once more.
fn tidied(
    solver: &mut Solver<'_>,
    conjuncts: &[Conjunct],
    assumptions: &[Formula],
    style: Style,
) -> Result<Vec<Conjunct>, Stop> {
    let tidy = tidy_result(solver.store, conjuncts, assumptions, &solver.definitions, style, solver.budget)?;
    let (with, mut without): (Vec<Conjunct>, Vec<Conjunct>) =
        tidy.iter().partition(|c| !solver.choices_in(&[c.formula]).is_empty());
    let Some(&first) = with.first() else { return Ok(tidy) };
    let formula = solver.store.and(&with.iter().map(|conjunct| conjunct.formula).collect::<Vec<_>>());
    let choices = solver.choices_in(&[formula]);
    let (formula, reversed) = solver.reverse(formula, &choices)?;
    if reversed.is_empty() {
        return Ok(tidy);
    }
    without.push(Conjunct { formula, ..first });
    without.sort_by_key(|conjunct| conjunct.input);
    tidy_result(solver.store, &without, assumptions, &solver.definitions, style, solver.budget)
}

/// The live members, in the order of the input.
fn conjuncts(derivation: &Derivation, inputs: &[usize]) -> Vec<Conjunct> {
    let mut untouched = vec![false; derivation.members.len()];
    untouched[..derivation.given].fill(true);
    for step in derivation.steps.iter().filter(|step| matches!(step.inference, Inference::Conjuncts)) {
        let inherited = step.removed.iter().all(|&id| untouched[id]);
        untouched[step.added.clone()].fill(inherited);
    }
    let live = derivation.members.iter().zip(untouched).filter(|(member, _)| member.live);
    let mut conjuncts: Vec<Conjunct> = live
        .map(|(member, untouched)| Conjunct { formula: member.formula, input: inputs[member.origin], untouched })
        .collect();
    conjuncts.sort_by_key(|conjunct| conjunct.input);
    conjuncts
}

fn is_clause_set(store: &Store, formulas: &[Formula]) -> bool {
    let is_clause = |&formula: &Formula| match store.node(store.prefix(true, formula).1) {
        Node::Or(parts) => parts.iter().all(|&part| store.as_literal(part).is_some()),
        node => matches!(node, Node::Atom(_) | Node::Not(_)),
    };
    formulas.iter().all(is_clause)
}

fn conjunction(store: &mut Store, conjuncts: &[Conjunct], negated: bool, style: Style) -> Formula {
    let formulas: Vec<Formula> = conjuncts.iter().map(|conjunct| conjunct.formula).collect();
    let whole = store.and(&formulas);
    if !negated {
        return whole;
    }
    let negation = store.miniscoped(whole, false);
    store.readable(negation, style)
}

fn partial(store: &Store, derivation: &Derivation, formula: Formula) -> Partial {
    let mut occurs = vec![false; store.symbols().len()];
    store.each_atom(formula, &mut |atom| occurs[store.head(atom).index()] = true);
    let (remaining, eliminated) = derivation.predicates.iter().partition(|predicate| occurs[predicate.index()]);
    Partial { eliminated, remaining, formula, solution: Default::default() }
}
