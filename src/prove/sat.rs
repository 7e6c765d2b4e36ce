//! A SAT solver within a budget.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub use batsat::Lit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};

use crate::logic::{Budget, Stop};

/// About what the solver holds for a variable, and for a literal of a clause.
const VARIABLE_BYTES: usize = 160;
const LITERAL_BYTES: usize = 16;
/// The solver's owner holds as much again twice over: a graph and a diagram, or tables of values.
const MEMORY_SHARES: usize = 3;
const PROPAGATION_WORK: usize = 3;
/// A new solver pauses after so many conflicts, which show what one costs.
const CALIBRATION: u64 = 30;

struct Abandoned;

/// The solver reports its propagations only after a call, so during one their cost is estimated.
struct WorkMeter<'a> {
    budget: &'a Budget,
    conflict_cost: usize,
    /// In this call, and the number at which it pauses.
    conflicts: u64,
    pause: u64,
    bytes: usize,
    stop: Cell<Option<Stop>>,
}

impl WorkMeter<'_> {
    fn charge(&self, work: usize) -> Result<(), Stop> {
        self.budget.spend(work).and(self.budget.hold(self.bytes.saturating_mul(MEMORY_SHARES)))
    }

    fn note(&self, work: usize) {
        self.stop.set(self.stop.get().or_else(|| self.charge(work).err()));
    }
}

impl Callbacks for WorkMeter<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.bytes += size_of_val(clause);
        // In a run of conflicts the solver does not ask whether to stop. After a guard it is not used again.
        if cfg!(panic = "unwind") && matches!(self.stop.get(), Some(Stop::Time | Stop::Cancelled)) {
            resume_unwind(Box::new(Abandoned));
        }
        self.stop.set(self.budget.guard().err().or(self.stop.get()));
        // The first may be no conflict, but the end of a call whose assumptions fail.
        self.note(4 * clause.len() + if self.conflicts > 0 { self.conflict_cost } else { 0 });
        self.conflicts += 1;
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(size_of_val(clause));
    }

    fn stop(&self) -> bool {
        self.note(4);
        self.stop.get().is_some() || self.conflicts >= self.pause
    }
}

pub struct SatSolver<'a> {
    solver: Solver<WorkMeter<'a>>,
    buffer: Vec<Lit>,
}

impl<'a> SatSolver<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let meter = WorkMeter { budget, conflict_cost: 0, conflicts: 0, pause: 0, bytes: 0, stop: Cell::new(None) };
        let options = SolverOpts { min_learnts_lim: 2000, ccmin_mode: 1, ..SolverOpts::default() };
        Self { solver: Solver::new(options, meter), buffer: Vec::new() }
    }

    pub fn variable(&mut self) -> Lit {
        self.solver.cb_mut().bytes += VARIABLE_BYTES;
        Lit::new(self.solver.new_var_default(), true)
    }

    /// Gives the clause's length.
    pub fn add(&mut self, clause: impl IntoIterator<Item = Lit>) -> usize {
        self.buffer.clear();
        self.buffer.extend(clause);
        let length = self.buffer.len();
        self.solver.cb_mut().bytes += length * LITERAL_BYTES;
        self.solver.add_clause_reuse(&mut self.buffer);
        length
    }

    /// Spends the work of adding variables and clauses, and looks at the memory that they take.
    pub fn charge(&self, work: usize) -> Result<(), Stop> {
        self.solver.cb().charge(work)
    }

    /// The value that the clauses so far are known to force.
    pub fn forced(&self, lit: Lit) -> Option<bool> {
        let value = self.solver.value_lvl_0(lit);
        (value != lbool::UNDEF).then(|| value == lbool::TRUE)
    }

    /// Propagates the units so far, and says whether the clauses may still be satisfiable.
    pub fn propagate(&mut self) -> bool {
        self.solver.simplify()
    }

    /// Whether the clauses allow all assumptions to be true.
    pub fn allows(&mut self, assumptions: &[Lit]) -> Result<bool, Stop> {
        let budget = self.solver.cb().budget;
        loop {
            let (spent, propagations) = (budget.spent(), self.solver.num_propagations());
            let (conflicts, variables) = (self.solver.num_conflicts(), self.solver.num_vars() as usize);
            let meter = self.solver.cb_mut();
            meter.conflict_cost = PROPAGATION_WORK * variables.min((propagations / conflicts.max(1)) as usize);
            (meter.conflicts, meter.pause) = (0, if conflicts < CALIBRATION { CALIBRATION } else { u64::MAX });
            let answer = catch_unwind(AssertUnwindSafe(|| self.solver.solve_limited(assumptions)))
                .unwrap_or_else(|cause| if cause.is::<Abandoned>() { lbool::UNDEF } else { resume_unwind(cause) });
            let work = PROPAGATION_WORK * (self.solver.num_propagations() - propagations) as usize;
            let rest = budget.spend(work.saturating_sub((budget.spent() - spent) as usize));
            self.solver.cb().stop.take().map_or(rest, Err)?;
            if answer != lbool::UNDEF {
                return Ok(answer == lbool::TRUE);
            }
        }
    }

    /// The value in the assignment that [`SatSolver::allows`] found.
    pub fn value(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit) == lbool::TRUE
    }
}
