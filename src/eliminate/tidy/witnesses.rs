//! Finds the witnesses to show: those of the derivation, made small, and on request those of other derivations.

use super::condition::{about_choices, beyond, shorten, solution};
use super::cost::{Costs, NOT_FIRST_ORDER};
use super::shrink::Shrinker;
use crate::calculus::{ClauseStep, Composer, Derivation, Facts, Fault, Inference, Method, Reading, Step, replay};
use crate::eliminate::part::PartAnswer;
use crate::logic::{Definition, Equation, Formula, Junction, Sign, Stop, Store, Symbol, SymbolKind};
use crate::prove::Hypotheses;
use crate::search::{Solver, Strategy, derive};

/// Witnesses with more symbols than this are worth several other derivations.
const LARGE: u32 = 24;
/// The work for shrinking one set of witnesses.
const SHRINK_WORK: u64 = 600_000;
/// The work for another derivation, on top of twice that of the first: for small witnesses, and for large ones.
const DERIVATION_WORK: [u64; 2] = [2000, 50_000];
/// The work for a derivation of a further witness that is asked for.
const FURTHER_WORK: u64 = 100_000;
/// The most SCAN derivations to look through for each further witness that is asked for.
const DERIVATIONS_PER_WITNESS: usize = 4;

/// Holds right witnesses at all times, so that a guard may stop it anywhere.
pub struct WitnessTidier {
    /// The first is from the piece's derivation.
    readings: Vec<Reading>,
    /// The conjuncts of the result that the condition of the first does not entail, once that is known.
    beyond: Option<Vec<Formula>>,
    went: Vec<Symbol>,
    /// The hypotheses and the result. Witnesses matter only where these hold.
    known: Vec<Formula>,
    facts: Facts,
    /// The work that the derivation took.
    searched: u64,
    is_contradictory: bool,
}

impl WitnessTidier {
    pub fn new(reading: Reading, went: Vec<Symbol>, known: Vec<Formula>, facts: Facts, searched: u64) -> Self {
        Self { readings: vec![reading], beyond: None, went, known, facts, searched, is_contradictory: false }
    }

    /// Makes the witnesses small, by `guesses` too, and looks for others up to the number that is `wanted`.
    pub fn tidy(
        &mut self,
        solver: &mut Solver<'_>,
        part: &mut PartAnswer,
        hypotheses: &Hypotheses,
        guesses: bool,
        wanted: usize,
    ) -> Result<(), Fault> {
        let is_complete = part.remaining.is_empty();
        self.readings[0].condition = about_choices(solver.store, &solver.notes.definitions, &self.readings[0]);
        if guesses && !self.went.is_empty() && solver.settings.picks.is_empty() {
            let matrix = first_order_members(solver.store, &part.derivation);
            let mut best = self.readings[0].clone();
            let shrunk = self.shrink(solver, &mut best, &matrix);
            self.readings[0] = best;
            shrunk?;
            if is_complete && !part.derivation.steps.iter().any(is_last_resort) {
                self.try_other_derivations(solver, part, hypotheses, &matrix)?;
            }
        }
        if !self.readings[0].choices.is_empty() && !self.is_contradictory {
            shorten(solver, &mut self.readings[0], &self.known, &mut self.facts)?;
            let (hypotheses, result) = self.known.split_at(self.known.len() - part.conjuncts.len());
            self.beyond = Some(beyond(solver, self.readings[0].condition, hypotheses, result)?);
        }
        if wanted > 1 && is_complete && !self.is_contradictory {
            self.further(solver, &part.derivation, hypotheses, wanted)?;
        }
        Ok(())
    }

    /// Gives the piece its solutions, smallest first.
    pub fn finish(self, store: &mut Store, definitions: &[Definition], part: &mut PartAnswer) {
        if self.is_contradictory {
            return part.contradict(store);
        }
        let beyond = self.beyond.as_deref().unwrap_or(&self.known[self.known.len() - part.conjuncts.len()..]);
        part.solutions =
            self.readings.into_iter().map(|reading| solution(store, definitions, reading, beyond)).collect();
        if part.solutions.len() > 1 {
            let costs = Costs::new(store, definitions, &part.choices);
            part.solutions.sort_by_cached_key(|solution| costs.of(store, &solution.witnesses));
        }
    }

    /// Runs SCAN from the other sign, or for large witnesses each strategy. The piece gets the derivation that does best.
    fn try_other_derivations(
        &mut self,
        solver: &mut Solver<'_>,
        part: &mut PartAnswer,
        hypotheses: &Hypotheses,
        matrix: &[Formula],
    ) -> Result<(), Fault> {
        let biased = |sign, scan_only| Strategy { bias: Some(sign), scan_only, ..Strategy::default() };
        let mut least = cost(solver, &self.readings[0]);
        let (strategies, work) = match solver.notes.first_deleted {
            _ if self.is_contradictory || is_minimal(solver, &self.readings[0]) || least >= NOT_FIRST_ORDER => {
                return Ok(());
            }
            _ if least > LARGE => (
                vec![
                    biased(Sign::Negative, false),
                    biased(Sign::Positive, false),
                    biased(Sign::Negative, true),
                    biased(Sign::Positive, true),
                ],
                DERIVATION_WORK[1],
            ),
            first => (Vec::from_iter(first.map(|sign| biased(!sign, false))), DERIVATION_WORK[0]),
        };
        for strategy in strategies {
            let work = work + (2 * self.searched).min(SHRINK_WORK);
            if let Some(other) = other_derivation(solver, &part.derivation, hypotheses, strategy, work)?
                && let Some(mut reading) = self.read(solver, &other, &[])?
                && cost(solver, &reading) < 3 * least
            {
                self.shrink(solver, &mut reading, matrix)?;
                if cost(solver, &reading) < least {
                    (least, part.derivation) = (cost(solver, &reading), other);
                    self.readings[0] = reading;
                }
            }
        }
        Ok(())
    }

    fn read(
        &mut self,
        solver: &mut Solver<'_>,
        derivation: &Derivation,
        parameters: &[Equation],
    ) -> Result<Option<Reading>, Stop> {
        let mut composer = Composer::new(solver.store, Some(&mut self.facts), parameters, solver.budget);
        let reading = composer.witnesses(derivation, &self.went)?;
        solver.notes.definitions.append(&mut composer.definitions);
        Ok(reading)
    }

    fn shrink(&mut self, solver: &mut Solver<'_>, reading: &mut Reading, matrix: &[Formula]) -> Result<(), Stop> {
        if self.is_contradictory || is_minimal(solver, reading) {
            return Ok(());
        }
        let Solver { store, notes, budget, .. } = solver;
        let costs = Costs::new(store, &notes.definitions, &reading.choices);
        // Some choices meet the condition, so a guess may rely on it.
        let known: Vec<Formula> =
            self.known.iter().copied().chain(store.parts(Junction::And, reading.condition)).collect();
        budget.within(SHRINK_WORK, || {
            let mut shrinker = Shrinker::new(store, &notes.definitions, &known, budget)?;
            self.is_contradictory = shrinker.is_contradictory()?;
            match self.is_contradictory {
                true => Ok(()),
                false => {
                    shrinker.witnesses(&mut reading.witnesses, matrix, &|store, formula| costs.size(store, formula))
                }
            }
        })?;
        Ok(())
    }

    /// Adds the witnesses of other derivations, with their parameters and at the constant instances of those.
    fn further(
        &mut self,
        solver: &mut Solver<'_>,
        first: &Derivation,
        hypotheses: &Hypotheses,
        wanted: usize,
    ) -> Result<(), Fault> {
        let mut families: [Vec<Equation>; 3] = Default::default();
        for &predicate in &self.went {
            let store = &mut *solver.store;
            let parameter = store.invent("W", store.arity(predicate), SymbolKind::Predicate);
            for (family, body) in
                families.iter_mut().zip([Formula::FALSE, Formula::TRUE, store.at_parameters(parameter)])
            {
                family.push(store.over_parameters(predicate, body));
            }
        }
        let biased = Sign::BOTH.map(|sign| Strategy { bias: Some(sign), ..Strategy::default() });
        let by_scan = (0..wanted.saturating_mul(DERIVATIONS_PER_WITNESS)).map(|skip| Strategy {
            scan_only: true,
            parameters: true,
            skip,
            bias: None,
        });
        for strategy in biased.into_iter().chain(by_scan) {
            let work = FURTHER_WORK.saturating_mul(1 + strategy.skip as u64 / 16);
            let Some(derivation) = other_derivation(solver, first, hypotheses, strategy, work)? else {
                if strategy.scan_only { break } else { continue }
            };
            for parameters in if strategy.parameters { &families[..] } else { &families[..1] } {
                if let Some(reading) = self.read(solver, &derivation, parameters)? {
                    self.add_if_new(solver, reading)?;
                }
            }
            if self.readings.len() >= wanted.saturating_mul(2) {
                break;
            }
        }
        Ok(())
    }

    /// Of two solutions that are proved equivalent where the result holds, keeps the smaller.
    fn add_if_new(&mut self, solver: &mut Solver<'_>, new: Reading) -> Result<(), Stop> {
        for old in &mut self.readings {
            let store = &mut *solver.store;
            let pairs = old.witnesses.iter().zip(&new.witnesses).map(|(a, b)| {
                let both = store.iff(a.body, b.body);
                store.close(both, &[])
            });
            let pairs: Vec<Formula> = pairs.collect();
            let same = store.and(&pairs);
            if Shrinker::new(store, &solver.notes.definitions, &self.known, solver.budget)?.entails(same)? {
                if cost(solver, &new) < cost(solver, old) {
                    *old = new;
                }
                return Ok(());
            }
        }
        self.readings.push(new);
        Ok(())
    }
}

/// Another derivation with first-order witnesses, if one is found within `work`. It has been replayed.
fn other_derivation(
    solver: &mut Solver<'_>,
    first: &Derivation,
    hypotheses: &Hypotheses,
    strategy: Strategy,
    work: u64,
) -> Result<Option<Derivation>, Fault> {
    let (mut derivation, budget) = (Derivation::new(&first.predicates, &first.given_formulas()), solver.budget);
    solver.strategy = strategy;
    if budget.within(work, || derive(solver, &mut derivation, hypotheses))? != Some(true) {
        return Ok(None);
    }
    replay(solver.store, &derivation, true, &hypotheses.all, &solver.notes.definitions, budget)
        .map_err(|fault| fault.0)?;
    Ok(Some(derivation))
}

fn cost(solver: &Solver<'_>, reading: &Reading) -> u32 {
    Costs::new(solver.store, &solver.notes.definitions, &reading.choices).of(solver.store, &reading.witnesses)
}

/// Whether each witness is so small that only a truth value could be much smaller.
fn is_minimal(solver: &Solver<'_>, reading: &Reading) -> bool {
    let (store, bodies) = (&*solver.store, reading.witnesses.iter().map(|witness| witness.body));
    bodies.clone().all(|body| store.size(body) <= 1 || store.as_literal(body).is_some())
        && cost(solver, reading) == bodies.map(|body| store.size(body)).sum::<u32>()
}

/// The given members, each after its inner blocks have gone.
fn first_order_members(store: &Store, derivation: &Derivation) -> Vec<Formula> {
    let inner = derivation.steps.iter().take_while(|step| matches!(step.inference, Inference::InnerBlock(_)));
    let members = derivation.members[..derivation.given + inner.count()].iter().map(|member| member.formula);
    members.filter(|&formula| !store.is_second_order(formula)).collect()
}

/// Whether a step is of a route that is taken only where the searches have failed, as they would again.
fn is_last_resort(step: &Step) -> bool {
    let Inference::Route(route) = &step.inference else { return false };
    match &route.method {
        Method::Scan(scan) => scan.steps.iter().any(|step| matches!(step, ClauseStep::Saturation { .. })),
        method => matches!(method, Method::Recast { .. } | Method::Counting { .. }),
    }
}
