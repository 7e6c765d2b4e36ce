//! Finds the witnesses to show: those of the derivation, made small, and on request those of other derivations.

use super::derivation::{Derivation, Inference};
use super::polish::Shrinker;
use super::replay::{Fault, replay};
use super::scan::background;
use super::solver::{Role, Solver, Strategy};
use super::witness::Composer;
use super::{Grade, Solution};
use crate::logic::{Clause, DefinitionKind, Equation, Formula, Node, Stop, Store, Style, Symbol, SymbolKind};

/// What a choice or a fixpoint in a witness costs, as a number of symbols.
const NOT_FIRST_ORDER: u32 = 1000;
/// The work for shrinking one set of witnesses.
const SHRINK_WORK: u64 = 400_000;
/// The most SCAN derivations to look through for each further witness that is asked for.
const DERIVATIONS_PER_WITNESS: usize = 4;

#[derive(Default)]
pub struct Found {
    /// Smallest first.
    pub solutions: Vec<Solution>,
    pub inner_witnesses: Vec<Equation>,
    /// Another derivation than the given one, if the first solution is from that.
    pub derivation: Option<Derivation>,
}

pub struct Finder<'a, 's> {
    solver: &'a mut Solver<'s>,
    derivation: &'a Derivation,
    assumptions: &'a [Formula],
    /// The assumptions and the result. Witnesses matter only where these hold.
    hypotheses: Vec<Formula>,
    /// The clauses among those, once they are needed.
    facts: Option<Vec<Clause>>,
    /// How many of the derivation's predicates, from the first, the answer gives witnesses for.
    shown: usize,
    contradictory: bool,
}

impl<'a, 's> Finder<'a, 's> {
    pub fn new(
        solver: &'a mut Solver<'s>,
        derivation: &'a Derivation,
        assumptions: &'a [Formula],
        result: &[Formula],
        shown: usize,
    ) -> Self {
        let hypotheses = if solver.is_thorough() { [assumptions, result].concat() } else { Vec::new() };
        let contradictory = result.contains(&Formula::FALSE);
        Self { solver, derivation, assumptions, hypotheses, facts: None, shown, contradictory }
    }

    /// Whether the result turned out to be false wherever the assumptions hold.
    pub fn is_contradictory(&self) -> bool {
        self.contradictory
    }

    /// `searched` is the work that the derivation took.
    pub fn solutions(&mut self, searched: u64) -> Result<Found, Fault> {
        let mut found = Found::default();
        let Some(mut best) = self.compose(self.derivation, &[], &mut found.inner_witnesses)? else { return Ok(found) };
        if self.solver.is_thorough() && self.solver.options.picks.is_empty() {
            self.shrink(&mut best)?;
            if let Some(sign) = self.solver.first_deleted.filter(|_| !self.is_minimal(&best)) {
                let strategy = Strategy { bias: Some(!sign), ..Strategy::default() };
                if let Some(other) = self.derive(strategy, 2000 + 2 * searched)?
                    && let Some(mut witnesses) = self.compose(&other, &[], &mut Vec::new())?
                    && self.cost(&witnesses) < 3 * self.cost(&best)
                {
                    self.shrink(&mut witnesses)?;
                    if self.cost(&witnesses) < self.cost(&best) {
                        (best, found.derivation) = (witnesses, Some(other));
                    }
                }
            }
        }
        let mut all = vec![best];
        if self.solver.is_thorough() && self.solver.options.witnesses > 1 && !self.contradictory {
            match self.further(&mut all) {
                Err(Fault::Stopped(Stop::Time | Stop::Memory)) => {}
                other => other?,
            }
        }
        let thorough = self.solver.is_thorough();
        let bodies = all.iter_mut().flatten().chain(&mut found.inner_witnesses).filter(|_| thorough);
        bodies.for_each(|witness| witness.body = self.solver.store.readable(witness.body, Style::WITNESS));
        if all.len() > 1 {
            all.sort_by_cached_key(|witnesses| self.cost(witnesses));
        }
        all.truncate(self.solver.options.witnesses.max(1));
        found.inner_witnesses.extend(all[0].drain(self.shown..));
        for mut witnesses in all {
            witnesses.truncate(self.shown);
            found.solutions.push(Solution { witnesses, ..Solution::default() });
        }
        Ok(found)
    }

    /// The witnesses of a derivation, if it has them.
    fn compose(
        &mut self,
        derivation: &Derivation,
        parameters: &[Equation],
        inner: &mut Vec<Equation>,
    ) -> Result<Option<Vec<Equation>>, Stop> {
        let solver = &mut *self.solver;
        let trivial = derivation.steps.iter().all(|step| match &step.inference {
            Inference::Substitution { witness, .. } => solver.store.as_literal(witness.body).is_some(),
            inference => matches!(inference, Inference::Purity(_)),
        });
        if solver.is_thorough() && !trivial && self.facts.is_none() {
            self.facts = Some(background(solver.store, &self.hypotheses));
        }
        let mut composer = Composer::new(solver.store, self.facts.as_deref(), parameters, solver.budget);
        let mut witnesses = composer.witnesses(derivation)?;
        let Composer { definitions, inner_witnesses, incomplete, .. } = composer;
        solver.definitions.extend(definitions);
        *inner = inner_witnesses;
        if self.contradictory {
            witnesses.iter_mut().for_each(|witness| witness.body = Formula::FALSE);
        }
        Ok((!incomplete || self.contradictory).then_some(witnesses))
    }

    /// Another derivation with first-order witnesses, if one is found within `work`. It has been replayed.
    fn derive(&mut self, strategy: Strategy, work: u64) -> Result<Option<Derivation>, Fault> {
        let given: Vec<Formula> =
            self.derivation.members[..self.derivation.given].iter().map(|member| member.formula).collect();
        let mut derivation = Derivation::new(&self.derivation.predicates, &given);
        let (solver, assumptions) = (&mut *self.solver, self.assumptions);
        solver.strategy = strategy;
        if solver.budget.within(work, || solver.eliminate(&mut derivation, assumptions, Grade::Witness))? != Some(true)
        {
            return Ok(None);
        }
        replay(solver.store, &derivation, assumptions, &solver.definitions, solver.budget)?;
        Ok(Some(derivation))
    }

    /// Whether each witness is so small that only a truth value could be much smaller.
    fn is_minimal(&self, witnesses: &[Equation]) -> bool {
        let store = &*self.solver.store;
        let small = |witness: &Equation| store.size(witness.body) <= 1 || store.as_literal(witness.body).is_some();
        witnesses.iter().all(|witness| small(witness) && extra_cost(self.solver, store, witness.body) == 0)
    }

    fn cost(&self, witnesses: &[Equation]) -> u32 {
        let store = &*self.solver.store;
        witnesses.iter().map(|witness| store.size(witness.body) + extra_cost(self.solver, store, witness.body)).sum()
    }

    fn shrink(&mut self, witnesses: &mut [Equation]) -> Result<(), Stop> {
        // A result with Skolem symbols holds for some of their values, not for each.
        if self.contradictory || self.is_minimal(witnesses) || !self.solver.choices_in(&self.hypotheses).is_empty() {
            return Ok(());
        }
        let solver = &mut *self.solver;
        let matrix = first_order_members(solver.store, self.derivation);
        let costs: Vec<(Symbol, u32)> =
            solver.store.symbols().map(|s| (s, symbol_cost(solver, solver.store, s))).filter(|c| c.1 > 0).collect();
        let extra = |store: &Store, formula| {
            let mut sum = 0;
            if !costs.is_empty() {
                store
                    .each_symbol(formula, &mut |symbol| sum += costs.iter().find(|c| c.0 == symbol).map_or(0, |c| c.1));
            }
            sum
        };
        let mut shrinker = Shrinker::new(solver.store, &solver.definitions, &self.hypotheses, solver.budget)?;
        self.contradictory = shrinker.is_contradictory()?;
        if self.contradictory {
            witnesses.iter_mut().for_each(|witness| witness.body = Formula::FALSE);
        } else {
            solver.budget.within(SHRINK_WORK, || shrinker.witnesses(witnesses, &matrix, &extra))?;
        }
        Ok(())
    }

    /// Adds the witnesses of other derivations, with their parameters and at the constant instances of those.
    fn further(&mut self, all: &mut Vec<Vec<Equation>>) -> Result<(), Fault> {
        let wanted = self.solver.options.witnesses;
        let store = &mut *self.solver.store;
        let mut families: [Vec<Equation>; 3] = Default::default();
        for &predicate in &self.derivation.predicates {
            let parameter = store.invent("W", store.arity(predicate), SymbolKind::Predicate);
            for (family, body) in
                families.iter_mut().zip([Formula::FALSE, Formula::TRUE, store.at_parameters(parameter)])
            {
                family.push(store.over_parameters(predicate, body));
            }
        }
        let biased = [false, true].map(|sign| Strategy { bias: Some(sign), ..Strategy::default() });
        let by_scan = (0..wanted.min(32) * DERIVATIONS_PER_WITNESS).map(|skip| Strategy {
            scan_only: true,
            parameters: true,
            skip,
            bias: None,
        });
        let work = self.solver.full_effort() / 20;
        for strategy in biased.into_iter().chain(by_scan) {
            let Some(derivation) = self.derive(strategy, work)? else {
                if strategy.scan_only { break } else { continue }
            };
            for parameters in if strategy.parameters { &families[..] } else { &families[..1] } {
                if let Some(witnesses) = self.compose(&derivation, parameters, &mut Vec::new())? {
                    self.add_if_new(all, witnesses)?;
                }
            }
            if all.len() >= wanted.saturating_mul(2) {
                break;
            }
        }
        Ok(())
    }

    /// Of two solutions that are proved equivalent where the result holds, keeps the smaller.
    fn add_if_new(&mut self, all: &mut Vec<Vec<Equation>>, witnesses: Vec<Equation>) -> Result<(), Stop> {
        for known in all.iter_mut() {
            let solver = &mut *self.solver;
            let pairs = known.iter().zip(&witnesses).take(self.shown).map(|(a, b)| {
                let both = solver.store.iff(a.body, b.body);
                solver.store.close(both, &[])
            });
            let pairs: Vec<Formula> = pairs.collect();
            let same = solver.store.and(&pairs);
            if Shrinker::new(solver.store, &solver.definitions, &self.hypotheses, solver.budget)?
                .is_equivalent(same, Formula::TRUE)?
            {
                if self.cost(&witnesses) < self.cost(known) {
                    *known = witnesses;
                }
                return Ok(());
            }
        }
        all.push(witnesses);
        Ok(())
    }
}

/// The given members, each after its inner blocks have gone.
fn first_order_members(store: &Store, derivation: &Derivation) -> Vec<Formula> {
    let inner = derivation.steps.iter().take_while(|step| matches!(step.inference, Inference::InnerBlock(_)));
    let members = derivation.members[..derivation.given + inner.count()].iter().map(|member| member.formula);
    members.filter(|&formula| !store.is_second_order(formula)).collect()
}

fn extra_cost(solver: &Solver<'_>, store: &Store, formula: Formula) -> u32 {
    let mut sum = 0u32;
    if !matches!(store.node(formula), Node::True | Node::False) {
        store.each_symbol(formula, &mut |symbol| sum = sum.saturating_add(symbol_cost(solver, store, symbol)));
    }
    sum.min(100 * NOT_FIRST_ORDER)
}

/// What an invented symbol adds to the size of a witness.
fn symbol_cost(solver: &Solver<'_>, store: &Store, symbol: Symbol) -> u32 {
    if !store.is_unnamed(symbol) {
        return 0;
    }
    match solver.definitions.iter().find(|definition| definition.equations.iter().any(|e| e.predicate == symbol)) {
        Some(definition) if definition.kind == DefinitionKind::Let => store.size(definition.equations[0].body),
        Some(_) => NOT_FIRST_ORDER,
        None if solver.role(symbol) == Role::Choice => NOT_FIRST_ORDER,
        None => 0,
    }
}
