//! Takes a derivation as far as some rows lead: routine steps, then the first route that works, and again.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::agenda::Agenda;
use super::attempt::{Attempt, Cost, FEW_PREDICATES, Found, Route};
use super::inner::inner_blocks;

use super::routes::{CONTRADICTION, before_routine};
use super::routine::{normalise, routine, split_conjunctions};
use super::schedule::{Effort, Horizon, INSIDE, Row, SCHEDULE};
use super::solver::{Solver, SymbolRole};
use crate::calculus::{Derivation, Grade, RouteStep};
use crate::logic::{Formula, Stop, Symbol};
use crate::prove::Hypotheses;

/// The work for each symbol of an attempt that a search gets on top of its share, for making the clauses.
const READING_WORK: u64 = 10;
/// The work for each symbol that a route of linear cost gets.
const LINEAR_WORK: u64 = 400;
/// Inside another route, a search gets this fraction of the work and the prover half of that, so that one that
/// cannot end leaves work for the next.
const NESTED_SHARE: u64 = 16;

/// A row, as it applies to one derivation.
#[derive(Clone, Copy)]
pub struct Rung<'a> {
    routes: &'static [&'static Route],
    aim: Grade,
    hypotheses: &'a [Formula],
    work: u64,
    /// No attempt goes on once the budget has spent this much.
    end: u64,
    /// The routes share the work, where those of a row each get all of it.
    is_nested: bool,
    /// It takes no predicate alone, and so does not share its work among them.
    is_joint: bool,
}

impl<'a> Rung<'a> {
    pub fn of(row: &Row, hypotheses: &'a Hypotheses, total: u64, end: u64) -> Self {
        let hypotheses = if row.horizon == Horizon::Near { hypotheses.near() } else { &hypotheses.all };
        let (work, end) = (row.effort.work(total), if row.is_long() { end } else { u64::MAX });
        Self { routes: row.routes, aim: row.aim, hypotheses, work, end, is_nested: false, is_joint: row.is_afresh }
    }

    fn nested(hypotheses: &'a [Formula], aim: Grade, work: u64) -> Self {
        Self { routes: INSIDE, aim, hypotheses, work, end: u64::MAX, is_nested: true, is_joint: false }
    }

    fn work_for(&self, route: &Route, size: u64) -> u64 {
        match (route.cost, self.is_nested) {
            (Cost::Linear, _) => self.work.max(LINEAR_WORK * size),
            (Cost::Nested, _) => self.work,
            (Cost::Search, false) if self.work > 0 => self.work.saturating_add(READING_WORK * size),
            (Cost::Search, _) => self.work / NESTED_SHARE,
            (Cost::Proof, false) => self.work / 2,
            (Cost::Proof, true) => self.work / (2 * NESTED_SHARE),
        }
    }
}

/// Takes a derivation through all rows to first-order witnesses without choices, and says whether it got there.
pub fn derive(solver: &mut Solver<'_>, derivation: &mut Derivation, hypotheses: &Hypotheses) -> Result<bool, Stop> {
    let rows = SCHEDULE.iter().filter(|row| row.aim == Grade::Witness);
    let rungs: Vec<Rung<'_>> = rows.map(|row| Rung::of(row, hypotheses, solver.settings.effort, u64::MAX)).collect();
    climb(solver, derivation, &rungs, None)
}

/// Says whether all predicates went. After a [`Stop`] the derivation is still one.
///
/// With `tried`, the routine steps and so many rungs have got no further than the derivation is.
pub fn climb(
    solver: &mut Solver<'_>,
    derivation: &mut Derivation,
    rungs: &[Rung<'_>],
    mut tried: Option<usize>,
) -> Result<bool, Stop> {
    if derivation.live().any(|member| solver.store.is_second_order(member.formula)) {
        derivation.predicates.iter().for_each(|&predicate| solver.assign(predicate, SymbolRole::Bound));
        let Some(first) = rungs.first() else { return Ok(false) };
        // Of an inner block only the result counts, and a choice often spares it an exponential case split.
        let shortcut = Rung::nested(first.hypotheses, Grade::ChoiceWitness, Effort::Look.work(solver.settings.effort));
        let others = rungs.iter().copied().filter(|rung| rung.aim < Grade::Skolemized);
        let rungs: Vec<Rung<'_>> = [shortcut].into_iter().chain(others).collect();
        if !inner_blocks(solver, derivation, &|solver, inner| climb(solver, inner, &rungs, None))? {
            return Ok(false);
        }
        tried = None;
    }
    derivation.predicates.iter().for_each(|&predicate| solver.assign(predicate, SymbolRole::Bound));
    let mut agenda = Agenda::new(solver.store, derivation, solver.settings.effort, solver.budget)?;
    if tried.is_none() {
        split_conjunctions(solver.store, &mut agenda, solver.budget)?;
        before_routine(solver, &mut agenda)?;
    }
    let mut hard = None;
    'progress: loop {
        if tried.is_none() {
            routine(solver, &mut agenda)?;
            while !agenda.is_done() && normalise(solver, &mut agenda)? {
                routine(solver, &mut agenda)?;
            }
        }
        if agenda.is_done() || rungs.is_empty() {
            return Ok(agenda.is_done());
        }
        // The predicates that routine steps leave share the work, so that many take little longer than one.
        let hard = *hard.get_or_insert_with(|| agenda.remaining().len() as u64);
        let least = Effort::Glance.work(solver.settings.effort);
        for &rung in &rungs[tried.take().unwrap_or(0)..] {
            let work = if rung.is_nested || rung.is_joint { rung.work } else { (rung.work / hard).max(least) };
            if take_routes(solver, &mut agenda, Rung { work, ..rung })? {
                continue 'progress;
            }
        }
        return Ok(false);
    }
}

fn nest(
    solver: &mut Solver<'_>,
    derivation: &mut Derivation,
    hypotheses: &[Formula],
    aim: Grade,
    work: u64,
) -> Result<bool, Stop> {
    climb(solver, derivation, &[Rung::nested(hypotheses, aim, work)], None)
}

/// Tries the routes on each set of predicates that occur together, then on each alone. What a step has changed waits
/// for the next call, since cheaper rows may now do for it.
fn take_routes(solver: &mut Solver<'_>, agenda: &mut Agenda<'_>, rung: Rung<'_>) -> Result<bool, Stop> {
    let most = rung.routes.iter().map(|route| route.most_predicates).max().unwrap_or(0);
    let (steps, unchanged) = (agenda.derivation.steps.len(), agenda.derivation.members.len());
    let mut remaining = agenda.remaining();
    if remaining.len() > FEW_PREDICATES {
        // A predicate that occurs everywhere is the least likely to go, and must not use up the work of the others.
        remaining.sort_by_key(|&predicate| agenda.occurrences(predicate).sizes.iter().sum::<u64>());
    }
    for &together in if rung.is_joint || remaining.len() == 1 { &[true][..] } else { &[true, false] } {
        let mut seen = FxHashSet::default();
        for &predicate in &remaining {
            solver.budget.spend(4)?;
            if seen.contains(&predicate) {
                continue;
            }
            let predicates = match together {
                true => agenda.component(solver.store, predicate, &mut seen, solver.budget)?,
                false => vec![predicate],
            };
            let removed = agenda.members_with(&predicates);
            if predicates.len() > most || removed.last().is_none_or(|&id| id >= unchanged) {
                continue;
            }
            let formulas = agenda.derivation.formulas(&removed);
            let hypotheses = [rung.hypotheses, &agenda.neighbours(solver.store, &predicates, &formulas)].concat();
            if let Some((method, conclusions)) = first_route(solver, rung, &predicates, &formulas, &hypotheses)? {
                agenda.take_route(solver.store, RouteStep { predicates, hypotheses, method }, removed, &conclusions);
                routine(solver, agenda)?;
            }
        }
        if agenda.derivation.steps.len() > steps {
            return Ok(true);
        }
    }
    Ok(false)
}

fn first_route(
    solver: &mut Solver<'_>,
    rung: Rung<'_>,
    predicates: &[Symbol],
    formulas: &[Formula],
    hypotheses: &[Formula],
) -> Result<Found, Stop> {
    let attempt = Attempt { predicates, formulas, hypotheses, aim: rung.aim, work: rung.work, nest };
    if hypotheses.contains(&Formula::FALSE) && !solver.strategy.scan_only {
        return (CONTRADICTION.follow)(solver, &attempt);
    }
    let size = solver.store.total_size(formulas);
    solver.budget.spend(formulas.len())?;
    let task = FxBuildHasher.hash_one((predicates, formulas, solver.strategy));
    let [given, all] = [rung.hypotheses, hypotheses].map(|hypotheses| FxBuildHasher.hash_one(hypotheses));
    for route in rung.routes.iter().filter(|route| route.best <= rung.aim && predicates.len() <= route.most_predicates)
    {
        let aim = if matches!(route.cost, Cost::Search | Cost::Proof) { route.best } else { rung.aim };
        let (key, budget) = (FxBuildHasher.hash_one((task, route.name, aim)), solver.budget);
        let work = rung.work_for(route, size).min(rung.end.saturating_sub(budget.spent()));
        // What ran out of work waits for more, and is not tried again for each change among its neighbours.
        let [starving, exhausted] = [given, all].map(|hypotheses| FxBuildHasher.hash_one((key, hypotheses)));
        let mut is_starved = !solver.notes.exhausted.contains(&exhausted);
        if is_starved
            && work >= size
            && solver.notes.starving.get(&starving).is_none_or(|&tried| tried < work - work / 4)
        {
            let outer = std::mem::take(&mut solver.notes.starved);
            let outcome = budget.within(work, || (route.follow)(solver, &Attempt { work, ..attempt }));
            is_starved = std::mem::replace(&mut solver.notes.starved, outer) || !matches!(outcome, Ok(Some(_)));
            match outcome?.flatten() {
                Some(found) => return Ok(Some(found)),
                None if is_starved => drop(solver.notes.starving.insert(starving, work)),
                None => drop(solver.notes.exhausted.insert(exhausted)),
            }
        }
        match (rung.is_nested, is_starved) {
            (true, _) => solver.notes.starved |= is_starved,
            (false, true) => drop(solver.notes.hungry.insert(key)),
            (false, false) => drop(solver.notes.hungry.remove(&key)),
        }
    }
    Ok(None)
}
