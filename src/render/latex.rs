//! Reports and derivations as LaTeX that needs no package.

use super::outline::{ReportLine, outline};
use super::tex::escape;
use super::wording::{self, capitalised};
use super::{Derivation, Entry, Notation, Report, Witness};

/// What stands before the reports in a document of their own.
pub const PREAMBLE: &str = "\\documentclass{article}\n\\begin{document}\n";

/// What stands after them.
pub const END: &str = "\\end{document}\n";

/// TeX reads a line into a buffer of fixed size, so long formulas are broken near this column.
const SOURCE_WIDTH: usize = 100;

/// TeX holds a whole paragraph in a memory of fixed size, so a formula starts a new one after this many bytes.
const PARAGRAPH_BYTES: usize = 20_000;

/// A report whose formulas are in [`Notation::Latex`], with its derivation if it has one, to put in a document.
pub fn report(report: &Report) -> String {
    let mut out = format!("\\section*{{{}}}\n{}.\n", escape(&report.name), capitalised(report.summary));
    let items = outline(report).into_iter().map(|section| {
        let lines = section.lines.iter().map(|line| match line {
            ReportLine::Formula(formula) => math(formula),
            ReportLine::Prose(text) => escape(text),
            ReportLine::Verbatim(text) => escape(text),
            ReportLine::Went(source) => escape(&source.name()),
            ReportLine::From(sources) => format!("\\quad {}", sources.sentence(|source| escape(&source.name()))),
        });
        (capitalised(&section.label), lines.collect())
    });
    out += &description(items);
    if let Some(steps) = report.derivation.as_ref().filter(|it| !it.is_empty()) {
        out += "\\subsection*{Derivation}\n";
        out += &derivation(steps);
    }
    out
}

/// Each step of a derivation in [`Notation::Latex`], with what it changes.
pub fn derivation(derivation: &Derivation) -> String {
    let entry = |entry: &Entry| format!("({})~{}", entry.number, math(&entry.formula));
    let witness = |label: &str, witness: &Witness| format!("{label} {}", math(&witness.equation(Notation::Latex)));
    let start = derivation.negated.then(|| wording::NEGATED.to_owned()).into_iter();
    let mut items = vec![("Start".to_owned(), start.chain(derivation.initial.iter().map(entry)).collect())];
    for (position, step) in derivation.steps.iter().enumerate() {
        let mut lines = vec![step.heading(Notation::Latex, math), format!("\\emph{{{}}}", escape(step.explanation))];
        lines.extend(step.added.iter().map(|added| format!("adds {}", entry(added))));
        lines.extend((!step.removed.is_empty()).then(|| format!("removes {}", step.removed_list())));
        lines.extend(step.witnesses.iter().map(|each| witness("witness before:", each)));
        items.push((format!("Step {}", position + 1), lines));
    }
    items.push(("End".to_owned(), derivation.last_witnesses.iter().map(|each| witness("witness:", each)).collect()));
    items.push(("Where".to_owned(), derivation.definitions.iter().map(|each| math(each)).collect()));
    description(items.into_iter())
}

/// A list of labels with their paragraphs, or nothing, since LaTeX refuses an empty list. The penalties make lines
/// break at `∧` and `∨` rather than inside an equation.
fn description(items: impl Iterator<Item = (String, Vec<String>)>) -> String {
    let items: String = items
        .filter(|(_, lines)| !lines.is_empty())
        .map(|(label, lines)| format!("\\item[{label}] {}\n", wrapped(&lines.join("\\par\n"))))
        .collect();
    if items.is_empty() {
        items
    } else {
        format!("\\begin{{description}}\\raggedright\\binoppenalty=0 \\relpenalty=3000\n{items}\\end{{description}}\n")
    }
}

/// Inline math, which TeX breaks into lines at connectives.
fn math(formula: &str) -> String {
    let mut out = "$".to_owned();
    let mut paragraph_start = 0;
    for piece in formula.split_inclusive("\\land ") {
        if out.len() - paragraph_start > PARAGRAPH_BYTES {
            out += "{}$\\par$";
            paragraph_start = out.len();
        }
        out += piece;
    }
    out + "$"
}

/// A line end is a space to TeX.
fn wrapped(text: &str) -> String {
    let mut column = 0;
    let wrap = |c: char| {
        let c = if c == ' ' && column > SOURCE_WIDTH { '\n' } else { c };
        column = if c == '\n' { 0 } else { column + 1 };
        c
    };
    text.chars().map(wrap).collect()
}
