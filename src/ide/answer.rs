//! The answer to one problem: as data, in brief and in full.

use serde::Serialize;

use super::page::{Page, code};
use super::{Problem, State};
use crate::eliminate::{self, Answer};
use crate::logic::{Equation, Symbol};
use crate::prove::Verdict;
use crate::render::report::Outcome;
use crate::render::{self, Notation, Printer, Report, markdown, theory, wording};

/// How many bytes of one formula, and how many witnesses, a view of data holds. The exports have no such limit.
const LONGEST_FORMULA: usize = 100_000;
const MOST_WITNESSES: usize = 1000;

#[derive(Clone, Debug, Serialize)]
pub struct Witness {
    #[serde(flatten)]
    parts: render::Witness,
    text: String,
}

#[derive(Debug, Serialize)]
pub struct Solution {
    witnesses: Vec<Witness>,
    parameters: Vec<String>,
    choices: Vec<String>,
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct AnswerView {
    outcome: Outcome,
    summary: String,
    result: Option<String>,
    solution: Option<Solution>,
    definitions: Vec<String>,
    warning: Option<String>,
    can_search_longer: bool,
    resolvents: Vec<String>,
    partial: Option<Partial>,
    steps: usize,
}

#[derive(Debug, Serialize)]
struct Partial {
    eliminated: Vec<String>,
    remaining: Vec<String>,
}

#[derive(Debug, Serialize)]
pub struct WitnessesView {
    solutions: Vec<Solution>,
    definitions: Vec<String>,
    more: bool,
    pub markdown: String,
}

impl From<render::Witness> for Witness {
    fn from(parts: render::Witness) -> Self {
        Self { text: parts.to_string(), parts }
    }
}

impl Solution {
    fn new(answer: &Answer, solution: &eliminate::Solution, printer: &Printer<'_>) -> Self {
        Self {
            witnesses: solution.witnesses.iter().take(MOST_WITNESSES).map(|it| printer.witness(it).into()).collect(),
            parameters: declarations(answer, &solution.parameters),
            choices: declarations(answer, &solution.choices),
        }
    }
}

fn declarations(answer: &Answer, symbols: &[Symbol]) -> Vec<String> {
    let store = &answer.problem.store;
    symbols.iter().map(|&symbol| format!("{}/{}", store.name(symbol), store.arity(symbol))).collect()
}

fn definitions(answer: &Answer, printer: &Printer<'_>) -> Vec<String> {
    answer.definitions.iter().take(MOST_WITNESSES).map(|definition| printer.definition(definition)).collect()
}

fn data_printer(answer: &Answer) -> Printer<'_> {
    Printer::new(&answer.problem.store, Notation::Soqe).with_limit(LONGEST_FORMULA)
}

pub fn view(answer: &Answer) -> AnswerView {
    let printer = data_printer(answer);
    let names = |symbols: &[Symbol]| symbols.iter().map(|&symbol| printer.name(symbol).to_owned()).collect();
    AnswerView {
        outcome: match answer.outcome {
            eliminate::Outcome::FirstOrder => Outcome::FirstOrder,
            eliminate::Outcome::Fixpoint => Outcome::Fixpoint,
            eliminate::Outcome::Skolemized => Outcome::Skolemized,
            eliminate::Outcome::Limit | eliminate::Outcome::Internal(_) => Outcome::Limit,
        },
        summary: summary(answer),
        result: answer.result.map(|result| printer.formula(result)),
        solution: answer.solutions.first().map(|solution| Solution::new(answer, solution, &printer)),
        definitions: definitions(answer, &printer),
        warning: wording::obstacle(answer),
        can_search_longer: can_search_longer(answer),
        resolvents: answer.obstacle.iter().flat_map(|it| &it.resolvents).map(|&it| printer.formula(it)).collect(),
        partial: answer
            .partial
            .as_ref()
            .map(|it| Partial { eliminated: names(&it.eliminated), remaining: names(&it.remaining) }),
        steps: answer.statistics.steps,
    }
}

/// The witnesses of an answer for which `asked` of them were sought.
pub fn witnesses(name: &str, answer: &Answer, asked: usize) -> WitnessesView {
    let printer = data_printer(answer);
    let more = answer.solutions.len() >= asked;
    let end = match answer.solutions.len() {
        _ if more => "There may be more.",
        0 => "No witness was found.",
        _ => "No other witness was found.",
    };
    WitnessesView {
        solutions: answer.solutions.iter().map(|solution| Solution::new(answer, solution, &printer)).collect(),
        definitions: definitions(answer, &printer),
        more,
        markdown: format!("{}\n{end}\n", in_full(name, answer)),
    }
}

/// Whether a limit that can be raised stood in the way of a better answer.
pub(super) fn can_search_longer(answer: &Answer) -> bool {
    answer.obstacle.as_ref().is_some_and(|obstacle| wording::setting(obstacle.limit).is_some())
}

/// The kind of answer, and how it was checked.
fn summary(answer: &Answer) -> String {
    let kind = wording::capitalised(wording::grade(answer));
    wording::passed(answer).map_or(format!("{kind}."), |check| format!("{kind}, {}.", wording::check(check)))
}

/// Whether a formula equation is valid.
pub(super) fn validity(answer: &Answer) -> Option<&'static str> {
    let valid = match answer.valid.as_ref()? {
        Verdict::Proved => Some(true),
        Verdict::Refuted(_) => Some(false),
        Verdict::Unknown => None,
    };
    Some(wording::validity(valid))
}

pub(super) fn witnesses_of(answer: &Answer) -> &[Equation] {
    answer.solutions.first().map_or(&[], |solution| &solution.witnesses)
}

pub fn in_full(name: &str, answer: &Answer) -> String {
    markdown::report(&Report::new(name, answer, Notation::Unicode))
}

/// The answer, or why there is none, as Markdown that fits a hover.
pub fn in_brief(problem: Problem<'_>) -> String {
    let mut page = Page::default();
    describe(&mut page, problem.state, None);
    page.finish()
}

/// Why a problem in this state has no answer, as plain text.
pub fn absence(state: &State) -> Option<String> {
    Some(match state {
        State::Done(_) => return None,
        State::Empty => "There is nothing to eliminate in this problem.".to_owned(),
        State::Error(message) => format!("No answer while the problem has an error: {message}"),
        State::Idle => "Not eliminated yet. The lens above the problem starts the elimination.".to_owned(),
        State::Working => "Eliminating…".to_owned(),
        State::Failed(fault) => format!("The elimination failed, which is a bug in wscan: {fault}"),
    })
}

/// Adds the witness of one predicate or of all, then the result, the kind of answer and how it was checked.
pub(super) fn describe(page: &mut Page, state: &State, only: Option<Symbol>) {
    let Some(answer) = state.answer() else {
        return page.prose(&absence(state).unwrap_or_default());
    };
    let printer = Printer::new(&answer.problem.store, Notation::Unicode).with_limit(Page::FORMULA);
    let shown: Vec<&Equation> = match only {
        Some(symbol) => {
            let mut all = witnesses_of(answer).iter().chain(answer.inner.iter().flat_map(|it| &it.witnesses));
            all.find(|witness| witness.predicate == symbol).into_iter().collect()
        }
        None => witnesses_of(answer).iter().take(Page::FORMULA).collect(),
    };
    page.formulas(shown.iter().map(|witness| printer.equation(witness)));
    if let Some(result) = answer.result {
        page.markdown("**Result**");
        page.formulas([printer.formula(result)]);
    }
    if !answer.definitions.is_empty() {
        let used = theory::definitions_used(answer, shown.iter().map(|witness| witness.body).chain(answer.result));
        if !used.is_empty() {
            page.markdown("**Where**");
            page.formulas(used.iter().map(|definition| printer.definition(definition)));
        }
    }
    if answer.result.is_some() || answer.obstacle.is_none() {
        page.prose(&summary(answer));
    }
    if let Some(obstacle) = wording::obstacle(answer) {
        page.prose(&obstacle);
    }
    remarks(page, answer, !shown.is_empty());
}

fn remarks(page: &mut Page, answer: &Answer, shows_witness: bool) {
    let mut list = |title: &str, symbols: &[Symbol], meaning: &str| {
        let names: Vec<_> = declarations(answer, &symbols[..symbols.len().min(8)]).iter().map(|it| code(it)).collect();
        let more = if symbols.len() > names.len() { ", …" } else { "" };
        if !names.is_empty() {
            page.markdown(&format!("{title} {}{more}{meaning}.", names.join(", ")));
        }
    };
    let solution = answer.solutions.first().filter(|_| shows_witness);
    let choices = solution.map_or(&answer.result_choices, |solution| &solution.choices);
    list("Parameters", solution.map_or(&[], |it| &it.parameters), &format!(": {}", wording::PARAMETERS));
    list("Choices", choices, &format!(": {}", wording::CHOICES));
    if let Some(partial) = &answer.partial {
        list("Eliminated:", &partial.eliminated, "");
        list("Remaining:", &partial.remaining, "");
    }
    let universal = (answer.universal && shows_witness).then(|| wording::UNIVERSAL.to_owned());
    let validity = validity(answer).map(|verdict| wording::capitalised(verdict) + ".");
    [universal, validity].iter().flatten().for_each(|remark| page.prose(remark));
}
