//! `set`: the limits and strategy that a file may choose.

use std::time::Duration;

use super::item::ProblemItem;
use super::place::FileSpan;
use super::report::Findings;
use super::suggest::suggest;
use crate::eliminate::Options;
use crate::syntax::{SpanDiagnostic, code, is_near};

/// The name of each setting, and what it does.
pub const SETTINGS: [(&str, &str); 6] = [
    ("step_limit", "The work of the search, in steps of about one inference"),
    ("witness_limit", "Inferences for making the witness of one deletion first-order"),
    ("time_limit", "Seconds for the problem; 0 for no limit"),
    ("memory_limit", "Megabytes for the problem"),
    ("one_sided", "Purify only one-sided pointed clauses: true or false"),
    ("witnesses", "How many witnesses to list at most"),
];

#[derive(Clone, Copy, Debug)]
pub(super) enum SetStatement {
    StepLimit(u64),
    WitnessLimit(u64),
    TimeLimit(Option<Duration>),
    MemoryLimit(usize),
    OneSided(bool),
    Witnesses(usize),
}

impl SetStatement {
    /// The setting of a `set` statement, and the place of its value.
    pub fn read(item: &ProblemItem, report: &mut Findings) -> Option<(SetStatement, FileSpan)> {
        let mut nodes = item.root().children();
        let (key, value) = (nodes.next()?, nodes.next());
        let (name, place) = (key.name().replace('-', "_"), item.name_place(value.unwrap_or(key)));
        if !SETTINGS.iter().any(|setting| setting.0 == name) {
            report.add(place.file, unknown(&name, item.name_place(key)));
            return None;
        }
        let text = value.map_or("true".to_owned(), |value| value.name().replace('_', ""));
        let setting = SetStatement::parse(&name, &text);
        setting
            .map_err(|wanted| report.error("setting", place, format!("`{name}` takes {wanted}")))
            .ok()
            .zip(Some(place))
    }

    /// The error says what kind of value is wanted.
    fn parse(name: &str, text: &str) -> Result<SetStatement, &'static str> {
        let whole = text.parse::<u64>().or(Err("a whole number"));
        let positive = text.parse::<u32>().ok().filter(|&number| number > 0).ok_or("a whole number above 0");
        Ok(match name {
            "step_limit" => SetStatement::StepLimit(whole?),
            "witness_limit" => SetStatement::WitnessLimit(whole?),
            "memory_limit" => SetStatement::MemoryLimit(positive? as usize),
            "witnesses" => SetStatement::Witnesses(positive? as usize),
            "one_sided" => SetStatement::OneSided(text.parse().or(Err("`true` or `false`"))?),
            _ => {
                const LONGEST: f64 = 1e9;
                let seconds =
                    text.parse::<f64>().ok().filter(|seconds| seconds.is_finite()).ok_or("a number of seconds")?;
                SetStatement::TimeLimit((seconds > 0.0).then(|| Duration::from_secs_f64(seconds.min(LONGEST))))
            }
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            SetStatement::StepLimit(_) => "step_limit",
            SetStatement::WitnessLimit(_) => "witness_limit",
            SetStatement::TimeLimit(_) => "time_limit",
            SetStatement::MemoryLimit(_) => "memory_limit",
            SetStatement::OneSided(_) => "one_sided",
            SetStatement::Witnesses(_) => "witnesses",
        }
    }

    pub fn apply(self, options: &mut Options) {
        match self {
            SetStatement::StepLimit(value) => options.step_limit = value,
            SetStatement::WitnessLimit(value) => options.witness_limit = value,
            SetStatement::TimeLimit(value) => options.time_limit = value,
            SetStatement::MemoryLimit(value) => options.memory_limit = value,
            SetStatement::OneSided(value) => options.one_sided = value,
            SetStatement::Witnesses(value) => options.witnesses = value,
        }
    }
}

fn unknown(name: &str, place: FileSpan) -> SpanDiagnostic {
    let error = |message| SpanDiagnostic::error("setting", place.span, message);
    let names = SETTINGS.map(|setting| setting.0);
    if name.starts_with("prover") {
        error("a file never names a program to run; choose the prover on the command line or in the editor".to_owned())
    } else if let Some(similar) = names.into_iter().find(|known| is_near(name, known)) {
        suggest(error(format!("there is no setting {}", code(name))), Some(similar))
    } else {
        error(format!("there is no setting {}; there are {}", code(name), names.map(code).join(", ")))
    }
}
