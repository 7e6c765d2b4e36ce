//! Proves the obligations of a part, or of a slice of one.

use crate::calculus::reverse_all;
use crate::circuit;
use crate::eliminate::answer::Check;
use crate::eliminate::split::Glossary;
use crate::logic::{Budget, Definition, Equation, Formula, Parts, Reach, Stop, Store, Symbol, SymbolKind, SymbolMap};
use crate::prove::{Goal, countermodel, is_tautology, prove};

/// The prover's work for an obligation: so much, and so much for each of its symbols.
const WORK: (u64, u64) = (600_000, 200);
/// The same where a fixpoint is involved. A proof by induction is found at once, or mostly not at all.
const FIXPOINT_WORK: u64 = 50_000;
/// The work for a countermodel of an obligation that is not proved, and its largest size.
const REFUTATION: (u64, usize) = (20_000, 3);
/// The prover is done with so few symbols before a SAT solver is set up.
const FEW_SYMBOLS: u64 = 40;

/// What the prover is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    /// Some premises of the part, and the nearest definitions.
    Slice,
    /// The same premises, and definitions far down.
    DeepSlice,
    /// All premises. Only here does a countermodel refute the answer.
    Whole,
}

#[derive(Clone, Default)]
pub struct Entailment {
    pub premises: Vec<Formula>,
    pub conclusions: Vec<Formula>,
}

#[derive(Clone, Default)]
pub struct Slice {
    /// From given formulas to what they left.
    pub forward: Entailment,
    /// From what was left to given formulas, both at the witnesses.
    pub backward: Entailment,
    /// On the choices of the witnesses.
    pub condition: Option<Formula>,
}

/// What all obligations of an answer are made from.
pub struct Meanings<'a> {
    pub glossary: &'a Glossary<'a>,
    witnesses: &'a [Equation],
    positions: SymbolMap<Option<u32>>,
}

impl<'a> Meanings<'a> {
    pub fn new(glossary: &'a Glossary<'a>, witnesses: &'a [Equation]) -> Self {
        Self {
            glossary,
            witnesses,
            positions: witnesses.iter().zip(0..).map(|(witness, at)| (witness.predicate, Some(at))).collect(),
        }
    }

    pub fn witness(&self, predicate: Symbol) -> Option<&'a Equation> {
        Some(&self.witnesses[self.positions.get(predicate)? as usize])
    }
}

pub struct Obligations<'a> {
    pub meanings: &'a Meanings<'a>,
    pub hypotheses: &'a [Formula],
    pub choices: &'a [Symbol],
    pub coverage: Coverage,
    pub budget: &'a Budget,
}

impl Obligations<'_> {
    /// `None` if an obligation has a countermodel. Leaves nothing in the store.
    pub fn check(&self, store: &mut Store, slice: &Slice) -> Option<Check> {
        store.scratch(|store| self.all(store, slice)).unwrap_or(Some(Check::Replayed))
    }

    fn all(&self, store: &mut Store, Slice { forward, backward, condition }: &Slice) -> Result<Option<Check>, Stop> {
        // The Skolem symbols of a result have no first-order obligation.
        if !self.choices.is_empty() && !self.reach(store, &forward.conclusions).1.among(self.choices).is_empty() {
            return Ok(Some(Check::Replayed));
        }
        let mut at_witnesses = |formulas: &[Formula]| -> Result<Vec<Formula>, Stop> {
            let instance = |&formula: &Formula| {
                let instance = store.expand(formula, &|_, _| true, &|predicate| self.meanings.witness(predicate));
                self.budget.spend(store.size(instance) as usize).and(self.budget.hold(store.bytes())).map(|()| instance)
            };
            formulas.iter().map(instance).collect()
        };
        let (mut premises, instances) = (at_witnesses(&backward.premises)?, at_witnesses(&backward.conclusions)?);
        premises.extend(condition);
        let possible = condition.map(|condition| self.some_choices(store, condition)).transpose()?;
        let mut check = if possible == Some(None) { Check::Replayed } else { Check::Proved };
        let possible = possible.flatten();
        let obligations = [
            (&premises, &instances[..]),
            (&forward.premises, &forward.conclusions),
            (&backward.premises, possible.as_slice()),
        ];
        for (premises, conclusions) in obligations {
            let Some(own) = self.entails(store, premises, conclusions)? else { return Ok(None) };
            check = check.min(own);
        }
        Ok(Some(check))
    }

    /// The nearest definitions that the formulas use, all that they reach by those, and whether none was left out.
    fn reach(&self, store: &Store, formulas: &[Formula]) -> (Vec<Definition>, Reach, bool) {
        let size = store.total_size(formulas).saturating_mul(if self.coverage == Coverage::Slice { 4 } else { 100 });
        let (definitions, has_all) = self.meanings.glossary.used(store, formulas, size);
        let reach = Reach::of(
            store,
            &definitions,
            formulas.iter().copied().filter(|_| !definitions.is_empty() || !self.choices.is_empty()),
        );
        (definitions, reach, has_all)
    }

    /// `∃ choices: condition`, if that is first-order.
    fn some_choices(&self, store: &mut Store, condition: Formula) -> Result<Option<Formula>, Stop> {
        let (definitions, reach, has_all) = self.reach(store, &[condition]);
        let bodies = definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body);
        let choices = reach.among(self.choices);
        if !has_all || !Reach::of(store, &[], bodies).among(&choices).is_empty() {
            return Ok(None);
        }
        let reversal = self.budget.within(WORK.0, || reverse_all(store, condition, &choices, self.budget))?;
        Ok(reversal.filter(|(_, reversed)| reversed.len() == choices.len()).map(|(formula, _)| formula))
    }

    fn entails(&self, store: &mut Store, premises: &[Formula], conclusions: &[Formula]) -> Result<Option<Check>, Stop> {
        let (mut open, budget) = (Parts::from_slice(conclusions), self.budget);
        budget.spend(store.total_size(conclusions) as usize)?;
        open.retain(|&mut it| !is_tautology(store, it, &|predicate| self.meanings.glossary.abbreviation(predicate)));
        let conclusion = store.and(&open);
        if conclusion == Formula::TRUE || premises.contains(&Formula::FALSE) {
            return Ok(Some(Check::Proved));
        }
        let formulas = [premises, self.hypotheses, &[conclusion]].concat();
        let (hypotheses, (definitions, reach, has_all)) =
            (&formulas[..formulas.len() - 1], self.reach(store, &formulas));
        let has_fixpoint = reach.has_fixpoint
            && Reach::of(store, &definitions, premises.iter().copied().chain([conclusion])).has_fixpoint;
        let size = store.total_size(premises) + u64::from(store.size(conclusion));
        let work = if has_fixpoint { FIXPOINT_WORK } else { WORK.0 + WORK.1 * size };
        let is_proposition = |symbol: Symbol| store.kind(symbol) == SymbolKind::Predicate && store.arity(symbol) == 0;
        let has_gates = definitions.iter().any(|definition| is_proposition(definition.equations[0].predicate));
        let bodies = definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body);
        let is_propositional = size > FEW_SYMBOLS
            && formulas
                .iter()
                .copied()
                .chain(bodies)
                .all(|formula| store.all_atoms(formula, &|atom| is_proposition(store.head(atom))));
        if has_gates || is_propositional {
            match budget.within(work, || circuit::entails(store, &definitions, hypotheses, conclusion, budget))? {
                Some(true) => return Ok(Some(Check::Proved)),
                None if is_propositional => return Ok(Some(Check::Replayed)),
                _ => {}
            }
        }
        let goal = Goal { definitions: &definitions, hypotheses, conclusion };
        if prove(store, goal, work, budget)?.is_some() {
            return Ok(Some(Check::Proved));
        }
        let is_refuted = self.coverage == Coverage::Whole
            && has_all
            && countermodel(store, goal, REFUTATION.1, REFUTATION.0, budget)?.is_some();
        Ok((!is_refuted).then_some(Check::Replayed))
    }
}
