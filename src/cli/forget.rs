//! `wscan forget`.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::{Args, ValueEnum, ValueHint};
use serde::Serialize;

use super::console::Console;
use super::exit::{ExitStatus, leave_to_exit};
use super::replace::{Inputs, beside};
use super::values::{positive, seconds};
use crate::formats::Disk;
use crate::library::ontology::{self, Forgetting, Options, Report, Request, Syntax};
use crate::render::report::Diagnostic;

const EXIT_STATUS: &str = "\
A term is an IRI, a CURIE or a label. With no terms, the ontology is copied.

Exit status:
  0    every class went
  1    some classes stay; the output is written all the same
  2    bad input or usage
  3    an internal error
  130  interrupted";

/// The comments here are the text of `--help`.
#[derive(Debug, Args)]
#[command(after_help = EXIT_STATUS)]
pub struct Forget {
    /// An ontology in RDF/XML, Turtle, OWL/XML, or functional, Manchester or OBO syntax
    #[arg(value_name = "FILE", value_hint = ValueHint::FilePath)]
    path: PathBuf,
    /// Forget these classes
    #[arg(long, value_name = "TERMS")]
    eliminate: Vec<String>,
    /// Forget the classes of this file, which has one on a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    eliminate_file: Vec<PathBuf>,
    /// Forget all classes but these
    #[arg(long, value_name = "TERMS")]
    keep: Vec<String>,
    /// Forget all classes but those of this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    keep_file: Vec<PathBuf>,
    /// Where to write the ontology: .owl (RDF/XML), .ttl, .owx, .ofn or .omn
    #[arg(long, short, value_name = "FILE", value_parser = target, value_hint = ValueHint::FilePath)]
    output: OutputFile,
    /// Where to write a definition of each class that went
    #[arg(long, value_name = "FILE", value_parser = target, value_hint = ValueHint::FilePath)]
    witness_output: Option<OutputFile>,
    /// The language of new axioms
    #[arg(long, default_value = "dl", ignore_case = true)]
    profile: ProfileArgument,
    /// Work on the file alone, and keep its import declarations
    #[arg(long)]
    no_imports: bool,
    /// The form of the summary
    #[arg(long, default_value = "text")]
    format: SummaryFormat,
    /// The largest size of the output over that of the input [default: 1.6]
    #[arg(long, value_name = "FACTOR", value_parser = factor, help_heading = "Limits")]
    max_growth: Option<f64>,
    /// Time for reading, and for the elimination; 0 means no limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    time_limit: Option<Duration>,
    /// Memory for reading, and for the elimination
    #[arg(long, value_name = "MEGABYTES", value_parser = positive(), help_heading = "Limits")]
    memory_limit: Option<usize>,
    /// Threads for the independent parts [default: one for each core]
    #[arg(long, value_name = "N", value_parser = positive(), help_heading = "Limits")]
    threads: Option<usize>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ProfileArgument {
    /// OWL 2 DL
    Dl,
    /// OWL 2 EL, for ELK
    El,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum SummaryFormat {
    /// To read
    Text,
    /// For programs, with every witness and the sources of every new axiom
    Json,
}

#[derive(Clone, Debug)]
struct OutputFile {
    path: PathBuf,
    syntax: Syntax,
}

fn target(text: &str) -> Result<OutputFile, &'static str> {
    let syntax = Syntax::of_path(Path::new(text)).ok_or("the name must end in .owl, .ttl, .owx, .ofn or .omn")?;
    Ok(OutputFile { path: text.into(), syntax })
}

fn factor(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|factor| *factor >= 1.0).ok_or("expected a number that is at least 1, such as 2.5")
}

impl Forget {
    fn options(&self) -> Options {
        Options {
            eliminate: self.eliminate.clone(),
            eliminate_files: self.eliminate_file.clone(),
            keep: self.keep.clone(),
            keep_files: self.keep_file.clone(),
            profile: match self.profile {
                ProfileArgument::Dl => ontology::Profile::Dl,
                ProfileArgument::El => ontology::Profile::El,
            },
            no_imports: self.no_imports,
            max_growth: self.max_growth,
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            threads: self.threads,
            ..Options::default()
        }
    }
}

#[derive(Serialize)]
struct ForgetDocument<'a> {
    version: u32,
    #[serde(flatten)]
    report: Option<Report>,
    diagnostics: &'a [Diagnostic],
}

pub fn run(arguments: &Forget, console: &mut Console) -> io::Result<()> {
    let forgetting = forget_and_write(arguments, console).unwrap_or_else(|error| {
        console.say(error);
        None
    });
    if forgetting.as_ref().is_some_and(|forgetting| !forgetting.is_complete()) {
        console.raise(ExitStatus::Shortfall);
    }
    if arguments.format == SummaryFormat::Json {
        let report = forgetting.as_ref().map(Forgetting::report);
        let document = ForgetDocument { version: 1, report, diagnostics: &console.diagnostics };
        console.print(serde_json::to_string(&document)? + "\n")?;
    } else if let Some(forgetting) = &forgetting {
        console.print(forgetting.to_string())?;
    }
    leave_to_exit(forgetting);
    Ok(())
}

/// `None` after Ctrl-C, or once the console has said why the input was not read. Both leave the files as they were.
fn forget_and_write(arguments: &Forget, console: &mut Console) -> Result<Option<Forgetting>, Diagnostic> {
    let targets: Vec<&OutputFile> = [&arguments.output].into_iter().chain(&arguments.witness_output).collect();
    let (options, inputs) = (arguments.options(), Inputs::new(&arguments.path));
    let places =
        || targets.iter().map(|it| inputs.place_apart(&it.path).map_err(it.error())).collect::<Result<Vec<_>, _>>();
    if places()?.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(Diagnostic::error("--witness-output must name a file of its own".to_owned()));
    }
    console.expect_long_work(&options.cancel);
    let disk = Disk { meter: options.meter(), watch: Some(&|path| inputs.note(path)), ..Disk::default() };
    let request = Request::of_file(&arguments.path, &options, &disk);
    let Ok(request) = request.map_err(|error| console.say_after(&disk.meter, error)) else { return Ok(None) };
    // Only now are the imports known.
    let places = places()?;
    let progress = Arc::new(console.counter("classes"));
    let forgetting = request.forget(&options, Some(progress)).map_err(|error| {
        console.raise(if error.is_internal() { ExitStatus::Internal } else { ExitStatus::BadInput });
        ontology::error(error)
    })?;
    forgetting.diagnostics().iter().for_each(|diagnostic| console.say(diagnostic.clone()));
    let mut ready = Vec::new();
    for ((target, place), write) in targets.iter().zip(&places).zip([Forgetting::ontology, Forgetting::witnesses]) {
        let written = write(&forgetting, target.syntax)?;
        written.warnings.into_iter().for_each(|warning| console.say(warning));
        ready.push(beside(place, written.text.as_bytes()).map_err(target.error())?);
    }
    if options.cancel.is_cancelled() {
        console.raise(ExitStatus::Interrupted);
        return Ok(None);
    }
    for ((target, place), temporary) in targets.iter().zip(&places).zip(ready) {
        temporary.persist(place).map_err(io::Error::from).map_err(target.error())?;
    }
    Ok(Some(forgetting))
}

impl OutputFile {
    fn error(&self) -> impl Fn(io::Error) -> Diagnostic {
        |error| Diagnostic::error(format!("cannot write {}: {error}", self.path.display()))
    }
}
