mod errors;
mod exact;
mod forgetting;
mod reading;
mod structure;
mod theories;

use std::collections::BTreeSet;

use super::model::{Iri, Ontology, iri};
use super::*;
use crate::eliminate::InTurn;
use crate::formats::Disk;
use crate::problem::Meter;

const ALL: &str = include_str!("samples/all.ofn");
const SYNTAXES: [Syntax; 5] = [Syntax::RdfXml, Syntax::Turtle, Syntax::OwlXml, Syntax::Functional, Syntax::Manchester];

fn parsed(text: &str) -> Result<LoadedOntology, Error> {
    parse(text, None, Imports::From(&Disk::default()), &Meter::default())
}

fn read(text: &str) -> Ontology {
    let loaded =
        parse(text, None, Imports::Ignore, &Meter::default()).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    assert_eq!(loaded.warnings, [], "{text}");
    loaded.ontology
}

fn written(ontology: &Ontology, syntax: Syntax) -> String {
    write(ontology, syntax, &mut Vec::new()).unwrap()
}

/// From axioms in functional syntax, whose names have the empty prefix.
fn ontology(axioms: &str) -> Ontology {
    read(&format!("Prefix(:=<http://e/>) Ontology({axioms})"))
}

/// The axioms in functional syntax, but for the declarations.
fn axioms(ontology: &Ontology) -> String {
    let text = written(ontology, Syntax::Functional);
    let lines = text.lines().skip_while(|line| !line.starts_with("Ontology(")).skip(1);
    lines.filter(|line| line.len() > 1 && !line.starts_with("Declaration(")).flat_map(|line| [line, "\n"]).collect()
}

fn forgotten(input: &Ontology, classes: &str, profile: Profile, growth: f64) -> Forgotten {
    let classes: BTreeSet<Iri> = classes.split_whitespace().map(|name| iri(&format!("http://e/{name}"))).collect();
    let settings =
        ForgetSettings { profile, growth, engine: Default::default(), cancel: Default::default(), progress: None };
    forget(input, &classes, &settings, &InTurn).unwrap_or_else(|error| panic!("{error} in\n{}", axioms(input)))
}
