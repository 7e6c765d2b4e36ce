//! After each fault the next request is answered, and the server ends when it should.

use std::process::Command;
use std::time::Duration;

use serde_json::{Value, json};

use crate::client::{Client, at, document, position};
use crate::{SIMPLE, URI, endless, range, strings};

/// Every request on a document, with parameters that suit all.
pub const REQUESTS: [&str; 19] = [
    "textDocument/hover",
    "textDocument/codeLens",
    "textDocument/codeAction",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/selectionRange",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "textDocument/inlayHint",
    "textDocument/formatting",
    "textDocument/documentLink",
    "wscan/answer",
];

pub fn parameters(uri: &str, place: [u32; 2]) -> Value {
    json!({
        "textDocument": {"uri": uri},
        "position": position(place),
        "positions": [position(place)],
        "range": range(place, [place[0].saturating_add(1), 0]),
        "context": {"diagnostics": [], "includeDeclaration": true, "triggerKind": 1, "isRetrigger": false},
        "options": {"tabSize": 2, "insertSpaces": true},
        "newName": "fresh",
    })
}

/// Sends every request, and fails on any error but a refusal with a reason.
fn ask_everything(client: &mut Client, place: [u32; 2]) {
    for method in REQUESTS {
        let id = client.ask(method, parameters(URI, place));
        let error = client.reply(id)["error"].take();
        assert!(error.is_null() || error["code"] == -32803, "{method}: {error}");
    }
}

#[test]
fn malformed_frames() {
    let mut client = Client::new();
    let frame = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    for (bytes, code) in [
        (frame("{\"jsonrpc\":"), -32700),
        (frame(&"[".repeat(100_000)), -32700),
        (frame("[1]"), -32600),
        (frame("{\"id\": [], \"method\": 3}"), -32600),
        ("Content-Length: many\r\n\r\n{}".to_owned(), -32700),
        ("Content-Length: 99999999999999\r\n\r\n{}".to_owned(), -32700),
        ("Content-Type: none\r\n\r\n{}".to_owned(), -32700),
    ] {
        client.write(bytes.as_bytes());
        assert_eq!(client.take(|message| message["error"].is_object())["error"]["code"], code);
        assert_eq!(client.request("workspace/symbol", json!({"query": ""})), json!([]));
    }
    client.assert_works();
}

#[test]
fn requests_that_make_no_sense() {
    let mut client = Client::spawn(Client::command());
    assert_eq!(client.refusal("textDocument/hover", at(URI, [0, 0]))["code"], -32002);
    client.initialize(json!({"capabilities": {"experimental": {"wscanStatus": true}}}));
    assert_eq!(client.refusal("no/such", json!({}))["code"], -32601);
    assert_eq!(client.refusal("textDocument/hover", json!({"position": 1}))["code"], -32602);
    client.notify("textDocument/didOpen", json!(7));
    client.send(json!({"id": 12345, "result": null}));
    client.assert_works();
}

#[test]
fn an_unknown_file() {
    let mut client = Client::new();
    client.edit(URI, 2, [0, 0], [0, 0], "P.");
    client.notify("textDocument/didSave", document(URI));
    client.notify("textDocument/didClose", document(URI));
    for method in REQUESTS.into_iter().chain(["wscan/derivation", "wscan/choices", "wscan/witnesses"]) {
        assert_eq!(client.request(method, parameters(URI, [0, 0])), Value::Null, "{method}");
    }
    client.assert_works();
}

#[test]
fn edits_and_positions_out_of_range_are_clamped() {
    let mut client = Client::with("eliminate X.\r\nX(a)");
    client.edit(URI, 2, [700, 0], [u32::MAX, u32::MAX], ".\n~X(u) | B(u) | C(u).");
    client.edit(URI, 3, [1, 3], [1, 2], "b");
    client.edit(URI, 4, [0, 99], [0, 100], " % The line end stays.");
    client.settled(URI, 4);
    assert_eq!(client.answer_lens(URI)[0], "X(u) := u ≃ b");
    ask_everything(&mut client, [u32::MAX, u32::MAX]);
}

#[test]
fn an_empty_document() {
    let mut client = Client::with("");
    ask_everything(&mut client, [0, 0]);
    client.notify(
        "textDocument/didChange",
        json!({
            "textDocument": {"uri": URI, "version": 2},
            "contentChanges": [{"text": SIMPLE}],
        }),
    );
    assert_eq!(client.settled(URI, 2), ["answered"]);
}

#[test]
fn a_megabyte_token_and_200_000_open_brackets() {
    let long = "a".repeat(1 << 20);
    for text in [format!("P({long})."), format!("P('{long}"), "(".repeat(200_000), "P(f(".repeat(100_000)] {
        let mut client = Client::with(&text);
        let messages = strings(&json!(client.diagnostics(URI)), "/message");
        assert!(matches!(&messages[..], [message] if message.len() < 200), "{messages:?}");
        ask_everything(&mut client, [0, 100_000]);
        client.assert_works();
    }
}

#[test]
fn a_megabyte_comment_and_a_megabyte_of_blanks() {
    let mut client = Client::with(&format!("/*{}*/{}\n{SIMPLE}", "*".repeat(1 << 20), " \t".repeat(1 << 19)));
    assert_eq!(client.answer_lens(URI)[0], "X(u) := u ≃ a");
}

#[test]
fn the_deepest_formula_that_is_allowed() {
    let mut client = Client::with(&SIMPLE.replace("(a)", &format!("({}a{})", "f(".repeat(990), ")".repeat(990))));
    ask_everything(&mut client, [1, 1980]);
    assert!(client.hover(URI, [0, 10]).chars().count() < 4000);
    assert_eq!(client.request("wscan/derivation", document(URI))["answer"]["outcome"], "first-order");
}

#[test]
fn a_job_that_passes_the_memory_limit_stops_with_a_warning() {
    let facts: String = (0..20_000).map(|number| format!("X(f(c{number})).\n")).collect();
    let mut client = Client::start(json!({}), json!({"memoryLimit": 1}));
    client.open(URI, &format!("{SIMPLE}{facts}"));
    assert_eq!(client.settled(URI, 1), ["limit"]);
    assert!(client.diagnostics(URI)[0]["message"].as_str().unwrap().contains("the memory limit of 1 MB"));
    client.assert_works();
}

#[test]
fn a_document_cannot_name_a_program() {
    let client = Client::with(&format!("{SIMPLE}set prover = eprover.\n"));
    assert!(client.diagnostics(URI)[0]["message"].as_str().unwrap().contains("never names a program"));
}

/// A server with a job that would never end.
fn busy(command: Command, process_id: Option<u32>) -> Client {
    let mut client = Client::spawn(command);
    client.initialize(json!({"processId": process_id, "capabilities": {"experimental": {"wscanStatus": true}}}));
    client.open(URI, &endless());
    client.states(URI, 1, |states| states == ["working"]);
    client
}

/// Polls, since `wait` would close the input.
fn eventually<T>(mut probe: impl FnMut() -> Option<T>) -> T {
    let attempt = |_| {
        std::thread::sleep(Duration::from_millis(20));
        probe()
    };
    (0..3000).find_map(attempt).expect("the server is still running")
}

fn exit_code(mut client: Client) -> Option<i32> {
    eventually(|| client.process.try_wait().unwrap()).code()
}

#[test]
fn exit_ends_the_server_with_its_input_open() {
    for (is_orderly, code) in [(true, 0), (false, 1)] {
        let mut client = busy(Client::command(), None);
        if is_orderly {
            assert_eq!(client.request("shutdown", Value::Null), Value::Null);
            assert_eq!(client.refusal("textDocument/hover", at(URI, [0, 0]))["code"], -32600);
        }
        client.notify("exit", Value::Null);
        assert_eq!(exit_code(client), Some(code));
    }
}

#[test]
fn the_end_of_input_ends_the_server_after_the_last_reply() {
    let mut client = busy(Client::command(), None);
    let id = client.ask("textDocument/foldingRange", document(URI));
    client.write(b"Content-Length: 50\r\n\r\n{");
    client.input = None;
    assert_eq!(client.reply(id)["result"], json!([]));
    assert_eq!(exit_code(client), Some(1));
}

#[test]
#[cfg(unix)]
fn the_death_of_the_named_process_ends_the_server() {
    let mut editor = Client::new();
    let client = busy(Client::command(), Some(editor.process.id()));
    editor.assert_works();
    drop(editor);
    assert_eq!(exit_code(client), Some(1));
}

#[test]
#[cfg(unix)]
fn the_death_of_the_parent_ends_the_server() {
    use std::io::Write;

    let mut shell = Command::new("sh");
    shell.args(["-c", "\"$0\" lsp; true", env!("CARGO_BIN_EXE_wscan")]);
    let mut client = busy(shell, None);
    client.process.kill().unwrap();
    // Writing fails once the pipe has no reader.
    let error = eventually(|| client.input.as_mut().unwrap().write_all(b"\r\n").err());
    assert_eq!(error.kind(), std::io::ErrorKind::BrokenPipe);
}

#[test]
#[cfg(unix)]
fn the_death_of_the_process_named_by_the_flag_ends_the_server() {
    let editor = Client::new();
    let mut command = Client::command();
    command.arg(format!("--clientProcessId={}", editor.process.id()));
    let client = busy(command, None);
    drop(editor);
    assert_eq!(exit_code(client), Some(1));
}

#[test]
#[cfg(target_os = "linux")]
fn a_prover_behind_a_wrapper_in_the_home_folder_ends_with_a_killed_server() {
    let home = tempfile::tempdir().unwrap();
    let write =
        r#"printf '#!/bin/sh\nsleep 600 &\necho $! > ~/new; mv ~/new ~/pid\nwait\n' > "$0/e" && chmod +x "$0/e""#;
    assert!(Command::new("sh").args(["-c", write]).arg(home.path()).status().unwrap().success());
    let mut command = Client::command();
    command.env("HOME", home.path());
    let mut client = Client::spawn(command);
    let settings = json!({"prover": {"path": "~/e", "timeLimit": 600}, "timeLimit": 0, "stepLimit": 100});
    client.initialize(json!({"capabilities": {}, "initializationOptions": settings}));
    // Only an infinite structure refutes the claim.
    client.open(URI, "f(u) = f(v) -> u = v. f(u) != a. expect false.");
    let pid = eventually(|| std::fs::read_to_string(home.path().join("pid")).ok());
    let is_running =
        || std::fs::read_to_string(format!("/proc/{}/stat", pid.trim())).is_ok_and(|it| !it.contains(") Z"));
    assert!(is_running());
    drop(client);
    eventually(|| (!is_running()).then_some(()));
}
