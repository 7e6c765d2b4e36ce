//! Writes an answer out as a [`Report`].

use indexmap::IndexSet;

use super::outline::{MOST_LISTED, WIDTH};
use super::report::{
    Came, Change, Claim, Declaration, Diagnostic, Input, Limit, Outcome, Partial, Place, Solution, Source, Statistics,
    Verdict,
};
use super::{ClassExpressions, Countermodel, Derivation, Finding, Notation, Origin, Printer, Report, Witness, wording};
use crate::eliminate::{self, Answer, Obstacle};
use crate::logic::{Equation, Formula, Store, Symbol};
use crate::prove;
use crate::syntax::Language;

/// How many bytes of a formula stand for it where it has no label.
const EXCERPT: usize = 60;
/// How many formulas of a change get their label and place. More would double the size of a large report.
const MOST_NAMED: usize = 2000;
/// How many places a layout names for a formula that came.
const MOST_SOURCES: usize = 8;

/// What a report is for. It has only the text that this needs, since the rest may be a thousand times as long.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Every field, in .soqe: for JSON and the library.
    Data,
    /// What text, Markdown or LaTeX show of it.
    Layout(Notation),
    /// To tell whether it is a success, while something else writes the answer.
    Status,
}

impl Purpose {
    fn notation(self) -> Notation {
        if let Purpose::Layout(notation) = self { notation } else { Notation::Soqe }
    }
}

impl Report {
    /// A report without labels, places and the derivation.
    #[cfg(test)]
    pub(crate) fn new(name: &str, answer: &Answer, notation: Notation) -> Self {
        Reporter::new(answer, None, Purpose::Layout(notation)).report(name)
    }

    /// If the allowance runs out, the report says that and nothing else.
    pub(crate) fn placed(origin: Origin<'_>, answer: &Answer, purpose: Purpose, with_derivation: bool) -> Self {
        let mut report = Reporter::new(answer, Some(origin), purpose).report(&origin.unit.name);
        let reached = || origin.allowance?.reached();
        if with_derivation && report.outcome != Outcome::Error && reached().is_none() {
            report.derivation = Some(Derivation::of(answer, purpose.notation(), origin.allowance));
        }
        if let Some(limit) = reached() {
            report = Self::stopped(&origin.unit.name, limit, wording::unwritten(limit));
        }
        report.language = origin.analysis.files[0].document.language();
        if !report.claims.is_empty() {
            for (claim, places) in report.claims.iter_mut().zip(origin.unit.claim_places()) {
                claim.place = places.first().map(|&place| Place::of(origin.analysis, place));
                claim.is_included = places.first().is_some_and(|place| place.file != 0);
            }
        }
        report
    }

    /// The report on a problem whose formulas were not even built.
    pub(crate) fn unbuilt(name: &str, limit: eliminate::Limit) -> Self {
        Self::stopped(name, limit, format!("the problem was not built {}", wording::limit(limit)))
    }

    fn stopped(name: &str, limit: eliminate::Limit, message: String) -> Self {
        let setting = wording::setting(limit);
        let (predicates, inputs, resolvents) = Default::default();
        let (setting, value) = (setting.map_or("cancelled", |it| it.0), setting.map(|it| it.1));
        let limit = Some(Limit { name: setting, value, message, predicates, inputs, resolvents, input_count: 0 });
        Self { outcome: Outcome::Limit, limit, summary: "no answer", ..Self::failed(name, Vec::new()) }
    }

    /// The report on a problem that has errors.
    pub(crate) fn failed(name: &str, errors: Vec<Diagnostic>) -> Self {
        Self {
            name: name.to_owned(),
            file: None,
            outcome: Outcome::Error,
            grade: None,
            result: None,
            frame_conditions: Vec::new(),
            change: None,
            check: None,
            witnesses: Vec::new(),
            definitions: Vec::new(),
            parameters: Vec::new(),
            choices: Vec::new(),
            choice_condition: None,
            short_choice_condition: None,
            universal: false,
            other_witnesses: Vec::new(),
            valid: None,
            countermodel: None,
            claims: Vec::new(),
            findings: Vec::new(),
            limit: None,
            stuck: Vec::new(),
            partial: None,
            errors,
            derivation: None,
            statistics: Statistics::default(),
            summary: "not answered, because of an error",
            is_equation: false,
            only_asks: false,
            notation: Notation::Soqe,
            language: Language::Soqe,
        }
    }

    pub(crate) fn internal_error(name: &str, fault: &str) -> Self {
        Self::failed(name, vec![Diagnostic::error(format!("internal error, which is a bug in wscan: {fault}"))])
    }
}

struct Reporter<'a> {
    answer: &'a Answer,
    store: &'a Store,
    origin: Option<Origin<'a>>,
    purpose: Purpose,
    printer: Printer<'a>,
    classes: Option<ClassExpressions<'a>>,
}

impl<'a> Reporter<'a> {
    fn new(answer: &'a Answer, origin: Option<Origin<'a>>, purpose: Purpose) -> Self {
        let store = &answer.problem.store;
        let (limit, placed) = if purpose == Purpose::Status { (0, None) } else { (usize::MAX, origin) };
        let printer =
            Printer::new(store, purpose.notation()).with_limit(limit).within(placed.and_then(|it| it.allowance));
        let classes = placed.and_then(|origin| ClassExpressions::of(origin.analysis, answer));
        Self { answer, store, origin, purpose, printer, classes }
    }

    fn report(&self, name: &str) -> Report {
        let Self { answer, printer, .. } = self;
        if let eliminate::Outcome::Internal(fault) = &answer.outcome {
            return Report::internal_error(name, fault);
        }
        let mut solutions = answer.solutions.iter().map(|solution| self.solution(solution));
        let (first, partial) = self.first_and_partial(solutions.next());
        let valid = answer.valid.as_ref().map_or(Verdict::Unknown, verdict);
        let check = wording::passed(answer);
        let claims = answer.problem.claims.iter().zip(&answer.claims);
        let (statistics, stuck) = (answer.statistics, wording::stuck(answer).enumerate());
        Report {
            outcome: Outcome::of(answer),
            grade: Some(answer.grade),
            result: answer.result.map(|result| self.reached(result)),
            frame_conditions: answer.frame_conditions.clone(),
            change: check.filter(|_| self.purpose != Purpose::Status).map(|_| self.change()),
            check,
            witnesses: first.witnesses,
            definitions: answer.definitions.iter().map(|definition| printer.definition(definition)).collect(),
            parameters: first.parameters,
            choices: first.choices,
            choice_condition: first.choice_condition,
            short_choice_condition: first.short_choice_condition,
            universal: answer.universal,
            other_witnesses: solutions.collect(),
            valid: (valid != Verdict::Unknown).then_some(valid == Verdict::Proved),
            countermodel: Countermodel::of_equation(answer),
            claims: claims.map(|(claim, verdict)| Claim::new(answer, claim, verdict)).collect(),
            findings: Finding::all(answer, printer),
            limit: answer
                .obstacle
                .as_ref()
                .zip(wording::obstacle(answer))
                .map(|(it, message)| self.limit(it, message, answer.stuck.len() <= 1)),
            stuck: stuck
                .map(|(at, (it, message))| self.limit(it, message, answer.stuck.len() > 1 && at < MOST_LISTED))
                .collect(),
            partial,
            statistics: Statistics {
                micros: statistics.micros,
                proof_micros: statistics.proof_micros,
                steps: statistics.steps,
            },
            summary: wording::grade(answer),
            is_equation: answer.problem.decide_validity,
            only_asks: wording::only_asks(answer),
            notation: self.purpose.notation(),
            ..Report::failed(name, Vec::new())
        }
    }

    /// The result or the partial answer. Of a long one that reads as a change, a layout needs only to see that it is long.
    fn reached(&self, formula: Formula) -> String {
        let change = &self.answer.change;
        if let Purpose::Layout(notation @ (Notation::Soqe | Notation::Unicode)) = self.purpose
            && (change.unchanged > 0 || !change.went.is_empty())
        {
            let beginning = Printer::new(self.store, notation).with_limit(8 * WIDTH).formula(formula);
            return if beginning.ends_with('…') { "…".repeat(WIDTH + 1) } else { beginning };
        }
        self.printer.formula(formula)
    }

    /// Without a whole solution, the report's parameters and choices are those of the partial one.
    fn first_and_partial(&self, first: Option<Solution>) -> (Solution, Option<Partial>) {
        let Some(partial) = &self.answer.partial else {
            return (first.unwrap_or_else(|| self.solution(&eliminate::Solution::default())), None);
        };
        let mut solution = self.solution(&partial.solution);
        let is_shown = self.answer.result.is_none() && !partial.eliminated.is_empty();
        let partial = Partial {
            eliminated: self.names(&partial.eliminated),
            remaining: self.names(&partial.remaining),
            formula: if is_shown || self.purpose == Purpose::Data {
                self.reached(partial.formula)
            } else {
                String::new()
            },
            witnesses: std::mem::take(&mut solution.witnesses),
        };
        (first.unwrap_or(solution), Some(partial))
    }

    fn solution(&self, solution: &eliminate::Solution) -> Solution {
        let choices: IndexSet<Symbol> = self.answer.result_choices.iter().chain(&solution.choices).copied().collect();
        Solution {
            witnesses: solution.witnesses.iter().map(|witness| self.witness(witness)).collect(),
            parameters: self.declarations(&solution.parameters),
            choices: self.declarations(&choices),
            choice_condition: solution
                .condition
                .filter(|_| self.purpose == Purpose::Data)
                .map(|it| self.printer.formula(it.whole)),
            short_choice_condition: solution.condition.map(|condition| self.printer.formula(condition.short)),
        }
    }

    fn witness(&self, equation: &Equation) -> Witness {
        let class_expression = self.classes.as_ref().and_then(|classes| classes.of_witness(equation));
        Witness { class_expression, ..self.printer.witness(equation) }
    }

    fn change(&self) -> Change {
        let change = &self.answer.change;
        let came: Vec<Came> = change.came.iter().map(|came| self.came(came)).collect();
        let mut is_named = vec![false; self.answer.problem.formulas.len()];
        let sources =
            came.iter().flat_map(|it| it.sources.iter().take(MOST_NAMED).chain(it.places.iter().map(|it| &it.0)));
        change.went.iter().take(MOST_NAMED).chain(sources).for_each(|&input| is_named[input] = true);
        let named = (0..is_named.len()).filter(|&input| is_named[input]);
        let mut inputs: Vec<Source> = named.take(MOST_NAMED).map(|input| self.source(input)).collect();
        let brief = Printer::new(self.store, self.purpose.notation()).with_limit(EXCERPT);
        let went = inputs.iter_mut().filter(|source| change.went.binary_search(&source.input).is_ok());
        for source in went.take(MOST_LISTED).filter(|source| source.label.is_none()) {
            source.excerpt = Some(brief.formula(self.answer.problem.formulas[source.input]).into());
        }
        Change { went: change.went.clone(), came, inputs, unchanged: change.unchanged }
    }

    fn came(&self, came: &eliminate::Came) -> Came {
        let places = self.origin.map_or(&[][..], |origin| origin.unit.formula_places());
        let runs = came.sources.chunk_by(|&a, &b| places.get(a).is_some() && places.get(a) == places.get(b));
        Came {
            formula: self.printer.formula(came.formula),
            sources: if self.purpose == Purpose::Data { came.sources.clone() } else { Vec::new() },
            places: runs.take(MOST_SOURCES).map(|run| (run[0], run.len())).collect(),
            source_count: came.sources.len(),
        }
    }

    fn source(&self, input: usize) -> Source {
        let unplaced = Source { input, label: None, place: None, excerpt: None, ontology: None };
        self.origin.map_or(unplaced, |origin| origin.source(input))
    }

    /// `is_listed` says that a layout has its first inputs.
    fn limit(&self, obstacle: &Obstacle, message: String, is_listed: bool) -> Limit {
        let most = match self.purpose {
            Purpose::Data => usize::MAX,
            Purpose::Layout(_) if is_listed => MOST_LISTED,
            _ => 0,
        };
        let has_room = |_: &&usize| self.origin.and_then(|origin| origin.allowance?.reached()).is_none();
        let setting = wording::setting(obstacle.limit);
        let other = if obstacle.limit == eliminate::Limit::Exhausted { "exhausted" } else { "cancelled" };
        let input = |&position: &usize| {
            let Source { label, place, .. } = self.source(position);
            Input { formula: self.printer.formula(self.answer.problem.formulas[position]), label, place }
        };
        Limit {
            name: setting.map_or(other, |(name, _)| name),
            value: setting.map(|(_, value)| value),
            message,
            predicates: self.names(&obstacle.predicates),
            inputs: obstacle.inputs.iter().take(most).take_while(has_room).map(input).collect(),
            input_count: obstacle.inputs.len(),
            resolvents: obstacle.resolvents.iter().map(|&resolvent| self.printer.formula(resolvent)).collect(),
        }
    }

    fn names(&self, symbols: &[Symbol]) -> Vec<String> {
        symbols.iter().map(|&symbol| self.printer.name(symbol).to_owned()).collect()
    }

    fn declarations<'s>(&self, symbols: impl IntoIterator<Item = &'s Symbol>) -> Vec<Declaration> {
        let declare =
            |&symbol| Declaration { name: self.store.name(symbol).to_owned(), arity: self.store.arity(symbol) };
        symbols.into_iter().map(declare).collect()
    }
}

impl Outcome {
    pub(crate) fn of(answer: &Answer) -> Self {
        match answer.outcome {
            eliminate::Outcome::FirstOrder => Outcome::FirstOrder,
            eliminate::Outcome::Fixpoint => Outcome::Fixpoint,
            eliminate::Outcome::Skolemized => Outcome::Skolemized,
            eliminate::Outcome::Limit => Outcome::Limit,
            eliminate::Outcome::Internal(_) => Outcome::Error,
        }
    }
}

impl Claim {
    fn new(answer: &Answer, claim: &eliminate::Claim, found: &prove::Verdict) -> Self {
        let kind = if matches!(claim, eliminate::Claim::Expect(_)) { "expect" } else { "witness" };
        let countermodel = Countermodel::of_claim(answer, claim, found);
        Self { kind, verdict: verdict(found), countermodel, place: None, is_included: false }
    }
}

fn verdict(verdict: &prove::Verdict) -> Verdict {
    match verdict {
        prove::Verdict::Proved => Verdict::Proved,
        prove::Verdict::Refuted(_) => Verdict::Refuted,
        prove::Verdict::Unknown => Verdict::Unknown,
    }
}
