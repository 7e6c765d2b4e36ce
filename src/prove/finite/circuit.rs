//! Boolean gates over a SAT solver, with constants folded and equal gates shared.

use std::cell::Cell;

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Budget, Junction, Stop};

pub type Lits = SmallVec<[Lit; 6]>;

/// About what the solver holds for a variable, and for a literal of a clause.
const VARIABLE_BYTES: usize = 160;
const LITERAL_BYTES: usize = 16;

/// Charges the solver's search to the budget.
struct Meter<'a> {
    budget: &'a Budget,
    /// The solver reports no propagations, so a decision costs by the size of the instance.
    decision_cost: usize,
    bytes: usize,
    stop: Cell<Option<Stop>>,
}

impl Meter<'_> {
    fn charge(&self, work: usize) {
        // In a large instance one decision may propagate for a long time, so the guards are read at each.
        let guard = if self.decision_cost > 64 { self.budget.guard() } else { Ok(()) };
        if let Err(stop) = guard.and(self.budget.spend(work)).and(self.budget.hold(self.bytes)) {
            self.stop.set(Some(stop));
        }
    }
}

impl Callbacks for Meter<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.bytes += size_of_val(clause);
        self.charge(4 * clause.len() + 2 * self.decision_cost);
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(size_of_val(clause));
    }

    fn stop(&self) -> bool {
        self.charge(self.decision_cost);
        self.stop.get().is_some()
    }
}

pub struct Circuit<'a> {
    solver: Solver<Meter<'a>>,
    budget: &'a Budget,
    truth: Lit,
    gates: FxHashMap<Lits, Lit>,
    buffer: Vec<Lit>,
}

impl<'a> Circuit<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let meter = Meter { budget, decision_cost: 0, bytes: 0, stop: Cell::new(None) };
        let mut solver = Solver::new(SolverOpts::default(), meter);
        let truth = Lit::new(solver.new_var_default(), true);
        let mut buffer = vec![truth];
        solver.add_clause_reuse(&mut buffer);
        Self { solver, budget, truth, gates: FxHashMap::default(), buffer }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The value that the clauses so far are known to force.
    pub fn forced(&self, lit: Lit) -> Option<bool> {
        let value = self.solver.value_lvl_0(lit);
        (value != lbool::UNDEF).then(|| value == lbool::TRUE)
    }

    pub fn input(&mut self) -> Result<Lit, Stop> {
        self.account(4, VARIABLE_BYTES)?;
        Ok(Lit::new(self.solver.new_var_default(), true))
    }

    pub fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) -> Result<(), Stop> {
        self.buffer.clear();
        self.buffer.extend(lits);
        self.account(2 + self.buffer.len(), self.buffer.len() * LITERAL_BYTES)?;
        self.solver.add_clause_reuse(&mut self.buffer);
        Ok(())
    }

    /// The conjunction of the parts, or their disjunction.
    pub fn junction(&mut self, junction: Junction, mut parts: Lits) -> Result<Lit, Stop> {
        if junction == Junction::Or {
            return Ok(!self.junction(Junction::And, parts.iter().map(|&part| !part).collect())?);
        }
        self.budget.spend(1 + parts.len())?;
        parts.retain(|part| self.forced(*part) != Some(true));
        parts.sort_unstable();
        parts.dedup();
        if parts.iter().any(|&part| self.forced(part) == Some(false)) || parts.windows(2).any(|w| w[0] == !w[1]) {
            return Ok(!self.truth);
        }
        if parts.len() <= 1 {
            return Ok(parts.first().copied().unwrap_or(self.truth));
        }
        if let Some(&gate) = self.gates.get(&parts) {
            return Ok(gate);
        }
        let gate = self.input()?;
        parts.iter().try_for_each(|&part| self.clause([!gate, part]))?;
        self.clause(parts.iter().map(|&part| !part).chain([gate]))?;
        self.gates.insert(parts, gate);
        Ok(gate)
    }

    pub fn equivalence(&mut self, a: Lit, b: Lit) -> Result<Lit, Stop> {
        let forward = self.junction(Junction::Or, Lits::from_slice(&[!a, b]))?;
        let backward = self.junction(Junction::Or, Lits::from_slice(&[a, !b]))?;
        self.junction(Junction::And, Lits::from_slice(&[forward, backward]))
    }

    /// Propagates the units so far, and says whether the clauses may still be satisfiable.
    pub fn propagate(&mut self) -> bool {
        self.solver.simplify()
    }

    pub fn solve(&mut self) -> Result<bool, Stop> {
        self.solver.cb_mut().decision_cost = 4 + (self.solver.num_clauses() as usize).isqrt() / 2;
        let value = self.solver.solve_limited(&[]);
        if value == lbool::UNDEF {
            return Err(self.solver.cb().stop.get().unwrap_or(Stop::Work));
        }
        Ok(value == lbool::TRUE)
    }

    /// The value in the assignment that [`Circuit::solve`] found.
    pub fn value(&self, lit: Lit) -> bool {
        self.solver.value_lit(lit) == lbool::TRUE
    }

    fn account(&mut self, work: usize, bytes: usize) -> Result<(), Stop> {
        self.solver.cb_mut().bytes += bytes;
        self.budget.spend(work)?;
        self.budget.hold(self.solver.cb().bytes)
    }
}
