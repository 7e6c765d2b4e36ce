//! Where a derivation by hand stands. Its clauses have the numbers that the trace of its answer gives them.

use super::guards::Guards;
use super::job::Job;
use super::ledger::Ledger;
use super::problem::{Options, Problem};
use super::rounds::Rounds;
use super::runner::InTurn;
use super::start::Start;
use super::trace::{Choices, Entry, Failure, Trace};
use crate::calculus::{Inference, Method, is_one_sided};
use crate::logic::{Budget, Cancel};
use crate::search::{Pick, Search, Settings, Solver, after_picks};

/// The clause set after `options.picks`, from which the user picks the next pointed clause. It is empty for a problem
/// that needs Skolem symbols or inner blocks, or whose clauses take more than the step limit to simplify.
pub fn choices(mut problem: Problem, options: &Options, cancel: &Cancel) -> Choices {
    let (guards, start) = (Guards::new(options, cancel, false), Start::of(&mut problem));
    let ledger = Ledger::new(&mut problem, &start);
    let whole = Rounds::new(&problem, options, &guards, &InTurn).whole_job(&ledger);
    let mut trace = Trace::starting(ledger.store, &start.members);
    let Trace { store, initial, steps, .. } = &mut trace;
    let (mut clauses, mut context, mut picks, mut failed, mut failure) = Default::default();
    if let Some((job, mut tie, given, others)) = whole {
        let given: Vec<Entry> = given.iter().map(|&id| initial[id]).collect();
        if let Some(mut stand) = follow(&job, &given, initial.len(), options, &guards.budget()) {
            *steps = std::mem::take(&mut stand.trace.steps);
            steps
                .iter_mut()
                .flat_map(|step| &mut step.predicate)
                .for_each(|it| *it = tie.back.symbol(&stand.trace.store, store, *it));
            let mut copy = |formula| tie.back.formula(&stand.trace.store, store, formula);
            steps.iter_mut().flat_map(|step| &mut step.added).for_each(|entry| entry.formula = copy(entry.formula));
            clauses = stand.clauses.iter().map(|&entry| Entry { formula: copy(entry.formula), ..entry }).collect();
            failure = stand.failure.map(|failure| match failure {
                Failure::Endless { resolvents } => {
                    Failure::Endless { resolvents: resolvents.into_iter().map(copy).collect() }
                }
                other => other,
            });
            failed = failure.as_ref().map(|_| stand.positions.len());
            (context, picks) = (others.iter().map(|&id| initial[id]).collect(), stand.picks);
        }
    }
    Choices { trace, clauses, context, picks, failed, failure }
}

/// The picks as a search takes them, by the positions of their clauses, up to the first that fails.
pub fn by_position(
    problem: &Problem,
    ledger: &Ledger,
    start: &Start,
    options: &Options,
    guards: &Guards<'_>,
) -> Vec<Pick> {
    let Some((job, _, given, _)) = Rounds::new(problem, options, guards, &InTurn).whole_job(ledger) else {
        return Vec::new();
    };
    let given: Vec<Entry> =
        given.iter().map(|&id| Entry { number: id + 1, formula: start.members[id].0, input: None }).collect();
    follow(&job, &given, start.members.len(), options, &guards.budget()).map_or(Vec::new(), |stand| stand.positions)
}

struct Stand {
    trace: Trace,
    clauses: Vec<Entry>,
    picks: Vec<(Pick, bool)>,
    /// The picks that were taken.
    positions: Vec<Pick>,
    failure: Option<Failure>,
}

/// A pick names its clause by a number that depends on the picks before it, so they are taken one more at a time.
fn follow(job: &Job, given: &[Entry], numbered: usize, options: &Options, budget: &Budget) -> Option<Stand> {
    let take = |positions| {
        after(job.search.clone(), given, numbered, Settings { picks: positions, ..options.settings() }, budget)
    };
    let mut stand = take(Vec::new())?;
    for pick in &options.picks {
        let is_offered = stand.picks.iter().any(|(offered, _)| offered == pick);
        let Some(place) = stand.clauses.iter().position(|entry| entry.number == pick.clause).filter(|_| is_offered)
        else {
            return Some(Stand { failure: Some(Failure::NoSuchPick), ..stand });
        };
        let Some(next) = take([&stand.positions[..], &[Pick { clause: place + 1, ..*pick }]].concat()) else {
            return Some(Stand { failure: Some(Failure::Endless { resolvents: Vec::new() }), ..stand });
        };
        stand = next;
        if stand.failure.is_some() {
            stand.positions.pop();
            break;
        }
    }
    Some(stand)
}

fn after(search: Search, given: &[Entry], mut numbered: usize, settings: Settings, budget: &Budget) -> Option<Stand> {
    let Search { mut store, hypotheses, mut notes, mut progress, .. } = search;
    let growth =
        after_picks(&mut Solver::new(&mut store, &settings, &mut notes, budget), &mut progress, &hypotheses.all)
            .ok()??;
    let mut trace = Trace::starting(store, &[]);
    let clauses = trace.extend(&progress, given, Vec::new(), &mut numbered).split_off(progress.given);
    let Inference::Route(route) = &progress.steps.first()?.inference else { return None };
    let Method::Scan(scan) = &route.method else { return None };
    let (store, mut picks) = (&trace.store, Vec::new());
    for (entry, &id) in clauses.iter().zip(&scan.last) {
        let clause = &scan.clauses[id];
        let eliminated =
            (0..clause.len()).filter(|&at| route.predicates.contains(&store.predicate(clause.literals()[at])));
        picks.extend(
            eliminated.map(|literal| (Pick { clause: entry.number, literal }, is_one_sided(store, clause, literal))),
        );
    }
    let failure = growth.map(|resolvents| Failure::Endless { resolvents });
    Some(Stand { trace, clauses, picks, positions: settings.picks, failure })
}
