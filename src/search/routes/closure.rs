//! Predicates that must be closed along a transitive relation, or under any step that need be taken only once.

use crate::calculus::{Closing, Grade, Recast, reflexivity, step_in};
use crate::logic::{Budget, Definition, Formula, Sign, Stop, Store, Symbol};
use crate::prove::{Oracle, Proof};
use crate::search::attempt::{Attempt, Cost, FEW_PREDICATES, Found, Route, recast_step};
use crate::search::solver::Solver;

/// The prover's work for an obligation, as a fraction of the route's.
const PROOF_SHARE: u64 = 4;

/// Only where something is known of the relations. Other routes give smaller witnesses on most problems without that.
pub const CLOSURE: Route = Route {
    name: "closure under hypotheses",
    follow: |solver, attempt| match attempt.hypotheses.is_empty() {
        true => Ok(None),
        false => closure(solver, attempt),
    },
    ..ANY_CLOSURE
};

pub const ANY_CLOSURE: Route = Route {
    name: "closure",
    best: Grade::Witness,
    cost: Cost::Nested,
    most_predicates: 4 * FEW_PREDICATES,
    follow: closure,
};

fn closure(solver: &mut Solver<'_>, attempt: &Attempt<'_>) -> Result<Found, Stop> {
    let is_recursive = |&formula: &Formula| {
        attempt.predicates.iter().any(|&p| Sign::BOTH.iter().all(|&sign| solver.store.occurs_with(p, sign, formula)))
    };
    if solver.strategy.scan_only || !attempt.formulas.iter().any(is_recursive) {
        return Ok(None);
    }
    let (work, budget) = (attempt.work / PROOF_SHARE, solver.budget);
    let mut closer =
        Closer { attempt, oracle: None, proofs: Vec::new(), definitions: &solver.notes.definitions, budget, work };
    let (mut formulas, mut closings) = (attempt.formulas.to_vec(), Vec::new());
    for &predicate in attempt.predicates {
        closings.extend(closer.close(solver.store, &mut formulas, predicate)?);
    }
    solver.notes.starved |= closer.oracle.is_some_and(|oracle| oracle.undecided > 0);
    let proofs = closer.proofs;
    let recast = Recast::Closure(closings);
    let Some(restated) = attempt.restate(solver, &recast)?.filter(|restated| !restated.values.is_empty()) else {
        return Ok(None);
    };
    let inner = attempt.derive(solver, &restated.predicates, &restated.formulas)?;
    Ok(inner.and_then(|inner| recast_step(solver, recast, restated, proofs, inner)))
}

struct Closer<'a> {
    attempt: &'a Attempt<'a>,
    /// Once it is needed.
    oracle: Option<Oracle<'a>>,
    proofs: Vec<Proof>,
    definitions: &'a [Definition],
    budget: &'a Budget,
    work: u64,
}

impl Closer<'_> {
    /// Takes out of the formulas all steps of the predicate, or else those that are closed by themselves.
    fn close(
        &mut self,
        store: &mut Store,
        formulas: &mut Vec<Formula>,
        predicate: Symbol,
    ) -> Result<Option<Closing>, Stop> {
        for designated in [(predicate, Sign::Positive), (predicate, Sign::Negative)] {
            let mut steps = Vec::new();
            for (position, &formula) in formulas.iter().enumerate() {
                if leads_on(store, formula, predicate)
                    && let Some([_, condition]) =
                        step_in(store, formula, designated, self.attempt.predicates, self.budget)?
                {
                    let law = reflexivity(store, designated, condition);
                    steps.push((position, self.entails(store, law)?));
                }
            }
            let closing = |steps: &[(usize, bool)]| {
                let (members, reflexive) = steps.iter().copied().unzip();
                Closing { designated, members, reflexive }
            };
            let mut closed = self.closed(store, formulas, &closing(&steps))?;
            if closed.is_none() && steps.len() > 1 {
                for step in std::mem::take(&mut steps) {
                    steps.extend(self.closed(store, formulas, &closing(&[step]))?.map(|_| step));
                }
                closed = self.closed(store, formulas, &closing(&steps))?;
            }
            if let Some(closed) = closed {
                *formulas = closed;
                return Ok(Some(closing(&steps)));
            }
        }
        Ok(None)
    }

    /// What the closing leaves, if its obligations are proved.
    fn closed(
        &mut self,
        store: &mut Store,
        formulas: &[Formula],
        closing: &Closing,
    ) -> Result<Option<Vec<Formula>>, Stop> {
        if closing.members.is_empty() {
            return Ok(None);
        }
        let Some(closed) = closing.apply(store, formulas, self.attempt.predicates, self.budget)? else {
            return Ok(None);
        };
        for &obligation in closed.obligations.iter().rev() {
            if !self.entails(store, obligation)? {
                return Ok(None);
            }
        }
        Ok(Some(closed.formulas))
    }

    fn entails(&mut self, store: &mut Store, formula: Formula) -> Result<bool, Stop> {
        if self.proofs.iter().any(|proof| proof.conclusion == formula) {
            return Ok(true);
        }
        let oracle = match &mut self.oracle {
            Some(oracle) => oracle,
            none => none.insert(Oracle::new(store, self.definitions, self.attempt.hypotheses, self.budget)?),
        };
        Ok(oracle.entails(store, formula, self.work)?.map(|proof| self.proofs.push(proof)).is_some())
    }
}

/// Whether the predicate has two atoms with variables. A case split does better on a step from or to a ground one.
fn leads_on(store: &Store, formula: Formula, predicate: Symbol) -> bool {
    let mut open = 0;
    store.each_atom(formula, &mut |atom| open += usize::from(store.head(atom) == predicate && !store.is_ground(atom)));
    open > 1
}
