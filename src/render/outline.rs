//! What a report tells a reader, and in which order. Text, Markdown and LaTeX lay the same outline out.

use std::borrow::Cow;
use std::path::Path;

use super::breaking::{broken, broken_after};
use super::origin::file_name;
use super::report::{Change, Claim, Declaration, Limit, Outcome, Source, Verdict};
use super::{Countermodel, Finding, Notation, Report, Witness, wording};
use crate::syntax::Language;

/// The columns that a formula may fill.
pub(super) const WIDTH: usize = 88;
/// How many formulas that went or that feed a growth are listed, and how many sets of predicates that stay.
pub(super) const MOST_LISTED: usize = 50;

pub(super) enum ReportLine<'a> {
    /// In the report's notation. It may be broken into several lines.
    Formula(Cow<'a, str>),
    /// Plain text.
    Prose(Cow<'a, str>),
    /// Plain text whose spacing matters.
    Verbatim(String),
    Went(&'a Source),
    /// What the formula before it was derived from.
    From(DerivedFrom<'a>),
}

pub(super) struct DerivedFrom<'a> {
    /// The first of the formulas in each place, and their number.
    first: Vec<(&'a Source, usize)>,
    count: usize,
}

impl DerivedFrom<'_> {
    /// `from one, two and 3 more`.
    pub fn sentence(&self, name: impl Fn(&Source) -> String) -> String {
        format!(
            "from {}",
            wording::counted(self.first.iter().map(|&(source, count)| (name(source), count)), self.count)
        )
    }
}

pub(super) struct ReportSection<'a> {
    /// Lower case, and plain ASCII.
    pub label: Cow<'static, str>,
    pub lines: Vec<ReportLine<'a>>,
}

struct Outline<'a> {
    report: &'a Report,
    sections: Vec<ReportSection<'a>>,
}

/// Whether a result is better read as a change than whole: it is longer than a line, or some formulas stay
/// and others have labels.
pub fn reads_as_change(result: &str, has_labels: bool) -> bool {
    has_labels || result.chars().nth(WIDTH).is_some()
}

/// A finding's formula after the definitions that it uses. A goal that it defines stands before it.
pub fn found(finding: &Finding, notation: Notation) -> Vec<String> {
    let iff = notation.spelling().iff;
    let operand = |text: &str| if text.replace(", ", "").contains(' ') { format!("({text})") } else { text.to_owned() };
    let last = finding.formula.as_ref().map(|formula| match finding.definable {
        Some(true) => format!("{}{iff}{}", operand(&finding.goal), operand(formula)),
        _ => formula.clone(),
    });
    finding.definitions.iter().cloned().chain(last).collect()
}

/// The sections of a report, but for the derivation.
pub(super) fn outline(report: &Report) -> Vec<ReportSection<'_>> {
    let mut outline = Outline { report, sections: Vec::new() };
    outline.add("error", report.errors.iter().map(|error| prose(error.to_string())));
    outline.solutions();
    if !report.only_asks {
        outline.result();
    }
    outline.add("frames", (!report.frame_conditions.is_empty()).then(|| prose(report.frame_conditions.join(", "))));
    outline.add("where", report.definitions.iter().map(|definition| formula(report, definition)));
    outline.add("note", (report.outcome == Outcome::Skolemized).then(|| prose(wording::skolemized(report.universal))));
    outline.add("note", (report.universal && !report.witnesses.is_empty()).then(|| prose(wording::UNIVERSAL)));
    outline.add("check", report.check.filter(|_| !report.only_asks).map(|check| prose(wording::check(check))));
    // The verdicts come last, so that a terminal still shows them after a long formula.
    if report.is_equation {
        let verdict = prose(wording::validity(report.valid));
        outline.add("equation", [verdict].into_iter().chain(structure(report.countermodel.as_ref())));
    }
    report.findings.iter().for_each(|finding| outline.finding(finding));
    report.claims.iter().for_each(|claim| outline.claim(claim));
    outline.shortfall();
    outline.sections
}

impl<'a> Outline<'a> {
    fn add(&mut self, label: impl Into<Cow<'static, str>>, lines: impl IntoIterator<Item = ReportLine<'a>>) {
        let lines: Vec<ReportLine<'a>> = lines.into_iter().collect();
        if !lines.is_empty() {
            self.sections.push(ReportSection { label: label.into(), lines });
        }
    }

    fn solutions(&mut self) {
        let report = self.report;
        let partial = report.partial.as_ref().filter(|_| report.witnesses.is_empty());
        let witnesses = partial.map_or(&report.witnesses, |partial| &partial.witnesses);
        let condition = report.short_choice_condition.as_deref();
        self.solution("witness".into(), witnesses, &report.parameters, &report.choices, condition);
        for (position, other) in report.other_witnesses.iter().enumerate() {
            let (label, condition) = (format!("witness {}", position + 2), other.short_choice_condition.as_deref());
            self.solution(label.into(), &other.witnesses, &other.parameters, &other.choices, condition);
        }
    }

    fn solution(
        &mut self,
        label: Cow<'static, str>,
        witnesses: &[Witness],
        parameters: &[Declaration],
        choices: &[Declaration],
        condition: Option<&str>,
    ) {
        let report = self.report;
        let equations = witnesses.iter().flat_map(|witness| {
            let class = witness.class_expression.as_ref().map(|class| prose(wording::as_class(class)));
            [formula(report, witness.equation(report.notation))].into_iter().chain(class)
        });
        self.add(label, equations.chain(condition.map(|condition| for_any(report.notation, choices, condition))));
        self.add("parameters", declared(parameters, wording::PARAMETERS));
        self.add("choices", declared(choices, wording::CHOICES).filter(|_| condition.is_none()));
    }

    fn result(&mut self) {
        let report = self.report;
        let (label, whole) = match (&report.result, &report.partial) {
            (Some(result), _) => ("result", result),
            (None, Some(partial)) if !partial.eliminated.is_empty() => ("so far", &partial.formula),
            _ => return,
        };
        // LaTeX is for taking the result elsewhere, so it has it whole.
        let change = report.change.as_ref().filter(|change| change.unchanged > 0 || !change.went.is_empty());
        let change = change.filter(|it| {
            reads_as_change(whole, it.unchanged > 0 && it.inputs.iter().any(|input| input.label.is_some()))
        });
        let change = change.filter(|change| change.unchanged > 0 || report.notation != Notation::Latex);
        if change.is_none() || !reads_as_change(whole, false) || report.notation == Notation::Latex {
            self.add(label, [formula(report, whole)]);
        }
        change.into_iter().for_each(|change| self.change(change));
    }

    fn change(&mut self, change: &'a Change) {
        let report = self.report;
        let find = |input: &usize| change.inputs.get(change.inputs.binary_search_by_key(input, |it| it.input).ok()?);
        let went = change.went.iter().take(MOST_LISTED).filter_map(find).map(ReportLine::Went);
        self.add("went", went.chain(rest(change.went.len())));
        let came = change.came.iter().flat_map(|came| {
            let first: Vec<_> = came.places.iter().map_while(|(input, count)| Some((find(input)?, *count))).collect();
            let sources =
                (!first.is_empty()).then_some(ReportLine::From(DerivedFrom { first, count: came.source_count }));
            [formula(report, &came.formula)].into_iter().chain(sources)
        });
        self.add("came", came);
        let label = if change.went.is_empty() && change.came.is_empty() { "result" } else { "rest" };
        self.add(label, (change.unchanged > 0).then(|| prose(wording::unchanged(change.unchanged))));
    }

    fn finding(&mut self, finding: &'a Finding) {
        let report = self.report;
        self.add(if finding.conclusion.is_some() { "premise" } else { "goal" }, [formula(report, &finding.goal)]);
        self.add("conclusion", finding.conclusion.iter().map(|conclusion| formula(report, conclusion)));
        let found = found(finding, report.notation).into_iter().map(|text| formula(report, text));
        let label = if finding.conclusion.is_some() { "interpolant" } else { finding.kind };
        self.add(label, found.chain([prose(&finding.message)]).chain(structure(finding.countermodel.as_ref())));
    }

    fn claim(&mut self, claim: &Claim) {
        let place = claim.place.as_ref().map_or(String::new(), |place| match &place.file {
            Some(file) if claim.is_included => format!(" on line {} of {}", place.line, file_name(Path::new(file))),
            _ => format!(" on line {}", place.line),
        });
        let verdict = match claim.verdict {
            Verdict::Proved => "is proved",
            Verdict::Refuted => "is refuted by this structure:",
            Verdict::Unknown => "is neither proved nor refuted",
        };
        let verdict = prose(format!("{}{place} {verdict}", claim.kind));
        self.add("claim", [verdict].into_iter().chain(structure(claim.countermodel.as_ref())));
    }

    fn shortfall(&mut self) {
        let report = self.report;
        if let Some(partial) = &report.partial {
            let names = |names: &[String]| (!names.is_empty()).then(|| prose(names.join(", ")));
            self.add("eliminated", names(&partial.eliminated).filter(|_| report.result.is_none()));
            self.add(if report.result.is_none() { "remaining" } else { "no witness" }, names(&partial.remaining));
        }
        // One set of predicates says no more than the limit does.
        let stuck = if report.stuck.len() > 1 { &report.stuck[..] } else { &[] };
        for limit in stuck.iter().take(MOST_LISTED) {
            self.add("stuck", [prose(&limit.message)]);
            self.growth(limit);
        }
        self.add("stuck", rest(stuck.len()));
        let Some(limit) = &report.limit else { return };
        let flag = limit.value.map(|_| limit.name.replace('_', "-"));
        let set = if report.language == Language::Tptp { "`% wscan: set`" } else { "set" };
        let advice = flag.map(|flag| prose(format!("To search on, raise it with --{flag} or a {set} statement.")));
        self.add("limit", [prose(&limit.message)].into_iter().chain(advice));
        if stuck.is_empty() {
            self.growth(limit);
        }
    }

    fn growth(&mut self, limit: &'a Limit) {
        let report = self.report;
        let inputs = limit.inputs.iter().take(MOST_LISTED).map(|input| match &input.label {
            Some(label) => prose(label),
            None => formula(report, &input.formula),
        });
        self.add("fed by", inputs.chain(rest(limit.input_count)));
        self.add("growing", limit.resolvents.iter().map(|resolvent| formula(report, resolvent)));
    }
}

fn formula<'a>(report: &Report, text: impl Into<Cow<'a, str>>) -> ReportLine<'a> {
    let text = text.into();
    let is_whole = report.notation == Notation::Latex || text.len() <= WIDTH;
    ReportLine::Formula(if is_whole { text } else { broken(&text, WIDTH).into() })
}

/// `for any sk_x with R(a, sk_x)`.
fn for_any<'a>(notation: Notation, choices: &[Declaration], condition: &str) -> ReportLine<'a> {
    let names: Vec<_> = choices.iter().map(|choice| notation.symbol(&choice.name, choice.arity)).collect();
    ReportLine::Formula(Cow::Owned(match (notation, condition == notation.spelling().truth) {
        (Notation::Latex, true) => format!("\\mbox{{for any }} {}", names.join(", ")),
        (Notation::Latex, false) => format!("\\mbox{{for any }} {} \\mbox{{ with }} {condition}", names.join(", ")),
        (_, true) => wording::for_any(&names),
        (_, false) => broken_after(&format!("{} with", wording::for_any(&names)), condition, WIDTH),
    }))
}

fn prose<'a>(text: impl Into<Cow<'a, str>>) -> ReportLine<'a> {
    ReportLine::Prose(text.into())
}

/// What a list of this length leaves out.
fn rest<'a>(length: usize) -> Option<ReportLine<'a>> {
    (length > MOST_LISTED).then(|| prose(format!("and {} more", length - MOST_LISTED)))
}

fn structure<'a>(model: Option<&Countermodel>) -> impl Iterator<Item = ReportLine<'a>> + use<'a> {
    let lines = model.map(Countermodel::lines).unwrap_or_default().into_iter().map(ReportLine::Verbatim);
    lines.chain(model.map(|model| prose(model.meaning)))
}

/// `W/1, V/2 (meaning)`.
fn declared<'a>(symbols: &[Declaration], meaning: &str) -> Option<ReportLine<'a>> {
    let list: Vec<String> = symbols.iter().map(|symbol| format!("{}/{}", symbol.name, symbol.arity)).collect();
    (!list.is_empty()).then(|| prose(format!("{} ({meaning})", list.join(", "))))
}
