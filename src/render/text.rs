//! Reports and derivations as plain text, with formulas in .soqe.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::outline::{ReportLine, outline};
use super::report::Source;
use super::{Derivation, Entry, Notation, Report, Witness, wording};

/// What `wscan solve` prints for the problem.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.name, self.summary)?;
        let sections = outline(self);
        let width = sections.iter().map(|section| section.label.len() + 1).max().unwrap_or(0);
        for section in &sections {
            let mut label = format!("{}:", section.label);
            for line in &section.lines {
                let text = match line {
                    ReportLine::Formula(text) | ReportLine::Prose(text) => Cow::Borrowed(&**text),
                    ReportLine::Verbatim(text) => format!("  {text}").into(),
                    ReportLine::Went(source) => went(source).into(),
                    ReportLine::From(sources) => {
                        format!("    {}", sources.sentence(|it| it.name().into_owned())).into()
                    }
                };
                for piece in text.split('\n') {
                    writeln!(f, "  {:width$} {piece}", std::mem::take(&mut label))?;
                }
            }
        }
        if let Some(derivation) = self.derivation.as_ref().filter(|it| !it.is_empty()) {
            writeln!(f, "  derivation:")?;
            derivation.to_string().lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }
}

/// The first set, then what each step changes.
impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.negated {
            writeln!(f, "{}", wording::NEGATED)?;
        }
        self.initial.iter().try_for_each(|entry| writeln!(f, "{entry}"))?;
        for (position, step) in self.steps.iter().enumerate() {
            let indent = "  ".repeat(step.depth);
            writeln!(f, "{indent}Step {}. {}", position + 1, step.heading(Notation::Soqe, str::to_owned))?;
            writeln!(f, "{indent}  {}", step.explanation)?;
            step.added.iter().try_for_each(|entry| writeln!(f, "{indent}  adds {entry}"))?;
            if !step.removed.is_empty() {
                writeln!(f, "{indent}  removes {}", step.removed_list())?;
            }
            witnesses(f, &format!("{indent}  witness before:"), &step.witnesses)?;
        }
        witnesses(f, "witness at the end:", &self.last_witnesses)?;
        self.definitions.iter().try_for_each(|definition| writeln!(f, "{definition}"))
    }
}

/// `(3) ~X(u) | B(u)`.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}) {}", self.number, self.formula)
    }
}

/// The place is in the form that terminals make a link of.
fn went(source: &Source) -> String {
    let name = source.excerpt.as_deref().map_or_else(|| source.name(), Cow::Borrowed);
    source.place.as_ref().map_or_else(|| name.to_string(), |place| format!("{name}  ({place})"))
}

fn witnesses(out: &mut impl Write, label: &str, witnesses: &[Witness]) -> fmt::Result {
    witnesses.iter().try_for_each(|witness| writeln!(out, "{label} {witness}"))
}
