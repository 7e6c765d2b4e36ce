//! A SAT solver that is asked about the wires of a graph, within a budget.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;

use super::cone::Cone;
use super::graph::Graph;
use super::memory::hold;
use super::wire::Wire;
use crate::logic::{Budget, Stop};

/// About what the solver holds for a variable with its gate's clauses.
const VARIABLE_BYTES: usize = 320;
const PROPAGATION_WORK: usize = 3;
/// A new solver pauses after so many conflicts, which show what one costs.
const CALIBRATION: u64 = 30;

struct Abandoned;

/// The solver reports its propagations only after a call, so during one their cost is estimated.
struct Meter<'a> {
    budget: &'a Budget,
    conflict_cost: usize,
    /// In this call, and the number at which it pauses.
    conflicts: u64,
    pause: u64,
    bytes: usize,
    stop: Cell<Option<Stop>>,
}

impl Meter<'_> {
    fn charge(&self, work: usize) {
        if self.stop.get().is_none()
            && let Err(stop) = self.budget.spend(work).and(hold(self.budget, self.bytes))
        {
            self.stop.set(Some(stop));
        }
    }
}

impl Callbacks for Meter<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.bytes += size_of_val(clause);
        // In a run of conflicts the solver does not ask whether to stop. After a guard it is not used again.
        if cfg!(panic = "unwind") && matches!(self.stop.get(), Some(Stop::Time | Stop::Cancelled)) {
            resume_unwind(Box::new(Abandoned));
        }
        self.stop.set(self.budget.guard().err().or(self.stop.get()));
        // The first may be no conflict, but the end of a call whose assumptions fail.
        self.charge(4 * clause.len() + if self.conflicts > 0 { self.conflict_cost } else { 0 });
        self.conflicts += 1;
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(size_of_val(clause));
    }

    fn stop(&self) -> bool {
        self.charge(4);
        self.stop.get().is_some() || self.conflicts >= self.pause
    }
}

/// Holds the clauses of just those gates that it was asked about.
pub struct Sat<'a> {
    solver: Solver<Meter<'a>>,
    budget: &'a Budget,
    literals: FxHashMap<usize, Lit>,
    buffer: Vec<Lit>,
}

impl<'a> Sat<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let meter = Meter { budget, conflict_cost: 0, conflicts: 0, pause: 0, bytes: 0, stop: Cell::new(None) };
        let solver = Solver::new(SolverOpts { min_learnts_lim: 2000, ccmin_mode: 1, ..SolverOpts::default() }, meter);
        let mut sat = Self { solver, budget, literals: FxHashMap::default(), buffer: Vec::new() };
        let falsum = sat.literal(Wire::FALSE);
        sat.add([!falsum]);
        sat
    }

    pub fn variables(&self) -> usize {
        self.literals.len()
    }

    /// From now on, one of the wires is true.
    pub fn require(&mut self, graph: &Graph, clause: &[Wire]) -> Result<(), Stop> {
        let literals = self.encode(graph, clause)?;
        self.add(literals);
        Ok(())
    }

    /// Whether the wires can all be true.
    pub fn allows(&mut self, graph: &Graph, wires: &[Wire]) -> Result<bool, Stop> {
        let assumptions = self.encode(graph, wires)?;
        loop {
            let (spent, propagations) = (self.budget.spent(), self.solver.num_propagations());
            let (conflicts, variables) = (self.solver.num_conflicts(), self.variables());
            let meter = self.solver.cb_mut();
            meter.conflict_cost = PROPAGATION_WORK * variables.min((propagations / conflicts.max(1)) as usize);
            (meter.conflicts, meter.pause) = (0, if conflicts < CALIBRATION { CALIBRATION } else { u64::MAX });
            let answer = catch_unwind(AssertUnwindSafe(|| self.solver.solve_limited(&assumptions)))
                .unwrap_or_else(|cause| if cause.is::<Abandoned>() { lbool::UNDEF } else { resume_unwind(cause) });
            let work = PROPAGATION_WORK * (self.solver.num_propagations() - propagations) as usize;
            let rest = self.budget.spend(work.saturating_sub((self.budget.spent() - spent) as usize));
            self.solver.cb().stop.take().map_or(rest, Err)?;
            if answer != lbool::UNDEF {
                return Ok(answer == lbool::TRUE);
            }
        }
    }

    /// A variable's value, after [`Sat::allows`] said yes. One that the solver never saw is false.
    pub fn value(&self, variable: usize) -> bool {
        self.literals.get(&variable).is_some_and(|&literal| self.solver.value_lit(literal) == lbool::TRUE)
    }

    /// The value of each node of a cone whose leaves are variables, in the lowest lane.
    pub fn values(&self, cone: &Cone) -> Vec<u64> {
        cone.simulate(|leaf| self.value(cone.leaves()[leaf]).into())
    }

    fn literal(&mut self, wire: Wire) -> Lit {
        let literal = self.literals.entry(wire.node()).or_insert_with(|| {
            self.solver.cb_mut().bytes += VARIABLE_BYTES;
            Lit::new(self.solver.new_var_default(), true)
        });
        if wire.is_negated() { !*literal } else { *literal }
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.buffer.clear();
        self.buffer.extend(clause);
        self.solver.add_clause_reuse(&mut self.buffer);
    }

    /// Tseitin's translation, with one variable for a whole choice or a whole tree of conjunctions.
    fn encode(&mut self, graph: &Graph, wires: &[Wire]) -> Result<Vec<Lit>, Stop> {
        let cone = graph.cone_until(wires, |node| self.literals.contains_key(&node));
        self.budget.spend(4 * wires.len() + 12 * cone.gates.len())?;
        hold(self.budget, self.solver.cb().bytes + cone.gates.len() * VARIABLE_BYTES)?;
        let mut literals = Vec::new();
        for (gate, operands) in cone.wide_gates().into_iter().rev() {
            self.literal(cone.original(gate));
            cone.each_clause(gate, &operands, |clause| {
                literals.extend(clause.iter().map(|&wire| self.literal(cone.original(wire))));
                self.add(literals.drain(..));
            });
        }
        Ok(wires.iter().map(|&wire| self.literal(wire)).collect())
    }
}
