//! Guesses smaller formulas, weeds the guesses out on samples, and keeps one that the prover confirms.

use crate::logic::{Budget, Definition, Equation, Formula, Node, Parts, Stop, Store, Symbol};
use crate::prove::{Goal, Samples, proves};

/// Subformulas smaller than this fraction of the whole are left until the whole has shrunk.
const FINEST_PART: u32 = 48;
/// The prover's work for one guess.
const PROOF_WORK: u64 = 12_000;
/// How many guesses may pass the samples and then find no proof.
const FAILURES: usize = 6;

pub struct Shrinker<'a> {
    store: &'a mut Store,
    definitions: &'a [Definition],
    hypotheses: &'a [Formula],
    budget: &'a Budget,
    samples: Samples<'a>,
    failures: usize,
}

impl<'a> Shrinker<'a> {
    /// Guesses need to be right only where the hypotheses hold.
    pub fn new(
        store: &'a mut Store,
        definitions: &'a [Definition],
        hypotheses: &'a [Formula],
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let samples = Samples::satisfying(store, definitions, hypotheses, budget)?;
        Ok(Self { store, definitions, hypotheses, budget, samples, failures: 0 })
    }

    /// Whether the hypotheses are proved to have no model.
    pub fn is_contradictory(&mut self) -> Result<bool, Stop> {
        Ok(!self.samples.any() && self.proves(Formula::FALSE)?)
    }

    fn proves(&mut self, conclusion: Formula) -> Result<bool, Stop> {
        let goal = Goal { definitions: self.definitions, hypotheses: self.hypotheses, conclusion };
        let proved = conclusion == Formula::TRUE || proves(self.store, goal, PROOF_WORK, self.budget)?;
        self.failures += usize::from(!proved);
        Ok(proved)
    }

    /// Shrinks witnesses that make `matrix` true. `cost` is a formula's size, with more for names and choices.
    pub fn witnesses(
        &mut self,
        witnesses: &mut [Equation],
        matrix: &[Formula],
        cost: &dyn Fn(&Store, Formula) -> u32,
    ) -> Result<(), Stop> {
        let predicates: Vec<Symbol> = witnesses.iter().map(|witness| witness.predicate).collect();
        let (mut position, mut unchanged) = (0, 0);
        while unchanged < witnesses.len() && self.failures < FAILURES {
            if self.improve(witnesses, position, &predicates, matrix, cost)? {
                unchanged = 0;
            } else {
                (position, unchanged) = ((position + 1) % witnesses.len(), unchanged + 1);
            }
        }
        Ok(())
    }

    fn improve(
        &mut self,
        witnesses: &mut [Equation],
        position: usize,
        predicates: &[Symbol],
        matrix: &[Formula],
        cost: &dyn Fn(&Store, Formula) -> u32,
    ) -> Result<bool, Stop> {
        let Equation { predicate, body, .. } = witnesses[position];
        let present = cost(self.store, body);
        if present == 1 {
            return Ok(false);
        }
        let concerned: Parts =
            matrix.iter().copied().filter(|&formula| self.store.mentions(predicate, formula)).collect();
        let mut guesses = variants(self.store, body, self.budget)?;
        self.store.literal_guesses(predicate, predicates, &concerned, &mut guesses);
        guesses.retain(|&guess| cost(self.store, guess) < present);
        guesses.sort_by_cached_key(|&guess| (cost(self.store, guess), guess));
        guesses.dedup();
        // The samples keep the tables of the other witnesses.
        self.samples.admit(self.store, witnesses, &[])?;
        let mut trial = witnesses.to_vec();
        for guess in guesses {
            trial[position].body = guess;
            if self.failures < FAILURES && self.samples.admit(self.store, &trial[position..=position], &concerned)? {
                let whole = self.store.and(&concerned);
                let instance = self.store.expand_all(whole, &trial);
                if self.proves(instance)? {
                    witnesses[position].body = guess;
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// A formula that is equivalent to a closed one, and no larger.
    pub fn equivalent(&mut self, mut formula: Formula) -> Result<Formula, Stop> {
        'smaller: loop {
            let mut guesses = variants(self.store, formula, self.budget)?;
            guesses.retain(|&guess| self.store.size(guess) < self.store.size(formula));
            guesses.sort_by_key(|&guess| (self.store.size(guess), guess));
            guesses.dedup();
            for guess in guesses {
                if self.failures < FAILURES && self.is_equivalent(guess, formula)? {
                    formula = guess;
                    continue 'smaller;
                }
            }
            return Ok(formula);
        }
    }

    /// Whether the hypotheses are proved to entail a closed formula.
    pub fn entails(&mut self, formula: Formula) -> Result<bool, Stop> {
        self.is_equivalent(formula, Formula::TRUE)
    }

    /// Whether two closed formulas are proved equivalent.
    pub fn is_equivalent(&mut self, a: Formula, b: Formula) -> Result<bool, Stop> {
        let both = self.store.iff(a, b);
        Ok(self.samples.agree(self.store, a, b)? && self.proves(both)?)
    }
}

/// The formula with one subformula replaced by a truth value or by one of its parts.
fn variants(store: &mut Store, formula: Formula, budget: &Budget) -> Result<Vec<Formula>, Stop> {
    variants_above(store, formula, store.size(formula) / FINEST_PART, budget)
}

fn variants_above(store: &mut Store, formula: Formula, least: u32, budget: &Budget) -> Result<Vec<Formula>, Stop> {
    if store.size(formula) < least {
        return Ok(Vec::new());
    }
    let mut found = vec![Formula::FALSE, Formula::TRUE];
    if store.as_literal(formula).is_some() {
        return Ok(found);
    }
    let mut children = store.node(formula).children();
    if store.quantifier(formula).is_none() {
        found.extend_from_slice(&children);
    }
    if let Node::Iff(a, b) = store.node(formula) {
        found.extend([store.nnf(a, false), store.nnf(b, false)]);
    }
    for position in 0..children.len() {
        let original = children[position];
        for variant in variants_above(store, original, least, budget)? {
            budget.spend(4 + children.len() + found.len() / 16)?;
            children[position] = variant;
            let node = store.node(formula).over(&children);
            let changed = store.simple(node);
            found.extend((!found.contains(&changed)).then_some(changed));
        }
        children[position] = original;
    }
    Ok(found)
}
