//! `wscan solve --format aiger`: one circuit on standard output, or nothing there and the reason beside it.

use std::io;
use std::path::PathBuf;

use super::console::Console;
use super::exit::{Status, leave_to_exit};
use super::source::{self, Source};
use crate::circuit::dimacs::Dimacs;
use crate::circuit::{self, aiger};
use crate::eliminate::{self, Answer, Limit};
use crate::library::{Input, Options};
use crate::logic::{Budget, DefinitionKind, Stop};
use crate::render::report::{Diagnostic, Severity};
use crate::render::{Notation, wording};
use crate::search::WORK_PER_STEP;

pub fn run(paths: &[PathBuf], options: &Options, console: &mut Console) -> io::Result<()> {
    let [path] = paths else {
        console.error("--format aiger writes one circuit, so it takes one file".to_owned());
        return Ok(());
    };
    let source = source::parsed(path, options, console);
    let circuit = match &source {
        Some(Source::Clauses(clauses)) => of_clauses(clauses, options, console),
        Some(Source::Problems(input)) => of_problem(input, options, console),
        None => None,
    };
    if options.cancel.is_cancelled() {
        console.raise(Status::Interrupted);
    }
    leave_to_exit(source);
    console.print(circuit.unwrap_or_default())
}

fn note(message: String, console: &mut Console) {
    console.say(Diagnostic { severity: Severity::Note, ..Diagnostic::error(message) });
}

fn of_clauses(clauses: &Dimacs, options: &Options, console: &mut Console) -> Option<String> {
    if clauses.specification.outputs.is_empty() {
        note(
            "the file eliminates nothing: name variables in an `e` line, or with --eliminate or --keep".to_owned(),
            console,
        );
    }
    let default = eliminate::Options::default();
    let time = options.time_limit.or(default.time_limit).filter(|limit| !limit.is_zero());
    let (memory, steps) =
        (options.memory_limit.unwrap_or(default.memory_limit), options.step_limit.unwrap_or(u64::MAX));
    let budget = Budget::new(time, memory.saturating_mul(1 << 20), options.cancel.clone());
    console.working_on("synthesis", 0, 1);
    let limit = match budget
        .within(steps.saturating_mul(WORK_PER_STEP), || circuit::synthesise(&clauses.specification, &budget))
    {
        Ok(Some(Some(circuit))) => return Some(clauses.aiger(&circuit)),
        Ok(Some(None)) => {
            console.error("internal error, which is a bug in wscan: the circuit failed its check".to_owned());
            console.raise(Status::Internal);
            return None;
        }
        Ok(None) | Err(Stop::Work) => Limit::Steps(steps),
        Err(Stop::Time) => Limit::Seconds(time.unwrap_or_default().as_secs_f64()),
        Err(Stop::Memory) => Limit::Megabytes(memory),
        Err(Stop::Cancelled) => Limit::Cancelled,
    };
    console.raise(Status::Shortfall);
    note(format!("no circuit was found {}", wording::limit(limit)), console);
    None
}

fn of_problem(input: &Input, options: &Options, console: &mut Console) -> Option<String> {
    let [unit] = input.units() else {
        let several = "--format aiger writes one circuit: choose one problem with --problem".to_owned();
        console.say(options.unknown_problem(input.units().len()).unwrap_or(Diagnostic::error(several)));
        return None;
    };
    console.working_on(&unit.name, 0, 1);
    let solved = input.solve(unit, options, Notation::Soqe, console);
    console.outcome(unit, &solved);
    let mut answer = solved.answer?;
    if answer.matrix.is_empty() && answer.block.is_empty() {
        console.error("there is nothing to make a circuit of: no `p cnf` line, and no formula".to_owned());
        return None;
    } else if answer.result.is_none() || (answer.solutions.is_empty() && !answer.block.is_empty()) {
        console.raise(Status::Shortfall);
        note(wording::obstacle(&answer).unwrap_or_else(|| "no witness was found".to_owned()), console);
        return None;
    }
    of_answer(&mut answer).or_else(|| {
        console.error("--format aiger needs a propositional problem, whose predicates have no arguments".to_owned());
        None
    })
}

fn of_answer(answer: &mut Answer) -> Option<String> {
    let store = &mut answer.problem.store;
    let witnesses = answer.solutions.first().map_or(&[][..], |solution| &solution.witnesses);
    if witnesses.iter().any(|witness| !witness.variables.is_empty())
        || answer.definitions.iter().any(|definition| definition.kind != DefinitionKind::Let)
    {
        return None;
    }
    let definitions: Vec<_> = answer.definitions.iter().flat_map(|definition| definition.equations.clone()).collect();
    let mut hidden: Vec<_> = witnesses.iter().map(|witness| store.atom(witness.predicate, &[])).collect();
    let own = answer.problem.definitions.iter().flat_map(|definition| &definition.equations);
    hidden.extend(own.filter(|own| own.variables.is_empty()).map(|own| store.atom(own.predicate, &[])));
    let mut outputs: Vec<_> = witnesses.iter().map(|w| (w.body, store.name(w.predicate).to_owned())).collect();
    let mut result = "result".to_owned();
    while outputs.iter().any(|(_, name)| *name == result) {
        result.push('_');
    }
    outputs.push((answer.result?, result));
    aiger::of_formulas(store, &definitions, &answer.matrix, &hidden, &outputs)
}
