//! The commands and their flags. The comments here are the text of `--help`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::ArgPredicate;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};
use clap_complete::Shell;

use super::values::{circuit_file, names, positive, seconds};
use crate::library::Options;
use crate::syntax::Language;

const EXIT_STATUS: &str = "\
Exit status:
  0    every problem has an answer, and no claim is refuted
  1    a limit was reached, a claim is refuted, or `fmt --check` would change a file
  2    bad input or usage
  3    an internal error
  130  interrupted";

/// Second-order quantifier elimination with witnesses
#[derive(Debug, Parser)]
#[command(name = "wscan", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Subcommands,
}

#[derive(Debug, Subcommand)]
pub enum Subcommands {
    /// Find the result and the witnesses of every problem
    #[command(after_help = EXIT_STATUS)]
    Solve(Box<Solve>),
    /// Forget classes of an OWL ontology, with a definition for each
    #[cfg(feature = "owl")]
    Forget(Box<super::forget::Forget>),
    /// Report errors and warnings, without elimination
    Check(CheckArguments),
    /// Rewrite files in the standard layout, keeping comments
    Fmt(Fmt),
    /// Run the language server on standard input and output
    Lsp {
        /// Has no effect; some editors pass it
        #[arg(long)]
        stdio: bool,
        /// The editor's process; the server ends when that does
        #[arg(long = "clientProcessId", value_name = "ID")]
        client_process: Option<i64>,
    },
    /// Print the completion script for a shell
    Completions { shell: Shell },
}

#[derive(Debug, Args)]
pub struct FileArguments {
    /// .soqe, TPTP (.p, .ax, .tptp), (Q)DIMACS or OWL files, also in gzip or xz; `-` is standard input
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub paths: Vec<PathBuf>,
    /// The language of the input, whatever its extension
    #[arg(long, value_name = "LANGUAGE")]
    input: Option<InputLanguage>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum InputLanguage {
    Soqe,
    Tptp,
}

#[derive(Debug, Args)]
pub struct Solve {
    #[command(flatten)]
    pub files: FileArguments,
    /// The form of the output
    #[arg(long, default_value = "text", default_value_if("output", ArgPredicate::IsPresent, "aiger"))]
    pub format: OutputFormat,
    /// Write the circuit to this file: binary AIGER for .aig, and ASCII for .aag
    #[arg(long, short, value_name = "FILE", value_parser = circuit_file, value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// How text and markdown write formulas [default: ascii for text, unicode for markdown]
    #[arg(long)]
    pub notation: Option<NotationArgument>,
    /// Eliminate these predicates (`X,Y/2`; in DIMACS, `3,7-9`) in place of those that the file names
    #[arg(long, value_name = "NAMES", conflicts_with = "keep")]
    eliminate: Vec<String>,
    /// Eliminate all predicates but these, in place of those that the file names
    #[arg(long, value_name = "NAMES")]
    keep: Option<Vec<String>>,
    /// Answer only the problem of this name
    #[arg(long, value_name = "NAME")]
    problem: Option<String>,
    /// List up to N witnesses, smallest first
    #[arg(long, value_name = "N", value_parser = positive())]
    witnesses: Option<usize>,
    /// Show how each answer was found
    #[arg(long)]
    derivation: bool,
    /// Purify only one-sided pointed clauses
    #[arg(long, help_heading = "Search")]
    one_sided: bool,
    /// The work of the search, in steps of about one inference
    #[arg(long, value_name = "N", help_heading = "Search")]
    step_limit: Option<u64>,
    /// Inferences for making the witness of one deletion first-order
    #[arg(long, value_name = "N", help_heading = "Search")]
    witness_limit: Option<u64>,
    /// Time for each problem; 0 means no limit
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Search")]
    time_limit: Option<Duration>,
    /// Memory for each problem
    #[arg(long, value_name = "MEGABYTES", value_parser = positive(), help_heading = "Search")]
    memory_limit: Option<usize>,
    /// Threads for the independent parts of a large problem [default: one for each core]
    #[arg(long, value_name = "N", value_parser = positive(), help_heading = "Search")]
    threads: Option<usize>,
    /// Run E or Vampire on goals that the built-in prover leaves open
    #[arg(long, value_name = "PROGRAM", value_hint = ValueHint::CommandName, help_heading = "External prover")]
    prover: Option<PathBuf>,
    /// Time for each run of the external prover [default: 5]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "prover", help_heading = "External prover")]
    prover_time: Option<Duration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum OutputFormat {
    /// To read
    Text,
    /// For programs
    Json,
    /// To read, in the paper's symbols
    Markdown,
    /// A document that LaTeX compiles
    Latex,
    /// A problem for a prover, whose conjecture says that the answers are right
    Tptp,
    /// The results alone, as TPTP axioms
    TptpAxioms,
    /// A THF problem whose conjecture says that each problem and its result are equivalent
    Thf,
    /// The results alone, as .soqe problems
    Soqe,
    /// The witnesses and the result of one propositional problem, as a circuit
    Aiger,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum NotationArgument {
    /// As in .soqe files
    Ascii,
    /// The paper's symbols
    Unicode,
}

#[derive(Debug, Args)]
pub struct CheckArguments {
    #[command(flatten)]
    pub files: FileArguments,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub format: CheckFormat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
}

#[derive(Debug, Args)]
pub struct Fmt {
    #[command(flatten)]
    pub files: FileArguments,
    /// Change nothing, and name the files that are not formatted
    #[arg(long)]
    pub check: bool,
}

impl FileArguments {
    pub fn options(&self) -> Options {
        let language = self.input.map(|input| match input {
            InputLanguage::Soqe => Language::Soqe,
            InputLanguage::Tptp => Language::Tptp,
        });
        Options { language, ..Options::default() }
    }
}

impl Solve {
    pub fn options(&self) -> Options {
        Options {
            problem: self.problem.clone(),
            eliminate: names(&self.eliminate),
            keep: self.keep.as_deref().map(names),
            witnesses: self.witnesses,
            derivation: self.derivation,
            one_sided: self.one_sided,
            step_limit: self.step_limit,
            witness_limit: self.witness_limit,
            time_limit: self.time_limit,
            memory_limit: self.memory_limit,
            prover: self.prover.clone(),
            prover_time: self.prover_time,
            threads: self.threads,
            ..self.files.options()
        }
    }
}
