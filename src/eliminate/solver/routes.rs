//! The routes that take search, in the order in which they are tried.

use super::splitting::Split;
use super::{LARGEST_TASK, Rung, Solver};
use crate::eliminate::Grade;
use crate::eliminate::derivation::Method;
use crate::eliminate::polish::Samples;
use crate::eliminate::scan::{ClauseStep, Plan, Workspace};
use crate::logic::{Blocking, Formula, Stop, Symbol};
use crate::prove::{Goal, proves};

/// The work for each symbol of a task that SCAN gets on top of its share, for making the clauses.
const READING_WORK: u64 = 10;

/// Some predicates, with all members that mention them.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub predicates: &'a [Symbol],
    pub formulas: &'a [Formula],
    pub hypotheses: &'a [Formula],
}

/// A way to eliminate a task's predicates, and the formulas that it leaves.
pub type Found = Option<(Method, Vec<Formula>)>;

#[derive(Clone, Copy)]
enum Way {
    Scan { fixpoints: bool },
    Contradiction,
    Unrolling,
    Saturation(bool),
    Fixpoint,
    Split(Split),
    Skolemisation { functions: bool },
}

/// Each with the best kind of answer that it can give.
const WAYS: [(Way, Grade); 11] = [
    (Way::Skolemisation { functions: false }, Grade::ChoiceWitness),
    (Way::Split(Split::Compound), Grade::Witness),
    (Way::Scan { fixpoints: false }, Grade::Witness),
    (Way::Contradiction, Grade::Witness),
    (Way::Unrolling, Grade::Witness),
    (Way::Scan { fixpoints: true }, Grade::FixpointWitness),
    (Way::Saturation(false), Grade::Result),
    (Way::Saturation(true), Grade::Result),
    (Way::Fixpoint, Grade::Fixpoint),
    (Way::Split(Split::Any), Grade::Witness),
    (Way::Skolemisation { functions: true }, Grade::ChoiceWitness),
];

impl Solver<'_> {
    pub(super) fn route(&mut self, task: Task<'_>, rung: Rung) -> Result<Found, Stop> {
        if task.hypotheses.contains(&Formula::FALSE) && !self.strategy.scan_only {
            return self.contradiction(task, rung.effort);
        }
        let size: u64 = task.formulas.iter().map(|&formula| u64::from(self.store.size(formula))).sum();
        for (way, grade) in WAYS {
            let nests = matches!(way, Way::Split(_) | Way::Skolemisation { .. });
            let wanted = grade == rung.aim || grade < rung.aim && (nests || !rung.only_aim);
            let fits = matches!(way, Way::Fixpoint) || task.predicates.len() <= LARGEST_TASK[0];
            let allowed = !self.strategy.scan_only || matches!(way, Way::Scan { .. } | Way::Skolemisation { .. });
            // Inside another route, a leaf gets a share, so that one that cannot end leaves work for the next.
            let work = match way {
                Way::Fixpoint => rung.effort.max(400 * size),
                Way::Contradiction | Way::Unrolling => rung.effort / if rung.only_aim { 2 } else { 32 },
                Way::Scan { .. } if rung.only_aim && rung.effort > 0 => rung.effort.saturating_add(READING_WORK * size),
                _ if nests || rung.only_aim => rung.effort,
                _ => rung.effort / 16,
            };
            if !(wanted && fits && allowed) {
                continue;
            }
            let attempt =
                if work < size { None } else { self.budget.within(work, || self.follow(way, task, rung, work))? };
            match attempt {
                Some(Some(found)) => return Ok(Some(found)),
                Some(None) => {}
                None => self.starved = true,
            }
        }
        Ok(None)
    }

    fn follow(&mut self, way: Way, task: Task<'_>, rung: Rung, work: u64) -> Result<Found, Stop> {
        match way {
            Way::Scan { fixpoints } => self.scan(task, None, fixpoints, work),
            Way::Saturation(selected) => self.scan(task, Some(selected), false, work),
            Way::Contradiction => self.contradiction(task, work / 2),
            Way::Unrolling => self.unrolling(task, work / 4),
            Way::Fixpoint => self.fixpoint(task, rung.aim == Grade::Skolemized),
            Way::Split(kind) => self.case_split(task, kind, rung),
            Way::Skolemisation { functions } => self.skolemisation(task, functions, rung),
        }
    }

    fn scan(&mut self, task: Task<'_>, saturate: Option<bool>, fixpoints: bool, work: u64) -> Result<Found, Stop> {
        let needs_skolem = |&formula: &Formula| {
            [false, true]
                .iter()
                .any(|&sign| Blocking { predicates: task.predicates, sign }.occurs_in(self.store, formula))
        };
        if task.formulas.iter().any(needs_skolem) {
            return Ok(None);
        }
        let plan =
            Plan { fixpoints, closure_limit: self.options.witness_limit.min(4 + work / 5000) as usize, ..self.plan() };
        let Some(workspace) = Workspace::new(self.store, task.formulas, task.predicates, task.hypotheses, self.budget)?
        else {
            return Ok(None);
        };
        let scan = match saturate {
            Some(selected) => Some(workspace.saturate(selected)?),
            None => workspace.search(plan)?,
        };
        let Some(scan) = scan else { return Ok(None) };
        self.first_deleted = scan.steps.iter().find_map(|step| match step {
            ClauseStep::PurifiedClauseDeletion { pointed, .. } => Some(scan.literal(*pointed).is_positive()),
            _ => None,
        });
        let conclusions = scan.conclusions(self.store);
        Ok(Some((Method::Scan(scan), conclusions)))
    }

    /// The outlines of a search, from the options and the strategy.
    pub(super) fn plan<'o>(&self) -> Plan<'o> {
        let super::Strategy { bias, parameters, skip, .. } = self.strategy;
        Plan { one_sided: self.options.one_sided, bias, parameters, skip, ..Plan::default() }
    }

    pub(super) fn contradiction(&mut self, task: Task<'_>, work: u64) -> Result<Found, Stop> {
        let all = [task.hypotheses, task.formulas].concat();
        let refuted = all.contains(&Formula::FALSE)
            || !Samples::satisfying(self.store, &self.definitions, &all, self.budget)?.any()
                && proves(
                    self.store,
                    Goal { definitions: &self.definitions, hypotheses: &all, conclusion: Formula::FALSE },
                    work,
                    self.budget,
                )?;
        Ok(refuted.then(|| (Method::Contradiction(work), vec![Formula::FALSE])))
    }
}
