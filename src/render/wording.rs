//! The sentences that the command line and the editor share, so that they agree. All are plain text.

use rustc_hash::FxHashSet;

use super::check::Check;
use crate::eliminate::{self, Answer, Grade, Limit, Obstacle};
use crate::logic::Symbol;
use crate::syntax::Language;

/// How many predicates a sentence names.
const MOST_NAMES: usize = 8;

/// The kind of answer, in lower case and without a full stop.
pub fn grade(answer: &Answer) -> &'static str {
    match answer.grade {
        _ if only_asks(answer) => "answers to its questions",
        Grade::Witness | Grade::Result if answer.block.is_empty() => "first-order result",
        Grade::Witness => "first-order result and witness",
        Grade::ChoiceWitness => "first-order result; the witness needs choice symbols",
        Grade::FixpointWitness => "first-order result; the witness is a fixpoint",
        Grade::Result => "first-order result; no witness found",
        Grade::Fixpoint => "fixpoint result",
        Grade::Skolemized => "result with Skolem symbols",
        Grade::Limit => "no result found",
    }
}

/// Whether the problem has questions and nothing else, so that its result only repeats it.
pub fn only_asks(answer: &Answer) -> bool {
    let problem = &answer.problem;
    !problem.questions.is_empty()
        && answer.block.is_empty()
        && problem.formulas.iter().all(|&formula| !problem.store.is_second_order(formula))
}

/// The check that an answer has passed, unless it has nothing to check.
pub fn passed(answer: &Answer) -> Option<Check> {
    let has_progress = answer.partial.as_ref().is_some_and(|partial| !partial.eliminated.is_empty());
    (answer.result.is_some() || has_progress).then_some(match answer.check {
        eliminate::Check::Replayed => Check::Replayed,
        eliminate::Check::Proved => Check::Proved,
    })
}

/// The name of a check, in lower case.
pub fn check(check: Check) -> &'static str {
    match check {
        Check::Replayed => "replayed",
        Check::Proved => "proved as printed",
    }
}

/// Why a derivation does not start from the problem's own formula.
pub const NEGATED: &str = "The block is universal, so the derivation starts from the negation of the formula.";

/// What stands before the condition on these choices, which are spelled already.
pub fn for_any(choices: &[impl AsRef<str>]) -> String {
    format!("for any {}", list(choices, usize::MAX))
}

/// A .soqe statement as a file of this language holds it.
pub fn statement(language: Language, text: &str) -> String {
    if language == Language::Tptp { format!("% wscan: {text}") } else { text.to_owned() }
}

/// What stands under a witness that is this class expression.
pub fn as_class(expression: &str) -> String {
    format!("as a class: {expression}")
}

/// `16 formulas unchanged`.
pub fn unchanged(formulas: usize) -> String {
    format!("{} unchanged", count(formulas, "formula"))
}

/// `a, b and 3 more`, with at most `most` of the names.
pub fn list(names: &[impl AsRef<str>], most: usize) -> String {
    list_of(names.iter().take(most), names.len())
}

/// As [`list`], given the first few of `all` names.
pub fn list_of(first: impl Iterator<Item = impl AsRef<str>>, all: usize) -> String {
    let names: Vec<String> = first.map(|name| name.as_ref().to_owned()).collect();
    with_rest(&names, all - names.len())
}

/// `up, 17 formulas of plants.owl and 3 more`, given the first few places with the number of formulas at each.
pub fn counted(first: impl Iterator<Item = (String, usize)>, all: usize) -> String {
    let places: Vec<(String, usize)> = first.collect();
    let count = |places: &[(String, usize)]| places.iter().map(|place| place.1).sum::<usize>();
    let names = places.chunk_by(|a, b| a.0 == b.0).map(|alike| formulas_of(alike[0].0.clone(), count(alike)));
    with_rest(&Vec::from_iter(names), all - count(&places))
}

fn with_rest(names: &[String], rest: usize) -> String {
    names.join(", ") + &if rest > 0 { format!(" and {rest} more") } else { String::new() }
}

/// What so many formulas in one place are called.
pub fn formulas_of(name: String, count: usize) -> String {
    if count > 1 { format!("{count} formulas of {name}") } else { name }
}

/// What parameters mean.
pub const PARAMETERS: &str = "every instance gives a witness";

/// What choice symbols mean.
pub const CHOICES: &str = "some value of them makes the answer right";

/// What a witness of a universal block means.
pub const UNIVERSAL: &str = "The block is universal: the witness makes the formula false whenever anything does.";

/// What the Skolem symbols that a result keeps mean.
pub fn skolemized(is_universal: bool) -> &'static str {
    match is_universal {
        true => "The problem holds exactly when the result holds for every value of its Skolem symbols.",
        false => "The problem holds exactly when the result holds for some value of its Skolem symbols.",
    }
}

/// How a sentence that starts with "No result was found" goes on: `within the step limit of 200`.
pub fn limit(limit: Limit) -> String {
    match limit {
        Limit::Steps(steps) => format!("within the step limit of {steps}"),
        Limit::Witness(steps) => format!("within the witness limit of {steps}"),
        Limit::Seconds(seconds) => format!("within the time limit of {seconds} s"),
        Limit::Megabytes(megabytes) => format!("within the memory limit of {megabytes} MB"),
        Limit::Cancelled => "before a request to stop".to_owned(),
        Limit::Exhausted => "by any of wscan's methods".to_owned(),
    }
}

/// Why an answer that was found is not there.
pub fn unwritten(reached: Limit) -> String {
    format!("The answer is too long to be written out {}.", limit(reached))
}

/// The limit's name in a `set` statement, and its value, if it can be raised.
pub fn setting(limit: Limit) -> Option<(&'static str, f64)> {
    match limit {
        Limit::Steps(steps) => Some(("step_limit", steps as f64)),
        Limit::Witness(steps) => Some(("witness_limit", steps as f64)),
        Limit::Seconds(seconds) => Some(("time_limit", seconds)),
        Limit::Megabytes(megabytes) => Some(("memory_limit", megabytes as f64)),
        Limit::Cancelled | Limit::Exhausted => None,
    }
}

/// Why the answer is not a first-order one, if an obstacle says so. It never claims that none exists.
pub fn obstacle(answer: &Answer) -> Option<String> {
    let reached = answer.obstacle.as_ref()?.limit;
    let (missing, consolation) = match answer.grade {
        Grade::Limit => ("result", ""),
        Grade::Fixpoint => ("first-order result", ", so the result is a fixpoint"),
        Grade::Skolemized => ("first-order result", ", so the result keeps Skolem symbols"),
        Grade::FixpointWitness => ("first-order witness", ", so the witness is a fixpoint"),
        Grade::Result => ("witness", ""),
        Grade::Witness | Grade::ChoiceWitness => ("better answer", ""),
    };
    Some(format!("No {missing} was found {}{consolation}.", limit(reached)))
}

/// Each of [`Answer::stuck`] with a sentence that says why its predicates stay or have no better witness.
pub fn stuck(answer: &Answer) -> impl Iterator<Item = (&Obstacle, String)> {
    let staying = match (&answer.result, &answer.partial) {
        _ if answer.stuck.is_empty() => &[][..],
        (Some(_), _) => &[],
        (None, Some(partial)) => &partial.remaining,
        (None, None) => &answer.block,
    };
    let staying: FxHashSet<Symbol> = staying.iter().copied().collect();
    answer.stuck.iter().map(move |obstacle| {
        let (predicates, within) = (&obstacle.predicates, limit(obstacle.limit));
        let names = predicates.iter().take(MOST_NAMES).map(|&symbol| answer.problem.store.name(symbol));
        let names = list_of(names, predicates.len());
        let sentence = match (predicates.iter().any(|symbol| staying.contains(symbol)), predicates.len()) {
            (_, 0) => format!("No first-order answer was found {within}."),
            (true, 1) => format!("{names} stays: no way to eliminate it was found {within}."),
            (true, _) => format!("{names} stay: no way to eliminate them was found {within}."),
            (false, _) => format!("For {names}, no first-order witness was found {within}."),
        };
        (obstacle, sentence)
    })
}

/// The verdict on a formula equation.
pub fn validity(valid: Option<bool>) -> &'static str {
    match valid {
        Some(true) => "valid: the witness solves the equation",
        Some(false) => "not valid: the equation has no solution",
        None => "unknown: neither proved nor refuted",
    }
}

/// `1 step`, `3 steps`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// With its first letter in upper case.
pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}
