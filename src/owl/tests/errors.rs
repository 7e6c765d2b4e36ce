//! Bad input gets one error, with its place.

use expect_test::expect;

use super::*;
use crate::library::on_large_stack;

fn error(text: &str) -> String {
    on_large_stack(|| parsed(text).map(drop).expect_err(text).to_string()) + "\n"
}

#[test]
fn what_is_no_ontology_is_named_so() {
    for text in ["", "Dear reader,\nhello", "<html><body/></html>", "{\"a\": 1}", "a\0b"] {
        assert!(parsed(text).unwrap_err().is_no_ontology(), "{text}");
    }
}

#[test]
fn a_file_that_is_cut_anywhere_is_an_error() {
    for syntax in [Syntax::RdfXml, Syntax::OwlXml, Syntax::Functional] {
        let text = written(&read(ALL), syntax);
        for end in (500..text.len() - 2).step_by(211).filter(|&end| text.is_char_boundary(end)) {
            assert!(error(&text[..end]).contains("cut short"), "{syntax:?} at {end}: {}", error(&text[..end]));
        }
    }
}

#[test]
fn a_file_without_a_closing_mark_is_taken_as_cut_by_what_it_lacks() {
    let obo: String = (0..40).map(|at| format!("[Term]\nid: A:{at}\nis_a: A:{}\n", 39 - at)).collect();
    let manchester: String = (0..40).map(|at| format!("Class: <urn:{at}> SubClassOf: <urn:{}>\n", 39 - at)).collect();
    for whole in [obo, manchester] {
        assert_eq!(read(whole.trim_end()), read(&whole));
        let end = whole[..whole.len() / 2].rfind("is_a").or(whole[..whole.len() / 2].rfind("Class: ")).unwrap();
        assert!(error(whole[..end].trim_end()).contains("seems cut short"));
    }
}

#[test]
fn errors_have_their_place() {
    let owl_xml = |body| format!("<Ontology xmlns=\"http://www.w3.org/2002/07/owl#\">\n{body}</Ontology>");
    let texts = [
        "Prefix(:=<http://e/>)\nOntology(\n  SubClassOf(:A)\n)",
        "Ontology(\n  SubClassOf(e:A owl:Thing)\n)",
        "Ontology(SubClassOf(owl:Thing ObjectMinCardinality(99999999999 <http://e/r>)))",
        "Ontology(\nImport(<http://e/other>))",
        "Prefix: : <http://e/>\nClass: A\n  SubClassOf: r some",
        "Prefix: : <http://e/>\nClass: A\n  Domain: B",
        "@prefix : <http://e/> .\n:A rdfs:subClassOf [ a owl:Restriction",
        "@prefix : <http://e/> .\n:A a owl:Class .\n:A rdfs:subClassOf [ owl:onProperty :r ] .",
        "@prefix : <http://e/> .\n:A :b c:d .\n:A :b :c .",
        "format-version: 1.2\n\n[Term]\nid: A:1\ndef: \"A thing",
        "format-version: 1.2\n\n[Term]\nname: none\n",
        &owl_xml("<SubClassOf><Class IRI=\"urn:a\"/></SubClassOf>"),
        &owl_xml("<SubClassOf><Class IRI=\"urn:a\"/><Class IRI=\"urn:b\"/><Class IRI=\"urn:c\"/></SubClassOf>"),
        &owl_xml("<SubClassOf></Class>"),
    ];
    expect![[r#"
        3:16: this is not valid functional syntax: `)`
        2:14: undefined prefix
        1:52: a cardinality is past the limit of 4294967295
        2:9: the import <http://e/other> is neither in catalog-v001.xml nor beside the file, and nothing is fetched from the network; put it there, or give --no-imports to work on the file alone
        3:21: the file is cut short: expected a class expression
        3:3: this is not valid Manchester syntax: expected a keyword that this frame can have, but found `Domain:`
        2:39: the file is cut short: its last statement does not end
        3:1: expected a restriction with a filler or a cardinality, but found a blank node that is none
        2:7: this is not valid Turtle: The prefix c: has not been declared
        5:1: this `def` line is cut short or not valid OBO: expected a closing quote
        3:1: this stanza has no `id`
        2:1: `SubClassOf` is no axiom of OWL/XML, or has the wrong parts
        2:1: `SubClassOf` is no axiom of OWL/XML, or has the wrong parts
        2:13: this is not well-formed XML: ill-formed document: expected `</SubClassOf>`, but `</Class>` was found
    "#]].assert_eq(&texts.map(error).concat());
}

#[test]
fn limits_are_named() {
    let rdf = |entities: &str, body: &str| {
        format!(
            "<!DOCTYPE r [{entities}]>\n<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n{body}</rdf:RDF>"
        )
    };
    let doubling: String = (0..30).map(|at| format!("<!ENTITY e{at} \"&e{0};&e{0};\">", at + 1)).collect();
    let shared: String = (0..40).map(|at| format!("_:n{at} owl:unionOf (_:n{0} _:n{0}) .\n", at + 1)).collect();
    let texts = [
        format!("Ontology(SubClassOf(owl:Thing {}", "ObjectComplementOf(".repeat(2000)),
        format!("Class: owl:Thing SubClassOf: {}owl:Thing", "not ".repeat(2000)),
        rdf("", &"<rdf:a>".repeat(2000)),
        rdf(&(doubling + "<!ENTITY e30 \"x\">"), "<rdf:a>&e0;</rdf:a>"),
        rdf("<!ENTITY e \"&e;\">", "<rdf:a>&e;</rdf:a>"),
        rdf("<!ENTITY e SYSTEM \"other.txt\">", "<rdf:a>&e;</rdf:a>"),
        "<urn:a> rdfs:subClassOf _:n .\n_:n owl:complementOf _:n .".to_owned(),
        format!("<urn:a> rdfs:subClassOf _:n0 .\n{shared}_:n40 owl:complementOf <urn:b> ."),
    ];
    expect![[r#"
        1:19011: this is nested deeper than the limit of 1000 levels
        1:4030: this is nested deeper than the limit of 1000 levels
        3:7001: this is nested deeper than the limit of 1000 levels
        3:8: entities expand past the limit of 10 times the size of the file
        3:8: entities are nested deeper than the limit of 32 levels
        3:8: the entity `e` is external, and is not read
        1:1: this is nested deeper than the limit of 1000 levels
        1:1: blank nodes form a cycle, or are shared past the limit of 16 times the size of the file
    "#]]
    .assert_eq(&texts.map(|text| error(&text)).concat());
}
