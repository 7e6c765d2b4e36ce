//! The rules as pure functions, the derivation that records their use, its witnesses, and its replay.
//!
//! Nothing here makes a choice or keeps state. A reader who trusts this folder, `logic/` and the prover can trust a
//! replayed derivation. `docs/method.md` states the rules.

mod block;
mod bound;
mod cases;
mod clause_form;
mod closure;
mod counting;
mod derivation;
mod facts;
mod fixpoint;
mod grade;
mod grounding;
mod inferences;
mod lists;
mod normalise;
mod recast;
mod replay;
mod scan;
mod sources;
mod synthesis;
mod witness;

pub use block::Block;
pub use bound::{Bounds, Signed, definition_in, equal_bounds, split};
pub use cases::{cases, reverse_all, reverse_skolemisation};
pub use clause_form::{ClauseSet, background, literals_of};
pub use closure::{Closing, reflexivity, step_in};
pub use counting::count;
pub use derivation::{Derivation, Ids, Inference, InnerBlock, Method, Reason, RouteStep, Step};
pub use facts::Facts;
pub use fixpoint::HornForm;
pub use grade::Grade;
pub use grounding::{ground, is_entangled, spread};
pub use inferences::{PointedClause, eliminate_constraint, factor, is_one_sided, is_open, resolvent, rewrite, without};
pub use lists::{Lists, Tuple};
pub use normalise::{normal_form, value_under};
pub use recast::{Recast, Restated, exactness, ground_atoms};
#[cfg(test)]
pub use replay::Denial;
pub use replay::{Fault, replay};
pub use scan::{ClauseStep, Closure, Scan, Unfolding};
pub use sources::{Ancestry, Conjunct, Sources, conjuncts, union};
pub use synthesis::Gates;
pub use witness::{Composer, Reading};
