//! The stages in their order.

use super::answer::{Answer, Check, Outcome};
use super::assemble::{Assembled, abandoned, answer, assemble};
use super::by_hand::by_position;
use super::check::{check, check_claims, frame_conditions};
use super::limits::Limits;
use super::problem::{Options, Problem};
use super::questions::inquire;
use super::runner::Runner;
use super::search::search;
use super::split::{Elimination, Opening};
use crate::logic::{Cancel, Stop};

/// With more formulas than this, the final proof takes long enough for a listener to be told the answer before it.
const QUICK_TO_PROVE: usize = 200;

/// Answers a problem. The answer's store extends the problem's, so the problem's ids hold in it.
pub fn solve(mut problem: Problem, options: &Options, cancel: &Cancel, runner: &dyn Runner) -> Answer {
    let limits = Limits::new(options, cancel, runner.clock(), runner.discard());
    let Ok((opening, assembled)) = eliminate(&mut problem, &limits, runner) else { return abandoned() };
    let mut answer = checked(problem, opening, assembled, &limits, runner);
    let eliminate = |problem, options: &Options| solve(problem, options, cancel, &Nested(runner));
    if !matches!(answer.outcome, Outcome::Internal(_)) && !limits.is_abandoned() {
        check_claims(&mut answer, &limits, runner.consult(), &eliminate);
        inquire(&mut answer, &limits, &eliminate);
    }
    limits.heed_with(answer).unwrap_or_else(|_| abandoned())
}

/// Fails only if nobody will look at the answer.
fn eliminate(problem: &mut Problem, limits: &Limits<'_>, runner: &dyn Runner) -> Result<(Opening, Assembled), Stop> {
    let opening = Opening::of(problem, limits)?;
    let mut elimination = Elimination::new(problem, &opening);
    let (problem, mut settings) = (&*problem, limits.options.settings());
    settings.picks = by_position(problem, &mut elimination, limits);
    let tell = |early: Assembled| {
        if let Some(listener) =
            runner.listener().filter(|_| early.fault().is_none() && limits.stop() != Some(Stop::Cancelled))
        {
            listener(Answer {
                is_final: false,
                obstacle: None,
                ..answer(problem.clone(), opening.clone(), early, Ok(Check::Replayed))
            });
        }
    };
    let listen = |so_far| _ = assemble(so_far, &opening, limits).map(tell);
    let searched = search(problem, &mut elimination, &settings, limits, runner, &listen);
    let mut assembled =
        assemble(limits.heed_with(elimination).and_then(|it| searched.map(|()| it))?, &opening, limits)?;
    let has_claims = problem.decide_validity || !problem.claims.is_empty();
    if runner.listener().is_some() && (has_claims || assembled.elimination.members.len() > QUICK_TO_PROVE) {
        assembled.elimination.store.freeze_unless_viewed();
        tell(assembled.clone());
    }
    limits.heed_with((opening, assembled))
}

fn checked(
    problem: Problem,
    opening: Opening,
    mut assembled: Assembled,
    limits: &Limits<'_>,
    runner: &dyn Runner,
) -> Answer {
    let before = limits.elapsed();
    let check = match assembled.fault() {
        Some(condition) => Err(format!("the replay refused a step, which breaks the rule that {condition}")),
        None => check(&mut assembled, &opening, limits, runner)
            .ok_or_else(|| "the answer fails in a finite structure".to_owned()),
    };
    let Ok(assembled) = limits.heed_with(assembled) else { return abandoned() };
    let proof_time = limits.elapsed() - before;
    let mut answer = answer(problem, opening, assembled, check);
    answer.statistics.micros = (limits.elapsed() - proof_time).as_micros() as u64;
    answer.frame_conditions = frame_conditions(&mut answer, &limits.budget());
    answer.statistics.proof_micros = limits.elapsed().as_micros() as u64 - answer.statistics.micros;
    answer
}

/// For a problem that a claim or a question leaves: the caller's clock, and nothing else of its runner.
struct Nested<'a>(&'a dyn Runner);

impl Runner for Nested<'_> {
    fn clock(&self) -> crate::logic::Clock {
        self.0.clock()
    }
}
