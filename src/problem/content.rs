//! What the checks have settled about one problem.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::item::ProblemItem;
use super::place::FileSpan;
use super::settings::SetStatement;
use super::signature::ProblemSignature;
use crate::syntax::StatementKind;

/// A ground atom that is forgotten.
#[derive(Debug)]
pub(super) struct ForgottenAtom {
    /// Its symbols in preorder, the predicate first.
    pub symbols: Vec<usize>,
    /// Stands for its truth value, and is eliminated.
    pub proposition: usize,
}

/// Symbols are positions in the signature.
#[derive(Debug, Default)]
pub(super) struct CheckedProblem {
    /// The statements of the preamble, which all problems share, and the problem's own. Includes are expanded.
    pub items: [Arc<[ProblemItem]>; 2],
    pub signature: ProblemSignature,
    pub eliminate: Vec<usize>,
    /// The ground atoms that are forgotten. Their propositions are among `eliminate`.
    pub atoms: Vec<ForgottenAtom>,
    /// The letters of modal axioms that name single worlds.
    pub nominals: FxHashSet<String>,
    /// The outermost second-order block, if nothing is eliminated by name.
    pub block: Vec<usize>,
    /// The `let` definitions that are written out wherever they are used.
    pub unfolded: Vec<usize>,
    pub decide_validity: bool,
    /// Claims are not set aside.
    pub has_claims: bool,
    /// Nor are questions.
    pub has_questions: bool,
    pub settings: Vec<(SetStatement, FileSpan)>,
    pub formula_places: OnceLock<Vec<FileSpan>>,
}

impl CheckedProblem {
    pub fn items(&self) -> impl Iterator<Item = &ProblemItem> {
        self.items.iter().flat_map(|items| items.iter())
    }

    pub fn items_of(&self, kind: StatementKind) -> impl Iterator<Item = &ProblemItem> {
        self.items().filter(move |item| item.kind() == kind)
    }

    /// The statements that each give one of the problem's formulas.
    pub fn formulas(&self) -> impl Iterator<Item = &ProblemItem> {
        use StatementKind::*;
        self.items().filter(|item| matches!(item.kind(), Formula | Modal | Circumscribe))
    }

    pub fn expects(&self) -> impl Iterator<Item = &ProblemItem> {
        self.items_of(StatementKind::Expect).filter(|_| self.has_claims)
    }

    pub fn witnesses(&self) -> impl Iterator<Item = &ProblemItem> {
        self.items_of(StatementKind::Witness).filter(|_| self.has_claims)
    }

    pub fn questions(&self) -> impl Iterator<Item = &ProblemItem> {
        self.items().filter(|item| self.has_questions && item.kind().is_question())
    }

    /// The predicates that get witnesses, by name.
    pub fn targets(&self) -> FxHashMap<&str, usize> {
        self.eliminate
            .iter()
            .chain(&self.block)
            .map(|&symbol| (&*self.signature.entries[symbol].name, symbol))
            .collect()
    }
}
