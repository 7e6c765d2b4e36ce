//! The routes for recursive bounds: an unrolling that is proved to be a witness, or else the fixpoint itself.

use super::routes::{Found, Task};
use super::{Role, Solver};
use crate::eliminate::derivation::{Method, Signed};
use crate::eliminate::polish::{Samples, literal_guesses};
use crate::eliminate::rules::HornForm;
use crate::logic::{Equation, Formula, Stop, Symbol, SymbolKind};
use crate::prove::{Goal, proves};

/// The most unrollings to try as witnesses.
const DEEPEST_UNROLLING: u64 = 6;
/// The most predicates for which to try each choice of signs, and not the uniform ones alone.
const MIXED_SIGNS: usize = 4;

impl Solver<'_> {
    fn signings(&self, predicates: &[Symbol]) -> Vec<Vec<Signed>> {
        let first = self.strategy.bias.unwrap_or(true);
        let mixed = if predicates.len() <= MIXED_SIGNS { 1..(1u32 << predicates.len()) - 1 } else { 0..0 };
        let signing = |mask: u32| {
            predicates.iter().enumerate().map(|(i, &p)| (p, first == (mask >> (i % 32) & 1 == 0))).collect()
        };
        [0, u32::MAX].into_iter().chain(mixed).map(signing).collect()
    }

    /// Cuts an unrolling off where the prover shows that it is a witness.
    pub(super) fn unrolling(&mut self, task: Task<'_>, work: u64) -> Result<Found, Stop> {
        let mut chains = Vec::new();
        for signs in self.signings(task.predicates) {
            if let Some(form) = HornForm::of(self.store, task.formulas, &signs, self.budget)? {
                chains.push(([form.constant(self.store, true), form.constant(self.store, false)], form, signs));
            }
        }
        for depth in 1..=self.options.witness_limit.min(DEEPEST_UNROLLING) as usize {
            for (values, form, signs) in &mut chains {
                for value in values.iter_mut() {
                    *value = form.unrolled(self.store, value, self.budget)?;
                }
                let mut guesses = values.to_vec();
                if let (1, [bound], &[(_, sign)]) = (depth, &values[0][..], &signs[..]) {
                    guesses.extend(self.invariants(task, bound, sign));
                }
                let consequences = form.rests_at(self.store, &values[0]);
                if let Some(witnesses) = self.first_proved(task, &consequences, guesses, work)? {
                    return Ok(Some((
                        Method::Unrolling { signs: signs.clone(), depth, witnesses, work },
                        consequences,
                    )));
                }
            }
        }
        Ok(None)
    }

    /// A bound that is not inductive may be so together with a literal from the hypotheses.
    fn invariants(&mut self, task: Task<'_>, bound: &Equation, sign: bool) -> Vec<Vec<Equation>> {
        let mut literals = Vec::new();
        literal_guesses(
            self.store,
            bound.predicate,
            task.predicates,
            &[task.formulas, task.hypotheses].concat(),
            &mut literals,
        );
        literals.sort_unstable();
        literals.dedup();
        let strengthened =
            |literal| vec![Equation { body: self.store.junction(!sign, &[bound.body, literal]), ..bound.clone() }];
        literals.into_iter().map(strengthened).collect()
    }

    fn first_proved(
        &mut self,
        task: Task<'_>,
        consequences: &[Formula],
        guesses: Vec<Vec<Equation>>,
        work: u64,
    ) -> Result<Option<Vec<Equation>>, Stop> {
        let hypotheses = [task.hypotheses, consequences].concat();
        let mut samples = Samples::satisfying(self.store, &self.definitions, &hypotheses, self.budget)?;
        let whole = self.store.and(task.formulas);
        // Without samples only the unrollings themselves are worth the prover's time.
        let count = if samples.any() { guesses.len() } else { 2 };
        for witnesses in guesses.into_iter().take(count) {
            if samples.admit(self.store, &witnesses, task.formulas)? {
                let conclusion = self.store.expand_all(whole, &witnesses);
                let goal = Goal { definitions: &self.definitions, hypotheses: &hypotheses, conclusion };
                if proves(self.store, goal, work, self.budget)? {
                    return Ok(Some(witnesses));
                }
                self.starved = true;
            }
        }
        Ok(None)
    }

    /// The fixpoint lemma. Skolem functions in the definition can never be reversed, so they need `skolemized`.
    pub(super) fn fixpoint(&mut self, task: Task<'_>, skolemized: bool) -> Result<Found, Stop> {
        for signs in self.signings(task.predicates) {
            let Some(form) = HornForm::of(self.store, task.formulas, &signs, self.budget)? else { continue };
            let mut special = self.special_symbols(&form.conditions);
            special.retain(|symbol| !task.predicates.contains(symbol));
            let (lifted, functions): (Vec<Symbol>, Vec<Symbol>) =
                special.iter().partition(|&&s| self.store.arity(s) == 0);
            if special.iter().any(|&symbol| self.role(symbol) == Role::Bound) || !functions.is_empty() && !skolemized {
                continue;
            }
            self.hidden.extend(functions);
            let name = |&predicate: &Symbol| {
                self.store.invent("D", self.store.arity(predicate) + lifted.len(), SymbolKind::Predicate)
            };
            let names: Vec<Symbol> = task.predicates.iter().map(name).collect();
            let definition = form.definition(self.store, &names, &lifted);
            let witnesses = HornForm::witnesses(self.store, &signs, &names, &lifted);
            self.definitions.push(definition.clone());
            return Ok(Some((Method::Fixpoint { signs, definition, lifted }, form.rests_at(self.store, &witnesses))));
        }
        Ok(None)
    }
}
