//! One checked text, and the way from each of its problems to a report.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::time::Duration;

use super::options::Options;
use super::threads::map_in_parallel;
use crate::eliminate::{self, Answer, Runner};
use crate::formats::{Disk, Recognised};
use crate::problem::{self, Analysis, File, FileDiagnostic, LoadError, Meter, Unit};
use crate::prove::{Consult, ExternalProver};
use crate::render::report::{Diagnostic, Outcome, Place, Severity};
use crate::render::{Allowance, Origin, Purpose, Report, wording};
use crate::syntax::{self, Document, Language};

/// Hears how far the work on a large problem has come.
pub trait Watcher: Sync {
    fn parts_found(&self, _count: usize) {}
    fn part_done(&self) {}
}

impl Watcher for () {}

/// Spreads the parts of a problem over threads. `None` is one for each core.
pub(super) struct Threads<'a> {
    pub threads: Option<usize>,
    pub watcher: &'a dyn Watcher,
}

impl Runner for Threads<'_> {
    fn consult(&self) -> Option<Consult> {
        Some(ExternalProver::run)
    }

    fn each(&self, count: usize, task: &(dyn Fn(usize) + Sync)) {
        self.watcher.parts_found(count);
        map_in_parallel(&Vec::from_iter(0..count), self.threads, |&part| {
            task(part);
            self.watcher.part_done();
        });
    }
}

pub struct CheckedText {
    pub analysis: Analysis,
}

/// What became of one problem.
pub struct SolvedProblem {
    pub report: Report,
    /// `None` after an error.
    pub answer: Option<Answer>,
    /// What is left for writing the answer out.
    pub allowance: Option<Allowance>,
    /// What came to light only now, and so is not among [`CheckedText::diagnostics`].
    pub remarks: Vec<Diagnostic>,
}

impl CheckedText {
    pub fn new(text: Recognised, path: Option<&Path>, disk: &Disk<'_>, options: &Options) -> Result<Self, LoadError> {
        let mut overrides = options.overrides();
        let contents = disk.contents(text, path, &mut overrides)?;
        let mut analysis = problem::analyze(contents.clone(), path, disk, &overrides);
        if let Some(name) = &options.problem {
            // Errors in the other problems are not this run's concern.
            overrides.only = analysis.units.iter().position(|unit| unit.name == *name);
            match overrides.only {
                Some(_) => analysis = problem::analyze(contents, path, disk, &overrides),
                None => analysis.findings.clear(),
            }
            analysis.units.retain(|unit| unit.name == *name);
        }
        disk.meter.step()?;
        Ok(Self { analysis })
    }

    /// A document with these findings alone: no include is followed, and no problem is checked.
    pub fn unchecked(document: &Document, path: Option<&Path>, found: Vec<syntax::SpanDiagnostic>) -> Self {
        let files = vec![File::new(path.map(Path::to_owned), document.into())];
        let findings =
            found.into_iter().map(|diagnostic| FileDiagnostic { file: 0, diagnostic, related: None }).collect();
        Self { analysis: Analysis { files, findings, ..Analysis::default() } }
    }

    pub fn units(&self) -> &[Unit] {
        &self.analysis.units
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.analysis.findings.iter().map(|finding| self.diagnostic(finding)).collect()
    }

    /// Answers one problem. A panic on the way is reported as an internal error of that problem alone.
    pub fn solve(&self, unit: &Unit, options: &Options, purpose: Purpose, watcher: &dyn Watcher) -> SolvedProblem {
        let mut solved = guarded(&unit.name, || {
            let engine = options.for_engine(unit);
            let meter = Meter::new(engine.time_limit, None, options.cancel.clone());
            let Some(problem) = unit.build_within(&meter) else {
                if let Some(limit) = meter.reached() {
                    return SolvedProblem::without_answer(Report::unbuilt(&unit.name, limit));
                }
                let errors = unit.error.iter().map(|finding| self.diagnostic(finding)).collect();
                return SolvedProblem::without_answer(Report::failed(&unit.name, errors));
            };
            let runner = Threads { threads: options.threads, watcher };
            let answer = eliminate::solve(problem, &engine, &options.cancel, &runner);
            let spent = Duration::from_micros(answer.statistics.micros + answer.statistics.proof_micros);
            let allowance = Allowance::new(&engine, spent, options.cancel.clone());
            let origin = Origin { analysis: &self.analysis, unit, allowance: Some(&allowance) };
            let report = Report::placed(origin, &answer, purpose, options.derivation);
            self.reported(unit, report, answer, allowance)
        });
        solved.report.file = self.file_name(0);
        solved
    }

    fn reported(&self, unit: &Unit, report: Report, answer: Answer, allowance: Allowance) -> SolvedProblem {
        if report.outcome == Outcome::Error {
            return SolvedProblem::without_answer(report);
        }
        let remark = |severity, message| Diagnostic { severity, ..Diagnostic::error(message) };
        let mut remarks = Vec::from_iter(answer.prover_fault.clone().map(|fault| remark(Severity::Warning, fault)));
        if !unit.has_task() {
            let statement = match self.analysis.files[0].document.language() {
                Language::Tptp => "a line such as `% wscan: eliminate p.`",
                _ => "an `eliminate` or `keep` statement",
            };
            let advice = format!("name predicates in {statement}, or with --eliminate or --keep");
            remarks.push(remark(Severity::Note, format!("{} eliminates nothing: {advice}", syntax::code(&unit.name))));
        }
        SolvedProblem { report, answer: Some(answer), allowance: Some(allowance), remarks }
    }

    fn diagnostic(&self, finding: &FileDiagnostic) -> Diagnostic {
        let syntax::SpanDiagnostic { severity, span, message, .. } = &finding.diagnostic;
        let place = self.place(problem::FileSpan { file: finding.file, span: *span });
        Diagnostic { severity: *severity, message: message.clone(), place: Some(place) }
    }

    pub fn place(&self, place: problem::FileSpan) -> Place {
        Place::of(&self.analysis, place)
    }

    pub fn file_name(&self, file: usize) -> Option<String> {
        self.analysis.files[file].path.as_ref().map(|path| path.display().to_string())
    }
}

impl SolvedProblem {
    fn without_answer(report: Report) -> Self {
        Self { report, answer: None, allowance: None, remarks: Vec::new() }
    }
}

/// Why the text of this name could not be read.
pub fn unread(name: &str, error: LoadError, meter: &Meter) -> Diagnostic {
    Diagnostic::error(match (meter.reached(), error) {
        (Some(limit), _) => format!("{name} was not read {}", wording::limit(limit)),
        (None, LoadError::Usage(message)) => message,
        (None, error) => format!("cannot read {name}: {error}"),
    })
}

/// Nothing outlives the task but what it only reads, so a panic leaves no broken state behind.
fn guarded(name: &str, task: impl FnOnce() -> SolvedProblem) -> SolvedProblem {
    catch_unwind(AssertUnwindSafe(task)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        SolvedProblem::without_answer(Report::internal_error(name, message.unwrap_or("a panic")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_on_any_thread_is_an_internal_error_of_its_problem() {
        let solved = guarded("broken", || {
            map_in_parallel(&[1, 2, 3], Some(3), |&item| assert!(item < 3, "item {item} is too large"));
            unreachable!()
        });
        assert_eq!(solved.report.outcome, Outcome::Error);
        assert_eq!(solved.report.errors[0].message, "internal error, which is a bug in wscan: item 3 is too large");
    }
}
