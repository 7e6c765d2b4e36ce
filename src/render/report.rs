//! An answer as plain data. These types are the library's public answers and, field for field, the JSON report.

use std::fmt;

use serde::Serialize;

pub use super::check::Check;
pub use super::witness::Witness;
use super::{Countermodel, Derivation, Finding, Notation};
use crate::eliminate::Grade;
use crate::syntax::Language;
pub use crate::syntax::Severity;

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
    /// Well-known conditions on a relation, such as `transitive`, that together are proved equivalent to `result`.
    pub frame_conditions: Vec<String>,
    /// `result`, or else the partial answer, as a change to the problem.
    pub change: Option<Change>,
    /// The strongest check that the answer has passed. `None` if there is no result and nothing was eliminated.
    pub check: Option<Check>,
    /// One for each eliminated predicate, or each of the outermost block. Empty if none was found.
    pub witnesses: Vec<Witness>,
    /// Whole `let`, `least` and `greatest` statements. Each may use earlier ones.
    pub definitions: Vec<String>,
    /// Free predicates of `witnesses`: every instance gives a witness. Without `witnesses`, this and the next three
    /// fields speak of the witnesses of `partial`.
    pub parameters: Vec<Declaration>,
    /// Skolem symbols of `result` and `witnesses`: some value of them makes the answer right.
    pub choices: Vec<Declaration>,
    /// Where the result holds, some `choices` meet this, and any that meet it give a witness. For a universal block:
    /// where the result fails, and a counterexample.
    pub choice_condition: Option<String>,
    /// What `choice_condition` asks beyond the result.
    pub short_choice_condition: Option<String>,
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
    /// The answers to the `sufficient`, `necessary` and `interpolate` statements.
    pub findings: Vec<Finding>,
    /// What stopped the search for a first-order answer.
    pub limit: Option<Limit>,
    /// The same for each set of predicates that stay, or that fell short of a first-order witness.
    pub stuck: Vec<Limit>,
    /// How far the elimination came: after a limit, or beside a result if only some predicates have witnesses.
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
    #[serde(skip)]
    pub(super) only_asks: bool,
    /// That of the formulas.
    #[serde(skip)]
    pub(super) notation: Notation,
    /// That of the problem's file, in which advice is spelled.
    #[serde(skip)]
    pub(super) language: Language,
}

/// A result as a change to the problem's formulas, which are named by their positions from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The formulas that the result no longer has, in their order.
    pub went: Vec<usize>,
    /// The conjuncts of the result that are new, in their order.
    pub came: Vec<Came>,
    /// How many formulas stay as they are.
    pub unchanged: usize,
    /// The labels and places of the first 2,000 formulas that `went` and `came` name, in their order.
    pub inputs: Vec<Source>,
}

/// Names a formula of the problem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// Its position among the problem's formulas, from 0.
    pub input: usize,
    /// The label of its statement.
    pub label: Option<String>,
    /// Where it stands.
    pub place: Option<Place>,
    /// Its beginning, if it has no label and a layout lists it.
    #[serde(skip)]
    pub(super) excerpt: Option<Box<str>>,
    /// The file's name, if it is from an ontology.
    #[serde(skip)]
    pub(super) ontology: Option<Box<str>>,
}

/// A conjunct of a result that the problem did not have.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Came {
    /// Its text.
    pub formula: String,
    /// The formulas that it was derived from.
    pub sources: Vec<usize>,
    /// For a layout: the first few places of those, each by its first formula and the number that it has.
    #[serde(skip)]
    pub(super) places: Vec<(usize, usize)>,
    #[serde(skip)]
    pub(super) source_count: usize,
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
    /// As [`Report::choice_condition`].
    pub choice_condition: Option<String>,
    /// As [`Report::short_choice_condition`].
    pub short_choice_condition: Option<String>,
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
    #[serde(skip)]
    pub(super) is_included: bool,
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
    /// The predicates that the search was about.
    pub predicates: Vec<String>,
    /// The problem's formulas that feed the growth.
    pub inputs: Vec<Input>,
    /// The first few growing resolvents.
    pub resolvents: Vec<String>,
    #[serde(skip)]
    pub(super) input_count: usize,
}

/// A formula of the problem.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Input {
    /// Its text.
    pub formula: String,
    /// The label of its statement.
    pub label: Option<String>,
    /// Where it stands.
    pub place: Option<Place>,
}

/// The whole answer to a smaller question, in which the predicates that stay are ordinary symbols.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Partial {
    /// The predicates that went.
    pub eliminated: Vec<String>,
    /// The predicates that stayed.
    pub remaining: Vec<String>,
    /// With `remaining` quantified as they were, this is equivalent to the problem.
    pub formula: String,
    /// Witnesses for `eliminated`, in terms of `remaining`.
    pub witnesses: Vec<Witness>,
}

/// What an answer cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Microseconds from the parsed problem to the checked, simplified answer.
    pub micros: u64,
    /// Microseconds for the proof of the answer as printed, which `micros` leaves out.
    pub proof_micros: u64,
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
    /// Whether there is a result, no claim is refuted and each question has its formula.
    pub fn is_success(&self) -> bool {
        self.result.is_some()
            && self.claims.iter().all(|claim| claim.verdict != Verdict::Refuted)
            && self.findings.iter().all(|finding| finding.formula.is_some())
    }
}

impl Diagnostic {
    /// An error that has no place in the text.
    pub(crate) fn error(message: String) -> Self {
        Self { severity: Severity::Error, message, place: None }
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
