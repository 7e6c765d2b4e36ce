//! The problem that says what forgetting one more predicate would give.

use std::path::Path;

use super::scope::VisibleNames;
use super::snapshot::{Snapshot, WorkState};
use crate::problem::{Analysis, Contents, LoadError, Loader, Overrides, SearchFolders, Unit, analyze};

/// A predicate to eliminate from a problem, together with those that the problem eliminates.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExtraPredicate {
    pub problem: usize,
    pub predicate: String,
    offset: usize,
}

/// What a hover at this place would like to have worked out.
pub fn wanted(snapshot: &Snapshot, offset: usize) -> Option<ExtraPredicate> {
    let problem = snapshot.problem_at(offset).filter(|problem| !matches!(problem.state, WorkState::Error(_)))?;
    let (_, node) = snapshot.document.name_at(offset).filter(|(_, node)| node.is_symbol())?;
    let scope = VisibleNames::at(snapshot, offset);
    let usage = scope.usage(&node.name())?;
    let can_go =
        usage.predicate && !usage.defined && !scope.is_eliminated(usage) && usage.positive + usage.negative > 0;
    can_go.then(|| ExtraPredicate { problem: problem.index, predicate: node.name().into(), offset })
}

/// The problem with the predicate eliminated too, and without its claims. Takes as long as an analysis.
pub fn unit(snapshot: &Snapshot, forgetting: &ExtraPredicate) -> Option<Unit> {
    let scope = VisibleNames::at(snapshot, forgetting.offset);
    let symbols = scope.symbols();
    let is_free = |name: &&str| symbols.get(name).is_some_and(|&usage| scope.is_eliminated(usage));
    let names = snapshot.analysis.units[forgetting.problem].eliminated().filter(is_free);
    let overrides = Overrides {
        eliminate: names.chain([&*forgetting.predicate]).map(str::to_owned).collect(),
        keep: None,
        ignore_claims: true,
        only: Some(forgetting.problem),
    };
    let path = snapshot.analysis.files[0].path.as_deref();
    analyze(&snapshot.document, path, &AnalysedFiles(&snapshot.analysis), &overrides).units.pop()
}

/// Gives the included files as an earlier analysis saw them.
struct AnalysedFiles<'a>(&'a Analysis);

impl Loader for AnalysedFiles<'_> {
    fn load(&self, path: &Path) -> Result<Contents, LoadError> {
        let file = self.0.files.iter().find(|file| file.path.as_deref() == Some(path));
        file.map(|file| file.contents()).ok_or(LoadError::NotFound)
    }

    fn folders(&self) -> SearchFolders {
        self.0.folders.clone()
    }
}
