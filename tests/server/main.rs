//! Drives the built language server over standard input and output.

mod answers;
mod client;
mod commands;
mod faults;
mod features;
mod files;
#[cfg(feature = "owl")]
mod ontologies;
mod plain;
mod random_edits;
mod requests;
mod workspace;

use serde_json::{Value, json};

use client::{Client, document};

const URI: &str = "untitled:first";
const SIMPLE: &str = "eliminate X.\nX(a).\n~X(u) | B(u) | C(u).\n";
/// Has no first-order answer.
const COLOURS: &str = "eliminate X.\n~E(u, v) | X(u) | X(v).\n~E(u, v) | ~X(u) | ~X(v).\n";

/// A problem that reaches its limit soon.
fn limited() -> String {
    format!("{COLOURS}set step_limit = 20.\n")
}

/// A problem that runs until it is stopped.
fn endless() -> String {
    format!("{COLOURS}set step_limit = 1000000000000. set time_limit = 0.\n")
}

impl Client {
    fn new() -> Self {
        Self::start(json!({}), json!({}))
    }

    /// With `text` open as [`URI`], and answered.
    fn with(text: &str) -> Self {
        let mut client = Self::new();
        client.open(URI, text);
        client.settled(URI, 1);
        client
    }

    /// The diagnostics that came last. They come before the status that they belong to.
    fn diagnostics(&self, uri: &str) -> Vec<Value> {
        let is_ours = |it: &&Value| it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri;
        self.inbox.iter().rfind(is_ours).unwrap()["params"]["diagnostics"].as_array().unwrap().clone()
    }

    fn lenses(&mut self, uri: &str) -> Vec<String> {
        strings(&self.request("textDocument/codeLens", document(uri)), "/command/title")
    }

    /// What the first lens says, piece by piece.
    fn answer_lens(&mut self, uri: &str) -> Vec<String> {
        self.lenses(uri)[0].split("  ·  ").map(str::to_owned).collect()
    }

    /// The error of a request that must fail.
    fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let reply = self.reply(id);
        assert!(reply["error"].is_object(), "{method}: {reply}");
        reply["error"].clone()
    }

    /// Fails unless the server still answers a new document.
    fn assert_works(&mut self) {
        self.open("untitled:check", SIMPLE);
        assert_eq!(self.settled("untitled:check", 1), ["answered"]);
        assert!(self.hover("untitled:check", [0, 10]).contains("X(u) := u ≃ a"));
    }
}

/// The same field of each item of a list.
fn strings(list: &Value, pointer: &str) -> Vec<String> {
    let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    list.as_array().unwrap().iter().map(|item| text(item.pointer(pointer).unwrap())).collect()
}

fn with(mut params: Value, name: &str, value: Value) -> Value {
    params[name] = value;
    params
}

fn range(start: [u32; 2], end: [u32; 2]) -> Value {
    json!({"start": client::position(start), "end": client::position(end)})
}
