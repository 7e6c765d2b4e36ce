//! Reads the values of flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;

/// `--keep "A, B"` names two predicates, and `--keep ""` none. A comma in brackets separates nothing.
pub fn names(given: &[String]) -> Vec<String> {
    let lists = given.iter().flat_map(|list| {
        let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
        list.split(move |character| {
            match (character, quote) {
                _ if std::mem::take(&mut is_escaped) => {}
                ('\\', Some(_)) => is_escaped = true,
                (_, Some(open)) if character == open => quote = None,
                ('\'' | '"', None) if depth > 0 => quote = Some(character),
                ('(', None) => depth += 1,
                (')', None) => depth = depth.saturating_sub(1),
                _ => {}
            }
            character == ',' && depth == 0
        })
    });
    lists.map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

pub fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..)
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 30 or 0.5")
}

pub fn circuit_file(text: &str) -> Result<PathBuf, &'static str> {
    let is_circuit = [".aig", ".aag"].iter().any(|extension| text.to_ascii_lowercase().ends_with(extension));
    is_circuit.then(|| text.into()).ok_or("the name must end in .aig or .aag")
}
