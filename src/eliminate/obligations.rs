//! Proves the obligations of a part, or of a slice of one.

use std::sync::Arc;

use super::answer::Check;
use super::job::Glossary;
use super::runner::{Runner, fingerprint};
use crate::calculus::reverse_all;
use crate::circuit;
use crate::logic::{Budget, Definition, Equation, Formula, Reach, Stop, Store, Symbol, SymbolKind, Transfer};
use crate::prove::{Goal, countermodel, proves};

/// The prover's work for an obligation: so much, and so much for each of its symbols.
const WORK: (u64, u64) = (300_000, 200);
/// The same where a fixpoint is involved. A proof by induction is found at once, or mostly not at all.
const FIXPOINT_WORK: u64 = 50_000;
/// The work for a countermodel of an obligation that is not proved, and its largest size.
const REFUTATION: (u64, usize) = (20_000, 3);
/// The most symbols in the definitions, for each symbol in the formulas: of a slice, and of a whole part.
const DEFINITIONS_FACTOR: [u64; 2] = [4, 100];

#[derive(Clone, Default, Hash)]
pub struct Entailment {
    pub premises: Vec<Formula>,
    pub conclusions: Vec<Formula>,
}

#[derive(Clone, Default, Hash)]
pub struct Slice {
    /// From given formulas to what they left.
    pub forward: Entailment,
    /// From what was left to given formulas, both at the witnesses.
    pub backward: Entailment,
    /// On the choices of the witnesses.
    pub condition: Option<Formula>,
}

impl Slice {
    fn formulas(&mut self) -> impl Iterator<Item = &mut Formula> {
        let sides = [&mut self.forward, &mut self.backward].into_iter();
        sides.flat_map(|side| side.premises.iter_mut().chain(&mut side.conclusions)).chain(&mut self.condition)
    }
}

/// In a store of its own.
#[derive(Hash)]
pub struct Obligations {
    store: Store,
    definitions: Vec<Definition>,
    hypotheses: Vec<Formula>,
    slice: Slice,
    witnesses: Vec<Equation>,
    choices: Vec<Symbol>,
    /// Premises were left out, so a countermodel would refute nothing.
    is_partial: bool,
}

/// What all obligations of an answer are made from.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub store: &'a Store,
    pub glossary: &'a Glossary<'a>,
    /// By the index of the predicate.
    pub witnesses: &'a [Option<&'a Equation>],
}

impl Obligations {
    /// Unless the slice `is_whole`, it has only some premises of its part, and gets only the nearest definitions.
    pub fn new(source: Source<'_>, slice: &Slice, hypotheses: &[Formula], choices: &[Symbol], is_whole: bool) -> Self {
        let (from, mut store, mut transfer) = (source.store, Store::new(), Transfer::default());
        let mut formulas: Vec<Formula> = slice.clone().formulas().map(|formula| *formula).collect();
        let predicates = from.symbols_of(&formulas);
        let witnesses: Vec<&Equation> = predicates.iter().filter_map(|p| *source.witnesses.get(p.index())?).collect();
        formulas.extend(witnesses.iter().map(|witness| witness.body).chain(hypotheses.iter().copied()));
        let size = DEFINITIONS_FACTOR[usize::from(is_whole)] * from.total_size(&formulas);
        let used = source.glossary.used(from, &formulas, size);
        let mut slice = slice.clone();
        slice.formulas().for_each(|formula| *formula = transfer.formula(from, &mut store, *formula));
        let hypotheses = hypotheses.iter().map(|&formula| transfer.formula(from, &mut store, formula)).collect();
        let witnesses = witnesses.iter().map(|witness| transfer.equation(from, &mut store, witness)).collect();
        let definitions: Vec<Definition> = used.iter().map(|d| transfer.definition(from, &mut store, d)).collect();
        let choices = choices.iter().filter_map(|&choice| transfer.image(choice)).collect();
        let defined: usize = definitions.iter().map(|definition| definition.equations.len()).sum();
        let is_partial =
            !is_whole || transfer.symbol_pairs().filter(|pair| source.glossary.defines(pair.0)).count() > defined;
        Self { store, definitions, hypotheses, slice, witnesses, choices, is_partial }
    }

    /// `None` if an obligation has a countermodel.
    pub fn cached(mut self, runner: &dyn Runner, budget: &Budget) -> Option<Check> {
        let cache = runner.cache().map(|cache| (cache, fingerprint(&self)));
        if let Some(known) = cache.and_then(|(cache, key)| cache.get(key)) {
            return *known;
        }
        let Ok(check) = self.check(budget) else { return Some(Check::Replayed) };
        cache.into_iter().for_each(|(cache, key)| cache.put(key, Arc::new(check)));
        check
    }

    fn check(&mut self, budget: &Budget) -> Result<Option<Check>, Stop> {
        let Slice { forward, backward, condition } = self.slice.clone();
        let in_result = Reach::of(&self.store, &self.definitions, forward.conclusions.iter().copied());
        // The Skolem symbols of a result have no first-order obligation.
        if !in_result.among(&self.choices).is_empty() {
            return Ok(Some(Check::Replayed));
        }
        let mut values = vec![None; self.store.symbols().len()];
        self.witnesses.iter().for_each(|witness| values[witness.predicate.index()] = Some(witness));
        let mut at_witnesses = |formulas: &[Formula]| -> Result<Vec<Formula>, Stop> {
            let instance = |&formula: &Formula| {
                let instance = self.store.expand(formula, &|_, _| true, &|predicate| values[predicate.index()]);
                budget
                    .spend(self.store.size(instance) as usize)
                    .and_then(|()| budget.hold(self.store.bytes()))
                    .map(|()| instance)
            };
            formulas.iter().map(instance).collect()
        };
        let (mut premises, instances) = (at_witnesses(&backward.premises)?, at_witnesses(&backward.conclusions)?);
        premises.extend(condition);
        let mut obligations = vec![(premises, instances), (forward.premises, forward.conclusions)];
        let mut check = Check::Proved;
        if let Some(condition) = condition {
            match self.some_choices(condition, budget)? {
                Some(possible) => obligations.push((backward.premises, vec![possible])),
                None => check = Check::Replayed,
            }
        }
        for (premises, conclusions) in obligations {
            let Some(own) = self.entails(&premises, &conclusions, budget)? else { return Ok(None) };
            check = check.min(own);
        }
        Ok(Some(check))
    }

    /// `∃ choices: condition`, if that is first-order.
    fn some_choices(&mut self, condition: Formula, budget: &Budget) -> Result<Option<Formula>, Stop> {
        let bodies = self.definitions.iter().flat_map(|definition| &definition.equations).map(|equation| equation.body);
        if !Reach::of(&self.store, &[], bodies).among(&self.choices).is_empty() {
            return Ok(None);
        }
        let reversal = budget.within(WORK.0, || reverse_all(&mut self.store, condition, &self.choices, budget))?;
        Ok(reversal.filter(|(_, reversed)| reversed.len() == self.choices.len()).map(|(formula, _)| formula))
    }

    fn entails(
        &mut self,
        premises: &[Formula],
        conclusions: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Check>, Stop> {
        let (hypotheses, conclusion) = ([premises, &self.hypotheses].concat(), self.store.and(conclusions));
        if conclusion == Formula::TRUE || hypotheses.contains(&Formula::FALSE) {
            return Ok(Some(Check::Proved));
        }
        let reach = Reach::of(&self.store, &self.definitions, premises.iter().copied().chain([conclusion]));
        let size = self.store.total_size(premises) + u64::from(self.store.size(conclusion));
        let work = if reach.has_fixpoint { FIXPOINT_WORK } else { WORK.0 + WORK.1 * size };
        let goal = Goal { definitions: &self.definitions, hypotheses: &hypotheses, conclusion };
        let (store, definitions) = (&mut self.store, &self.definitions);
        let is_proposition = |symbol: Symbol| store.kind(symbol) == SymbolKind::Predicate && store.arity(symbol) == 0;
        let has_gates = definitions.iter().any(|definition| is_proposition(definition.equations[0].predicate));
        let is_propositional = store.symbols().skip(1).all(is_proposition);
        if has_gates || is_propositional {
            match budget.within(work, || circuit::entails(store, definitions, &hypotheses, conclusion, budget))? {
                Some(true) => return Ok(Some(Check::Proved)),
                None if is_propositional => return Ok(Some(Check::Replayed)),
                _ => {}
            }
        }
        if proves(&self.store, goal, work, budget)? {
            return Ok(Some(Check::Proved));
        }
        let is_refuted =
            !self.is_partial && countermodel(&self.store, goal, REFUTATION.1, REFUTATION.0, budget)?.is_some();
        Ok((!is_refuted).then_some(Check::Replayed))
    }
}
