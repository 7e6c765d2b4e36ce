//! The two output streams, the progress bar between them, and the exit status that the messages add up to.

use std::io::{self, IsTerminal, Write};
use std::time::Duration;

use annotate_snippets::Renderer;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use super::exit::ExitStatus;
use super::messages;
use crate::eliminate::Limit;
use crate::library::{self, CheckedText, SolvedProblem, Watcher};
use crate::logic::Cancel;
use crate::problem::{LoadError, Meter, Unit};
use crate::render::report::{Diagnostic, Outcome, Severity};
use crate::render::wording;

/// A run shorter than this shows no progress bar.
const QUIET_TIME: Duration = Duration::from_millis(500);
/// After Ctrl-C, how long the work has to stop and report by itself.
const GRACE_TIME: Duration = Duration::from_secs(1);
/// More messages about one file than this help nobody who reads them in a terminal.
const MOST_MESSAGES: usize = 100;

#[derive(Default)]
pub struct Console {
    status: ExitStatus,
    bar: Option<ProgressBar>,
    /// All that was said on standard error, for the JSON report.
    pub diagnostics: Vec<Diagnostic>,
}

impl Console {
    /// Prepares for work that may take long: a progress bar on a terminal, and Ctrl-C setting `cancel`.
    pub fn expect_long_work(&mut self, cancel: &Cancel) {
        self.bar = io::stderr().is_terminal().then(delayed_bar);
        let (bar, cancel) = (self.bar.clone(), cancel.clone());
        // Without a handler, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(move || {
            cancel.cancel();
            std::thread::sleep(GRACE_TIME);
            bar.iter().for_each(ProgressBar::finish_and_clear);
            std::process::exit(ExitStatus::Interrupted as i32);
        });
    }

    /// Shows that the work is now on the problem at `position` of `count`.
    pub fn working_on(&self, name: &str, position: usize, count: usize) {
        if let Some(bar) = &self.bar {
            bar.set_message(name.to_owned());
        }
        self.counter("problems")(position, count);
    }

    /// A function that shows how many of how many things are done.
    pub fn counter(&self, noun: &'static str) -> impl Fn(usize, usize) + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |position, count| {
            if let Some(bar) = &bar {
                bar.set_prefix(noun);
                bar.set_length(count as u64);
                bar.set_position(position as u64);
            }
        }
    }

    pub fn print(&self, output: impl AsRef<[u8]>) -> io::Result<()> {
        self.without_bar(|| {
            let mut stdout = io::stdout().lock();
            stdout.write_all(output.as_ref()).and_then(|()| stdout.flush())
        })
    }

    pub fn raise(&mut self, status: ExitStatus) {
        self.status = self.status.max(status);
    }

    pub fn error(&mut self, message: String) {
        self.say(Diagnostic::error(message));
    }

    /// A message without a source line.
    pub fn say(&mut self, diagnostic: Diagnostic) {
        self.eprint(&messages::bare(&diagnostic, &renderer()));
        self.record(diagnostic);
    }

    /// Why a file was not read.
    pub fn unread(&mut self, name: &str, error: LoadError, meter: &Meter) {
        self.say_after(meter, library::unread(name, error, meter));
    }

    /// An error in reading, which is no fault of the input if a limit was reached.
    pub fn say_after(&mut self, meter: &Meter, error: Diagnostic) {
        let before = self.status;
        self.say(error);
        match meter.reached() {
            Some(Limit::Cancelled) => self.raise(ExitStatus::Interrupted),
            Some(_) => self.status = before.max(ExitStatus::Shortfall),
            None => {}
        }
    }

    /// What was found in a text, each with its source line.
    pub fn findings(&mut self, input: &CheckedText) {
        let diagnostics = input.diagnostics();
        let mut shown: Vec<_> = input.analysis.findings.iter().zip(&diagnostics).collect();
        if shown.len() > MOST_MESSAGES {
            shown.sort_by_key(|(finding, _)| finding.diagnostic.severity);
            shown.truncate(MOST_MESSAGES);
        }
        for (finding, diagnostic) in &shown {
            self.eprint(&(messages::with_source(input, finding, diagnostic, &renderer()) + "\n"));
        }
        if shown.len() < diagnostics.len() {
            let rest = wording::count(diagnostics.len() - shown.len(), "more message");
            self.eprint(&format!("{rest} not shown; `--format json` lists all"));
        }
        diagnostics.into_iter().for_each(|diagnostic| self.record(diagnostic));
    }

    /// What became of a problem, beside its report.
    pub fn outcome(&mut self, unit: &Unit, solved: &SolvedProblem) {
        self.raise(match solved.report.outcome {
            Outcome::Error if unit.error.is_some() => ExitStatus::BadInput,
            Outcome::Error => ExitStatus::Internal,
            _ if solved.report.is_success() => ExitStatus::Success,
            _ => ExitStatus::Shortfall,
        });
        let errors = solved.report.errors.iter().filter(|_| unit.error.is_none());
        solved.remarks.iter().chain(errors).for_each(|diagnostic| self.say(diagnostic.clone()));
    }

    pub fn finish(self) -> ExitStatus {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
        self.status
    }

    fn record(&mut self, diagnostic: Diagnostic) {
        if diagnostic.severity == Severity::Error {
            self.raise(ExitStatus::BadInput);
        }
        self.diagnostics.push(diagnostic);
    }

    /// There is nowhere to report that standard error is closed.
    fn eprint(&self, line: &str) {
        let _ = self.without_bar(|| io::stderr().write_all(format!("{line}\n").as_bytes()));
    }

    fn without_bar<T>(&self, write: impl FnOnce() -> T) -> T {
        match &self.bar {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }
}

impl Watcher for Console {
    fn parts_found(&self, count: usize) {
        if let Some(bar) = self.bar.as_ref().filter(|_| count > 1) {
            bar.set_prefix("parts");
            bar.set_length(count as u64);
            bar.set_position(0);
        }
    }

    fn part_done(&self) {
        if let Some(bar) = self.bar.as_ref().filter(|bar| bar.prefix() == "parts") {
            bar.inc(1);
        }
    }
}

fn delayed_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {bar:24} {pos}/{len} {prefix}  {wide_msg}");
    let bar = ProgressBar::hidden().with_style(style.expect("the template is well formed"));
    let shown = bar.clone();
    let _ = std::thread::Builder::new().spawn(move || {
        std::thread::sleep(QUIET_TIME);
        shown.set_draw_target(ProgressDrawTarget::stderr());
        shown.enable_steady_tick(Duration::from_millis(100));
    });
    bar
}

fn renderer() -> Renderer {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
    if io::stderr().is_terminal() && !is_set("NO_COLOR") && !is_dumb { Renderer::styled() } else { Renderer::plain() }
}
