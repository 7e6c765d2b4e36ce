//! The stages in their order.

use std::time::Instant;

use super::answer::{Answer, Check, Outcome};
use super::assemble::{Assembled, assemble};
use super::claims;
use super::confirm::confirm;
use super::finish::finish;
use super::frames::frame_conditions;
use super::guards::Guards;
use super::hand::by_position;
use super::inquiry::inquire;
use super::ledger::Ledger;
use super::problem::{Options, Problem};
use super::rounds::Rounds;
use super::runner::{InTurn, Runner};
use super::start::Start;
use crate::logic::Cancel;

/// With more formulas than this, the final proof takes long enough for a listener to be told the answer before it.
const QUICK_TO_PROVE: usize = 200;

/// Answers a problem. The answer's store extends the problem's, so the problem's ids hold in it.
pub fn solve(mut problem: Problem, options: &Options, cancel: &Cancel, runner: &dyn Runner) -> Answer {
    let (started, guards) = (Instant::now(), Guards::new(options, cancel, runner.outlives_cancel()));
    let start = Start::of(&mut problem);
    let ledger = Ledger::new(&mut problem, &start);
    let positional;
    let options = if options.picks.is_empty() {
        options
    } else {
        positional = Options { picks: by_position(&problem, &ledger, &start, options, &guards), ..options.clone() };
        &positional
    };
    let assembled = |ledger| assemble(ledger, &start, options, &guards);
    let tell = runner.listener().map(|listener| {
        let (problem, start) = (&problem, &start);
        move |ledger: Ledger| {
            let early = assembled(ledger);
            if replayed(&early).is_ok() && !cancel.is_cancelled() {
                let answer = finish(problem.clone(), start, early, Ok(Check::Replayed));
                listener(Answer { is_final: false, obstacle: None, ..answer });
            }
        }
    });
    let ledger = Rounds::new(&problem, options, &guards, runner).run(ledger, tell.as_ref().map(|tell| tell as _));
    let has_claims = problem.decide_validity || !problem.claims.is_empty();
    if let Some(tell) = tell.filter(|_| has_claims || ledger.members.len() > QUICK_TO_PROVE) {
        tell(ledger.clone());
    }
    let assembled = assembled(ledger);

    let proof_started = Instant::now();
    let check = replayed(&assembled).and_then(|()| match options.fragment {
        Some(_) => Ok(Check::Replayed),
        None => confirm(&assembled, &start, &guards, runner).ok_or("the answer fails in a finite structure".to_owned()),
    });
    let proof_time = proof_started.elapsed();

    let mut answer = finish(problem, &start, assembled, check);
    answer.statistics.micros = (started.elapsed() - proof_time).as_micros() as u64;
    answer.frame_conditions = frame_conditions(&mut answer, &guards.budget());
    answer.statistics.proof_micros = started.elapsed().as_micros() as u64 - answer.statistics.micros;
    if let Some(cache) = runner.cache().filter(|_| !cancel.is_cancelled()) {
        cache.sweep();
    }
    let eliminate = |problem, options: &Options| solve(problem, options, cancel, &InTurn);
    if has_claims && !matches!(answer.outcome, Outcome::Internal(_)) {
        claims::check(&mut answer, options, &guards.budget(), &eliminate);
    }
    if !answer.problem.questions.is_empty() && !matches!(answer.outcome, Outcome::Internal(_)) {
        inquire(&mut answer, options, &guards, &eliminate);
    }
    answer
}

fn replayed(assembled: &Assembled) -> Result<(), String> {
    match assembled.ledger.placed.iter().find_map(|placed| placed.record.solved.fault) {
        Some(condition) => Err(format!("the replay refused a step, which breaks the rule that {condition}")),
        None => Ok(()),
    }
}
