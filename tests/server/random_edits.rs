//! Ten thousand seeded edits leave the server as opening the final text would.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::client::{Client, document};
use crate::faults::{REQUESTS, parameters};
use crate::{URI, range, strings, with};

const EDITS: u32 = 10_000;
const PIECES: [&str; 30] = [
    "\n",
    "\r\n",
    "\r",
    " ",
    ".",
    ",",
    "(",
    ")",
    "|",
    "~",
    "∧",
    "¬",
    "'",
    "%",
    "/*",
    "*/",
    "😀",
    "𝑥",
    "é",
    "a",
    "u",
    "X",
    "B(u)",
    " | X(f(u))",
    "X(b).",
    "\n~X('😀').\r\n",
    "% 𝔸 note\r",
    "\nproblem q.\n",
    "\neliminate B.\n",
    "\nexpect B(a).\n",
];
const PROBLEM: &str = "eliminate X.\r\nX(a). % 😀\r~X(u) | B(u).\n";

/// The client's text. Its first problem is out of reach of the random edits, and names the version in its witness.
struct Editor {
    text: String,
    is_utf8: bool,
    rng: Rng,
}

fn stamp(version: u32) -> String {
    format!("problem stamp. eliminate S. S(c{version:05}). ~S(u) | T(u, u, u).\nproblem p.\n")
}

impl Editor {
    fn position(&self, offset: usize) -> [u32; 2] {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let line = before.rsplit('\n').next().unwrap();
        [
            before.matches('\n').count() as u32,
            if self.is_utf8 { line.len() } else { line.encode_utf16().count() } as u32,
        ]
    }

    /// The first place from `offset` on that the protocol can name.
    fn snap(&self, offset: usize) -> usize {
        let splits = |at: usize| !self.text.is_char_boundary(at) || self.text.as_bytes()[at - 1..].starts_with(b"\r\n");
        (offset..self.text.len()).find(|&at| !splits(at)).unwrap_or(self.text.len())
    }

    fn replace(&mut self, start: usize, end: usize, text: &str) -> Value {
        let change = json!({"range": range(self.position(start), self.position(end)), "text": text});
        self.text.replace_range(start..end, text);
        change
    }

    fn anywhere(&mut self) -> usize {
        let offset = self.rng.usize(stamp(0).len()..=self.text.len());
        self.snap(offset)
    }

    fn random_change(&mut self, version: u32) -> Value {
        let start = self.anywhere();
        if self.rng.usize(..40) == 0 {
            // Random edits break problems far more often than they mend them.
            return self.replace(self.text.len(), self.text.len(), &format!("*/\n.\nproblem p{version}.\n{PROBLEM}"));
        }
        let length = self.rng.usize(..if self.text.len() > 500 { 30 } else { 3 });
        let piece = if self.rng.usize(..4) == 0 { "" } else { PIECES[self.rng.usize(..PIECES.len())] };
        self.replace(start, self.snap(start + length), piece)
    }
}

fn start(is_utf8: bool) -> Client {
    let encodings = [if is_utf8 { "utf-8" } else { "utf-16" }];
    Client::start(json!({"general": {"positionEncodings": encodings}}), json!({"stepLimit": 30, "timeLimit": 0}))
}

/// Everything that the server shows of the document. The tokens and ranges between them pin down its text.
fn views(client: &mut Client, version: u32) -> Vec<Value> {
    let mut views = vec![json!(client.settled(URI, version)), json!(client.diagnostics(URI))];
    let whole = with(parameters(URI, [0, 0]), "range", range([0, 0], [u32::MAX, 0]));
    for method in ["codeLens", "semanticTokens/full", "documentSymbol", "foldingRange", "formatting", "inlayHint"] {
        views.push(client.request(&format!("textDocument/{method}"), whole.clone()));
    }
    // Only these have a memory.
    views[2]
        .as_array_mut()
        .unwrap()
        .retain(|lens| !lens["command"]["title"].as_str().unwrap().starts_with("Outdated: "));
    views.push(client.request("textDocument/selectionRange", whole));
    for name in strings(&views[2].clone(), "/command/arguments/0/problem") {
        let answer = client.request("wscan/answer", with(document(URI), "problem", json!(name)));
        views.push(with(answer, "version", Value::Null));
    }
    views
}

/// The versions of every stamp in a message.
fn stamps(message: &Value) -> Vec<u64> {
    let text = message.to_string();
    text.split('c').filter_map(|rest| rest.get(..5)?.parse().ok()).collect()
}

fn run(seed: u64, edits: u32, is_utf8: bool) {
    let mut editor = Editor { text: stamp(1) + PROBLEM, is_utf8, rng: Rng::with_seed(seed) };
    let (mut client, mut asked) = (start(is_utf8), BTreeMap::new());
    client.open(URI, &editor.text);
    let last = edits + 1;
    for version in 2..=last {
        let digits = stamp(0).find("00000").unwrap();
        let changes = [editor.random_change(version), editor.replace(digits, digits + 5, &format!("{version:05}"))];
        let params = json!({"textDocument": {"uri": URI, "version": version}, "contentChanges": changes});
        client.notify("textDocument/didChange", params);
        if editor.rng.usize(..4) == 0 {
            let (method, offset) = (REQUESTS[editor.rng.usize(..REQUESTS.len())], editor.anywhere());
            asked.insert(client.ask(method, parameters(URI, editor.position(offset))), (method, None));
        }
        if editor.rng.usize(..20) == 0 {
            let id = client.ask("textDocument/hover", parameters(URI, [0, 25]));
            let reply = client.reply(id);
            client.inbox.push(reply);
            asked.insert(id, ("textDocument/hover", Some(version)));
        }
        if version % 1000 == 1 {
            let mut fresh = start(is_utf8);
            fresh.open(URI, &editor.text);
            assert_eq!(views(&mut client, version), views(&mut fresh, 1), "{:?}", editor.text);
            check_replies(&mut client, std::mem::take(&mut asked));
            check_publications(&std::mem::take(&mut client.inbox));
        }
    }
}

fn check_replies(client: &mut Client, asked: BTreeMap<u64, (&str, Option<u32>)>) {
    for (id, (method, version)) in asked {
        let reply = client.reply(id);
        assert!(matches!(reply["error"]["code"].as_i64(), None | Some(-32801 | -32803)), "{method}: {reply}");
        assert!(version.is_none_or(|version| stamps(&reply).iter().all(|&it| it == u64::from(version))), "{reply}");
    }
}

fn check_publications(messages: &[Value]) {
    let published = messages.iter().filter(|message| message["method"] == "textDocument/publishDiagnostics");
    let stamped: Vec<(u64, Vec<u64>)> =
        published.map(|it| (it["params"]["version"].as_u64().unwrap(), stamps(it))).collect();
    assert!(stamped.is_sorted_by_key(|(version, _)| *version));
    assert!(stamped.iter().all(|(version, stamps)| stamps.iter().all(|stamp| stamp == version)), "{stamped:?}");
    assert!(stamped.iter().any(|(_, stamps)| !stamps.is_empty()));
}

#[test]
fn in_utf16() {
    run(1, EDITS, false);
}

#[test]
fn in_utf8() {
    run(2, EDITS / 5, true);
}
