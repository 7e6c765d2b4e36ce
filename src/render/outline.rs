//! What a report tells a reader, and in which order. Text, Markdown and LaTeX lay the same outline out.

use std::borrow::Cow;

use super::report::{Claim, Declaration, Limit, Outcome, Partial, Verdict};
use super::{Countermodel, Notation, Report, Witness, wording};

const LONGEST_LINE: usize = 90;

pub(super) enum Line<'a> {
    /// In the report's notation.
    Formula(Cow<'a, str>),
    /// Plain text.
    Prose(Cow<'a, str>),
    /// Plain text whose spacing matters.
    Verbatim(String),
}

impl Line<'_> {
    pub fn text(&self) -> &str {
        match self {
            Line::Formula(text) | Line::Prose(text) => text,
            Line::Verbatim(text) => text,
        }
    }
}

pub(super) struct Section<'a> {
    /// Lower case, and plain ASCII.
    pub label: Cow<'static, str>,
    pub lines: Vec<Line<'a>>,
}

struct Outline<'a> {
    notation: Notation,
    sections: Vec<Section<'a>>,
}

/// The sections of a report whose formulas are in `notation`, but for the derivation.
pub(super) fn outline(report: &Report, notation: Notation) -> Vec<Section<'_>> {
    let mut outline = Outline { notation, sections: Vec::new() };
    outline.add("error", report.errors.iter().map(|error| prose(error.to_string())));
    outline.add("result", report.result.iter().flat_map(|result| broken(result, &report.conjunct_ends)));
    let progress = report.partial.iter().filter(|partial| !partial.eliminated.is_empty());
    outline.add("so far", progress.flat_map(|partial| broken(&partial.formula, &report.conjunct_ends)));
    outline.solution("witness".into(), &report.witnesses, &report.parameters, &report.choices);
    for (position, other) in report.other_witnesses.iter().enumerate() {
        let label = format!("witness {}", position + 2);
        outline.solution(label.into(), &other.witnesses, &other.parameters, &other.choices);
    }
    outline.add("where", report.definitions.iter().map(formula));
    outline.add("note", (report.outcome == Outcome::Skolemized).then(|| prose(wording::skolemized(report.universal))));
    outline.add("note", (report.universal && !report.witnesses.is_empty()).then(|| prose(wording::UNIVERSAL)));
    if report.is_equation {
        let verdict = prose(wording::validity(report.valid));
        outline.add("equation", [verdict].into_iter().chain(structure(report.countermodel.as_ref())));
    }
    report.claims.iter().for_each(|claim| outline.claim(claim));
    // Last, so that a terminal still shows it after a long formula.
    if let Some(partial) = &report.partial {
        outline.partial(partial);
    }
    if let Some(limit) = &report.limit {
        outline.limit(limit);
    }
    outline.sections
}

/// `X(u) := u = a` in .soqe, and the paper's `X = λu. u ≃ a` elsewhere.
pub(super) fn witness(witness: &Witness, notation: Notation) -> String {
    if notation == Notation::Soqe { witness.equation(notation) } else { witness.lambda(notation) }
}

impl<'a> Outline<'a> {
    fn add(&mut self, label: impl Into<Cow<'static, str>>, lines: impl IntoIterator<Item = Line<'a>>) {
        let lines: Vec<Line<'a>> = lines.into_iter().collect();
        if !lines.is_empty() {
            self.sections.push(Section { label: label.into(), lines });
        }
    }

    fn solution(
        &mut self,
        label: Cow<'static, str>,
        witnesses: &[Witness],
        parameters: &[Declaration],
        choices: &[Declaration],
    ) {
        let notation = self.notation;
        self.add(label, witnesses.iter().map(|each| formula(witness(each, notation))));
        self.add("parameters", declared(parameters, wording::PARAMETERS));
        self.add("choices", declared(choices, wording::CHOICES));
    }

    fn partial(&mut self, partial: &Partial) {
        let names = |names: &[String]| (!names.is_empty()).then(|| prose(names.join(", ")));
        self.add("eliminated", names(&partial.eliminated));
        self.add("remaining", names(&partial.remaining));
    }

    fn claim(&mut self, claim: &Claim) {
        let place = claim.place.as_ref().map(|place| format!(" on line {}", place.line)).unwrap_or_default();
        let verdict = match claim.verdict {
            Verdict::Proved => "is proved",
            Verdict::Refuted => "is refuted by this structure:",
            Verdict::Unknown => "is neither proved nor refuted",
        };
        let verdict = prose(format!("{}{place} {verdict}", claim.kind));
        self.add("claim", [verdict].into_iter().chain(structure(claim.countermodel.as_ref())));
    }

    fn limit(&mut self, limit: &'a Limit) {
        let flag = limit.value.map(|_| limit.name.replace('_', "-"));
        let advice = flag.map(|flag| prose(format!("To search on, raise it with --{flag} or a set statement.")));
        self.add("limit", [prose(&limit.message)].into_iter().chain(advice));
        self.add("fed by", limit.inputs.iter().map(|input| formula(&input.formula)));
        self.add("growing", limit.resolvents.iter().map(formula));
    }
}

fn formula<'a>(text: impl Into<Cow<'a, str>>) -> Line<'a> {
    Line::Formula(text.into())
}

/// A long conjunction gets a line for each conjunct.
fn broken<'a>(text: &'a str, conjunct_ends: &[usize]) -> Vec<Line<'a>> {
    let ends = if text.chars().nth(LONGEST_LINE).is_some() { conjunct_ends } else { &[] };
    let starts = [0].into_iter().chain(ends.iter().copied());
    let ends = ends.iter().copied().chain([text.len()]);
    let pieces: Option<Vec<&str>> = starts.zip(ends).map(|(start, end)| text.get(start..end)).collect();
    pieces.unwrap_or(vec![text]).into_iter().map(|piece| formula(piece.trim_start())).collect()
}

fn prose<'a>(text: impl Into<Cow<'a, str>>) -> Line<'a> {
    Line::Prose(text.into())
}

fn structure<'a>(model: Option<&Countermodel>) -> impl Iterator<Item = Line<'a>> + use<'a> {
    model.map(Countermodel::lines).unwrap_or_default().into_iter().map(Line::Verbatim)
}

/// `W/1, V/2 (meaning)`.
fn declared<'a>(symbols: &[Declaration], meaning: &str) -> Option<Line<'a>> {
    let list: Vec<String> = symbols.iter().map(|symbol| format!("{}/{}", symbol.name, symbol.arity)).collect();
    (!list.is_empty()).then(|| prose(format!("{} ({meaning})", list.join(", "))))
}
