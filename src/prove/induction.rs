//! Induction over least fixpoints, and its dual over greatest ones.
//!
//! If `P` is the least fixpoint of `F` and `F(P ∧ I) ⊆ I`, then `P ⊆ I`. Invariants `I` are guessed, and
//! all guesses are assumed together; those whose step is not proved are dropped until the rest are inductive
//! (Houdini, by Flanagan and Leino). That also serves simultaneous fixpoints.

use super::cases::cases;
use super::goal::alias;
use super::invariants::invariants;
use super::premises::{Premises, applied, included};
use super::proof::Refutation;
use crate::logic::{Budget, Definition, DefinitionKind, Formula, Stop, Store, SymbolKind};

/// A bound, over the variables of the equation at this position of its definition.
type Guess = (usize, Formula);

/// As [`Premises::refute`], with the bounds on fixpoints that induction proves.
pub fn by_induction(
    store: &mut Store,
    premises: &mut Premises,
    case: &[Formula],
    work: u64,
    budget: &Budget,
) -> Result<Option<Refutation>, Stop> {
    let fixpoints: Vec<Definition> =
        premises.definitions.iter().filter(|definition| definition.kind != DefinitionKind::Let).cloned().collect();
    let refuted = budget.within(work, || {
        // The closed parts of the case may be assumed; a bound holds whatever its variables stand for.
        let mut lemmas = case.to_vec();
        lemmas.retain(|&part| store.free_variables(part).is_empty());
        let (assumed, share) = (lemmas.len(), work / (2 * fixpoints.len().max(1) as u64));
        let mut induction = Induction { store, premises, budget, refutations: Vec::new() };
        // One fixpoint's bounds, such as its transitivity, may be what another's induction needs.
        for definition in fixpoints.iter().chain(&fixpoints[..fixpoints.len().saturating_sub(1)]) {
            let mut bounds = induction.prove_bounds(definition, case, &lemmas, share)?;
            bounds.retain(|bound| !lemmas.contains(bound));
            lemmas.extend(&bounds);
            if !bounds.is_empty() && induction.refutes(case, &lemmas[assumed..], share / 2)? {
                return Ok(Some(Refutation::Induction(induction.refutations)));
            }
        }
        Ok(None)
    });
    Ok(refuted?.flatten())
}

struct Induction<'a> {
    store: &'a mut Store,
    premises: &'a mut Premises,
    budget: &'a Budget,
    refutations: Vec<Refutation>,
}

impl Induction<'_> {
    fn refutes(&mut self, case: &[Formula], lemmas: &[Formula], work: u64) -> Result<bool, Stop> {
        let refutation = self.premises.refute(self.store, case, lemmas, work, self.budget)?;
        Ok(refutation.map(|refutation| self.refutations.push(refutation)).is_some())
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
            self.budget.spend(4 * self.premises.formulas.len())?;
            let found = invariants(self.store, self.premises, equation, least, case);
            guesses.extend(found.into_iter().map(|guess| (position, guess)));
        }
        // Each predicate has a stand-in for `P ∧ I`, or for `P ∨ I`, that is known only by its bounds.
        let store = &mut *self.store;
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
        let (mut next, mut confirmed, mark) = (0, 0, self.refutations.len());
        while confirmed < guesses.len() {
            let store = &mut *self.store;
            next %= guesses.len();
            let mut assumed = context.clone();
            assumed.extend(guesses.iter().map(|&(position, guess)| bound(store, stand_ins[position], guess)));
            let step = bound(store, steps[guesses[next].0], guesses[next].1);
            if self.proves_step(step, &assumed, share)? {
                (next, confirmed) = (next + 1, confirmed + 1);
            } else {
                guesses.remove(next);
                confirmed = 0;
                self.refutations.truncate(mark);
            }
        }
        Ok(guesses.iter().map(|&(position, guess)| bound(self.store, atoms[position], guess)).collect())
    }

    /// Small cases go first: they are the base cases, at which wrong guesses fail soonest.
    fn proves_step(&mut self, step: Formula, assumed: &[Formula], work: u64) -> Result<bool, Stop> {
        let (step, mut open) = (self.premises.inline(self.store, step, self.budget)?, Vec::new());
        cases(self.store, step, &mut open, self.budget)?;
        open.sort_by_key(|case| case.len());
        for case in &open {
            if !self.refutes(case, assumed, work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
