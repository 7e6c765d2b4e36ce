//! RDF/XML and Turtle: triples, and from them axioms by the W3C's "OWL 2 Mapping to RDF Graphs".
//!
//! The mapping is not that of `horned-owl`, which leaves out `owl:AllDisjointClasses`, anonymous individuals and
//! counting over inverses, keeps one of several annotated copies of an axiom, and gives no places.

mod axioms;
mod expressions;
mod graph;
mod kinds;
mod syntaxes;

pub use axioms::axioms;
pub use graph::RdfGraph;
pub use syntaxes::{read_turtle, read_xml};
