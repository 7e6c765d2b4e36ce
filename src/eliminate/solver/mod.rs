//! Chooses the steps of a derivation.
//!
//! Routine steps come first: they are first-order and safe, so they are taken without copying the state. What
//! they leave goes up a ladder of routes, best kind of answer first, with budgets that widen in rounds.

mod agenda;
mod hand;
mod horn;
mod inner;
mod ladder;
mod propositional;
mod routes;
mod routine;
mod splitting;

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::derivation::{Derivation, Inference, Route};
use super::rules::normal_form;
use super::scan::literals_of;
use super::{Grade, Options};
use crate::logic::{Budget, Definition, Formula, Node, Stop, Store, Symbol};
use agenda::Agenda;
use ladder::Rung;
pub use ladder::Scale;

/// The work that one step of [`Options::step_limit`] stands for: an inference with its redundancy tests.
const WORK_PER_STEP: u64 = 100;
/// The most predicates that SCAN takes on together, and that one simultaneous fixpoint defines.
const LARGEST_TASK: [usize; 2] = [6, 256];

/// What a symbol is to the derivation. A definition may hide only ordinary ones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Ordinary,
    /// A predicate that is yet to be eliminated, here or further out.
    Bound,
    /// A Skolem symbol.
    Choice,
    /// A constant that stands for a variable bound around an inner block.
    Local,
}

/// Variations that lead to other witnesses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Strategy {
    /// The sign of the occurrences to use up first.
    pub bias: Option<bool>,
    /// Take no routine steps before SCAN.
    pub scan_only: bool,
    /// Keep the witness's parameter W.
    pub parameters: bool,
    /// Pass over this many SCAN derivations.
    pub skip: usize,
}

pub struct Solver<'a> {
    pub store: &'a mut Store,
    pub options: &'a Options,
    pub budget: &'a Budget,
    pub strategy: Strategy,
    pub scale: Scale,
    /// The problem's definitions, then those of steps, taken or not.
    pub definitions: Vec<Definition>,
    /// The sign of the first pointed clause that the last search deleted.
    pub first_deleted: Option<bool>,
    /// Some attempt ran out of work, or was not made for lack of it.
    pub starved: bool,
    roles: Vec<Role>,
    /// Skolem functions inside definitions, where reversal cannot reach them.
    hidden: Vec<Symbol>,
}

impl<'a> Solver<'a> {
    pub fn new(
        store: &'a mut Store,
        options: &'a Options,
        scale: Scale,
        budget: &'a Budget,
        definitions: Vec<Definition>,
    ) -> Self {
        let (strategy, roles, hidden) = (Strategy::default(), Vec::new(), Vec::new());
        Self {
            store,
            options,
            budget,
            strategy,
            scale,
            definitions,
            first_deleted: None,
            starved: false,
            roles,
            hidden,
        }
    }

    /// Whether to compare alternatives, and to use all other formulas as hypotheses.
    pub fn is_thorough(&self) -> bool {
        self.scale == Scale::Small
    }

    pub fn role(&self, symbol: Symbol) -> Role {
        self.roles.get(symbol.index()).copied().unwrap_or_default()
    }

    fn assign(&mut self, symbol: Symbol, role: Role) {
        if self.roles.len() <= symbol.index() {
            self.roles.resize(self.store.symbols().len(), Role::Ordinary);
        }
        self.roles[symbol.index()] = role;
    }

    /// The symbols of the formulas that are not ordinary, in order of occurrence.
    fn special_symbols(&self, formulas: &[Formula]) -> Vec<Symbol> {
        let mut found = Vec::new();
        for &formula in formulas {
            self.store.each_symbol(formula, &mut |symbol| {
                if self.role(symbol) != Role::Ordinary && !found.contains(&symbol) {
                    found.push(symbol);
                }
            });
        }
        found
    }

    /// The Skolem symbols in the formulas.
    pub fn choices_in(&self, formulas: &[Formula]) -> Vec<Symbol> {
        let mut found = if self.roles.contains(&Role::Choice) { self.special_symbols(formulas) } else { Vec::new() };
        found.retain(|&symbol| self.role(symbol) == Role::Choice);
        found
    }

    /// The work of the widest round.
    pub fn full_effort(&self) -> u64 {
        self.options.step_limit.saturating_mul(WORK_PER_STEP)
    }

    /// Takes the derivation as far as it goes with answers no worse than `worst`, and says whether all its
    /// predicates went. After a [`Stop`] it is still a derivation.
    pub fn eliminate(
        &mut self,
        derivation: &mut Derivation,
        hypotheses: &[Formula],
        worst: Grade,
    ) -> Result<bool, Stop> {
        derivation.predicates.iter().for_each(|&predicate| self.assign(predicate, Role::Bound));
        if !self.inner_blocks(derivation, hypotheses)? {
            return Ok(false);
        }
        let (full, scale) = (self.full_effort(), self.scale);
        self.climb(derivation, hypotheses, &|hard| Rung::ladder(full, scale, hard, worst))
    }

    /// After the clock has stopped the search: one cheap try for an answer that is not first-order.
    pub fn salvage(&mut self, derivation: &mut Derivation, hypotheses: &[Formula]) -> Result<bool, Stop> {
        let effort = self.full_effort().min(1000 * WORK_PER_STEP);
        let first_order = derivation.live().all(|member| !self.store.is_second_order(member.formula));
        Ok(first_order
            && self.climb(derivation, hypotheses, &|_| vec![Rung { aim: Grade::Fixpoint, effort, only_aim: true }])?)
    }

    /// A whole derivation inside a route.
    fn derive(
        &mut self,
        predicates: &[Symbol],
        formulas: &[Formula],
        hypotheses: &[Formula],
        rung: Rung,
    ) -> Result<Option<Derivation>, Stop> {
        let mut derivation = Derivation::new(predicates, formulas);
        let done = self.climb(&mut derivation, hypotheses, &|_| vec![Rung { only_aim: false, ..rung }])?;
        Ok(done.then_some(derivation))
    }

    /// `ladder` gives the rungs, for the number of predicates that routine steps leave.
    fn climb(
        &mut self,
        derivation: &mut Derivation,
        hypotheses: &[Formula],
        ladder: &dyn Fn(usize) -> Vec<Rung>,
    ) -> Result<bool, Stop> {
        let mut agenda = Agenda::new(self.store, derivation, self.options.step_limit, self.budget)?;
        self.split_conjunctions(&mut agenda)?;
        self.propositional(&mut agenda)?;
        let (mut failed, mut rungs) = (FxHashSet::default(), None);
        loop {
            self.routine(&mut agenda)?;
            while !agenda.is_done() && self.normalise(&mut agenda)? {
                self.routine(&mut agenda)?;
            }
            if agenda.is_done() {
                return Ok(true);
            }
            let mut progress = false;
            for &rung in rungs.get_or_insert_with(|| ladder(agenda.remaining().len())).iter() {
                progress = progress || self.take_routes(&mut agenda, hypotheses, rung, &mut failed)?;
            }
            if !progress {
                return Ok(false);
            }
        }
    }

    fn split_conjunctions(&mut self, agenda: &mut Agenda<'_>) -> Result<(), Stop> {
        for id in 0..agenda.derivation.members.len() {
            let member = agenda.derivation.members[id];
            let matrix = self.store.prefix(true, member.formula).1;
            if member.live && matches!(self.store.node(matrix), Node::And(_)) && agenda.concerns(self.store, matrix) {
                self.budget.spend(self.store.size(matrix) as usize)?;
                let mut conjuncts = Vec::new();
                self.store.conjuncts(member.formula, &mut conjuncts);
                agenda.replace(self.store, Inference::Conjuncts, id, &conjuncts);
            }
        }
        Ok(())
    }

    /// Brings the members that are no clauses to normal form, and says whether any changed.
    fn normalise(&mut self, agenda: &mut Agenda<'_>) -> Result<bool, Stop> {
        let mut changed = false;
        for id in agenda.not_yet_normal() {
            let formula = agenda.derivation.formula(id);
            let predicates = agenda.predicates_in(self.store, formula);
            if predicates.is_empty() || literals_of(self.store, formula).is_some() {
                continue;
            }
            let work = self.full_effort().max(100 * u64::from(self.store.size(formula)));
            let (store, budget) = (&mut *self.store, self.budget);
            let normal = budget.within(work, || normal_form(store, formula, &predicates, budget))?;
            if let Some(normal) = normal.filter(|normal| normal[..] != [formula]) {
                agenda.replace(self.store, Inference::Normalisation(predicates), id, &normal);
                changed = true;
            }
        }
        agenda.not_yet_normal();
        Ok(changed)
    }

    /// Tries the routes of one rung on each set of predicates that occur together, then on each alone.
    fn take_routes(
        &mut self,
        agenda: &mut Agenda<'_>,
        hypotheses: &[Formula],
        rung: Rung,
        failed: &mut FxHashSet<u64>,
    ) -> Result<bool, Stop> {
        let largest = LARGEST_TASK[usize::from(rung.aim >= Grade::Fixpoint)];
        let mut progress = false;
        for together in [true, false] {
            for predicate in agenda.remaining() {
                self.budget.spend(4)?;
                let predicates = if together {
                    agenda.component(self.store, predicate, largest, self.budget)?
                } else {
                    vec![predicate]
                };
                let removed = agenda.members_with(&predicates);
                if removed.is_empty() || !failed.insert(key((rung, &predicates, &removed))) {
                    continue;
                }
                let formulas = agenda.derivation.formulas(&removed);
                let mut hypotheses = hypotheses.to_vec();
                if self.is_thorough() {
                    let others = agenda.derivation.live().map(|member| member.formula);
                    hypotheses.extend(others.filter(|&other| !self.store.mentions_any(&predicates, other)));
                }
                let task = routes::Task { predicates: &predicates, formulas: &formulas, hypotheses: &hypotheses };
                let Some((method, conclusions)) = self.route(task, rung)? else { continue };
                agenda.take_route(self.store, Route { predicates, hypotheses, method }, removed, &conclusions);
                if self.is_thorough() {
                    return Ok(true);
                }
                self.routine(agenda)?;
                progress = true;
            }
        }
        Ok(progress)
    }
}

fn key(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}
