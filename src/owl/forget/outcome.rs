//! What forgetting gives.

use std::sync::Arc;

use crate::eliminate::Limit;
use crate::owl::model::{BareAxiom, Expression, Iri, Ontology};

/// Positions among the axioms of the input, in ascending order. The axioms that one formula is split into share them.
pub type SourceAxioms = Arc<[usize]>;

#[derive(Debug)]
pub struct Forgotten {
    pub ontology: Ontology,
    /// The classes that went, each with its witness.
    pub went: Vec<(Iri, Expression)>,
    pub stayed: Vec<StayingClass>,
    /// The new axioms, each with the positions of those in the input that it came from.
    pub derived: Vec<(BareAxiom, SourceAxioms)>,
}

#[derive(Debug)]
pub struct StayingClass {
    pub class: Iri,
    pub cause: Cause,
    /// The positions in the input of the axioms at fault, first those that mention the class.
    pub axioms: Vec<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// It is bounded in terms of itself.
    Cycle,
    /// Neither its subclasses nor its superclasses can take its place.
    NoBound,
    /// What would replace it is outside the profile.
    Profile,
    /// It would add about so many names.
    Growth(u64),
    /// An axiom with it is too large to take apart.
    TooLarge,
    RuleOrKey,
    /// Its IRI also names an entity of another kind.
    Pun,
    Limit(Limit),
}
