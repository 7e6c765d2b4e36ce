//! The sentences that the command line and the editor share, so that they agree. All are plain text.

use crate::eliminate::{Answer, Grade, Limit};

/// The kind of answer, in lower case and without a full stop.
pub fn grade(answer: &Answer) -> &'static str {
    match answer.grade {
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

/// How every answer is checked.
pub const CHECKED: &str = "Checked by replaying the derivation.";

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

/// How a sentence that starts with "No result was found" goes on: `within the step limit of 20000`.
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
