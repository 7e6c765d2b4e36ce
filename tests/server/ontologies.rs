//! What the views show of a problem that includes an ontology.

use std::fs;

use tempfile::{TempDir, tempdir};
use tower_lsp::lsp_types::Url;

use crate::client::{Client, document};
use crate::strings;

/// A client with `Fruit` forgotten from these axioms, and the problem's URI.
fn forgetting_fruit(axioms: &str) -> (Client, String, TempDir) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("food.ofn"), format!("Prefix(:=<http://example.org/>)\nOntology({axioms})")).unwrap();
    let uri = Url::from_file_path(folder.path().join("main.soqe")).unwrap().to_string();
    let mut client = Client::new();
    client.open(&uri, "include \"food.ofn\".\neliminate Fruit.\nset step_limit = 2000.\n");
    assert_eq!(client.settled(&uri, 1), ["answered"]);
    (client, uri, folder)
}

#[test]
fn a_named_witness_is_shown_as_the_class_that_it_stands_for_and_all_axioms_are_counted() {
    let bounds = (0..10).map(|n| format!("SubClassOf(:Fruit ObjectSomeValuesFrom(:has :Part{n})) "));
    let uses = (0..60).map(|n| format!("SubClassOf(:Pie{n} ObjectSomeValuesFrom(:holds :Fruit)) "));
    let (mut client, uri, _folder) = forgetting_fruit(&String::from_iter(bounds.chain(uses)));
    let hover = client.hover(&uri, [1, 10]);
    for part in ["Fruit(u) := D1(u)", "As a class: (has some Part0) and (has some Part1)", "let D1(u) :="] {
        assert!(hover.contains(part), "{hover}");
    }
    assert!(hover.contains("**Went** 70 formulas of [food\\.ofn]") && hover.contains(" formulas of food"), "{hover}");
    assert!(client.lenses(&uri)[0].contains("where let D1(u) := "));
    let derivation = client.request("wscan/derivation", document(&uri));
    assert_eq!(derivation["clauses"][0]["whereabouts"], "food.ofn");
    let came = &derivation["answer"]["change"]["came"][0];
    assert_eq!(strings(&came["sources"], "/name"), [format!("{} formulas of food.ofn", came["sourceCount"])]);
    assert_eq!(came["sources"][0]["count"], came["sourceCount"]);
}

#[test]
fn a_fixpoint_is_no_class_expression() {
    let axioms = "SubClassOf(:Apple :Fruit) SubClassOf(:Fruit ObjectAllValuesFrom(:bears :Fruit)) DisjointClasses(:Fruit :Stone)";
    let (mut client, uri, _folder) = forgetting_fruit(axioms);
    let hover = client.hover(&uri, [1, 10]);
    assert!(hover.contains(" D1(u) :=") && !hover.contains("As a class"), "{hover}");
}
