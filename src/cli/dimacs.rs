//! DIMACS files on the command line: knowing one, its errors, and its variables in `--eliminate` and `--keep`.

use std::path::Path;

use super::console::Console;
use crate::circuit::dimacs::{self, Dimacs};
use crate::library::{Input, Options};
use crate::problem::Finding;
use crate::syntax::{self, Document, Language, Span};

/// A header in a block comment of a file without errors is part of that comment.
pub fn is_meant(text: &str, path: Option<&Path>, options: &Options) -> bool {
    let has_errors = || Document::new(options.language_of(path), text).diagnostics().any(|found| found.is_error());
    options.language.is_none()
        && dimacs::header(text).is_some_and(|start| !text[..start].contains("/*") || has_errors())
}

/// The clauses with the outputs that were asked for, or `None` once the console has said why not.
pub fn read(text: &str, path: Option<&Path>, options: &Options, console: &mut Console) -> Option<Dimacs> {
    let read = dimacs::read(text).map_err(|dimacs::Error { message, span }| {
        let mut input = Input::syntax_errors(&Document::new(Language::Soqe, text), path);
        let diagnostic = syntax::Diagnostic::error("dimacs", Span::new(span.start, span.end), message);
        input.analysis.findings = vec![Finding { file: 0, diagnostic, related: None }];
        console.findings(&input);
    });
    let mut clauses = read.ok()?;
    choose_outputs(&mut clauses, options).map_err(|message| console.error(message)).ok()?;
    Some(clauses)
}

fn choose_outputs(clauses: &mut Dimacs, options: &Options) -> Result<(), String> {
    if options.eliminate.is_empty() && options.keep.is_none() {
        return Ok(());
    }
    let mut is_named = vec![false; clauses.numbers.len()];
    for name in options.keep.as_ref().unwrap_or(&options.eliminate) {
        let (first, last) = name.split_once('-').unwrap_or((name, name));
        let [Ok(first), Ok(last)] = [first, last].map(|end| end.trim().trim_start_matches('p').parse::<u32>()) else {
            return Err(format!(
                "{} is no variable of a DIMACS file: write numbers, as in `3,7-9`",
                syntax::code(name)
            ));
        };
        let numbers = &clauses.numbers;
        let named =
            numbers.partition_point(|&number| number < first)..numbers.partition_point(|&number| number <= last);
        if named.is_empty() {
            return Err(format!("{} names no variable that occurs in the file", syntax::code(name)));
        }
        is_named[named].fill(true);
    }
    let is_output = |&variable: &usize| is_named[variable - 1] != options.keep.is_some();
    clauses.specification.outputs = (1..=is_named.len()).filter(is_output).collect();
    Ok(())
}
