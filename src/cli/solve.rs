//! `wscan solve`.

use std::io;
use std::path::Path;

use super::arguments::{OutputFormat, Solve};
use super::console::Console;
use super::exit::{ExitStatus, leave_to_exit};
use super::output::Output;
use super::{aiger, source};
use crate::eliminate::Answer;
use crate::library::{CheckedText, Options};

pub fn run(arguments: &Solve, console: &mut Console) -> io::Result<()> {
    let options = arguments.options();
    let mut output = Output::new(arguments.format, arguments.notation, arguments.files.paths.len() > 1);
    if options.derivation && !output.shows_derivations() {
        console.error("--derivation needs the format text, json, markdown or latex".to_owned());
        return Ok(());
    } else if arguments.notation.is_some() && !matches!(arguments.format, OutputFormat::Text | OutputFormat::Markdown) {
        console.error("--notation needs the format text or markdown".to_owned());
        return Ok(());
    } else if arguments.output.is_some() && arguments.format != OutputFormat::Aiger {
        console.error("--output needs the format aiger".to_owned());
        return Ok(());
    }
    console.expect_long_work(&options.cancel);
    if arguments.format == OutputFormat::Aiger {
        return aiger::run(&arguments.files.paths, arguments.output.as_deref(), &options, console);
    }
    console.print(output.start())?;
    let (mut found, mut is_all_read) = (0, true);
    let mut last = None;
    for argument in arguments.files.paths.iter().take_while(|_| !options.cancel.is_cancelled()) {
        drop(last.take());
        match source::checked(argument, &options, console) {
            Some(input) => {
                found += input.units().len();
                last = Some((solve_file(argument, &input, &options, &mut output, console)?, input));
            }
            None => is_all_read = false,
        }
    }
    if options.cancel.is_cancelled() {
        console.raise(ExitStatus::Interrupted);
    } else if is_all_read && let Some(error) = options.unknown_problem(found) {
        console.say(error);
    }
    console.print(output.end(&console.diagnostics))?;
    leave_to_exit((last, output));
    Ok(())
}

/// Gives back the last answer, for the caller to free when it pays.
fn solve_file(
    argument: &Path,
    input: &CheckedText,
    options: &Options,
    output: &mut Output,
    console: &mut Console,
) -> io::Result<Option<Answer>> {
    let (units, mut last) = (input.units(), None);
    if !units.is_empty() {
        console.print(output.file(&source::name_of(argument)))?;
    }
    for (position, unit) in units.iter().enumerate().take_while(|_| !options.cancel.is_cancelled()) {
        drop(last.take());
        console.working_on(&unit.name, position, units.len());
        let solved = input.solve(unit, options, output.purpose(), console);
        console.outcome(unit, &solved);
        console.print(output.problem(solved.report, solved.answer.as_ref(), solved.allowance.as_ref()))?;
        if solved.allowance.is_some_and(|allowance| allowance.reached().is_some()) {
            console.raise(ExitStatus::Shortfall);
        }
        last = solved.answer;
    }
    Ok(last)
}
