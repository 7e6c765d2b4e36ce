//! An answer as plain data. These types are the library's public answers and, field for field, the JSON report.

use std::fmt;

use serde::Serialize;

use super::{Countermodel, Derivation, Notation, Printer, wording};
use crate::eliminate::{self, Answer};
use crate::logic::{Store, Symbol};
use crate::prove;

/// Everything that was found for one problem. Formulas are in the .soqe language.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The problem's name; `main` where the text names none.
    pub name: String,
    /// The file that holds the problem, if it came from one.
    pub file: Option<String>,
    /// What kind of result there is.
    pub outcome: Outcome,
    /// What kind of result and witness there is. `None` after an error.
    pub grade: Option<Grade>,
    /// A formula equivalent to the problem, without its second-order quantifiers.
    pub result: Option<String>,
    /// One for each eliminated predicate, or each of the outermost block. Empty if none was found.
    pub witnesses: Vec<Witness>,
    /// Whole `let`, `least` and `greatest` statements. Each may use earlier ones.
    pub definitions: Vec<String>,
    /// Free predicates of `witnesses`: every instance gives a witness.
    pub parameters: Vec<Declaration>,
    /// Skolem symbols of `result` and `witnesses`: some value of them makes the answer right.
    pub choices: Vec<Declaration>,
    /// The block is universal, so the witnesses make the formula false whenever anything does.
    pub universal: bool,
    /// Further witnesses, smallest first, if more than one was asked for.
    pub other_witnesses: Vec<Solution>,
    /// For a formula equation: whether the witnesses solve it. `None` when undecided, and for other problems.
    pub valid: Option<bool>,
    /// A structure in which the equation has no solution, where `valid` is false.
    pub countermodel: Option<Countermodel>,
    /// The verdicts on the `expect` and `witness` statements.
    pub claims: Vec<Claim>,
    /// What stopped the search for a first-order answer.
    pub limit: Option<Limit>,
    /// How far the elimination came, after a limit.
    pub partial: Option<Partial>,
    /// Why the outcome is an error.
    pub errors: Vec<Diagnostic>,
    /// How the answer was found, if that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub derivation: Option<Derivation>,
    /// What the answer cost.
    pub statistics: Statistics,
    #[serde(skip)]
    pub(super) summary: &'static str,
    #[serde(skip)]
    pub(super) is_equation: bool,
    /// Where a layout may break `result`, or else the partial answer, into lines.
    #[serde(skip)]
    pub(super) conjunct_ends: Vec<usize>,
}

/// What kind of result a problem has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Outcome {
    /// A first-order formula.
    FirstOrder,
    /// A formula that uses a `least` or `greatest` definition.
    Fixpoint,
    /// A formula that keeps Skolem symbols.
    Skolemized,
    /// None was found within the limits. One may still exist.
    Limit,
    /// None was sought, since the problem has an error; or wscan itself failed.
    Error,
}

/// The kinds of answer, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Grade {
    /// A first-order result and a first-order witness.
    Witness,
    /// A first-order result, and a witness with choice symbols.
    ChoiceWitness,
    /// A first-order result, and a witness that is a fixpoint.
    FixpointWitness,
    /// A first-order result without a witness.
    Result,
    /// A result that uses a fixpoint.
    Fixpoint,
    /// A result that keeps Skolem symbols.
    Skolemized,
    /// No result.
    Limit,
}

/// `predicate(variables) := formula`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The predicate's name, without quotes.
    pub predicate: String,
    /// One for each argument.
    pub variables: Vec<String>,
    /// What the predicate is replaced by.
    pub formula: String,
}

/// A symbol that wscan invented.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Declaration {
    /// A name that the problem does not use.
    pub name: String,
    /// The number of arguments.
    pub arity: usize,
}

/// Witnesses that work together.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// As [`Report::witnesses`].
    pub witnesses: Vec<Witness>,
    /// As [`Report::parameters`].
    pub parameters: Vec<Declaration>,
    /// As [`Report::choices`].
    pub choices: Vec<Declaration>,
}

/// The verdict on one `expect` statement, or on all `witness` statements together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// `expect` or `witness`.
    pub kind: &'static str,
    /// Whether it holds.
    pub verdict: Verdict,
    /// A structure in which it fails, if it is refuted.
    pub countermodel: Option<Countermodel>,
    /// Where it stands.
    pub place: Option<Place>,
}

/// Whether a claim holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// It holds in every structure.
    Proved,
    /// It fails in a finite structure.
    Refuted,
    /// Neither was shown.
    Unknown,
}

/// What stopped the search for a first-order answer.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Limit {
    /// `step_limit`, `witness_limit`, `time_limit`, `memory_limit` or `cancelled`; or `exhausted` if every method
    /// ended by itself.
    pub name: &'static str,
    /// The value that the limit had, in the unit of its setting.
    pub value: Option<f64>,
    /// One sentence for a reader.
    pub message: String,
    /// The problem's formulas that feed the growth.
    pub inputs: Vec<Input>,
    /// The first few growing resolvents.
    pub resolvents: Vec<String>,
}

/// A formula of the problem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Input {
    /// Its text.
    pub formula: String,
    /// Where it stands.
    pub place: Option<Place>,
}

/// How far the elimination came when a limit stopped it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Partial {
    /// The predicates that went.
    pub eliminated: Vec<String>,
    /// The predicates that stayed.
    pub remaining: Vec<String>,
    /// With `remaining` quantified as they were, this is equivalent to the problem.
    pub formula: String,
}

/// What an answer cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Microseconds from the parsed problem to the checked, simplified answer.
    pub micros: u64,
    /// The length of the derivation.
    pub steps: usize,
}

/// Something to say about the input.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// How much it matters.
    pub severity: Severity,
    /// What is the matter.
    pub message: String,
    /// Where, if it has a place in the text.
    pub place: Option<Place>,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// The problem gets no answer.
    Error,
    /// The text may not mean what its writer thinks.
    Warning,
    /// Worth knowing.
    Note,
}

/// The start of a piece of text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The file, unless the text came from none.
    pub file: Option<String>,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
}

impl Report {
    /// A report without places and without the derivation.
    pub(crate) fn new(name: &str, answer: &Answer, notation: Notation) -> Self {
        let outcome = match &answer.outcome {
            eliminate::Outcome::FirstOrder => Outcome::FirstOrder,
            eliminate::Outcome::Fixpoint => Outcome::Fixpoint,
            eliminate::Outcome::Skolemized => Outcome::Skolemized,
            eliminate::Outcome::Limit => Outcome::Limit,
            eliminate::Outcome::Internal(fault) => return Self::internal_error(name, fault),
        };
        let store = &answer.problem.store;
        let printer = Printer::new(store, notation);
        let mut solutions = answer.solutions.iter().map(|solution| Solution::new(solution, answer, &printer));
        let first = solutions.next().unwrap_or_else(|| Solution {
            choices: declarations(store, &answer.result_choices),
            ..Solution::default()
        });
        let (valid, countermodel) = answer.valid.as_ref().map_or((Verdict::Unknown, None), |it| verdict(store, it));
        let shown = answer.result.or(answer.partial.as_ref().map(|partial| partial.formula));
        let (formula, conjunct_ends) = shown.map(|formula| printer.conjunction(formula)).unwrap_or_default();
        let (result, partial) = match answer.result {
            Some(_) => (Some(formula), None),
            None => (None, answer.partial.as_ref().map(|partial| Partial::new(partial, formula, &printer))),
        };
        let claims = answer.problem.claims.iter().zip(&answer.claims);
        Self {
            outcome,
            grade: Some(grade(answer.grade)),
            result,
            witnesses: first.witnesses,
            definitions: answer.definitions.iter().map(|definition| printer.definition(definition)).collect(),
            parameters: first.parameters,
            choices: first.choices,
            universal: answer.universal,
            other_witnesses: solutions.collect(),
            valid: (valid != Verdict::Unknown).then_some(valid == Verdict::Proved),
            countermodel,
            claims: claims.map(|(claim, verdict)| Claim::new(store, claim, verdict)).collect(),
            limit: Limit::new(answer, &printer),
            partial,
            statistics: Statistics { micros: answer.statistics.micros, steps: answer.statistics.steps },
            summary: wording::grade(answer),
            is_equation: answer.problem.decide_validity,
            conjunct_ends,
            ..Self::failed(name, Vec::new())
        }
    }

    /// The report on a problem that has errors.
    pub(crate) fn failed(name: &str, errors: Vec<Diagnostic>) -> Self {
        Self {
            name: name.to_owned(),
            file: None,
            outcome: Outcome::Error,
            grade: None,
            result: None,
            witnesses: Vec::new(),
            definitions: Vec::new(),
            parameters: Vec::new(),
            choices: Vec::new(),
            universal: false,
            other_witnesses: Vec::new(),
            valid: None,
            countermodel: None,
            claims: Vec::new(),
            limit: None,
            partial: None,
            errors,
            derivation: None,
            statistics: Statistics::default(),
            summary: "not answered, because of an error",
            is_equation: false,
            conjunct_ends: Vec::new(),
        }
    }

    pub(crate) fn internal_error(name: &str, fault: &str) -> Self {
        Self::failed(name, vec![Diagnostic::error(format!("internal error, which is a bug in wscan: {fault}"))])
    }

    /// Whether there is a result and no claim is refuted.
    pub fn is_success(&self) -> bool {
        self.result.is_some() && self.claims.iter().all(|claim| claim.verdict != Verdict::Refuted)
    }
}

impl Solution {
    fn new(solution: &eliminate::Solution, answer: &Answer, printer: &Printer<'_>) -> Self {
        let choices: indexmap::IndexSet<Symbol> =
            answer.result_choices.iter().chain(&solution.choices).copied().collect();
        Self {
            witnesses: solution.witnesses.iter().map(|witness| printer.witness(witness)).collect(),
            parameters: declarations(&answer.problem.store, &solution.parameters),
            choices: declarations(&answer.problem.store, &choices),
        }
    }
}

impl Claim {
    fn new(store: &Store, claim: &eliminate::Claim, found: &prove::Verdict) -> Self {
        let kind = if matches!(claim, eliminate::Claim::Expect(_)) { "expect" } else { "witness" };
        let (verdict, countermodel) = verdict(store, found);
        Self { kind, verdict, countermodel, place: None }
    }
}

impl Limit {
    fn new(answer: &Answer, printer: &Printer<'_>) -> Option<Self> {
        let obstacle = answer.obstacle.as_ref()?;
        let setting = wording::setting(obstacle.limit);
        let other = if obstacle.limit == eliminate::Limit::Exhausted { "exhausted" } else { "cancelled" };
        let input =
            |&position: &usize| Input { formula: printer.formula(answer.problem.formulas[position]), place: None };
        Some(Self {
            name: setting.map_or(other, |(name, _)| name),
            value: setting.map(|(_, value)| value),
            message: wording::obstacle(answer)?,
            inputs: obstacle.inputs.iter().map(input).collect(),
            resolvents: obstacle.resolvents.iter().map(|&resolvent| printer.formula(resolvent)).collect(),
        })
    }
}

impl Partial {
    fn new(partial: &eliminate::Partial, formula: String, printer: &Printer<'_>) -> Self {
        let names = |symbols: &[Symbol]| symbols.iter().map(|&symbol| printer.name(symbol).to_owned()).collect();
        Self { eliminated: names(&partial.eliminated), remaining: names(&partial.remaining), formula }
    }
}

impl Diagnostic {
    /// An error that has no place in the text.
    pub(crate) fn error(message: String) -> Self {
        Self { severity: Severity::Error, message, place: None }
    }
}

fn declarations<'a>(store: &Store, symbols: impl IntoIterator<Item = &'a Symbol>) -> Vec<Declaration> {
    let declare = |&symbol| Declaration { name: store.name(symbol).to_owned(), arity: store.arity(symbol) };
    symbols.into_iter().map(declare).collect()
}

fn verdict(store: &Store, verdict: &prove::Verdict) -> (Verdict, Option<Countermodel>) {
    match verdict {
        prove::Verdict::Proved => (Verdict::Proved, None),
        prove::Verdict::Refuted(model) => (Verdict::Refuted, Some(Countermodel::new(store, model))),
        prove::Verdict::Unknown => (Verdict::Unknown, None),
    }
}

fn grade(grade: eliminate::Grade) -> Grade {
    match grade {
        eliminate::Grade::Witness => Grade::Witness,
        eliminate::Grade::ChoiceWitness => Grade::ChoiceWitness,
        eliminate::Grade::FixpointWitness => Grade::FixpointWitness,
        eliminate::Grade::Result => Grade::Result,
        eliminate::Grade::Fixpoint => Grade::Fixpoint,
        eliminate::Grade::Skolemized => Grade::Skolemized,
        eliminate::Grade::Limit => Grade::Limit,
    }
}

/// `X(u) := u = a`.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.equation(Notation::Soqe))
    }
}

/// `file:line:column`.
impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.file {
            Some(file) => write!(f, "{file}:{}:{}", self.line, self.column),
            None => write!(f, "line {}, column {}", self.line, self.column),
        }
    }
}

/// The message, after its place if it has one.
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.place.iter().try_for_each(|place| write!(f, "{place}: "))?;
        f.write_str(&self.message)
    }
}
