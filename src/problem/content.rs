//! What the checks have settled about one problem.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::item::Item;
use super::place::Place;
use super::settings::Setting;
use super::signature::Signature;
use crate::syntax::StatementKind;

/// A ground atom that is forgotten.
#[derive(Debug)]
pub(super) struct Forgotten {
    /// Its symbols in preorder, the predicate first.
    pub symbols: Vec<usize>,
    /// Stands for its truth value, and is eliminated.
    pub proposition: usize,
}

/// Symbols are positions in the signature.
#[derive(Debug, Default)]
pub(super) struct Content {
    /// The statements of the preamble, which all problems share, and the problem's own. Includes are expanded.
    pub items: [Arc<[Item]>; 2],
    pub signature: Signature,
    pub eliminate: Vec<usize>,
    /// The ground atoms that are forgotten. Their propositions are among `eliminate`.
    pub atoms: Vec<Forgotten>,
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
    pub settings: Vec<(Setting, Place)>,
    pub formula_places: OnceLock<Vec<Place>>,
}

impl Content {
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().flat_map(|items| items.iter())
    }

    pub fn items_of(&self, kind: StatementKind) -> impl Iterator<Item = &Item> {
        self.items().filter(move |item| item.kind() == kind)
    }

    /// The statements that each give one of the problem's formulas.
    pub fn formulas(&self) -> impl Iterator<Item = &Item> {
        use StatementKind::*;
        self.items().filter(|item| matches!(item.kind(), Formula | Modal | Circumscribe))
    }

    pub fn expects(&self) -> impl Iterator<Item = &Item> {
        self.items_of(StatementKind::Expect).filter(|_| self.has_claims)
    }

    pub fn witnesses(&self) -> impl Iterator<Item = &Item> {
        self.items_of(StatementKind::Witness).filter(|_| self.has_claims)
    }

    pub fn questions(&self) -> impl Iterator<Item = &Item> {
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
