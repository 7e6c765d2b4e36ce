//! Has the prover confirm the assembled answer, part by part, on the very formulas that are printed.
//!
//! With φ the formulas that a part was given, R those that it left and α the final witnesses, the obligations are
//! φ ⊨ R and R[α] ⊨ φ[α], under the part's hypotheses. Those are assumptions, or members that stay in the result. With
//! choices, the second has their condition C as a premise, and a third says that R ⊨ ∃ choices C.

use std::sync::Arc;

use super::answer::Check;
use super::assemble::Assembled;
use super::compose::Composed;
use super::guards::Guards;
use super::job::Glossary;
use super::ledger::{Ledger, Placed};
use super::runner::{Runner, fingerprint, map};
use super::start::Start;
use crate::calculus::reverse_all;
use crate::logic::{Budget, Definition, Equation, Formula, Reach, Stop, Store, Symbol, Transfer};
use crate::prove::{Goal, countermodel, proves};

/// The prover's work for an obligation: so much, and so much for each of its symbols.
const WORK: (u64, u64) = (300_000, 200);
/// The same where a fixpoint is involved. A proof by induction is found at once, or mostly not at all.
const FIXPOINT_WORK: u64 = 50_000;
/// The work for a countermodel of an obligation that is not proved, and its largest size.
const REFUTATION: (u64, usize) = (20_000, 3);
/// The most symbols in the definitions of a part, for each symbol in its own formulas.
const DEFINITIONS_FACTOR: u64 = 1000;

/// `None` if an obligation has a countermodel, so that the answer is wrong.
pub fn confirm(assembled: &Assembled, start: &Start, guards: &Guards<'_>, runner: &dyn Runner) -> Option<Check> {
    let ledger = &assembled.ledger;
    let glossary = Glossary::new(&ledger.definitions);
    let mut check = if assembled.result.is_some() { Check::Replayed } else { Check::Proved };
    let is_false = |placed: &&Placed| ledger.formulas(placed.record.left.clone()).contains(&Formula::FALSE);
    let parts: Vec<(usize, &Placed)> = match ledger.is_contradictory() {
        true => ledger.placed.iter().enumerate().filter(|(_, placed)| is_false(placed)).take(1).collect(),
        false => ledger.placed.iter().enumerate().collect(),
    };
    for Composed { solution, taken } in &assembled.solutions {
        let mut witnesses = vec![None; ledger.store.symbols().len()];
        solution.witnesses.iter().for_each(|witness| witnesses[witness.predicate.index()] = Some(witness));
        let checks = map(runner, &parts, |&(part, placed)| {
            let budget = guards.budget();
            if budget.guard().is_err() {
                return Some(Check::Replayed);
            }
            Obligations::of(ledger, &glossary, placed, taken[part], &witnesses).cached(runner, &budget)
        });
        check = checks.into_iter().try_fold(check, |least, check| Some(least.min(check?)))?;
    }
    if start.universal && check == Check::Proved && !ledger.is_contradictory() {
        check = negation(assembled, &glossary).cached(runner, &guards.budget())?;
    }
    Some(check)
}

/// That the printed result of a universal block is the negation of the members.
fn negation(assembled: &Assembled, glossary: &Glossary<'_>) -> Obligations {
    let (from, mut store, mut transfer) = (&assembled.ledger.store, Store::new(), Transfer::default());
    let members = assembled.ledger.formulas(assembled.ledger.live());
    let given = members.iter().map(|&member| transfer.formula(from, &mut store, member)).collect();
    let printed = transfer.formula(from, &mut store, assembled.witnessed.formula);
    let definitions =
        glossary.used(from, &members, u64::MAX).iter().map(|d| transfer.definition(from, &mut store, d)).collect();
    Obligations { left: vec![store.not(printed)], store, definitions, given, ..Obligations::default() }
}

/// All that is to be proved of one part, in a store of its own.
#[derive(Default, Hash)]
struct Obligations {
    store: Store,
    definitions: Vec<Definition>,
    hypotheses: Vec<Formula>,
    given: Vec<Formula>,
    left: Vec<Formula>,
    witnesses: Vec<Equation>,
    choices: Vec<Symbol>,
    condition: Option<Formula>,
    /// A countermodel that breaks a definition that was left out would refute nothing.
    lacks_definitions: bool,
}

impl Obligations {
    fn of(ledger: &Ledger, glossary: &Glossary<'_>, placed: &Placed, taken: usize, all: &[Option<&Equation>]) -> Self {
        let (from, mut store, mut transfer) = (&ledger.store, Store::new(), Transfer::default());
        let solution = &placed.solutions[taken];
        let (given, left) =
            (ledger.formulas(placed.record.given.iter().copied()), ledger.formulas(placed.record.left.clone()));
        let predicates =
            solution.witnesses.iter().map(|witness| witness.predicate).chain(placed.remaining.iter().copied());
        let witnesses: Vec<&Equation> = predicates.filter_map(|predicate| all[predicate.index()]).collect();
        let condition = solution.condition.map(|condition| condition.short);
        let mut formulas = [&given[..], &left, &placed.hypotheses].concat();
        formulas.extend(witnesses.iter().map(|witness| witness.body).chain(condition));
        let used = glossary.used(from, &formulas, DEFINITIONS_FACTOR * from.total_size(&formulas));
        let mut copy =
            |formulas: &[Formula]| formulas.iter().map(|&f| transfer.formula(from, &mut store, f)).collect::<Vec<_>>();
        let (given, left, hypotheses) = (copy(&given), copy(&left), copy(&placed.hypotheses));
        let condition = copy(condition.as_slice()).pop();
        let witnesses = witnesses.iter().map(|witness| transfer.equation(from, &mut store, witness)).collect();
        let definitions: Vec<Definition> = used.iter().map(|d| transfer.definition(from, &mut store, d)).collect();
        let choices = placed.choices.iter().filter_map(|&choice| transfer.image(choice)).collect();
        let defined: usize = definitions.iter().map(|definition| definition.equations.len()).sum();
        let lacks_definitions = transfer.symbol_pairs().filter(|pair| glossary.defines(pair.0)).count() > defined;
        Self { store, definitions, hypotheses, given, left, witnesses, choices, condition, lacks_definitions }
    }

    fn cached(mut self, runner: &dyn Runner, budget: &Budget) -> Option<Check> {
        let cache = runner.cache().map(|cache| (cache, fingerprint(&self)));
        if let Some(known) = cache.and_then(|(cache, key)| cache.get(key)) {
            return *known;
        }
        let Ok(check) = self.check(budget) else { return Some(Check::Replayed) };
        cache.into_iter().for_each(|(cache, key)| cache.put(key, Arc::new(check)));
        check
    }

    fn check(&mut self, budget: &Budget) -> Result<Option<Check>, Stop> {
        let in_result = Reach::of(&self.store, &self.definitions, self.left.iter().copied());
        // Neither an inner block nor the Skolem symbols of a result have a first-order obligation.
        if self.given.iter().any(|&f| self.store.is_second_order(f)) || !in_result.among(&self.choices).is_empty() {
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
        let (mut premises, instances) = (at_witnesses(&self.left)?, at_witnesses(&self.given)?);
        premises.extend(self.condition);
        let mut obligations = vec![(premises, instances), (self.given.clone(), self.left.clone())];
        let mut check = Check::Proved;
        if let Some(condition) = self.condition {
            match self.some_choices(condition, budget)? {
                Some(possible) => obligations.push((self.left.clone(), vec![possible])),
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
        if hypotheses.contains(&Formula::FALSE) {
            return Ok(Some(Check::Proved));
        }
        let reach = Reach::of(&self.store, &self.definitions, premises.iter().copied().chain([conclusion]));
        let size = self.store.total_size(premises) + u64::from(self.store.size(conclusion));
        let work = if reach.has_fixpoint { FIXPOINT_WORK } else { WORK.0 + WORK.1 * size };
        let goal = Goal { definitions: &self.definitions, hypotheses: &hypotheses, conclusion };
        if proves(&self.store, goal, work, budget)? {
            return Ok(Some(Check::Proved));
        }
        let is_refuted =
            !self.lacks_definitions && countermodel(&self.store, goal, REFUTATION.1, REFUTATION.0, budget)?.is_some();
        Ok((!is_refuted).then_some(Check::Replayed))
    }
}
