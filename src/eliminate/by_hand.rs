//! Where a derivation by hand stands. Its clauses have the numbers that the trace of its answer gives them.

use super::limits::Limits;
use super::problem::{Options, Problem};
use super::split::{Distinct, Elimination, Merge, Opening, Surroundings};
use super::trace::{Choices, Entry, Failure, Trace, TraceStep, entries, shown};
use crate::calculus::{Derivation, Inference, Method, is_one_sided};
use crate::logic::{Budget, Cancel, Formula, Store, system_clock};
use crate::prove::Width;
use crate::search::{Pick, Search, Settings, Solver, after_picks};

/// The clause set after `options.picks`, from which the user picks the next pointed clause. It is empty for a problem
/// that needs Skolem symbols or inner blocks, or whose clauses take more than the step limit to simplify.
pub fn choices(mut problem: Problem, options: &Options, cancel: &Cancel) -> Choices {
    let limits = Limits::new(options, cancel, system_clock, None);
    let opening = Opening::of(&mut problem, &limits).unwrap_or_default();
    let mut elimination = Elimination::new(&mut problem, &opening);
    let initial = entries(&elimination.store, &opening.members);
    let Stand { steps, clauses, context, picks, positions, failure } =
        follow(&problem, &mut elimination, &limits).unwrap_or_default();
    let trace = Trace { store: elimination.store, definitions: Vec::new(), initial, steps, last_witnesses: Vec::new() };
    Choices { trace, clauses, context, picks, failed: failure.as_ref().map(|_| positions.len()), failure }
}

/// The picks as a search takes them, by the positions of their clauses, up to the first that fails.
pub fn by_position(problem: &Problem, elimination: &mut Elimination, limits: &Limits<'_>) -> Vec<Pick> {
    let extent = elimination.store.extent();
    let stand = (!limits.options.picks.is_empty()).then(|| follow(problem, elimination, limits)).flatten();
    elimination.store.truncate(extent);
    stand.map_or(Vec::new(), |stand| stand.positions)
}

#[derive(Default)]
struct Stand {
    steps: Vec<TraceStep>,
    clauses: Vec<Entry>,
    context: Vec<Entry>,
    picks: Vec<(Pick, bool)>,
    /// The picks that were taken.
    positions: Vec<Pick>,
    failure: Option<Failure>,
}

/// A pick names its clause by a number that depends on the picks before it, so they are taken one more at a time.
fn follow(problem: &Problem, elimination: &mut Elimination, limits: &Limits<'_>) -> Option<Stand> {
    let ((mut parts, context), budget, distinct) =
        (elimination.split(Merge::All), limits.budget(), Distinct::new(&problem.distinct));
    let (part, members) = (parts.pop()?, elimination.members.iter().map(|member| (member.formula, member.input)));
    let initial = entries(&elimination.store, &members.collect::<Vec<(Formula, usize)>>());
    let [given, others] = [&part.formulas, &context].map(|ids| ids.iter().map(|&id| initial[id]).collect::<Vec<_>>());
    let mut search = Search::new(Derivation::new(&part.predicates, &elimination.formulas(part.formulas)));
    let mut store = elimination.store.take();
    Surroundings::new(elimination, context, &distinct, Width::WIDE).surround(&mut store, &mut search, &budget);
    elimination.store = store;
    let (store, options) = (&mut elimination.store, limits.options);
    let mut take = |picks| {
        after(store, search.for_answer(), &given, initial.len(), Settings { picks, ..options.settings() }, &budget)
    };
    let mut stand = take(Vec::new())?;
    for pick in &options.picks {
        let is_offered = stand.picks.iter().any(|(offered, _)| offered == pick);
        let place = stand.clauses.iter().position(|entry| entry.number == pick.clause).filter(|_| is_offered);
        match place.map(|place| take([&stand.positions[..], &[Pick { clause: place + 1, ..*pick }]].concat())) {
            None => stand.failure = Some(Failure::NoSuchPick),
            Some(None) => stand.failure = Some(Failure::Endless { resolvents: Vec::new() }),
            Some(Some(next)) => stand = next,
        }
        if stand.failure.is_some() {
            break;
        }
    }
    Some(Stand { context: others, ..stand })
}

fn after(
    store: &mut Store,
    search: Search,
    given: &[Entry],
    mut numbered: usize,
    mut settings: Settings,
    budget: &Budget,
) -> Option<Stand> {
    let Search { hypotheses, mut notes, mut progress, .. } = search;
    let growth =
        after_picks(&mut Solver::new(store, &settings, &mut notes, budget), &mut progress, &hypotheses.all).ok()??;
    let (steps, mut members) = shown(store, &progress, given, Vec::new(), &mut numbered);
    let clauses = members.split_off(progress.given);
    let Inference::Route(route) = &progress.steps.first()?.inference else { return None };
    let Method::Scan(scan) = &route.method else { return None };
    let mut picks = Vec::new();
    for (entry, &id) in clauses.iter().zip(&scan.last) {
        let clause = &scan.clauses[id];
        let eliminated =
            (0..clause.len()).filter(|&at| route.predicates.contains(&store.predicate(clause.literals()[at])));
        picks.extend(
            eliminated.map(|literal| (Pick { clause: entry.number, literal }, is_one_sided(store, clause, literal))),
        );
    }
    let failure = growth.map(|resolvents| Failure::Endless { resolvents });
    settings.picks.truncate(settings.picks.len() - usize::from(failure.is_some()));
    Some(Stand { steps, clauses, context: Vec::new(), picks, positions: settings.picks, failure })
}
