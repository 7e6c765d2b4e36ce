//! Guesses smaller formulas, weeds the guesses out on samples, and keeps one that the prover confirms.

use crate::logic::{
    Budget, Definition, Equation, Formula, Junction, Node, Parts, Quantifier, Sign, Stop, Store, Symbol, Term, Var,
};
use crate::prove::Oracle;

/// Subformulas smaller than this fraction of the whole are left until the whole has shrunk.
const FINEST_PART: u32 = 48;
/// The prover's work for one guess.
const PROOF_WORK: u64 = 16_000;
/// How many guesses may pass the samples and then find no proof.
const FAILURES: usize = 6;
/// What a quantifier is worth, in symbols, when a term can take the place of its variable.
const QUANTIFIER: u32 = 4;

pub struct Shrinker<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    oracle: Oracle<'a>,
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
        let oracle = Oracle::new(store, definitions, hypotheses, budget)?;
        Ok(Self { store, budget, oracle, failures: 0 })
    }

    /// Whether the hypotheses are proved to have no model.
    pub fn is_contradictory(&mut self) -> Result<bool, Stop> {
        Ok(!self.oracle.samples.any() && self.proves(Formula::FALSE)?)
    }

    fn proves(&mut self, conclusion: Formula) -> Result<bool, Stop> {
        let proved = conclusion == Formula::TRUE || self.oracle.prove(self.store, conclusion, PROOF_WORK)?.is_some();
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
        self.oracle.samples.admit(self.store, witnesses, &[])?;
        let mut trial = witnesses.to_vec();
        for guess in guesses {
            trial[position].body = guess;
            if self.failures < FAILURES
                && self.oracle.samples.admit(self.store, &trial[position..=position], &concerned)?
            {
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

    /// Replaces a closed formula by smaller equivalent ones, for as long as any is found.
    pub fn equivalent(&mut self, formula: &mut Formula) -> Result<(), Stop> {
        'smaller: while self.store.size(*formula) > 1 {
            let (instances, present) =
                (instances(self.store, *formula, &mut Vec::new(), self.budget)?, weight(self.store, *formula));
            // Each quantifier less makes the other guesses cheaper to test.
            let mut groups = [vec![Formula::TRUE], instances, variants(self.store, *formula, self.budget)?];
            for guesses in &mut groups {
                guesses.retain(|&guess| weight(self.store, guess) < present);
                guesses.sort_by_cached_key(|&guess| (weight(self.store, guess), guess));
                guesses.dedup();
            }
            groups[2].retain(|&guess| guess != Formula::TRUE);
            for guess in groups.concat() {
                if self.oracle.undecided < FAILURES && self.oracle.samples.agree(self.store, guess, *formula)? {
                    let near = where_they_differ(self.store, guess, *formula);
                    let is_near = self.oracle.samples.agree(self.store, near, Formula::TRUE)?;
                    let both = if is_near { near } else { self.store.iff(guess, *formula) };
                    if self.oracle.decide(self.store, both, PROOF_WORK)?.is_some() {
                        *formula = guess;
                        continue 'smaller;
                    }
                }
            }
            break;
        }
        Ok(())
    }

    /// Whether the hypotheses are proved to entail a closed formula.
    pub fn entails(&mut self, formula: Formula) -> Result<bool, Stop> {
        self.is_equivalent(formula, Formula::TRUE)
    }

    /// Whether two closed formulas are proved equivalent.
    pub fn is_equivalent(&mut self, a: Formula, b: Formula) -> Result<bool, Stop> {
        let both = self.store.iff(a, b);
        Ok(self.oracle.samples.agree(self.store, a, b)? && self.proves(both)?)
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
        found.extend([store.nnf(a, Sign::Negative), store.nnf(b, Sign::Negative)]);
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

/// Entails that the formulas are equivalent, and is easier to prove: that they are so at the one place where they
/// differ, given what stands beside it, for all values of the variables.
fn where_they_differ(store: &mut Store, a: Formula, b: Formula) -> Formula {
    if a == b {
        return Formula::TRUE;
    }
    if let (Some(first), Some(second)) = (store.quantifier(a), store.quantifier(b))
        && (first.0, first.1) == (second.0, second.1)
    {
        let inner = where_they_differ(store, first.2, second.2);
        return store.quantify(Quantifier::Forall, first.1, inner);
    }
    for junction in [Junction::And, Junction::Or] {
        let (ours, theirs) = (store.parts(junction, a), store.parts(junction, b));
        let (shared, own): (Parts, Parts) = ours.iter().copied().partition(|part| theirs.contains(part));
        if !shared.is_empty() {
            let other: Parts = theirs.into_iter().filter(|part| !shared.contains(part)).collect();
            let [beside, own, other] = [shared, own, other].map(|parts| store.junction(junction, &parts));
            let (matters, inner) =
                (store.signed(beside, Sign::of(junction.unit())), where_they_differ(store, own, other));
            return store.implies(matters, inner);
        }
    }
    store.iff(a, b)
}

fn weight(store: &Store, formula: Formula) -> u32 {
    fn quantifiers(store: &Store, formula: Formula) -> u32 {
        let mut count = u32::from(store.quantifier(formula).is_some());
        store.node(formula).each_child(|child| count += quantifiers(store, child));
        count
    }
    store.size(formula).saturating_add(QUANTIFIER * quantifiers(store, formula))
}

/// The formula with one quantifier replaced by an instance, at a term that stands under it. `scope` is bound around it.
fn instances(store: &mut Store, formula: Formula, scope: &mut Vec<Var>, budget: &Budget) -> Result<Vec<Formula>, Stop> {
    let (mut found, mark) = (Vec::new(), scope.len());
    if let Some((_, var, body)) = store.quantifier(formula) {
        let mut terms: Vec<Term> = store.free_variables(formula).iter().map(|var| var.term()).collect();
        store.each_atom(body, &mut |atom| {
            store
                .args(atom)
                .iter()
                .for_each(|&argument| store.each_application(argument, &mut |term| terms.push(term)));
        });
        terms.sort_unstable();
        terms.dedup();
        for term in terms {
            let mut is_visible = true;
            store.each_variable(term, &mut |other| is_visible &= other != var && scope.contains(&other));
            if is_visible {
                budget.spend(store.size(body) as usize)?;
                found.push(store.instance(body, &[(var, term)]));
            }
        }
        scope.push(var);
    }
    let mut children = store.node(formula).children();
    for position in 0..children.len() {
        let original = children[position];
        for instance in instances(store, original, scope, budget)? {
            budget.spend(4 + children.len())?;
            children[position] = instance;
            let node = store.node(formula).over(&children);
            found.push(store.simple(node));
        }
        children[position] = original;
    }
    scope.truncate(mark);
    Ok(found)
}
