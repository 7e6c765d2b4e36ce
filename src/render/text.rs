//! Reports and derivations as plain text, with formulas in .soqe.

use std::fmt::{self, Write};

use super::outline::{Line, outline};
use super::{Derivation, Entry, Notation, Report, Witness};

/// What `wscan solve` prints for the problem.
impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.name, self.summary)?;
        let sections = outline(self, Notation::Soqe);
        let width = sections.iter().map(|section| section.label.len() + 1).max().unwrap_or(0);
        for section in &sections {
            let mut label = format!("{}:", section.label);
            for line in &section.lines {
                write!(f, "  {:width$} ", std::mem::take(&mut label))?;
                match line {
                    Line::Formula(text) | Line::Prose(text) => writeln!(f, "{text}")?,
                    Line::Verbatim(text) => writeln!(f, "  {text}")?,
                }
            }
        }
        if let Some(derivation) = &self.derivation {
            writeln!(f, "  derivation:")?;
            derivation.to_string().lines().try_for_each(|line| writeln!(f, "    {line}"))?;
        }
        Ok(())
    }
}

/// The first set, then what each step changes.
impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.initial.iter().try_for_each(|entry| writeln!(f, "{entry}"))?;
        for (position, step) in self.steps.iter().enumerate() {
            let indent = "  ".repeat(step.depth);
            writeln!(f, "{indent}Step {}. {}", position + 1, step.heading(Notation::Soqe, str::to_owned))?;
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

fn witnesses(out: &mut impl Write, label: &str, witnesses: &[Witness]) -> fmt::Result {
    witnesses.iter().try_for_each(|witness| writeln!(out, "{label} {witness}"))
}
