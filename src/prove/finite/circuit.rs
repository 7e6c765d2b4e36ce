//! Boolean gates over a SAT solver, with constants folded and equal gates shared.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::logic::{Budget, Junction, Stop};
use crate::prove::sat::{Lit, SatSolver};

pub type Lits = SmallVec<[Lit; 6]>;

pub struct Encoding<'a> {
    pub solver: SatSolver<'a>,
    truth: Lit,
    gates: FxHashMap<Lits, Lit>,
}

impl<'a> Encoding<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let mut solver = SatSolver::new(budget);
        let truth = solver.variable();
        solver.add([truth]);
        Self { solver, truth, gates: FxHashMap::default() }
    }

    pub fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    pub fn input(&mut self) -> Result<Lit, Stop> {
        self.solver.charge(4).map(|()| self.solver.variable())
    }

    pub fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) -> Result<(), Stop> {
        let length = self.solver.add(lits);
        self.solver.charge(2 + length)
    }

    /// The conjunction of the parts, or their disjunction.
    pub fn junction(&mut self, junction: Junction, mut parts: Lits) -> Result<Lit, Stop> {
        if junction == Junction::Or {
            return Ok(!self.junction(Junction::And, parts.iter().map(|&part| !part).collect())?);
        }
        self.solver.charge(1 + parts.len())?;
        parts.retain(|part| self.solver.forced(*part) != Some(true));
        parts.sort_unstable();
        parts.dedup();
        if parts.iter().any(|&part| self.solver.forced(part) == Some(false)) || parts.windows(2).any(|w| w[0] == !w[1])
        {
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
}
