//! What was found for `sufficient`, `necessary` and `interpolate`, as plain data.

use serde::Serialize;

use super::countermodel::Countermodel;
use super::printer::Printer;
use super::wording;
use crate::eliminate::{self, Answer, Question, Strength};
use crate::logic::{Equation, Formula, Symbol};
use crate::prove::Verdict;

/// How many predicates a sentence names.
const MOST_NAMES: usize = 8;

/// The answer to one `sufficient`, `necessary` or `interpolate` statement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// The statement's keyword.
    pub kind: &'static str,
    /// The goal, or the premise of the implication. Its free variables are parameters.
    pub goal: String,
    /// The conclusion of the implication.
    pub conclusion: Option<String>,
    /// The predicates that a condition may use, without quotes.
    pub over: Vec<String>,
    /// The condition or the interpolant, with the same parameters. `None` if none was found.
    pub formula: Option<String>,
    /// The `least` and `greatest` statements that were invented for `formula`.
    pub definitions: Vec<String>,
    /// The Skolem symbols of `formula`: existential in a necessary condition, and universal in a sufficient one.
    pub choices: Vec<String>,
    /// For a condition: whether it is equivalent to the goal, and so defines it. `None` when undecided.
    pub definable: Option<bool>,
    /// For an interpolant: whether the implication is valid. `None` when undecided.
    pub valid: Option<bool>,
    /// A structure in which the implication fails, where `valid` is false.
    pub countermodel: Option<Countermodel>,
    /// What `formula` is, or why there is none, in a sentence or two of plain text.
    pub message: String,
}

impl Finding {
    /// One for each of the answer's findings, in the order of the statements.
    pub(crate) fn all(answer: &Answer, printer: &Printer<'_>) -> Vec<Finding> {
        let pairs = answer.problem.questions.iter().zip(&answer.findings);
        pairs.map(|(question, found)| Finding::new(answer, question, found, printer)).collect()
    }

    fn new(answer: &Answer, question: &Question, found: &eliminate::Finding, printer: &Printer<'_>) -> Finding {
        let store = &answer.problem.store;
        let (kind, goal, conclusion, over) = match *question {
            Question::Condition { strength: Strength::Sufficient, goal, ref over } => {
                ("sufficient", goal, None, &over[..])
            }
            Question::Condition { strength: Strength::Necessary, goal, ref over } => {
                ("necessary", goal, None, &over[..])
            }
            Question::Interpolant { premise, conclusion } => ("interpolate", premise, Some(conclusion), &[][..]),
        };
        let mut variables: Vec<_> =
            conclusion.iter().chain([&goal]).flat_map(|&it| store.free_variables(it)).copied().collect();
        variables.sort_unstable();
        variables.dedup();
        // As the body of one head, each formula gives the parameters the same names.
        let written = |body: Formula| {
            printer.witness(&Equation { predicate: Symbol::EQUALITY, variables: variables[..].into(), body }).formula
        };
        let names =
            |symbols: &[Symbol]| symbols.iter().map(|&symbol| store.name(symbol).to_owned()).collect::<Vec<_>>();
        let holds = (found.verdict != Verdict::Unknown).then_some(found.verdict == Verdict::Proved);
        let fails = match variables.is_empty() {
            true => "Here the premise is true, and the conclusion is false.",
            false => "Here the premise is true and the conclusion is false, for some values of their free variables.",
        };
        let mut finding = Finding {
            kind,
            goal: written(goal),
            conclusion: conclusion.map(written),
            over: names(over),
            formula: found.formula.map(written),
            definitions: found.definitions.iter().map(|definition| printer.definition(definition)).collect(),
            choices: names(&found.choices),
            definable: holds.filter(|_| conclusion.is_none()),
            valid: holds.filter(|_| conclusion.is_some()),
            countermodel: match &found.verdict {
                Verdict::Refuted(model) if conclusion.is_some() => Some(Countermodel::new(store, model, fails)),
                _ => None,
            },
            message: String::new(),
        };
        finding.message = finding.describe(found.limit.map(wording::limit));
        finding
    }

    /// `weakest sufficient condition`, `strongest necessary condition` or `interpolant`.
    pub(crate) fn noun(&self) -> &'static str {
        match self.kind {
            "sufficient" => "weakest sufficient condition",
            "necessary" => "strongest necessary condition",
            _ => "interpolant",
        }
    }

    fn describe(&self, limit: Option<String>) -> String {
        let over = if self.over.is_empty() { "no predicate".to_owned() } else { wording::list(&self.over, MOST_NAMES) };
        let (noun, limit) = (self.noun(), limit.unwrap_or_default());
        match (&self.formula, self.conclusion.is_some()) {
            (Some(_), true) => "An interpolant: it follows from the premise, and implies the conclusion.".to_owned(),
            (None, true) if self.valid == Some(false) => {
                "The implication is not valid, so it has no interpolant.".to_owned()
            }
            (None, true) if self.valid == Some(true) => {
                format!("The implication is valid, but no interpolant was found {limit}.")
            }
            (None, true) => format!("The implication was neither proved nor refuted {limit}."),
            (None, false) => format!("The {noun} over {over} was not found {limit}."),
            (Some(_), false) if self.definable == Some(true) => {
                format!("The goal is definable over {over}: this is its definition, both sufficient and necessary.")
            }
            (Some(_), false) if self.choices.is_empty() => format!("The {noun} over {over}."),
            (Some(_), false) => {
                let values = if self.kind == "sufficient" { "every" } else { "some" };
                format!("The {noun} over {over} is that this holds for {values} value of {}.", self.choices.join(", "))
            }
        }
    }

    /// The question and its answer as lines of plain text, for comments.
    pub(super) fn lines(&self) -> Vec<String> {
        let question = match &self.conclusion {
            Some(conclusion) => format!("{} ({}) -> ({conclusion})", self.kind, self.goal),
            None => format!("{} {}", self.kind, self.goal),
        };
        let answer = [&self.message].into_iter().chain(&self.definitions).chain(&self.formula);
        [question].into_iter().chain(answer.map(|line| format!("  {line}"))).collect()
    }
}
