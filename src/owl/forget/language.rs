//! What the steps must keep to: what can be written as axioms of a profile, and at what size.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::formulas::Numbers;
use crate::logic::{Equation, Formula, Store};
use crate::owl::concept::{Concept, Inclusion, Lexicon, Profile, roll, roll_closed};

/// No new expression is deeper, so that every tool can read it.
pub const DEEPEST: usize = 200;

/// Hears how many classes have gone, of how many.
pub type Progress = Arc<dyn Fn(usize, usize) + Send + Sync>;

/// What the steps know of an axiom.
#[derive(Clone, Copy, Debug)]
pub struct Sentence {
    /// Equal sentences have equal keys, and are paid for once.
    pub key: u64,
    pub size: u64,
    pub fit: Fit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Natural,
    /// Allowed, but worth some growth to avoid.
    Awkward,
    /// A given formula may be so, but no step may conclude it.
    Outside,
}

/// What holds for a whole run.
pub struct AxiomLanguage {
    pub lexicon: Lexicon,
    pub profile: Profile,
    /// What axioms that stay in any case say already.
    pub known: FxHashSet<Inclusion>,
    pub progress: Option<Progress>,
    pub went: AtomicUsize,
    pub asked: usize,
}

impl AxiomLanguage {
    /// The axioms for an inclusion, but for those that are known.
    pub fn news(&self, inclusion: Inclusion) -> Vec<Inclusion> {
        let mut all = inclusion.tidied(&self.lexicon, self.profile);
        all.retain(|inclusion| !self.known.contains(inclusion));
        all
    }

    pub fn read(&self, store: &Store, formula: Formula) -> Option<Vec<Inclusion>> {
        let rolled = roll_closed(store, formula, &mut Numbers::default())?;
        Some(rolled.into_iter().flat_map(|inclusion| self.news(inclusion)).collect())
    }

    pub fn size(&self, inclusion: &Inclusion) -> u64 {
        inclusion.sides().iter().map(|side| self.lexicon.size(side)).sum()
    }

    pub fn fit(&self, inclusion: &Inclusion) -> Fit {
        let [left, right] = inclusion.sides();
        let is_assertion =
            matches!(inclusion, Inclusion::Sub(Concept::Is(atom), _) if self.lexicon.individual(*atom).is_some());
        match self.profile {
            _ if !self.can_write(right) || !is_assertion && !self.can_write(left) => Fit::Outside,
            _ if self.lexicon.is_el_axiom(inclusion) => Fit::Natural,
            Profile::Dl => Fit::Awkward,
            Profile::El => Fit::Outside,
        }
    }

    fn can_write(&self, concept: &Concept) -> bool {
        let mut has_anonymous = false;
        concept.each_atom(&mut |atom| has_anonymous |= self.lexicon.is_anonymous(atom));
        !has_anonymous && concept.depth() <= DEEPEST
    }
}

/// The language for one round. The parts share the room for growth by their sizes.
pub struct Round<'a> {
    pub language: &'a AxiomLanguage,
    pub room: u64,
    /// Of all parts together.
    pub size: u64,
}

impl Round<'_> {
    /// The axioms in which a closed formula would be written, if it can be.
    pub fn sentences(&self, store: &Store, formula: Formula) -> Option<Vec<Sentence>> {
        let language = &self.language;
        let sentence = |it: &Inclusion| Sentence {
            key: FxBuildHasher.hash_one(it),
            size: language.size(it),
            fit: language.fit(it),
        };
        Some(language.read(store, formula)?.iter().map(sentence).collect())
    }

    pub fn can_define(&self, store: &Store, witness: &Equation) -> bool {
        roll(store, witness.body, &mut Numbers::default()).is_some_and(|concept| self.language.can_write(&concept))
    }

    /// How much may be added to sentences of this size.
    pub fn allowance(&self, size: u64) -> u64 {
        (u128::from(self.room) * u128::from(size.min(self.size)) / u128::from(self.size.max(1))) as u64
    }

    pub fn count_progress(&self) {
        let went = 1 + self.language.went.fetch_add(1, Ordering::Relaxed);
        self.language.progress.iter().for_each(|progress| progress(went, self.language.asked));
    }
}
