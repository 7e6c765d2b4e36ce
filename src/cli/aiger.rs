//! `wscan solve --format aiger`: one circuit on standard output or in a file, or else nothing there and the reason.

use std::io;
use std::path::{Path, PathBuf};

use super::console::Console;
use super::exit::{ExitStatus, leave_to_exit};
use super::replace::{Inputs, replace};
use super::source;
use crate::circuit::aiger::Aiger;
use crate::circuit::{self, aiger};
use crate::eliminate::{self, Answer, Limit};
use crate::formats::dimacs::{self, Dimacs};
use crate::formats::{Disk, Recognised};
use crate::library::{CheckedText, Options};
use crate::logic::{Budget, DefinitionKind, Stop};
use crate::problem::LoadError;
use crate::render::report::{Diagnostic, Severity};
use crate::render::{Purpose, wording};
use crate::search::WORK_PER_STEP;
use crate::syntax::Document;

pub fn run(paths: &[PathBuf], output: Option<&Path>, options: &Options, console: &mut Console) -> io::Result<()> {
    let [argument] = paths else {
        console.error("--format aiger writes one circuit, so it takes one file".to_owned());
        return Ok(());
    };
    let inputs = Inputs::new(argument);
    let disk = Disk { meter: options.meter(), watch: Some(&|path| inputs.note(path)), ..Disk::default() };
    let source = read(argument, &disk, options, console).unwrap_or_else(|error| {
        console.unread(&source::name_of(argument), error, &disk.meter);
        None
    });
    let unwritten = |error| format!("cannot write {}: {error}", output.unwrap_or(argument).display());
    let place =
        output.map(|path| inputs.place_apart(path)).transpose().map_err(|error| console.error(unwritten(error)));
    let circuit = match source.as_ref().filter(|_| place.is_ok()) {
        Some(Specified::Clauses(clauses)) => of_clauses(clauses, options, console),
        Some(Specified::Problems(input)) => of_problem(input, options, console),
        None => None,
    };
    if options.cancel.is_cancelled() {
        console.raise(ExitStatus::Interrupted);
    }
    leave_to_exit(source);
    match (circuit, output) {
        (Some(circuit), Some(path)) => {
            let is_binary = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("aig"));
            let written = replace(path, &if is_binary { circuit.binary() } else { circuit.ascii() });
            written.unwrap_or_else(|error| console.error(unwritten(error)));
            Ok(())
        }
        (circuit, _) => console.print(circuit.map(|circuit| circuit.ascii()).unwrap_or_default()),
    }
}

enum Specified {
    /// They go to the synthesis as they are, and never become formulas.
    Clauses(Dimacs),
    Problems(CheckedText),
}

/// What the file holds, once the console has said what was found in it.
fn read(
    argument: &Path,
    disk: &Disk<'_>,
    options: &Options,
    console: &mut Console,
) -> Result<Option<Specified>, LoadError> {
    let path = source::path_of(argument);
    Ok(match source::open(argument, options, &disk.meter)?.text {
        Recognised::Dimacs(text, guess) => {
            let (clauses, found) = dimacs::read(&text, guess, &options.overrides(), &disk.meter)?;
            console.findings(&CheckedText::unchecked(&Document::foreign(&text), path, found));
            clauses.map(Specified::Clauses)
        }
        text => {
            let input = CheckedText::new(text, path, disk, options)?;
            console.findings(&input);
            Some(Specified::Problems(input))
        }
    })
}

fn note(message: String, console: &mut Console) {
    console.say(Diagnostic { severity: Severity::Note, ..Diagnostic::error(message) });
}

fn of_clauses(clauses: &Dimacs, options: &Options, console: &mut Console) -> Option<Aiger> {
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
            console.raise(ExitStatus::Internal);
            return None;
        }
        Ok(None) | Err(Stop::Work) => Limit::Steps(steps),
        Err(Stop::Time) => Limit::Seconds(time.unwrap_or_default().as_secs_f64()),
        Err(Stop::Memory) => Limit::Megabytes(memory),
        Err(Stop::Cancelled) => Limit::Cancelled,
    };
    console.raise(ExitStatus::Shortfall);
    note(format!("no circuit was found {}", wording::limit(limit)), console);
    None
}

fn of_problem(input: &CheckedText, options: &Options, console: &mut Console) -> Option<Aiger> {
    let [unit] = input.units() else {
        let several = "--format aiger writes one circuit: choose one problem with --problem".to_owned();
        console.say(options.unknown_problem(input.units().len()).unwrap_or(Diagnostic::error(several)));
        return None;
    };
    console.working_on(&unit.name, 0, 1);
    let solved = input.solve(unit, options, Purpose::Status, console);
    console.outcome(unit, &solved);
    let mut answer = solved.answer?;
    if answer.matrix.is_empty() && answer.block.is_empty() {
        console.error("there is nothing to make a circuit of: no `p cnf` line, and no formula".to_owned());
        return None;
    } else if answer.result.is_none() || (answer.solutions.is_empty() && !answer.block.is_empty()) {
        console.raise(ExitStatus::Shortfall);
        note(wording::obstacle(&answer).unwrap_or_else(|| "no witness was found".to_owned()), console);
        return None;
    }
    of_answer(&mut answer).or_else(|| {
        console.error("--format aiger needs a propositional problem, whose predicates have no arguments".to_owned());
        None
    })
}

fn of_answer(answer: &mut Answer) -> Option<Aiger> {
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
