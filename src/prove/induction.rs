//! Induction over least fixpoints, and its dual over greatest ones.
//!
//! If `P` is the least fixpoint of `F` and `F(P ∧ I) ⊆ I`, then `P ⊆ I`. Invariants `I` are guessed, and
//! all guesses are assumed together; those whose step is not proved are dropped until the rest are inductive
//! (Houdini, by Flanagan and Leino). That also serves simultaneous fixpoints.

use super::cases::cases;
use super::invariants::invariants;
use super::prover::{Prover, applied, included};
use super::task::alias;
use crate::logic::{Definition, DefinitionKind, Formula, Stop, Store, SymbolKind};

/// A bound, over the variables of the equation at this position of its definition.
type Guess = (usize, Formula);

impl Prover<'_> {
    /// As [`Prover::refutes`], with the bounds on fixpoints that induction proves.
    pub fn refutes_by_induction(&mut self, case: &[Formula], work: u64) -> Result<bool, Stop> {
        let fixpoints: Vec<Definition> =
            self.task.definitions.iter().filter(|definition| definition.kind != DefinitionKind::Let).cloned().collect();
        let budget = self.budget;
        let refuted = budget.within(work, || {
            // The closed parts of the case may be assumed; a bound holds whatever its variables stand for.
            let mut lemmas = case.to_vec();
            lemmas.retain(|&part| self.task.store.free_variables(part).is_empty());
            let (assumed, share) = (lemmas.len(), work / (2 * fixpoints.len().max(1) as u64));
            // One fixpoint's bounds, such as its transitivity, may be what another's induction needs.
            for definition in fixpoints.iter().chain(&fixpoints[..fixpoints.len().saturating_sub(1)]) {
                let mut bounds = self.prove_bounds(definition, case, &lemmas, share)?;
                bounds.retain(|bound| !lemmas.contains(bound));
                lemmas.extend(&bounds);
                if !bounds.is_empty() && self.refutes(case, &lemmas[assumed..], share / 2)? {
                    return Ok(true);
                }
            }
            Ok(false)
        })?;
        Ok(refuted == Some(true))
    }

    fn prove_bounds(
        &mut self,
        definition: &Definition,
        case: &[Formula],
        lemmas: &[Formula],
        work: u64,
    ) -> Result<Vec<Formula>, Stop> {
        let least = definition.kind == DefinitionKind::Least;
        let bound = |store: &mut Store, inner: Formula, outer: Formula| match least {
            true => included(store, inner, outer),
            false => included(store, outer, inner),
        };
        let mut guesses: Vec<Guess> = Vec::new();
        for (position, equation) in definition.equations.iter().enumerate() {
            self.budget.spend(4 * self.premises.len())?;
            let found = invariants(&mut self.task, &self.premises, equation, least, case);
            guesses.extend(found.into_iter().map(|guess| (position, guess)));
        }
        // Each predicate has a stand-in for `P ∧ I`, or for `P ∨ I`, that is known only by its bounds.
        let store = &mut self.task.store;
        let mut aliases = Vec::new();
        let (mut context, mut atoms, mut stand_ins) = (lemmas.to_vec(), Vec::new(), Vec::new());
        for equation in &definition.equations {
            let symbol = store.invent("H", equation.variables.len(), SymbolKind::Predicate);
            let (stand_in, atom) = (applied(store, symbol, equation), applied(store, equation.predicate, equation));
            aliases.push(alias(store, equation.predicate, symbol));
            context.push(bound(store, stand_in, atom));
            stand_ins.push(stand_in);
            atoms.push(atom);
        }
        let steps: Vec<_> =
            definition.equations.iter().map(|e| store.substitute_predicates(e.body, &aliases)).collect();
        guesses.retain(|&(position, guess)| {
            guess != atoms[position] && !lemmas.contains(&bound(store, atoms[position], guess))
        });
        let share = work / (guesses.len() as u64 + 2);
        let (mut next, mut confirmed) = (0, 0);
        while confirmed < guesses.len() {
            let store = &mut self.task.store;
            next %= guesses.len();
            let mut assumed = context.clone();
            assumed.extend(guesses.iter().map(|&(position, guess)| bound(store, stand_ins[position], guess)));
            let step = bound(store, steps[guesses[next].0], guesses[next].1);
            if self.proves_step(step, &assumed, share)? {
                (next, confirmed) = (next + 1, confirmed + 1);
            } else {
                guesses.remove(next);
                confirmed = 0;
            }
        }
        Ok(guesses.iter().map(|&(position, guess)| bound(&mut self.task.store, atoms[position], guess)).collect())
    }

    /// Small cases go first: they are the base cases, at which wrong guesses fail soonest.
    fn proves_step(&mut self, step: Formula, assumed: &[Formula], work: u64) -> Result<bool, Stop> {
        let step = self.inline(step)?;
        let denial = self.task.store.not(step);
        let mut cases = cases(&mut self.task.store, denial, self.budget)?;
        cases.sort_by_key(Vec::len);
        for case in &cases {
            if !self.refutes(case, assumed, work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
