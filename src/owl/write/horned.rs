//! Functional syntax and OWL/XML through the writers of `horned-owl`, with their faults made good.

use std::collections::BTreeMap;
use std::fmt::Write;

use horned_owl::curie::PrefixMapping;
use horned_owl::io::ofn::writer::AsFunctional;
use horned_owl::io::{StreamComponent, owx};
use horned_owl::model::{self as horned, Component};
use quick_xml::escape::escape;

use super::prefixes::{Prefixes, bracketed};
use crate::owl::error::Error;
use crate::owl::model::{self, Axiom, Iri, Ontology, Text};

pub fn functional(ontology: &Ontology, prefixes: &Prefixes) -> String {
    let mut text = String::new();
    for (name, namespace) in &prefixes.0 {
        let _ = writeln!(text, "Prefix({name}:=<{namespace}>)");
    }
    let names: Vec<String> = ontology.iri.iter().chain(&ontology.version).map(|iri| bracketed(iri)).collect();
    let _ = writeln!(text, "\nOntology({}", names.join("\n"));
    text.extend(ontology.imports.iter().map(|import| format!("Import({})\n", bracketed(import))));
    for axiom in header(ontology).skip(ontology.imports.len()) {
        text.extend([&functional_axiom(&axiom, prefixes), "\n"]);
    }
    for axiom in &ontology.axioms {
        let gap = if model::declared(&axiom.component).is_some() { "\n" } else { "" };
        text.extend([gap, &functional_axiom(axiom, prefixes), "\n"]);
    }
    text + ")\n"
}

fn header(ontology: &Ontology) -> impl Iterator<Item = Axiom> {
    let imports = ontology.imports.iter().map(|import| horned::Import(import.clone()).into());
    imports.chain(ontology.annotations.iter().map(|it| horned::OntologyAnnotation(it.clone()).into()))
}

/// The library shortens IRIs to names that no reader takes, so it is given only the prefixes that suit the axiom. It
/// also changes IRIs that are not valid, and leaves out the annotations of a key.
fn functional_axiom(axiom: &Axiom, prefixes: &Prefixes) -> String {
    let mut iris = Vec::new();
    model::each_iri(axiom, |iri| iris.push(iri.clone()));
    let mut fitting: BTreeMap<&str, &str> =
        iris.iter().filter_map(|iri| prefixes.split(iri)).map(|(name, _)| (name, prefixes.0[name].as_str())).collect();
    let odd: Vec<&Iri> = iris.iter().filter(|iri| iri.ends_with('.') || !iri.is_ascii()).collect();
    fitting.retain(|_, namespace| !odd.iter().any(|iri| iri.starts_with(*namespace)));
    let mut mapping = PrefixMapping::default();
    for (name, namespace) in fitting {
        let _ = mapping.add_prefix(name, namespace);
    }
    let mut text = axiom.as_functional_with_prefixes(&mapping).to_string();
    if matches!(axiom.component, Component::HasKey(_)) {
        let each = axiom.ann.iter().map(|it| format!("{} ", it.as_functional_with_prefixes(&mapping)));
        text.insert_str("HasKey(".len(), &each.collect::<String>());
    }
    for iri in iris.iter().filter(|iri| iri.contains(['[', ']', '"', ' ', '\\', '`', '^', '{', '|', '}'])) {
        text = text.replace(&iri.as_functional().to_string(), &bracketed(iri));
    }
    text
}

/// The library would write short names where whole IRIs must stand, so it is given no prefixes.
pub fn owl_xml(ontology: &Ontology, prefixes: &Prefixes) -> Result<String, Error> {
    let flat = |mut axiom: Axiom| {
        if let Component::OntologyAnnotation(annotation) = &mut axiom.component {
            axiom.ann = std::mem::take(&mut annotation.0.ann);
        }
        axiom
    };
    let id = horned::OntologyID { iri: ontology.iri.clone(), viri: ontology.version.clone() };
    let axioms = [id.into()].into_iter().chain(header(ontology).map(flat)).chain(ontology.axioms.iter().cloned());
    let bytes =
        owx::writer::write_stream::<Text, Axiom, _>(Vec::new(), axioms.map(|it| Ok(StreamComponent::Component(it))));
    let mut text = String::from_utf8_lossy(&bytes.map_err(|error| Error::new(error.to_string()))?).into_owned();
    let declare = |(name, iri): (&String, &String)| format!("\n    <Prefix name=\"{name}\" IRI=\"{}\"/>", escape(iri));
    let root_end = text.match_indices('>').nth(1).map_or(0, |(end, _)| end + 1);
    text.insert_str(root_end, &prefixes.0.iter().map(declare).collect::<String>());
    Ok(text + "\n")
}
