//! A client that drives the built `wscan lsp` over its standard input and output.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only turns a hang into a failure.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    pub process: Child,
    pub input: Option<ChildStdin>,
    output: Receiver<Value>,
    /// What the server has sent, and no call has taken.
    pub inbox: Vec<Value>,
    /// The reply to `workspace/configuration`.
    pub configuration: Value,
    last_id: u64,
}

impl Client {
    pub fn command() -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wscan"));
        command.args(["lsp", "--stdio"]);
        command
    }

    /// Starts a server, and does not initialise it.
    pub fn spawn(mut command: Command) -> Self {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut stream, (sender, output)) = (BufReader::new(process.stdout.take().unwrap()), channel());
        std::thread::spawn(move || std::iter::from_fn(|| read_message(&mut stream)).all(|it| sender.send(it).is_ok()));
        Self { input: process.stdin.take(), process, output, inbox: Vec::new(), configuration: Value::Null, last_id: 0 }
    }

    /// An initialised server that sends `wscan/status`, Markdown, literal actions and offsets in signatures.
    pub fn start(mut capabilities: Value, settings: Value) -> Self {
        capabilities["experimental"] = json!({"wscanStatus": true});
        let declared = &mut capabilities["textDocument"];
        declared["hover"] = json!({"contentFormat": ["markdown"]});
        declared["codeAction"] = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
        declared["signatureHelp"] =
            json!({"signatureInformation": {"parameterInformation": {"labelOffsetSupport": true}}});
        let mut client = Self::spawn(Self::command());
        client.initialize(json!({"capabilities": capabilities, "initializationOptions": settings}));
        client
    }

    pub fn initialize(&mut self, params: Value) -> Value {
        let result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request, and gives its id.
    pub fn ask(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    pub fn reply(&mut self, id: u64) -> Value {
        self.take(|message| message["id"] == id && message["method"].is_null())
    }

    /// The result of a request that must succeed.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let mut reply = self.reply(id);
        assert!(reply["error"].is_null(), "{method}: {reply}");
        reply["result"].take()
    }

    /// The first message that is wanted, of those that have come or are to come.
    pub fn take(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(position) = self.inbox.iter().position(&wanted) {
            return self.inbox.remove(position);
        }
        loop {
            let message = self.output.recv_timeout(PATIENCE).unwrap_or_else(|error| {
                panic!("{error}, after {:#}", json!(self.inbox[self.inbox.len().saturating_sub(4)..]));
            });
            self.serve(&message);
            if wanted(&message) {
                return message;
            }
            self.inbox.push(message);
        }
    }

    /// The parameters of the first wanted message of a method. Earlier messages of that method are dropped.
    pub fn next(&mut self, method: &str, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let params = self.take(|message| message["method"] == method)["params"].take();
            if wanted(&params) {
                return params;
            }
        }
    }

    fn serve(&mut self, message: &Value) {
        let result = match message["method"].as_str().filter(|_| !message["id"].is_null()) {
            Some("workspace/configuration") => json!([self.configuration]),
            Some("window/showDocument") => json!({"success": true}),
            Some(_) => Value::Null,
            None => return,
        };
        if self.input.is_some() {
            self.send(json!({"id": message["id"], "result": result}));
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({"uri": uri, "languageId": "", "version": 1, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn edit(&mut self, uri: &str, version: u32, start: [u32; 2], end: [u32; 2], text: &str) {
        let change = json!({"range": {"start": position(start), "end": position(end)}, "text": text});
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [change]});
        self.notify("textDocument/didChange", params);
    }

    /// The Markdown of a hover, which is empty if there is none.
    pub fn hover(&mut self, uri: &str, place: [u32; 2]) -> String {
        self.request("textDocument/hover", at(uri, place))["contents"]["value"].as_str().unwrap_or("").to_owned()
    }

    pub fn execute(&mut self, command: &str, target: Value) {
        self.request("workspace/executeCommand", json!({"command": command, "arguments": [target]}));
    }

    /// Waits until the states of a version's problems are wanted, and gives them.
    pub fn states(&mut self, uri: &str, version: u32, wanted: impl Fn(&[&str]) -> bool) -> Vec<String> {
        fn states(status: &Value) -> Vec<&str> {
            status["problems"].as_array().unwrap().iter().map(|it| it["state"].as_str().unwrap()).collect()
        }
        loop {
            let status = self.take(|it| it["method"] == "wscan/status" && it["params"]["uri"] == uri)["params"].take();
            if status["version"] == version && wanted(&states(&status)) {
                return states(&status).into_iter().map(str::to_owned).collect();
            }
        }
    }

    /// Waits until no job of a version is left.
    pub fn settled(&mut self, uri: &str, version: u32) -> Vec<String> {
        self.states(uri, version, |states| !states.contains(&"working"))
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn read_message(stream: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        stream.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    let mut body = Vec::new();
    stream.take(length).read_to_end(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

pub fn position([line, character]: [u32; 2]) -> Value {
    json!({"line": line, "character": character})
}

pub fn document(uri: &str) -> Value {
    json!({"textDocument": {"uri": uri}})
}

pub fn at(uri: &str, place: [u32; 2]) -> Value {
    json!({"textDocument": {"uri": uri}, "position": position(place)})
}
