//! Turns a problem and a budget into a derivation, and from it a result and witnesses.
//!
//! Knows nothing of text or files, and starts no threads. `docs/method.md` describes the method.

mod answer;
mod claims;
mod derivation;
mod grade;
mod groups;
mod obstacle;
mod polish;
mod prepare;
mod problem;
mod replay;
mod rules;
mod runner;
mod scan;
mod show;
mod solutions;
mod solver;
#[cfg(test)]
mod tests;
mod trace;
mod whole;
mod witness;

#[allow(unused_imports)]
pub use answer::{Answer, Came, Change, Check, Condition, Grade, Limit, Obstacle, Outcome, Partial, Solution};
pub use problem::{Claim, Options, Pick, Problem};
pub use runner::{Cache, InTurn, Runner};
pub use trace::{Choices, Entry, Premise, Rule, Trace, TraceStep};

use std::time::Instant;

use crate::logic::{Budget, Cancel};
use replay::Fault;
use solver::{Scale, Solver};

/// Answers a problem. The answer's store extends the problem's, so the problem's ids hold in it.
pub fn solve(problem: Problem, options: &Options, cancel: &Cancel, runner: &dyn Runner) -> Answer {
    let (started, budget) = (Instant::now(), options.budget(cancel));
    let mut answer = Answer::empty(problem, Outcome::Limit);
    match fill(&mut answer, options, &budget, runner) {
        Ok(()) if matches!(answer.outcome, Outcome::Internal(_)) => {}
        Ok(()) => grade::grade(&mut answer),
        Err(fault) => fail(&mut answer, fault, options),
    }
    answer.statistics.micros = started.elapsed().as_micros() as u64;
    runner.cache().filter(|_| !cancel.is_cancelled()).into_iter().for_each(Cache::sweep);
    claims::check(&mut answer, options, &budget);
    answer
}

fn fill(answer: &mut Answer, options: &Options, budget: &Budget, runner: &dyn Runner) -> Result<(), Fault> {
    prepare::open_block(answer);
    let scale = Scale::of(&answer.problem.store, &answer.matrix, &answer.block);
    if scale == Scale::Small || answer.universal {
        whole::answer_whole(answer, options, scale, budget).map(drop)
    } else {
        groups::answer_in_groups(answer, options, budget, runner)
    }
}

/// Leaves an answer that says only why there is none.
fn fail(answer: &mut Answer, fault: Fault, options: &Options) {
    (answer.result, answer.partial, answer.obstacle) = (None, None, None);
    (answer.solutions, answer.inner_witnesses) = (Vec::new(), Vec::new());
    (answer.definitions, answer.result_choices) = (Vec::new(), Vec::new());
    match fault {
        Fault::Stopped(stop) => {
            answer.obstacle = Some(Obstacle {
                limit: obstacle::limit(stop, options),
                predicates: Vec::new(),
                inputs: Vec::new(),
                resolvents: Vec::new(),
            });
        }
        Fault::Refused(condition) => {
            answer.outcome =
                Outcome::Internal(format!("the replay refused a step, which breaks the rule that {condition}"));
        }
    }
}

/// The clause set after `options.picks`, from which the user picks the next pointed clause. It is empty for a
/// problem that is large, or that needs Skolem symbols or inner blocks.
pub fn choices(problem: Problem, options: &Options, cancel: &Cancel) -> Choices {
    let (mut answer, budget) = (Answer::empty(problem, Outcome::Limit), options.budget(cancel));
    prepare::open_block(&mut answer);
    let derivation = prepare::start(&mut answer).derivation;
    let Problem { mut store, assumptions, .. } = answer.problem;
    let scale = Scale::of(&store, &answer.matrix, &answer.block);
    let mut solver = Solver::new(&mut store, options, scale, &budget, Vec::new());
    let (scan, failed) = solver.after_picks(&derivation, &assumptions).ok().flatten().unwrap_or_default();
    let (mut clauses, mut picks) = (Vec::new(), Vec::new());
    for (&id, number) in scan.last.iter().zip(1..) {
        let clause = &scan.clauses[id];
        clauses.push(Entry { number, formula: scan.disjunction(&mut store, id), input: None });
        let eliminated = (0..clause.len())
            .filter(|&literal| derivation.predicates.contains(&store.predicate(clause.literals()[literal])));
        picks.extend(
            eliminated.map(|literal| (Pick { clause: number, literal }, scan::is_one_sided(&store, clause, literal))),
        );
    }
    Choices { store, clauses, context: Vec::new(), picks, failed }
}
