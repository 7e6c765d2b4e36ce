//! Every lens and command, in a client that has no plugin.

use std::path::PathBuf;

use serde_json::{Value, json};

use crate::client::{Client, document};
use crate::{SIMPLE, URI, endless, limited};

fn click(client: &mut Client, title: &str) {
    let lenses = client.request("textDocument/codeLens", document(URI));
    let mut commands = lenses.as_array().unwrap().iter().map(|lens| &lens["command"]);
    let command = commands.find(|command| command["title"].as_str().unwrap().starts_with(title));
    client.request("workspace/executeCommand", command.unwrap_or_else(|| panic!("{lenses}")).clone());
}

fn shown(client: &mut Client) -> (PathBuf, String) {
    let uri = client.next("window/showDocument", |_| true)["uri"].take();
    let path = serde_json::from_value::<tower_lsp::lsp_types::Url>(uri).unwrap().to_file_path().unwrap();
    (path.clone(), std::fs::read_to_string(path).unwrap())
}

fn shut_down(mut client: Client) {
    client.request("shutdown", Value::Null);
}

#[test]
fn texts_are_shown_as_files_that_go_with_the_server() {
    let mut client = Client::start(json!({"window": {"showDocument": {"support": true}}}), json!({}));
    client.open(URI, SIMPLE);
    client.settled(URI, 1);
    for (title, text) in [("X(u) :=", "B(a)"), ("Derivation (", "### Start"), ("Other", "X(u) := B(u) ∨ C(u)")] {
        click(&mut client, title);
        assert!(shown(&mut client).1.contains(text), "{title}");
    }
    client.execute("wscan.exportLatex", document(URI));
    assert!(shown(&mut client).1.starts_with("\\documentclass"));
    client.execute("wscan.exportTptp", document(URI));
    let (path, text) = shown(&mut client);
    assert!(text.contains("conjecture") && path.extension().unwrap() == "p");
    shut_down(client);
    assert!(!path.parent().unwrap().exists());
}

#[test]
fn without_show_document_a_message_has_the_text_and_no_link() {
    let mut client = Client::with(&SIMPLE.replace("(a)", "('[run](command:x) $(bug)')"));
    assert!(client.lenses(URI).iter().all(|title| !title.contains("$(")));
    click(&mut client, "X(u)");
    let message = client.next("window/showMessage", |_| true)["message"].as_str().unwrap().to_owned();
    assert!(message.contains("B('[run] (command:x)") && message.contains("answer.md") && !message.contains("]("));
    shut_down(client);
}

#[test]
fn stop_holds_until_the_user_starts_again() {
    let mut client = Client::new();
    client.open(URI, &endless());
    click(&mut client, "Eliminating… Stop");
    assert_eq!(client.settled(URI, 1), ["idle"]);
    client.edit(URI, 2, [0, 0], [0, 0], "\n");
    assert_eq!(client.states(URI, 2, |_| true), ["idle"]);
    click(&mut client, "Eliminate");
    client.states(URI, 2, |states| states == ["working"]);
}

#[test]
fn cancelling_the_progress_stops_the_job() {
    let mut client = Client::start(json!({"window": {"workDoneProgress": true}}), json!({}));
    client.open(URI, &endless());
    let begin = client.next("$/progress", |_| true);
    assert_eq!(begin["value"], json!({"kind": "begin", "title": "Eliminating in main", "cancellable": true}));
    client.notify("window/workDoneProgress/cancel", json!({"token": begin["token"]}));
    assert_eq!(client.settled(URI, 1), ["idle"]);
    client.next("$/progress", |it| it["value"]["kind"] == "end");
}

#[test]
fn searching_longer_raises_the_limit_each_time() {
    let mut client = Client::with(&limited());
    for limit in [80, 320] {
        click(&mut client, "Search longer");
        client.settled(URI, 1);
        assert_eq!(client.lenses(URI)[0], format!("No result within the step limit of {limit}"));
    }
}

#[test]
fn stopping_a_longer_search_brings_back_the_answer_that_it_set_out_from() {
    let mut client = Client::with(&format!("{}set time_limit = 0.1.\n", endless()));
    let answer_once = |client: &mut Client, wanted: &dyn Fn(&Value) -> bool| {
        std::iter::repeat_with(|| client.request("wscan/answer", document(URI))).find(wanted).unwrap()
    };
    // A longer search may end before the stop comes. The next one then takes four times as long.
    for _ in 0..6 {
        let before = answer_once(&mut client, &|_| true);
        click(&mut client, "Search longer");
        answer_once(&mut client, &|now| *now != before);
        client.execute("wscan.stop", document(URI));
        let after = answer_once(&mut client, &|now| now["state"] != "working");
        assert_eq!(after["state"], "limit");
        if after == before {
            return assert_eq!(client.lenses(URI)[1..], ["Search longer"]);
        }
    }
    panic!("the earlier answer never came back");
}

#[test]
fn a_command_that_cannot_be_met_says_why() {
    let mut client = Client::with("eliminate X.\nX(a) |.\n");
    client.execute("wscan.showDerivation", document(URI));
    assert!(client.next("window/showMessage", |_| true)["message"].as_str().unwrap().contains("has an error"));
    client.execute("wscan.solve", document("untitled:other"));
    assert_eq!(client.next("window/showMessage", |_| true)["message"], "No open document has that problem.");
    for params in [json!({"command": "wscan.solve"}), json!({"command": "other", "arguments": [document(URI)]})] {
        assert_eq!(client.refusal("workspace/executeCommand", params)["code"], -32602);
    }
}
