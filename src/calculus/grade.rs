//! The kinds of answer, and the kind that a derivation gives.

use serde::Serialize;

use super::derivation::{Derivation, Method};
use super::scan::{ClauseStep, Unfolding};
use crate::logic::{Definition, Reach, Store};

/// The kinds of answer, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Grade {
    /// A first-order result and a first-order witness.
    Witness,
    /// A first-order result, and a witness with choice symbols.
    ChoiceWitness,
    /// A first-order result, and a witness that is a fixpoint.
    FixpointWitness,
    /// A first-order result without a witness.
    Result,
    /// A result that uses a fixpoint.
    Fixpoint,
    /// A result that keeps Skolem symbols.
    Skolemized,
    /// No result.
    Limit,
}

impl Derivation {
    /// The grade of the answer for the predicates that have gone, before it is polished. `definitions` are those that
    /// its steps have made.
    pub fn grade(&self, store: &Store, definitions: &[Definition]) -> Grade {
        let result = Reach::of(store, definitions, self.live().map(|member| member.formula));
        let mut grade = if result.has_fixpoint { Grade::Fixpoint } else { Grade::Witness };
        self.each_method(&mut |method| {
            grade = grade.max(match method {
                Method::Skolemisation { functions, .. } if functions.iter().any(|&f| result.has(f)) => {
                    Grade::Skolemized
                }
                Method::Skolemisation { .. } => Grade::ChoiceWitness,
                Method::Counting(counted) if !counted.choices.is_empty() => Grade::ChoiceWitness,
                Method::Fixpoint { .. } => Grade::FixpointWitness,
                Method::Scan(scan) => scan.steps.iter().map(ClauseStep::grade).max().unwrap_or(Grade::Witness),
                _ => Grade::Witness,
            });
        });
        grade
    }

    /// Whether each step has a witness.
    pub fn has_witnesses(&self) -> bool {
        let mut has = true;
        self.each_method(&mut |method| {
            has &= !matches!(method, Method::Scan(scan) if scan.steps.iter().any(|step| step.grade() == Grade::Result));
        });
        has
    }
}

impl ClauseStep {
    fn grade(&self) -> Grade {
        match self {
            ClauseStep::PurifiedClauseDeletion { unfolding: Unfolding::Fixpoint, .. } => Grade::FixpointWitness,
            ClauseStep::Saturation { facts: None, .. } => Grade::Result,
            _ => Grade::Witness,
        }
    }
}
