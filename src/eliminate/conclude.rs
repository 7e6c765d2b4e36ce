//! Makes a checked answer of what the search on a part has: replays it, reads it off and polishes it.
//!
//! A guard may stop any of these. What has been done by then is kept, down to the part as it was given.

use super::guards::{Guards, Phase};
use super::job::{Distinct, Job};
use super::obstacle::{limit, obstacle, resolvents};
use super::piece::{Obstacle, Piece, Solution, Solved};
use super::polish::{Polisher, inner_solution, invites_guesses, readable_definitions, tidy_result};
use super::problem::Options;
use super::read_off::{conjuncts, without_idle_steps};
use crate::calculus::{Composer, Derivation, Facts, Fault, Grade, replay};
use crate::logic::{Formula, Reach, Stop, Symbol};
use crate::search::{Search, Settings, Solver};

/// How a search has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// It has taken all rows that it is to take.
    Done,
    /// What it leaves is split again, or it goes on itself.
    Early,
    Stopped(Stop),
}

pub fn conclude(job: Job, ending: Ending, options: &Options, guards: &Guards<'_>) -> Solved {
    let Job { search, distinct, inequations } = job;
    let stops = if let Ending::Stopped(stop) = ending { vec![stop] } else { Vec::new() };
    let mut work = Work { search, distinct, inequations, options, settings: options.settings(), guards, stops };
    let mut obstacle = (ending != Ending::Early).then(|| work.obstacle()).flatten();
    let given = Derivation::new(&work.search.progress.predicates, &work.search.progress.given_formulas());
    let (mut witnessed, mut result, mut fault) = (None, None, None);
    for derivation in work.search.take_derivations() {
        match work.piece(derivation) {
            Ok(mut piece) if !piece.solutions.is_empty() => {
                // Witnesses serve any result, so those of a fixpoint go with a first-order result from elsewhere.
                let fits = |better: &mut Box<Piece>| better.choices.is_empty() || piece.choices.is_empty();
                if let Some(better) =
                    result.take_if(|better| fits(better) && piece.derivation.is_complete(&work.search.store))
                {
                    piece.borrow_result(*better, &mut work.search.store);
                }
                witnessed = Some(piece);
                break;
            }
            Ok(piece) if piece.derivation.is_complete(&work.search.store) => result = result.or(Some(Box::new(piece))),
            Ok(_) => {}
            Err(condition) => fault = Some(condition),
        }
    }
    let witnessed = witnessed.unwrap_or_else(|| work.as_given(given));
    let Work { search, inequations, stops, .. } = work;
    let first_own = search.given_definitions();
    let Search { mut store, notes, .. } = search;
    if let Some(&stop) = stops.first().filter(|_| result.is_some() || !witnessed.derivation.is_complete(&store)) {
        obstacle = Some(match obstacle {
            Some(known) => Obstacle { limit: guards.limit(stop), ..known },
            None => self::obstacle(&store, &witnessed.derivation, guards.limit(stop)),
        });
    }
    let mut definitions = notes.definitions;
    definitions.drain(..first_own);
    if options.fragment.is_none() {
        readable_definitions(&mut store, &mut definitions);
    }
    Solved { store, definitions, inequations, witnessed, result, obstacle, stop: stops.first().copied(), fault }
}

struct Work<'a> {
    search: Search,
    distinct: Distinct,
    inequations: Vec<Formula>,
    options: &'a Options,
    settings: Settings,
    guards: &'a Guards<'a>,
    stops: Vec<Stop>,
}

impl Work<'_> {
    /// `None` if the search has reached a first-order answer with witnesses.
    fn obstacle(&mut self) -> Option<Obstacle> {
        let grade = self.search.grade();
        if grade <= Grade::ChoiceWitness {
            return None;
        }
        let Search { store, progress, notes, .. } = &mut self.search;
        let limit = self.stops.first().map_or(limit(notes, grade, self.options), |&stop| self.guards.limit(stop));
        let found = obstacle(store, progress, limit);
        let evidence = |budget: &_| resolvents(store, progress, &found.predicates, budget);
        let resolvents = self.guards.run(Phase::Polish, &mut self.stops.clone(), evidence).unwrap_or_default();
        Some(Obstacle { resolvents, ..found })
    }

    fn as_given(&self, derivation: Derivation) -> Piece {
        let (conjuncts, remaining) = (conjuncts(&self.search.store, &derivation), derivation.predicates.clone());
        Piece {
            derivation,
            conjuncts,
            remaining,
            solutions: vec![Solution::default()],
            inner: Vec::new(),
            choices: Vec::new(),
        }
    }

    /// The answer that a derivation gives, as far as the replay gets. The error is the condition that it breaks.
    fn piece(&mut self, mut derivation: Derivation) -> Result<Piece, &'static str> {
        let mut remaining = derivation.remaining(&self.search.store);
        if !remaining.is_empty() {
            without_idle_steps(&mut derivation);
        }
        let (steps, accepted) = (derivation.steps.len(), self.replay(&derivation, remaining.is_empty())?);
        derivation.truncate(accepted);
        if accepted < steps || !remaining.is_empty() {
            remaining = derivation.remaining(&self.search.store);
        }
        let (conjuncts, choices) = (conjuncts(&self.search.store, &derivation), derivation.choices());
        let mut piece = Piece { derivation, conjuncts, remaining, solutions: Vec::new(), inner: Vec::new(), choices };
        let is_polished = self.options.fragment.is_none();
        let guesses = is_polished && invites_guesses(&self.search.store, &piece.derivation, &self.search.hypotheses);
        if is_polished {
            self.note_inequations(&piece);
            let (search, settings) = (&mut self.search, &self.settings);
            let hypotheses = [search.hypotheses.near(), &self.inequations].concat();
            self.guards.run(Phase::Polish, &mut self.stops, |budget| {
                tidy_result(
                    &mut Solver::new(&mut search.store, settings, &mut search.notes, budget),
                    &mut piece,
                    &hypotheses,
                    guesses,
                )
            });
        }
        if piece.derivation.has_witnesses() || piece.conjuncts.iter().any(|conjunct| conjunct.formula == Formula::FALSE)
        {
            self.add_witnesses(&mut piece, guesses)?;
        }
        Ok(piece)
    }

    /// How many steps are accepted.
    fn replay(&mut self, derivation: &Derivation, has_none_left: bool) -> Result<usize, &'static str> {
        let Search { store, hypotheses, notes, .. } = &mut self.search;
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
        self.guards.run(Phase::Replay, &mut self.stops, check).unwrap_or(Ok(accepted))
    }

    /// Distinct constants may be too many for all their inequations, so these are taken as the answer asks for them.
    fn note_inequations(&mut self, piece: &Piece) {
        if !self.inequations.is_empty() || self.distinct.is_empty() {
            return;
        }
        let (store, mut pairs) = (&mut self.search.store, Vec::new());
        for conjunct in &piece.conjuncts {
            store.each_atom(conjunct.formula, &mut |atom| {
                let sides = store.sides(atom).filter(|(a, b)| !a.is_var() && !b.is_var());
                pairs.extend(sides.map(|(a, b)| [store.head(a), store.head(b)]));
            });
        }
        pairs.sort_unstable();
        pairs.dedup();
        self.inequations.extend(pairs.iter().flat_map(|pair| self.distinct.inequations(store, pair)));
    }

    /// Leaves the piece without solutions if a guard stops the read-off.
    fn add_witnesses(&mut self, piece: &mut Piece, guesses: bool) -> Result<(), &'static str> {
        let (search, settings) = (&mut self.search, &self.settings);
        let stays = Reach::with(&search.store, &piece.remaining);
        let went: Vec<Symbol> = piece.derivation.predicates.iter().copied().filter(|&p| !stays.has(p)).collect();
        let result = piece.conjuncts.iter().map(|conjunct| conjunct.formula);
        let known: Vec<Formula> = search.hypotheses.near().iter().copied().chain(result).collect();
        if known.contains(&Formula::FALSE) {
            piece.contradict(&search.store);
            return Ok(());
        }
        let mut facts = self.options.fragment.is_none().then(|| Facts::new(&search.store, &known));
        let read = self.guards.run(Phase::ReadOff, &mut self.stops, |budget| {
            let mut composer = Composer::new(&mut search.store, facts.as_mut(), &[], budget);
            let reading = composer.witnesses(&piece.derivation, &went)?;
            Ok((reading, composer.inner, composer.definitions))
        });
        let Some((Some(reading), inner, definitions)) = read else { return Ok(()) };
        search.notes.definitions.extend(definitions);
        let Some(facts) = facts else {
            piece.solutions.push(Solution { witnesses: reading.witnesses, ..Solution::default() });
            return Ok(());
        };
        let mut polisher = Polisher::new(reading, went, known, facts, search.work());
        let mut fault = None;
        self.guards.run(Phase::Polish, &mut self.stops, |budget| {
            let mut solver = Solver::new(&mut search.store, settings, &mut search.notes, budget);
            match polisher.polish(&mut solver, piece, &search.hypotheses, guesses, self.options.witnesses) {
                Err(Fault::Stopped(stop)) => return Err(stop),
                Err(Fault::Refused(condition)) => fault = Some(condition),
                Ok(()) => {}
            }
            Ok(())
        });
        polisher.finish(&mut search.store, &search.notes.definitions, piece);
        piece.inner = inner.into_iter().map(|reading| inner_solution(&mut search.store, reading)).collect();
        fault.map_or(Ok(()), Err)
    }
}
