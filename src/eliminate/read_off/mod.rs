//! Makes a checked answer of what the search on a part has: replays it, reads it off and tidies it.
//!
//! A guard may stop any of these. What has been done by then is kept, down to the part as it was given.

mod stuck;

use super::limits::{Limits, Phase};
use super::obstacle::Obstacle;
use super::part::{PartAnswer, PartOutcome};
use super::solution::Solution;
use super::split::Distinct;
use super::tidy::{WitnessTidier, inner_solution, invites_guesses, readable_definitions, tidy_result};
use crate::calculus::{Composer, Derivation, Facts, Fault, Grade, conjuncts, replay};
use crate::logic::{Formula, Reach, Stop, Store, Symbol, SymbolSet};
use crate::search::{Search, Settings, Solver};
use stuck::{limit, obstacle, resolvents};

/// What holds for all parts of a problem.
#[derive(Clone, Copy)]
pub struct Common<'a> {
    pub settings: &'a Settings,
    pub limits: &'a Limits<'a>,
    pub distinct: &'a Distinct,
}

/// How a search has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// It has taken all rows that it is to take.
    Done,
    /// What it leaves is split again, or it goes on itself.
    Early,
    Stopped(Stop),
}

/// `constants` are the distinct constants that the part has. Fails only if nobody will look at the answer.
pub fn read_off(
    store: &mut Store,
    search: Search,
    constants: &[Symbol],
    ending: Ending,
    common: Common<'_>,
) -> Result<PartOutcome, Stop> {
    let stops = if let Ending::Stopped(stop) = ending { vec![stop] } else { Vec::new() };
    let mut work = Work { store, search, constants, inequations: Vec::new(), common, stops };
    let mut obstacle = (ending != Ending::Early).then(|| work.obstacle()).flatten();
    work.search = common.limits.heed_with(work.search)?;
    let (mut witnessed, mut result, mut fault) = (None, None, None);
    let given = (work.search.progress.predicates.clone(), work.search.progress.given_formulas());
    for derivation in work.search.take_derivations(work.store) {
        match work.answer(derivation) {
            Ok(mut part) if !part.solutions.is_empty() => {
                // Witnesses serve any result, so those of a fixpoint go with a first-order result from elsewhere.
                // But a result with Skolem symbols is all that says what those must meet.
                let fits = |better: &mut Box<PartAnswer>| {
                    let result = part.conjuncts.iter().map(|conjunct| conjunct.formula);
                    let own = Reach::of(work.store, &work.search.notes.definitions, result).among(&part.choices);
                    part.choices.is_empty() || better.choices.is_empty() && own.is_empty()
                };
                if let Some(better) = result.take_if(|better| fits(better) && part.derivation.is_complete(work.store)) {
                    part.borrow_result(*better, work.store);
                }
                witnessed = Some(part);
                break;
            }
            Ok(part) if part.derivation.is_complete(work.store) => result = result.or(Some(Box::new(part))),
            Ok(_) => {}
            Err(Fault::Refused(condition)) => fault = Some(condition),
            Err(Fault::Stopped(_)) => break,
        }
    }
    (work.search, witnessed) = common.limits.heed_with((work.search, witnessed))?;
    let mut witnessed = witnessed.unwrap_or_else(|| {
        let derivation = Derivation::new(&given.0, &given.1);
        PartAnswer { solutions: vec![Solution::default()], ..unread(work.store, derivation, given.0, common.limits) }
    });
    let Work { store, mut search, mut inequations, stops, .. } = work;
    if let Some(&stop) = stops.first().filter(|_| result.is_some() || !witnessed.derivation.is_complete(store)) {
        let limit = common.limits.limit(stop);
        obstacle =
            Some(obstacle.map_or_else(
                || self::obstacle(store, &witnessed.derivation, limit),
                |known| Obstacle { limit, ..known },
            ));
    }
    [&mut witnessed].into_iter().chain(result.as_deref_mut()).for_each(|part| part.length = part.derivation.length());
    search.notes.definitions.drain(..search.given_definitions());
    let (mut definitions, mut hypotheses) = (search.notes.definitions, search.hypotheses.all);
    readable_definitions(store, &mut definitions);
    hypotheses.append(&mut inequations);
    Ok(PartOutcome { definitions, hypotheses, witnessed, result, obstacle, stop: stops.first().copied(), fault })
}

/// An answer that has no witnesses yet.
fn unread(store: &Store, derivation: Derivation, remaining: Vec<Symbol>, limits: &Limits<'_>) -> PartAnswer {
    let (conjuncts, choices) = (conjuncts(store, &derivation, &|| limits.is_abandoned()), derivation.choices());
    PartAnswer { derivation, length: 0, conjuncts, remaining, solutions: Vec::new(), inner: Vec::new(), choices }
}

struct Work<'a> {
    store: &'a mut Store,
    search: Search,
    constants: &'a [Symbol],
    /// Those that the hypotheses lack.
    inequations: Vec<Formula>,
    common: Common<'a>,
    stops: Vec<Stop>,
}

impl Work<'_> {
    /// `None` if the search has reached a first-order answer with witnesses.
    fn obstacle(&mut self) -> Option<Obstacle> {
        let grade = self.search.grade(self.store);
        if grade <= Grade::ChoiceWitness {
            return None;
        }
        let (store, Search { progress, notes, .. }) = (&mut *self.store, &self.search);
        let limit = self
            .stops
            .first()
            .map_or(limit(notes, grade, self.common.limits.options), |&stop| self.common.limits.limit(stop));
        let found = obstacle(store, progress, limit);
        let evidence = |budget: &_| resolvents(store, progress, &found.predicates, budget);
        let resolvents = self.common.limits.run(Phase::Tidy, &mut self.stops.clone(), evidence).unwrap_or_default();
        Some(Obstacle { resolvents, ..found })
    }

    /// The answer that a derivation gives, as far as the replay gets.
    fn answer(&mut self, mut derivation: Derivation) -> Result<PartAnswer, Fault> {
        let limits = self.common.limits;
        let mut remaining = derivation.remaining(self.store);
        if !remaining.is_empty() {
            derivation.drop_idle_steps();
        }
        let (steps, accepted) =
            (derivation.steps.len(), self.replay(&derivation, remaining.is_empty()).map_err(Fault::Refused)?);
        derivation = limits.heed_with(derivation)?;
        derivation.truncate(accepted);
        if accepted < steps || !remaining.is_empty() {
            remaining = derivation.remaining(self.store);
        }
        let mut part = limits.heed_with(unread(self.store, derivation, remaining, limits))?;
        let guesses = invites_guesses(self.store, &part.derivation, &self.search.hypotheses);
        self.note_inequations(&part);
        let hypotheses = [self.search.hypotheses.near(), &self.inequations].concat();
        limits.run(Phase::Tidy, &mut self.stops, |budget| {
            tidy_result(
                &mut Solver::new(self.store, self.common.settings, &mut self.search.notes, budget),
                &mut part,
                &hypotheses,
                guesses,
            )
        });
        part = limits.heed_with(part)?;
        if part.derivation.has_witnesses() || part.conjuncts.iter().any(|conjunct| conjunct.formula == Formula::FALSE) {
            self.add_witnesses(&mut part, guesses).map_err(Fault::Refused)?;
        }
        Ok(part)
    }

    /// How many steps are accepted.
    fn replay(&mut self, derivation: &Derivation, has_none_left: bool) -> Result<usize, &'static str> {
        let (store, Search { hypotheses, notes, .. }) = (&mut *self.store, &self.search);
        let is_complete = has_none_left && derivation.live().all(|member| !store.is_second_order(member.formula));
        let mut accepted = 0;
        let check =
            |budget: &_| match replay(store, derivation, is_complete, &hypotheses.all, &notes.definitions, budget) {
                Ok(()) => Ok(Ok(derivation.steps.len())),
                Err((Fault::Refused(condition), _)) => Ok(Err(condition)),
                Err((Fault::Stopped(stop), steps)) => {
                    accepted = accepted.max(steps);
                    Err(stop)
                }
            };
        self.common.limits.run(Phase::Replay, &mut self.stops, check).unwrap_or(Ok(accepted))
    }

    /// Distinct constants may be too many for all their inequations, so these are taken as the answer asks for them.
    fn note_inequations(&mut self, part: &PartAnswer) {
        if !self.inequations.is_empty() || self.constants.len() < 2 {
            return;
        }
        let (store, mut pairs) = (&mut *self.store, Vec::new());
        for conjunct in &part.conjuncts {
            store.each_atom(conjunct.formula, &mut |atom| {
                let sides = store.sides(atom).filter(|(a, b)| !a.is_var() && !b.is_var());
                pairs.extend(sides.map(|(a, b)| [store.head(a), store.head(b)]));
            });
        }
        pairs.sort_unstable();
        pairs.dedup();
        self.inequations.extend(pairs.iter().flat_map(|pair| self.common.distinct.inequations(store, pair)));
        self.inequations.retain(|inequation| !self.search.hypotheses.near().contains(inequation));
    }

    /// Leaves the part without solutions if a guard stops the read-off.
    fn add_witnesses(&mut self, part: &mut PartAnswer, guesses: bool) -> Result<(), &'static str> {
        let (store, search, Common { settings, limits, .. }) = (&mut *self.store, &mut self.search, self.common);
        let went = SymbolSet::of(&part.remaining).outside(&part.derivation.predicates);
        let result = part.conjuncts.iter().map(|conjunct| conjunct.formula);
        let known: Vec<Formula> = search.hypotheses.near().iter().copied().chain(result).collect();
        if known.contains(&Formula::FALSE) {
            part.contradict(store);
            return Ok(());
        }
        let mut facts = Facts::new(store, &known);
        let read = self.common.limits.run(Phase::ReadOff, &mut self.stops, |budget| {
            let mut composer = Composer::new(store, Some(&mut facts), &[], budget);
            let reading = composer.witnesses(&part.derivation, &went)?;
            Ok((reading, composer.inner, composer.definitions))
        });
        let Some((Some(reading), inner, definitions)) = read else { return Ok(()) };
        search.notes.definitions.extend(definitions);

        let mut tidier = WitnessTidier::new(reading, went, known, facts, search.work());
        let mut fault = None;
        self.common.limits.run(Phase::Tidy, &mut self.stops, |budget| {
            let mut solver = Solver::new(store, settings, &mut search.notes, budget);
            match tidier.tidy(&mut solver, part, &search.hypotheses, guesses, limits.options.witnesses) {
                Err(Fault::Stopped(stop)) => return Err(stop),
                Err(Fault::Refused(condition)) => fault = Some(condition),
                Ok(()) => {}
            }
            Ok(())
        });
        if limits.is_abandoned() {
            return Ok(());
        }
        tidier.finish(store, &search.notes.definitions, part);
        part.inner = inner.into_iter().map(|reading| inner_solution(store, reading)).collect();
        fault.map_or(Ok(()), Err)
    }
}
