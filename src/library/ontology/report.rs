//! What became of the classes, as plain data and as a short text.

use std::fmt::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::owl::model::{BareAxiom, Iri, Ontology};
use crate::owl::{self, Cause, DEEPEST, Forgotten, Manchester, Prefixes, Profile, printable};
use crate::render::wording::{self, count};

/// All sources of all axioms can be as many as the square of the input.
const MOST_SOURCES: usize = 1000;
/// The summary names so many classes that went, so many that stay, and so many axioms for each of those.
const MOST_SHOWN: [usize; 3] = [10, 100, 3];
/// And cuts an expression after so many characters.
const LONGEST_LINE: usize = 160;

/// Field for field, the JSON report. Axioms and expressions are in Manchester syntax, with the ontology's prefixes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The classes that went, in the order of their IRIs.
    pub went: Vec<Went>,
    /// The classes that were to go, but stay.
    pub stayed: Vec<Stayed>,
    /// The axioms of the output that the input did not have.
    pub derived: Vec<Derived>,
    /// The input, with its imports if they were merged.
    pub before: Counts,
    /// The output.
    pub after: Counts,
}

/// A class that went.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Went {
    /// Its IRI.
    pub iri: String,
    /// Its `rdfs:label`.
    pub label: Option<String>,
    /// The class expression that takes its place.
    pub witness: String,
}

/// A class that stays.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Stayed {
    /// Its IRI.
    pub iri: String,
    /// Its `rdfs:label`.
    pub label: Option<String>,
    /// `cycle`, `no-bound`, `profile`, `growth`, `rule-or-key`, `pun` or `limit`.
    pub reason: &'static str,
    /// The reason, for a reader.
    pub message: String,
    /// The axioms of the input that are at fault.
    pub axioms: Vec<String>,
}

/// A new axiom.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Derived {
    /// The axiom.
    pub axiom: String,
    /// Axioms of the input from which it follows, at most 1,000.
    pub sources: Vec<String>,
    /// How many more of them there are.
    pub more_sources: usize,
}

/// How large an ontology is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Counts {
    /// Declarations and annotation assertions too.
    pub axioms: usize,
    /// The others.
    pub logical_axioms: usize,
    /// The names in the logical axioms.
    pub size: u64,
}

impl Counts {
    fn of(ontology: &Ontology) -> Self {
        Self { axioms: ontology.axioms.len(), logical_axioms: ontology.logical_axioms().count(), size: ontology.size() }
    }
}

/// All that a report is made from.
#[derive(Debug)]
pub(super) struct ForgettingRecord {
    pub input: Ontology,
    pub forgotten: Forgotten,
    pub profile: Profile,
    pub growth: f64,
}

impl ForgettingRecord {
    pub fn report(&self) -> Report {
        let (prefixes, labels) = (Prefixes::of(&self.input), self.input.labels());
        let name = |iri: &Iri| prefixes.short(iri);
        let printer = Manchester(&name);
        let axioms = |positions: &[usize]| positions.iter().map(|&at| printer.axiom(self.statement(at))).collect();
        let Forgotten { ontology, went, stayed, derived } = &self.forgotten;
        let went = went.iter().map(|(class, witness)| Went {
            iri: class.to_string(),
            label: labels.get(class).cloned(),
            witness: printer.expression(witness),
        });
        let stayed = stayed.iter().map(|stayed| {
            let ((reason, message), label) = (self.reason(stayed.cause), labels.get(&stayed.class).cloned());
            Stayed { iri: stayed.class.to_string(), label, reason, message, axioms: axioms(&stayed.axioms) }
        });
        let derived = derived.iter().map(|(axiom, sources)| Derived {
            axiom: printer.axiom(axiom),
            sources: axioms(&sources[..sources.len().min(MOST_SOURCES)]),
            more_sources: sources.len().saturating_sub(MOST_SOURCES),
        });
        let (before, after) = (Counts::of(&self.input), Counts::of(ontology));
        Report { went: went.collect(), stayed: stayed.collect(), derived: derived.collect(), before, after }
    }

    fn statement(&self, position: usize) -> &BareAxiom {
        &self.input.axioms[position].component
    }

    fn reason(&self, cause: Cause) -> (&'static str, String) {
        match cause {
            Cause::Cycle => ("cycle", "its axioms describe it in terms of itself, in a cycle".to_owned()),
            Cause::NoBound => {
                let message = "no class expression was found that can take its place in all of its axioms";
                ("no-bound", message.to_owned())
            }
            Cause::Profile if self.profile == Profile::El => {
                ("profile", "without it, an axiom would be outside OWL 2 EL".to_owned())
            }
            Cause::Profile => {
                ("profile", format!("without it, an axiom would be outside OWL 2 DL, or deeper than {DEEPEST} levels"))
            }
            Cause::Growth(names) => {
                let limit = format!("the limit of {} times the size of the input (--max-growth)", self.growth);
                ("growth", format!("writing it out would add about {}, past {limit}", count(names as usize, "name")))
            }
            Cause::TooLarge => ("limit", "an axiom with it is too large to take apart".to_owned()),
            Cause::RuleOrKey => ("rule-or-key", "a rule or a key mentions it".to_owned()),
            Cause::Pun => ("pun", "its IRI also names an individual, a property or a datatype".to_owned()),
            Cause::Limit(limit) => ("limit", wording::limit(limit)),
        }
    }

    /// What went, what stays and why, and the axioms before and after. Entities go by their labels.
    pub fn summary(&self, out: &mut impl Write) -> fmt::Result {
        let mut names: Vec<_> = owl::names(&self.input).into_iter().collect();
        names.sort_unstable_by_key(|((kind, _), _)| *kind == owl::model::EntityKind::Class);
        let names: FxHashMap<Iri, String> = names.into_iter().map(|((_, iri), name)| (iri, name)).collect();
        let prefixes = Prefixes::of(&self.input);
        let name = |iri: &Iri| names.get(iri).map_or_else(|| prefixes.short(iri), |name| owl::quoted(name));
        let (printer, Forgotten { ontology, went, stayed, derived }) = (Manchester(&name), &self.forgotten);
        let classes = |number: usize| if number == 1 { "1 class".to_owned() } else { format!("{number} classes") };
        let rest = |out: &mut dyn Write, indent: &str, all: usize, shown: usize| match all.saturating_sub(shown) {
            0 => Ok(()),
            more => writeln!(out, "{indent}and {more} more; `--format json` lists all"),
        };
        match (went.len(), stayed.len()) {
            (0, 0) => writeln!(out, "No class to forget.")?,
            (gone, 0) => writeln!(out, "Forgot {}:", classes(gone))?,
            (0, left) => writeln!(out, "Forgot 0 of {}.", classes(left))?,
            (gone, left) => writeln!(out, "Forgot {gone} of {}:", classes(gone + left))?,
        }
        for (class, witness) in went.iter().take(MOST_SHOWN[0]) {
            writeln!(out, "  {}", line(&format!("{} EquivalentTo {}", name(class), printer.expression(witness))))?;
        }
        rest(out, "  ", went.len(), MOST_SHOWN[0])?;
        if !stayed.is_empty() {
            writeln!(out, "{} {}:", classes(stayed.len()), if stayed.len() == 1 { "stays" } else { "stay" })?;
        }
        for stayed in stayed.iter().take(MOST_SHOWN[1]) {
            let (label, short) = (name(&stayed.class), printable(&prefixes.short(&stayed.class)));
            writeln!(out, "  {label} ({short}): {}", self.reason(stayed.cause).1)?;
            for &position in stayed.axioms.iter().take(MOST_SHOWN[2]) {
                writeln!(out, "    {}", line(&printer.axiom(self.statement(position))))?;
            }
            rest(out, "    ", stayed.axioms.len(), MOST_SHOWN[2])?;
        }
        rest(out, "  ", stayed.len(), MOST_SHOWN[1])?;
        let (before, after) = (self.input.logical_axioms().count(), ontology.logical_axioms().count());
        writeln!(out, "Logical axioms: {before} before, {after} after, {} of them new.", derived.len())
    }
}

fn line(text: &str) -> String {
    let mut characters = text.chars();
    let shown: String = characters.by_ref().take(LONGEST_LINE).collect();
    printable(&shown) + if characters.next().is_some() { "…" } else { "" }
}
