//! The given-clause loop. The prover's own keeps no proofs, and simplifies in ways that hide the sides.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::infer::{Active, Rules, Selection};
use super::proof::{Inference, Premise, Proof, Side, Step, positions, replaced};
use crate::logic::{Budget, Clause, Literal, Literals, Stop, Store, Term, Var};
use crate::prove::saturate::matching::{Bindings, Effect, Signature, effect, matches};

/// One in this many given clauses is the oldest, which keeps the search fair. The others are the lightest.
const AGE_RATIO: usize = 6;

/// A proof whose last step is the empty clause, or `None` if the clauses are saturated without one.
pub fn refutation(
    store: &mut Store,
    inputs: &[(Clause, Side)],
    selection: Selection,
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    let mut rules = Rules { store, budget, proof: Proof::default(), unifier: Default::default() };
    for (clause, side) in inputs {
        rules.proof.add(rules.store, clause.literals(), Inference::Input(*side));
    }
    let mut search = Search { rules, active: Vec::new(), lightest: BinaryHeap::new(), is_taken: Vec::new(), oldest: 0 };
    for round in 1.. {
        let Some(given) = search.next(round % AGE_RATIO == 0) else { break };
        let given = search.simplified(given)?;
        if search.rules.proof.steps[given].clause.is_empty() {
            search.rules.proof.steps.truncate(given + 1);
            return Ok(Some(search.rules.proof));
        }
        search.activate(given, selection)?;
    }
    Ok(None)
}

struct Search<'a> {
    rules: Rules<'a>,
    active: Vec<(Signature, Active)>,
    lightest: BinaryHeap<Reverse<(u32, usize)>>,
    /// For each step that has been queued, whether it has left the queue.
    is_taken: Vec<bool>,
    /// No step before this one waits.
    oldest: usize,
}

impl Search<'_> {
    /// Queues the new steps, and takes one that waits.
    fn next(&mut self, by_age: bool) -> Option<usize> {
        let steps = &self.rules.proof.steps;
        self.lightest
            .extend((self.is_taken.len()..steps.len()).map(|step| Reverse((steps[step].clause.weight(), step))));
        self.is_taken.resize(steps.len(), false);
        loop {
            let step = if by_age { self.oldest } else { self.lightest.pop()?.0.1 };
            self.oldest += usize::from(by_age);
            if !std::mem::replace(self.is_taken.get_mut(step)?, true) {
                return Some(step);
            }
        }
    }

    /// Cuts and rewrites by the active unit clauses, for as long as one applies.
    fn simplified(&mut self, mut step: usize) -> Result<usize, Stop> {
        while let Some((literals, inference)) = self.by_a_unit(step)? {
            step = self.rules.proof.add(self.rules.store, &literals, inference);
            self.is_taken.push(true);
        }
        Ok(step)
    }

    fn by_a_unit(&mut self, step: usize) -> Result<Option<(Literals, Inference)>, Stop> {
        let Rules { store, budget, proof, .. } = &mut self.rules;
        let mut literals = Literals::from_slice(proof.steps[step].clause.literals());
        for position in 0..literals.len() {
            let (literal, atom) = (literals[position], literals[position].atom());
            let inside = positions(store, atom);
            budget.spend(1 + self.active.len() / 8)?;
            for (_, unit) in self.active.iter().filter(|(_, active)| active.clause.len() == 1) {
                let known = unit.clause.literals()[0];
                if known.is_positive() != literal.is_positive()
                    && let Some(other) = matched(store, unit, known.atom(), atom)
                {
                    let own = proof.unchanged(step);
                    let (positive, negative) = if known.is_positive() { (other, own) } else { (own, other) };
                    literals.remove(position);
                    return Ok(Some((literals, Inference::Resolution { positive, negative, atom })));
                }
                let Some((a, b)) = store.sides(known.atom()).filter(|_| known.is_positive()) else { continue };
                budget.spend(1 + inside.len() / 2)?;
                for ((term, path), (left, right)) in inside.iter().flat_map(|at| [(at, (a, b)), (at, (b, a))]) {
                    let Some(from) = matched(store, unit, left, *term) else { continue };
                    let replacement = store.map_variables(right, &mut |var| from.instance[var.index()]);
                    if store.is_greater(*term, replacement) {
                        literals[position] = literal.with_atom(replaced(store, atom, path, replacement));
                        let (into, path) = (proof.unchanged(step), path.clone());
                        return Ok(Some((literals, Inference::Paramodulation { from, into, atom, path, replacement })));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Unless the clause is redundant, draws all conclusions between it and the active ones.
    fn activate(&mut self, step: usize, selection: Selection) -> Result<(), Stop> {
        let Rules { store, budget, proof, .. } = &mut self.rules;
        budget.hold(store.bytes() + proof.steps.capacity() * size_of::<Step>())?;
        let clause = proof.steps[step].clause.clone();
        budget.spend(1 + self.active.len() / 4 + clause.len() * clause.len() / 4)?;
        let is_true = |literal: &Literal| {
            literal.is_positive()
                && (clause.literals().contains(&literal.dual())
                    || store.sides(literal.atom()).is_some_and(|(a, b)| a == b))
        };
        if clause.literals().iter().any(is_true) {
            return Ok(());
        }
        let signature = Signature::of(store, &clause);
        let subsumes = |general, special| Ok(effect(store, general, special, budget)? == Some(Effect::Subsumes));
        let mut subsumed = Vec::new();
        for (position, (other, active)) in self.active.iter().enumerate() {
            if other.may_affect(&signature) && subsumes(&active.clause, &clause)? {
                return Ok(());
            }
            if signature.may_affect(other) && subsumes(&clause, &active.clause)? {
                subsumed.push(position);
            }
        }
        subsumed.into_iter().rev().for_each(|position| drop(self.active.swap_remove(position)));
        let given = Active::new(store, step, clause, selection);
        self.rules.within(&given)?;
        self.rules.between(&given, &given)?;
        for (_, active) in &self.active {
            self.rules.between(&given, active)?;
            self.rules.between(active, &given)?;
        }
        self.active.push((signature, given));
        Ok(())
    }
}

/// The instance of a unit clause in which `pattern` is `subject`, if the pattern has all its variables.
fn matched(store: &Store, unit: &Active, pattern: Term, subject: Term) -> Option<Premise> {
    let mut bindings = Bindings::new();
    matches(store, pattern, subject, &mut bindings).then_some(())?;
    let image = |index| bindings.iter().find(|pair| pair.0 == Var::numbered(index)).map(|pair| pair.1);
    Some(Premise { step: unit.step, instance: (0..unit.clause.variable_count()).map(image).collect::<Option<_>>()? })
}
