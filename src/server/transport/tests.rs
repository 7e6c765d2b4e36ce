//! Each test shows a fault of `tower_lsp::Server::serve`, and that [`super::serve`] does not have it. A test
//! that fails in its first half means that a workaround can go.

use std::io::{BufReader, PipeWriter, Read, Write, pipe};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};
use tokio::io::{AsyncReadExt, AsyncWriteExt, duplex};
use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio::time::timeout;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::request::CodeLensRefresh;
use tower_lsp::lsp_types::{InitializeParams, InitializeResult, MessageType};
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService, Server};

use super::frames::{self, FrameReader};
use super::{Outbox, Peer};

/// How long to wait for something that must not come.
const SILENCE: Duration = Duration::from_millis(300);

fn block_on<T>(future: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(future)
}

/// What the handlers were asked to do, and `heard` for each notification that reached the client.
type Log = Arc<Mutex<Vec<String>>>;

struct Toy {
    client: Client,
    peer: Option<Peer>,
    log: Log,
}

#[tower_lsp::async_trait]
impl LanguageServer for Toy {
    async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
        Ok(InitializeResult::default())
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }
}

impl Toy {
    fn service(outbox: Option<Outbox>, log: Log) -> (LspService<Toy>, ClientSocket) {
        let toy = |client: Client| {
            let peer = outbox.map(|outbox| Peer::new(client.clone(), outbox));
            Toy { client, peer, log }
        };
        LspService::build(toy).custom_method("do", Toy::act).finish()
    }

    async fn act(&self, (action,): (String,)) -> Result<Vec<String>> {
        self.log.lock().unwrap().push(action.clone());
        match (action.as_str(), &self.peer) {
            ("wait", _) => std::future::pending().await,
            ("panic", _) => panic!("on purpose"),
            ("abandon", Some(peer)) => drop(peer.ask::<CodeLensRefresh>(())),
            ("abandon", None) => drop(timeout(Duration::ZERO, self.client.code_lens_refresh()).await),
            ("block", Some(peer)) => {
                peer.show_message(MessageType::INFO, "");
                self.block_until_heard(Duration::MAX);
            }
            ("block", None) => {
                self.client.show_message(MessageType::INFO, "").await;
                self.block_until_heard(SILENCE);
            }
            _ => {}
        }
        Ok(self.log.lock().unwrap().clone())
    }

    fn block_until_heard(&self, patience: Duration) {
        let start = std::time::Instant::now();
        while self.log.lock().unwrap().len() < 2 && start.elapsed() < patience {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

struct Session {
    input: PipeWriter,
    output: mpsc::UnboundedReceiver<Value>,
    server: JoinHandle<()>,
}

impl Session {
    /// An initialised session with tower-lsp's own transport, and one with ours.
    async fn both() -> [Session; 2] {
        [Session::start(false).await, Session::start(true).await]
    }

    async fn start(guarded: bool) -> Session {
        let ((mut from_client, input), (from_server, mut to_client)) = (pipe().unwrap(), pipe().unwrap());
        let log = Log::default();
        let shared = log.clone();
        let server = if guarded {
            tokio::spawn(async {
                super::serve(from_client, to_client, None, |outbox| Toy::service(Some(outbox), shared)).await;
            })
        } else {
            let ((mut feed, stdin), (stdout, mut drain)) = (duplex(1 << 16), duplex(1 << 16));
            thread::spawn(move || {
                let mut bytes = [0; 1024];
                while let Ok(count @ 1..) = from_client.read(&mut bytes) {
                    let _ = block_on(feed.write_all(&bytes[..count]));
                }
            });
            thread::spawn(move || {
                while let Ok(byte) = block_on(drain.read_u8()) {
                    let _ = to_client.write_all(&[byte]);
                }
            });
            let (service, socket) = Toy::service(None, shared);
            tokio::spawn(Server::new(stdin, stdout, socket).serve(service))
        };
        let (sender, output) = mpsc::unbounded_channel();
        thread::spawn(move || {
            for message in FrameReader::new(BufReader::new(from_server)).map(|frame| frame.unwrap()) {
                log.lock().unwrap().extend((message["method"] == "window/showMessage").then(|| "heard".to_owned()));
                let _ = sender.send(message);
            }
        });
        let mut session = Session { input, output, server };
        session.send(json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}));
        session.reply(0).await;
        session
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = json!("2.0");
        let _ = frames::write(&mut self.input, message.to_string().as_bytes());
    }

    fn act(&mut self, id: u32, action: &str) {
        self.send(json!({"id": id, "method": "do", "params": [action]}));
    }

    /// `Null` if the server ends first.
    async fn find(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        while let Some(message) = self.output.recv().await {
            if wanted(&message) {
                return message;
            }
        }
        Value::Null
    }

    async fn reply(&mut self, id: u32) -> Value {
        self.find(|message| message["id"] == id && message["method"].is_null()).await
    }

    async fn answers(&mut self) -> bool {
        self.act(99, "look");
        self.reply(99).await["result"].is_array()
    }
}

#[tokio::test]
async fn handlers_interleave_at_an_await_and_begin_in_order() {
    for mut session in Session::both().await {
        session.act(1, "wait");
        session.act(2, "look");
        assert_eq!(session.reply(2).await["result"], json!(["wait", "look"]));
    }
}

#[tokio::test]
async fn cpu_work_in_a_handler() {
    for (mut session, log) in Session::both().await.into_iter().zip([json!(["block"]), json!(["block", "heard"])]) {
        session.act(1, "block");
        assert_eq!(session.reply(1).await["result"], log);
    }
}

#[tokio::test]
async fn four_waiting_handlers() {
    let [mut bare, mut guarded] = Session::both().await;
    (1..=4).for_each(|id| bare.act(id, "wait"));
    assert!(timeout(SILENCE, bare.answers()).await.is_err());
    (100..300).for_each(|id| guarded.act(id, "wait"));
    assert!(guarded.answers().await);
    guarded.send(json!({"method": "$/cancelRequest", "params": {"id": 100}}));
    assert_eq!(guarded.reply(100).await["error"]["code"], -32800);
}

#[tokio::test]
async fn a_dropped_request_to_the_client() {
    let [mut bare, mut guarded] = Session::both().await;
    for session in [&mut bare, &mut guarded] {
        session.act(1, "abandon");
        let request = session.find(|message| message["method"].is_string()).await;
        tokio::time::sleep(Duration::from_millis(20)).await;
        session.send(json!({"id": request["id"], "result": null}));
    }
    assert!(bare.server.await.unwrap_err().is_panic());
    assert!(guarded.answers().await);
}

#[tokio::test]
async fn exit_with_the_input_open() {
    let [mut bare, mut guarded] = Session::both().await;
    bare.send(json!({"method": "exit"}));
    assert!(timeout(SILENCE, bare.server).await.is_err());
    guarded.send(json!({"method": "exit"}));
    guarded.server.await.unwrap();
}

#[tokio::test]
async fn shutdown_with_null_params() {
    for (mut session, is_refused) in Session::both().await.into_iter().zip([true, false]) {
        session.send(json!({"id": 1, "method": "shutdown", "params": null}));
        assert_eq!(session.reply(1).await["error"].is_object(), is_refused);
    }
}

#[tokio::test]
async fn a_panic_in_a_handler() {
    let [mut bare, mut guarded] = Session::both().await;
    bare.act(1, "panic");
    assert!(bare.server.await.unwrap_err().is_panic());
    guarded.act(1, "panic");
    assert_eq!(guarded.reply(1).await["error"]["message"], "internal error: on purpose");
    assert!(guarded.answers().await);
}

#[tokio::test]
async fn a_malformed_frame() {
    for (mut session, survives) in Session::both().await.into_iter().zip([false, true]) {
        session.input.write_all(b"Content-Length: 1\r\n\r\n{").unwrap();
        assert_eq!(session.find(|_| true).await["error"]["code"], -32700);
        assert_eq!(session.answers().await, survives);
    }
}

#[tokio::test]
async fn an_endless_content_length() {
    let [mut bare, mut guarded] = Session::both().await;
    for session in [&mut bare, &mut guarded] {
        session.input.write_all(b"Content-Length: 999999999999\r\n\r\n").unwrap();
    }
    assert!(timeout(SILENCE, bare.answers()).await.is_err());
    assert!(guarded.answers().await);
}
