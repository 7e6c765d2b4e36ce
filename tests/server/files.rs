//! Included files, on disk and in open buffers.

use std::fs;
use std::path::Path;

use serde_json::json;
use tempfile::tempdir;
use tower_lsp::lsp_types::Url;

use crate::client::{Client, at, document};
use crate::{range, strings, with};

const MAIN: &str = "include \"part.soqe\".\neliminate X.\n~X(u) | B(u) | C(u).\n";

fn uri(folder: &Path, name: &str) -> String {
    Url::from_file_path(folder.join(name)).unwrap().into()
}

fn await_message(client: &mut Client, uri: &str, part: &str) {
    let has_it = |list: &serde_json::Value| strings(list, "/message").iter().any(|message| message.contains(part));
    client.next("textDocument/publishDiagnostics", |it| it["uri"] == uri && has_it(&it["diagnostics"]));
}

#[test]
fn an_open_buffer_wins_over_the_disk_until_it_is_closed() {
    let folder = tempdir().unwrap();
    let (main, part) = (uri(folder.path(), "main.soqe"), uri(folder.path(), "part.soqe"));
    fs::write(folder.path().join("part.soqe"), "X(disk).").unwrap();
    let mut client = Client::new();
    client.open(&main, MAIN);
    await_message(&mut client, &main, "u ≃ disk");
    client.open(&part, "X(buffer).");
    await_message(&mut client, &main, "u ≃ buffer");
    client.edit(&part, 2, [0, 2], [0, 8], "edited");
    assert!(!client.hover(&main, [1, 10]).contains("buffer"));
    await_message(&mut client, &main, "u ≃ edited");
    client.notify("textDocument/didClose", document(&part));
    await_message(&mut client, &main, "u ≃ disk");
}

#[test]
fn a_file_that_appears_or_changes_on_disk_is_noticed() {
    let folder = tempdir().unwrap();
    let main = uri(folder.path(), "main.soqe");
    let mut client = Client::new();
    client.open(&main, MAIN);
    assert_eq!(client.settled(&main, 1), ["error"]);
    for (text, message) in [("X(a).", "u ≃ a"), ("X(longer).", "u ≃ longer"), ("\nX(a) |.", "in part.soqe, line 2")]
    {
        fs::write(folder.path().join("part.soqe"), text).unwrap();
        await_message(&mut client, &main, message);
    }
}

#[test]
fn links_references_and_renames_reach_into_included_files() {
    let folder = tempdir().unwrap();
    let (main, part) = (uri(folder.path(), "main.soqe"), uri(folder.path(), "part.soqe"));
    fs::write(folder.path().join("part.soqe"), "fact: X(a).").unwrap();
    let mut client = Client::new();
    client.open(&main, MAIN);
    assert_eq!(strings(&client.request("textDocument/documentLink", document(&main)), "/target"), [&*part]);
    assert_eq!(client.request("textDocument/definition", at(&main, [0, 12]))["uri"], part);
    assert_eq!(strings(&client.request("workspace/symbol", json!({"query": "fact"})), "/location/uri"), [&*part]);
    let edit = client.request("textDocument/rename", with(at(&main, [1, 10]), "newName", json!("Y")));
    assert_eq!([&main, &part].map(|uri| edit["changes"][uri].as_array().unwrap().len()), [2, 1]);
}

#[test]
fn an_include_cycle_is_an_error_in_both_buffers() {
    let folder = tempdir().unwrap();
    let (main, part) = (uri(folder.path(), "main.soqe"), uri(folder.path(), "part.soqe"));
    let mut client = Client::new();
    client.open(&main, MAIN);
    client.open(&part, "include \"main.soqe\".");
    await_message(&mut client, &main, "in a cycle");
    client.edit(&part, 2, [0, 0], [0, 0], "\n");
    assert_eq!(client.settled(&part, 2), ["error"]);
    client.assert_works();
}

#[test]
#[cfg(unix)]
fn an_include_reads_only_regular_files() {
    let folder = tempdir().unwrap();
    let main = uri(folder.path(), "main.soqe");
    assert!(std::process::Command::new("mkfifo").arg(folder.path().join("part.soqe")).status().unwrap().success());
    let mut client = Client::new();
    client.open(&main, MAIN);
    await_message(&mut client, &main, "not a regular file");
    client.assert_works();
}

#[test]
#[cfg(feature = "owl")]
fn an_included_ontology_gives_class_expressions_and_keeps_its_names() {
    let folder = tempdir().unwrap();
    let (main, ontology) = (uri(folder.path(), "main.soqe"), uri(folder.path(), "small.ofn"));
    let axioms = "EquivalentClasses(:Parent ObjectSomeValuesFrom(:hasChild :Person)) SubClassOf(:Mother :Parent)";
    fs::write(folder.path().join("small.ofn"), format!("Prefix(:=<http://example.org/>)\nOntology({axioms})")).unwrap();
    let mut client = Client::new();
    client.open(&main, "include \"small.ofn\".\neliminate Parent.\n");
    assert_eq!(client.settled(&main, 1), ["answered"]);
    let hover = client.hover(&main, [1, 10]);
    assert!(hover.contains("As a class: hasChild some Person"), "{hover}");
    let refusal = client.refusal("textDocument/rename", with(at(&main, [1, 10]), "newName", json!("Other")));
    assert!(refusal["message"].as_str().unwrap().contains("from the ontology"));
    let params = with(at(&main, [1, 10]), "context", json!({"includeDeclaration": false}));
    assert_eq!(
        client.request("textDocument/references", params),
        json!([{"uri": ontology, "range": range([0, 0], [0, 0])}])
    );
}

#[test]
#[cfg(feature = "owl")]
fn what_an_included_ontology_imports_or_looks_for_is_watched() {
    let folder = tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let lower = |name: &str| format!("Prefix(:=<http://e/>) Ontology(<http://e/lower> EquivalentClasses(:X :{name}))");
    write("upper.ofn", "Ontology(<http://e/upper> Import(<http://e/lower>))");
    let (main, mut client) = (uri(folder.path(), "main.soqe"), Client::new());
    client.open(&main, "include \"upper.ofn\".\neliminate X.\n");
    await_message(&mut client, &main, "the import <http://e/lower>");
    for name in ["Appeared", "ChangedSince"] {
        write("lower.ofn", &lower(name));
        await_message(&mut client, &main, name);
    }
    write("other.ofn", &lower("Listed"));
    write("catalog-v001.xml", "<catalog><uri name='http://e/lower' uri='other.ofn'/></catalog>");
    await_message(&mut client, &main, "Listed");
}

#[test]
fn a_document_in_dimacs_is_answered_checked_and_never_formatted() {
    let (main, mut client) = ("file:///clauses.qdimacs", Client::new());
    client.open(main, "p cnf 2 2\na 1 0\ne 2 0\n1 2 0\n-1 -2 0\n");
    assert_eq!(client.settled(main, 1), ["answered"]);
    let options = json!({"tabSize": 4, "insertSpaces": true});
    assert_eq!(client.request("textDocument/formatting", with(document(main), "options", options)), json!([]));
    client.edit(main, 2, [4, 0], [5, 0], "");
    await_message(&mut client, main, "the header promises 2 clauses, and the file has 1");
    client.assert_works();
}
