//! Names that are assumed pairwise unequal: by `distinct`, and as TPTP's distinct objects and numerals.

use rustc_hash::FxHashSet;

use super::content::CheckedProblem;
use super::item::ProblemItem;
use super::report::Findings;
use super::translate::FormulaBuilder;
use crate::logic::Symbol;
use crate::syntax::{StatementKind, code};

pub(super) fn check(items: &[&ProblemItem], report: &mut Findings) {
    for item in items.iter().filter(|item| item.kind() == StatementKind::Distinct) {
        let mut seen = FxHashSet::default();
        if let Some(again) = item.root().children().find(|constant| !seen.insert(constant.name())) {
            report.error("scope", item.name_place(again), format!("{} is listed twice", code(&again.name())));
        }
    }
}

impl FormulaBuilder<'_> {
    /// The groups that are assumed pairwise unequal. That of TPTP's objects and numerals comes first.
    pub(super) fn distinct_groups(&self, content: &CheckedProblem) -> Vec<Vec<Symbol>> {
        let objects: Vec<Symbol> = self.signature.distinct_objects.iter().map(|&symbol| self.symbols[symbol]).collect();
        let listed =
            |item: &ProblemItem| item.root().children().map(|constant| self.symbol(&constant.name())).collect();
        let groups = [objects].into_iter().chain(content.items_of(StatementKind::Distinct).map(listed));
        groups.filter(|group| !group.is_empty()).collect()
    }
}
