//! The `wscan` section of the client's configuration.

use std::num::NonZero;
use std::path::PathBuf;
use std::time::Duration;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::eliminate::Options;
use crate::prove::ExternalProver;
use crate::render::Notation;

pub const SECTION: &str = "wscan";
const NAMES: [&str; 12] = [
    "run",
    "stepLimit",
    "witnessLimit",
    "timeLimit",
    "memoryLimit",
    "oneSided",
    "workers",
    "witnessDiagnostics",
    "inlayHints",
    "notation",
    "prover.path",
    "prover.timeLimit",
];
const MOST_WORKERS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Trigger {
    #[serde(rename = "onChange")]
    Change,
    #[serde(rename = "onSave")]
    Save,
    #[serde(rename = "onRequest")]
    Request,
}

/// The notations that a user can choose.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum NotationName {
    Unicode,
    Ascii,
}

impl From<NotationName> for Notation {
    fn from(symbols: NotationName) -> Self {
        match symbols {
            NotationName::Unicode => Notation::Unicode,
            NotationName::Ascii => Notation::Soqe,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ServerSettings {
    pub notation: Notation,
    pub run: Trigger,
    pub options: Options,
    pub workers: usize,
    pub witness_diagnostics: bool,
    pub inlay_hints: bool,
}

impl Default for ServerSettings {
    fn default() -> Self {
        Self::read(&[]).0
    }
}

impl ServerSettings {
    /// Of the sections that give a setting, the first decides. Also says what was wrong with any value.
    pub fn read(sections: &[&Value]) -> (Self, Vec<String>) {
        let mut reader = SettingsReader { sections, faults: Vec::new() };
        let mut options = Options::default();
        options.step_limit = reader.get("stepLimit").unwrap_or(options.step_limit);
        options.witness_limit = reader.get("witnessLimit").unwrap_or(options.witness_limit);
        options.memory_limit = reader.get("memoryLimit").map_or(options.memory_limit, NonZero::get);
        options.one_sided = reader.get("oneSided").unwrap_or(options.one_sided);
        options.time_limit = reader.seconds("timeLimit").or(options.time_limit).filter(|time| !time.is_zero());
        let time = reader.seconds("prover.timeLimit").unwrap_or(Duration::from_secs(5));
        let program = reader.get::<PathBuf>("prover.path").filter(|path| !path.as_os_str().is_empty());
        options.prover = program.map(|program| ExternalProver { program, time });
        let spare_cores = || std::thread::available_parallelism().map_or(1, |cores| (cores.get() - 1).clamp(1, 8));
        let settings = Self {
            notation: reader.get("notation").unwrap_or(NotationName::Unicode).into(),
            run: reader.get("run").unwrap_or(Trigger::Change),
            workers: reader.get("workers").filter(|&count| count > 0).unwrap_or_else(spare_cores).min(MOST_WORKERS),
            witness_diagnostics: reader.get("witnessDiagnostics").unwrap_or(true),
            inlay_hints: reader.get("inlayHints").unwrap_or(true),
            options,
        };
        (settings, reader.faults)
    }
}

/// The server's section of what a client sent, if it has one.
pub fn section(value: &Value) -> Option<&Value> {
    value.get(SECTION).or_else(|| NAMES.iter().any(|name| lookup(value, name).is_some()).then_some(value))
}

/// A name with a full stop is found both as it is and as a path.
fn lookup<'a>(section: &'a Value, name: &str) -> Option<&'a Value> {
    let nested = || name.split('.').try_fold(section, |value, part| value.get(part));
    section.get(name).or_else(nested).filter(|value| !value.is_null())
}

struct SettingsReader<'a> {
    sections: &'a [&'a Value],
    faults: Vec<String>,
}

impl SettingsReader<'_> {
    fn get<T: DeserializeOwned>(&mut self, name: &str) -> Option<T> {
        let value = self.sections.iter().find_map(|section| lookup(section, name))?;
        T::deserialize(value).map_err(|error| self.refuse(name, &error)).ok()
    }

    fn seconds(&mut self, name: &str) -> Option<Duration> {
        Duration::try_from_secs_f64(self.get(name)?).map_err(|error| self.refuse(name, &error)).ok()
    }

    fn refuse(&mut self, name: &str, error: &dyn std::error::Error) {
        self.faults.push(format!("The setting {SECTION}.{name} is ignored: {error}."));
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_bad_value_is_named_and_leaves_the_rest() {
        let given = json!({"stepLimit": -1, "timeLimit": 0, "run": "onSave", "panel": {}, "prover": {"path": "e"}});
        let (settings, faults) = ServerSettings::read(&[&given, &json!({"run": "onRequest", "oneSided": true})]);
        assert_eq!(faults, ["The setting wscan.stepLimit is ignored: invalid value: integer `-1`, expected u64."]);
        let prover = Some(ExternalProver { program: "e".into(), time: Duration::from_secs(5) });
        assert_eq!(settings.options, Options { time_limit: None, one_sided: true, prover, ..Options::default() });
        assert_eq!(settings.run, Trigger::Save);
    }

    #[test]
    fn the_section_is_found_wrapped_or_bare() {
        let bare = json!({"prover.path": "e"});
        assert_eq!(section(&bare), Some(&bare));
        assert_eq!(section(&json!({"wscan": bare})), Some(&bare));
        for foreign in [json!(null), json!([]), json!({"editor": {}})] {
            assert_eq!(section(&foreign), None);
        }
    }
}
