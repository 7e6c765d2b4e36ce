//! The output of `solve`, piece by piece, so that each answer shows as soon as it is found.

use super::arguments::{NotationArgument, OutputFormat};
use crate::eliminate::Answer;
use crate::render::report::Diagnostic;
use crate::render::{Allowance, Notation, Purpose, Report, json, latex, markdown, theory, tptp, wording};

pub struct Output {
    format: OutputFormat,
    symbols: Option<NotationArgument>,
    names_files: bool,
    /// What must come before the next piece.
    gap: &'static str,
    /// JSON is one value, so it waits for the end.
    reports: Vec<Report>,
    tptp: tptp::TptpFile,
}

impl Output {
    pub fn new(format: OutputFormat, symbols: Option<NotationArgument>, names_files: bool) -> Self {
        Self { format, symbols, names_files, gap: "", reports: Vec::new(), tptp: tptp::TptpFile::default() }
    }

    pub fn purpose(&self) -> Purpose {
        match (self.format, self.symbols) {
            (OutputFormat::Markdown, None) | (_, Some(NotationArgument::Unicode)) => Purpose::Layout(Notation::Unicode),
            (OutputFormat::Text | OutputFormat::Markdown, _) => Purpose::Layout(Notation::Soqe),
            (OutputFormat::Latex, _) => Purpose::Layout(Notation::Latex),
            (OutputFormat::Json, _) => Purpose::Data,
            _ => Purpose::Status,
        }
    }

    pub fn shows_derivations(&self) -> bool {
        matches!(self.format, OutputFormat::Text | OutputFormat::Json | OutputFormat::Markdown | OutputFormat::Latex)
    }

    pub fn start(&self) -> &'static str {
        if self.format == OutputFormat::Latex { latex::PREAMBLE } else { "" }
    }

    pub fn file(&mut self, name: &str) -> String {
        match self.format {
            OutputFormat::Text if self.names_files => format!("{}==> {name} <==\n", std::mem::take(&mut self.gap)),
            _ => String::new(),
        }
    }

    /// There is no `answer` after an error.
    pub fn problem(&mut self, report: Report, answer: Option<&Answer>, allowance: Option<&Allowance>) -> String {
        let piece = match (self.format, answer) {
            (OutputFormat::Json, _) => {
                self.reports.push(report);
                return String::new();
            }
            (OutputFormat::Aiger, _) => return String::new(),
            (OutputFormat::Text, _) => report.to_string(),
            (OutputFormat::Markdown, _) => markdown::report(&report),
            (OutputFormat::Latex, _) => latex::report(&report),
            (OutputFormat::Tptp, Some(answer)) => self.tptp.obligations(&report.name, answer, allowance),
            (OutputFormat::TptpAxioms, Some(answer)) => self.tptp.axioms(&report.name, answer, allowance),
            (OutputFormat::Thf, Some(answer)) => self.tptp.equivalence(&report.name, answer, allowance),
            (OutputFormat::Soqe, Some(answer)) => theory::soqe(&report.name, answer, allowance),
            (_, None) if report.errors.is_empty() => tptp::comment(&format!("Problem {} has no answer.", report.name)),
            (_, None) => tptp::comment(&format!("Problem {} has an error.", report.name)),
        };
        let reached = allowance.and_then(Allowance::reached).filter(|_| self.purpose() == Purpose::Status);
        let piece =
            reached.map_or(piece, |it| tptp::comment(&format!("Problem {}: {}", report.name, wording::unwritten(it))));
        std::mem::replace(&mut self.gap, "\n").to_owned() + &piece
    }

    pub fn end(&mut self, diagnostics: &[Diagnostic]) -> String {
        match self.format {
            OutputFormat::Json => json::document(&self.reports, diagnostics),
            OutputFormat::Latex => latex::END.to_owned(),
            OutputFormat::Tptp | OutputFormat::Thf => self.tptp.conjecture(),
            _ => String::new(),
        }
    }
}
