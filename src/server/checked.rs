//! The analysis of one revision of a document.

use std::path::PathBuf;
use std::sync::Arc;

use super::cache::AnswerKey;
use super::includes::{Buffers, IncludeLoader, Includes};
use crate::eliminate::Options;
use crate::ide::snapshot::WorkState;
use crate::problem::{Analysis, Overrides, Unit, analyze};
use crate::syntax::Document;

#[derive(Clone)]
pub struct Checked {
    pub revision: u64,
    pub analysis: Arc<Analysis>,
    /// For each problem that has no error.
    pub keys: Arc<[Option<AnswerKey>]>,
    /// For each problem, its state while it has no job. `Idle` says that it needs one.
    pub states: Arc<[WorkState]>,
    pub includes: Arc<Includes>,
}

/// All that an analysis reads but the disk.
pub struct AnalysisInput {
    pub revision: u64,
    pub document: Document,
    pub path: Option<PathBuf>,
    pub buffers: Buffers,
    pub options: Options,
    pub is_small: bool,
}

impl AnalysisInput {
    pub fn check(self, earlier: &Includes) -> Checked {
        let sources = IncludeLoader::new(&self.buffers, earlier);
        let path = self.path.as_deref();
        let analysis = analyze(sources.own(&self.document, path), path, &sources, &Overrides::default());
        analysis.files.iter().for_each(|file| file.document.prepare_index());
        let key = |unit: &Unit| AnswerKey {
            fingerprint: unit.fingerprint(),
            options: unit.options(&self.options),
            forgotten: None,
        };
        Checked {
            revision: self.revision,
            keys: analysis.units.iter().map(|unit| unit.error.is_none().then(|| key(unit))).collect(),
            states: analysis.units.iter().map(|unit| WorkState::without_job(unit).unwrap_or(WorkState::Idle)).collect(),
            analysis: Arc::new(analysis),
            includes: Arc::new(sources.finish()),
        }
    }
}
