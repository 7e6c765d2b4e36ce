//! Finds the witnesses to show: those of the derivation, made small, and on request those of other derivations.

use super::derivation::{Derivation, Inference};
use super::polish::Shrinker;
use super::replay::{Fault, replay};
use super::scan::background;
use super::solver::{Role, Solver, Strategy};
use super::witness::Composer;
use super::{Grade, Solution};
use crate::logic::{Clause, DefinitionKind, Equation, Formula, Stop, Store, Style, Symbol, SymbolKind};

/// What a choice or a fixpoint in a witness costs, as a number of symbols.
const NOT_FIRST_ORDER: u32 = 1000;
/// Witnesses with more symbols than this are worth several other derivations.
const LARGE: u32 = 24;
/// The work for shrinking one set of witnesses.
const SHRINK_WORK: u64 = 600_000;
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
            found.derivation = self.try_other_derivations(&mut best, searched)?;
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

    /// Runs SCAN from the other sign, or for large witnesses each strategy. Gives the derivation that did best.
    fn try_other_derivations(&mut self, best: &mut Vec<Equation>, searched: u64) -> Result<Option<Derivation>, Fault> {
        let biased = |sign, scan_only| Strategy { bias: Some(sign), scan_only, ..Strategy::default() };
        let (strategies, work) = match self.solver.first_deleted {
            _ if self.is_minimal(best) || self.cost(best) >= NOT_FIRST_ORDER => return Ok(None),
            _ if self.cost(best) > LARGE => {
                (vec![biased(false, false), biased(true, false), biased(false, true), biased(true, true)], 50_000)
            }
            first => (Vec::from_iter(first.map(|sign| biased(!sign, false))), 2000),
        };
        let mut chosen = None;
        for strategy in strategies {
            if let Some(other) = self.derive(strategy, work + (2 * searched).min(SHRINK_WORK))?
                && let Some(mut witnesses) = self.compose(&other, &[], &mut Vec::new())?
                && self.cost(&witnesses) < 3 * self.cost(best)
            {
                self.shrink(&mut witnesses)?;
                if self.cost(&witnesses) < self.cost(best) {
                    (*best, chosen) = (witnesses, Some(other));
                }
            }
        }
        Ok(chosen)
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
        replay(solver.store, &derivation, true, assumptions, &solver.definitions, solver.budget)?;
        Ok(Some(derivation))
    }

    /// Whether each witness is so small that only a truth value could be much smaller.
    fn is_minimal(&self, witnesses: &[Equation]) -> bool {
        let store = &*self.solver.store;
        let small = |witness: &Equation| store.size(witness.body) <= 1 || store.as_literal(witness.body).is_some();
        witnesses.iter().all(small) && self.cost(witnesses) == witnesses.iter().map(|w| store.size(w.body)).sum::<u32>()
    }

    fn cost(&self, witnesses: &[Equation]) -> u32 {
        let costs = Costs::of(self.solver);
        witnesses.iter().map(|witness| costs.size(self.solver.store, witness.body)).sum()
    }

    fn shrink(&mut self, witnesses: &mut [Equation]) -> Result<(), Stop> {
        if self.contradictory || self.is_minimal(witnesses) {
            return Ok(());
        }
        let solver = &mut *self.solver;
        let (matrix, costs) = (first_order_members(solver.store, self.derivation), Costs::of(solver));
        let mut hypotheses = self.hypotheses.clone();
        // Some value of the choices makes the witnesses right, so a guess may rely on that value.
        if !solver.choices_in(&witnesses.iter().map(|witness| witness.body).collect::<Vec<_>>()).is_empty() {
            hypotheses.extend(matrix.iter().map(|&formula| solver.store.expand_all(formula, witnesses)));
        }
        let mut shrinker = Shrinker::new(solver.store, &solver.definitions, &hypotheses, solver.budget)?;
        self.contradictory = shrinker.is_contradictory()?;
        if self.contradictory {
            witnesses.iter_mut().for_each(|witness| witness.body = Formula::FALSE);
        } else {
            solver
                .budget
                .within(SHRINK_WORK, || shrinker.witnesses(witnesses, &matrix, &|store, f| costs.size(store, f)))?;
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

/// What each use of an invented symbol adds to the size of a witness.
struct Costs(Vec<(Symbol, u32)>);

impl Costs {
    fn of(solver: &Solver<'_>) -> Self {
        let store = &*solver.store;
        let mut costs =
            Self(store.symbols().filter(|&s| solver.role(s) == Role::Choice).map(|s| (s, NOT_FIRST_ORDER)).collect());
        for definition in &solver.definitions {
            for equation in definition.equations.iter().filter(|equation| store.is_unnamed(equation.predicate)) {
                let cost = if definition.kind == DefinitionKind::Let {
                    costs.size(store, equation.body)
                } else {
                    NOT_FIRST_ORDER
                };
                costs.0.push((equation.predicate, cost.min(NOT_FIRST_ORDER)));
            }
        }
        costs
    }

    fn size(&self, store: &Store, formula: Formula) -> u32 {
        let mut size = store.size(formula);
        if !self.0.is_empty() {
            store.each_symbol(formula, &mut |symbol| size += self.0.iter().find(|c| c.0 == symbol).map_or(0, |c| c.1));
        }
        size
    }
}
