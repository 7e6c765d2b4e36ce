//! A client that declares no capabilities gets nothing that it did not declare.

use serde_json::{Value, json};

use crate::client::{Client, at, document};
use crate::{SIMPLE, URI, range, strings, with};

/// With the server's capabilities, once `text` has its first diagnostics.
fn start(capabilities: Value, text: &str) -> (Client, Value) {
    let mut client = Client::spawn(Client::command());
    let offered = client.initialize(json!({"capabilities": capabilities}))["capabilities"].take();
    client.open(URI, text);
    let has_diagnostics = |it: &Value| it["params"]["diagnostics"].as_array().is_some_and(|all| !all.is_empty());
    let published = client.take(has_diagnostics);
    client.inbox.push(published);
    (client, offered)
}

fn actions(client: &mut Client, place: [u32; 2]) -> Value {
    let params = with(with(document(URI), "range", range(place, place)), "context", json!({"diagnostics": []}));
    client.request("textDocument/codeAction", params)
}

#[test]
fn hovers_are_plain_text_and_options_are_not_offered() {
    let (mut client, offered) = start(json!({}), SIMPLE);
    assert_eq!([&offered["codeActionProvider"], &offered["renameProvider"]], [true, true]);
    let contents = client.request("textDocument/hover", at(URI, [0, 10]))["contents"].take();
    let text = contents["value"].as_str().unwrap();
    assert!(contents["kind"] == "plaintext" && text.starts_with("X(u) := u ≃ a"), "{contents}");
    assert!(!text.contains(['`', '*', '\\']) && !text.contains("---"), "{text}");
}

#[test]
fn labels_and_kinds_are_those_of_the_first_version() {
    let (mut client, _) = start(json!({}), "eliminate X.\nfact: X(a, b).\nX(a, ");
    let help = client.request("textDocument/signatureHelp", at(URI, [2, 5]));
    assert_eq!(strings(&help["signatures"][0]["parameters"], "/label"), ["u", "v"]);
    let items = client.request("textDocument/completion", at(URI, [2, 5]))["items"].take();
    let symbols = client.request("textDocument/documentSymbol", document(URI));
    let kinds = [strings(&items, "/kind"), strings(&symbols, "/kind")].concat();
    assert!(kinds.len() >= 4 && kinds.iter().all(|kind| kind.parse::<u8>().unwrap() <= 18), "{kinds:?}");
}

#[test]
fn a_related_place_is_named_in_the_message_unless_the_client_takes_it() {
    let text = "P(a).\nP(a, b).";
    let plain = start(json!({}), text).0.diagnostics(URI).remove(0);
    assert!(plain.get("relatedInformation").is_none() && plain["message"].as_str().unwrap().ends_with("line 1)"));
    let rich = start(json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}}), text).0;
    assert_eq!(rich.diagnostics(URI)[0]["relatedInformation"][0]["location"]["range"], range([0, 0], [0, 1]));
}

#[test]
fn actions_are_commands_that_edit_only_the_text_they_were_made_for() {
    let (mut client, _) = start(json!({"workspace": {"applyEdit": true}}), "eliminat X.\nX(a).");
    let fix = actions(&mut client, [0, 2])[0].take();
    assert!(fix["command"].is_string() && fix.get("edit").is_none() && fix.get("kind").is_none(), "{fix}");
    client.request("workspace/executeCommand", fix.clone());
    assert_eq!(
        strings(&client.next("workspace/applyEdit", |_| true)["edit"]["changes"][URI], "/newText"),
        ["eliminate"]
    );
    client.edit(URI, 2, [0, 0], [0, 0], "\n");
    assert_eq!(client.refusal("workspace/executeCommand", fix)["code"], -32801);
}

#[test]
fn a_fix_is_preferred_only_for_a_client_that_knows_of_that() {
    for is_declared in [false, true] {
        let literals = json!({"codeActionKind": {"valueSet": ["quickfix"]}});
        let declared = json!({"codeAction": {"codeActionLiteralSupport": literals, "isPreferredSupport": is_declared}});
        let (mut client, _) = start(json!({"textDocument": declared}), "P && Q.");
        assert_eq!(actions(&mut client, [0, 2])[0].get("isPreferred").is_some(), is_declared);
    }
}

#[test]
fn an_action_opens_the_derivation() {
    let mut client = Client::with(SIMPLE);
    let all = actions(&mut client, [1, 0]);
    let action = all.as_array().unwrap().iter().find(|action| action["title"] == "Show the derivation").unwrap();
    client.request("workspace/executeCommand", action["command"].clone());
    assert!(client.next("window/showMessage", |_| true)["message"].as_str().unwrap().contains("## Derivation"));
    client.request("shutdown", Value::Null);
}

#[test]
fn a_symbol_is_completed_by_its_name_and_converted_after_a_space() {
    let (mut client, _) = start(json!({}), "P \\land ");
    let items = client.request("textDocument/completion", at(URI, [0, 5]))["items"].take();
    let item = items.as_array().unwrap().iter().find(|item| item["label"] == "\\lambda").unwrap();
    assert_eq!(item["textEdit"], json!({"range": range([0, 2], [0, 5]), "newText": "λ"}));
    let params = with(with(at(URI, [0, 8]), "ch", json!(" ")), "options", json!({"tabSize": 2, "insertSpaces": true}));
    assert_eq!(
        client.request("textDocument/onTypeFormatting", params),
        json!([{"range": range([0, 2], [0, 7]), "newText": "∧"}])
    );
}
