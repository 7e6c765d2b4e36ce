//! Takes a derivation as far as some rows lead: routine steps, then the first route that works, and again.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::agenda::Agenda;
use super::attempt::{Attempt, Cost, Found, Route};
use super::inner::inner_blocks;
use super::relevance::Hypotheses;
use super::routes::{CONTRADICTION, before_routine, within_fragment};
use super::routine::{normalise, routine, split_conjunctions};
use super::schedule::{Effort, INSIDE, Round, Row, SCHEDULE};
use super::solver::{Role, Solver};
use crate::calculus::{self, Derivation, Grade};
use crate::logic::{Formula, Stop, Symbol};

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
    /// The routes share the work, where those of a row each get all of it.
    is_nested: bool,
    /// It takes no predicate alone, and so does not share its work among them.
    is_joint: bool,
}

impl<'a> Rung<'a> {
    pub fn of(row: &Row, hypotheses: &'a Hypotheses, full: u64) -> Self {
        let hypotheses = if row.round == Round::Near { hypotheses.near() } else { &hypotheses.all };
        Self {
            routes: row.routes,
            aim: row.aim,
            hypotheses,
            work: row.effort.work(full),
            is_nested: false,
            is_joint: row.is_afresh,
        }
    }

    fn nested(hypotheses: &'a [Formula], aim: Grade, work: u64) -> Self {
        Self { routes: INSIDE, aim, hypotheses, work, is_nested: true, is_joint: false }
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
    let rungs: Vec<Rung<'_>> = rows.map(|row| Rung::of(row, hypotheses, solver.settings.effort)).collect();
    climb(solver, derivation, &rungs)
}

/// Says whether all predicates went. After a [`Stop`] the derivation is still one.
pub fn climb(solver: &mut Solver<'_>, derivation: &mut Derivation, rungs: &[Rung<'_>]) -> Result<bool, Stop> {
    if derivation.live().any(|member| solver.store.is_second_order(member.formula)) {
        derivation.predicates.iter().for_each(|&predicate| solver.assign(predicate, Role::Bound));
        let Some(first) = rungs.first() else { return Ok(false) };
        // Of an inner block only the result counts, and a choice often spares it an exponential case split.
        let shortcut = Rung::nested(first.hypotheses, Grade::ChoiceWitness, Effort::Look.work(solver.settings.effort));
        let others = rungs.iter().copied().filter(|rung| rung.aim < Grade::Skolemized);
        let rungs: Vec<Rung<'_>> = [shortcut].into_iter().chain(others).collect();
        if !inner_blocks(solver, derivation, &|solver, inner| climb(solver, inner, &rungs))? {
            return Ok(false);
        }
    }
    derivation.predicates.iter().for_each(|&predicate| solver.assign(predicate, Role::Bound));
    let mut agenda = Agenda::new(solver.store, derivation, solver.settings.effort, solver.budget)?;
    split_conjunctions(solver, &mut agenda)?;
    if let Some(fragment) = &solver.settings.fragment {
        within_fragment(solver, &mut agenda, &**fragment)?;
        return Ok(agenda.is_done());
    }
    before_routine(solver, &mut agenda)?;
    let mut hard = None;
    'progress: loop {
        routine(solver, &mut agenda)?;
        while !agenda.is_done() && normalise(solver, &mut agenda)? {
            routine(solver, &mut agenda)?;
        }
        if agenda.is_done() {
            return Ok(true);
        }
        // The predicates that routine steps leave share the work, so that many take little longer than one.
        let hard = *hard.get_or_insert_with(|| agenda.remaining().len() as u64);
        let least = Effort::Glance.work(solver.settings.effort);
        for &rung in rungs {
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
    climb(solver, derivation, &[Rung::nested(hypotheses, aim, work)])
}

/// Tries the routes on each set of predicates that occur together, then on each alone. What a step has changed waits
/// for the next call, since cheaper rows may now do for it.
fn take_routes(solver: &mut Solver<'_>, agenda: &mut Agenda<'_>, rung: Rung<'_>) -> Result<bool, Stop> {
    let most = rung.routes.iter().map(|route| route.most_predicates).max().unwrap_or(0);
    let (steps, unchanged) = (agenda.derivation.steps.len(), agenda.derivation.members.len());
    for &together in if rung.is_joint { &[true][..] } else { &[true, false] } {
        let mut seen = FxHashSet::default();
        for predicate in agenda.remaining() {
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
                agenda.take_route(
                    solver.store,
                    calculus::Route { predicates, hypotheses, method },
                    removed,
                    &conclusions,
                );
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
    let task = FxBuildHasher.hash_one((predicates, formulas, hypotheses, solver.strategy));
    for route in rung.routes.iter().filter(|route| route.best <= rung.aim && predicates.len() <= route.most_predicates)
    {
        let aim = if matches!(route.cost, Cost::Search | Cost::Proof) { route.best } else { rung.aim };
        let (key, work) = (FxBuildHasher.hash_one((task, route.name, aim)), rung.work_for(route, size));
        if solver.notes.exhausted.contains(&key) {
            continue;
        }
        if solver.notes.starving.get(&key).is_some_and(|&tried| tried >= work) {
            solver.notes.starved = true;
            continue;
        }
        let (outer, budget) = (std::mem::take(&mut solver.notes.starved), solver.budget);
        let follow = || (route.follow)(solver, &Attempt { work, ..attempt });
        let outcome = if work < size { Ok(None) } else { budget.within(work, follow) };
        let starved = solver.notes.starved || !matches!(outcome, Ok(Some(_)));
        solver.notes.starved = outer || starved;
        match outcome?.flatten() {
            Some(found) => return Ok(Some(found)),
            None if starved => drop(solver.notes.starving.insert(key, work)),
            None => drop(solver.notes.exhausted.insert(key)),
        }
    }
    Ok(None)
}
