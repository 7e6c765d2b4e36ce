//! Drives a tower-lsp service over a pair of streams, in place of `tower_lsp::Server::serve`.
//!
//! Every workaround for tower-lsp 0.20 is in this module, and `tests.rs` confirms each reason:
//!
//! | In tower-lsp | Here |
//! |---|---|
//! | Handlers interleave at every `await` | Each runs up to its first one before the next message is read |
//! | Four waiting handlers stall the server | Each waiting handler is a task of its own |
//! | CPU work in a handler blocks all I/O | Reading and writing have their own threads |
//! | A dropped request to the client panics on the reply | [`Peer::ask`] awaits it in a detached task |
//! | `exit` leaves `serve` reading its input | The reading thread is left behind |
//! | `shutdown` with `"params": null` is refused | Empty parameters are taken out |
//! | A handler's panic ends the server | It fails that request alone |
//! | A malformed frame ends the session; `Content-Length` has no cap | [`frames`] reads on, and has a cap |
//! | There are no helpers for progress | [`Peer`] has them |

mod frames;
mod parent;
mod peer;
#[cfg(test)]
mod tests;

use std::io::{BufReader, Read, Write};
use std::panic::AssertUnwindSafe;
use std::thread;
use std::time::Duration;

use futures::future::poll_fn;
use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

pub use peer::{Notice, Outbox, Peer};

/// How long replies may still take once the session is over.
const GRACE: Duration = Duration::from_secs(1);

/// Serves until `exit`, the end of input or the death of the parent or of the process `client`. True if `shutdown` came first.
pub async fn serve<S: LanguageServer>(
    input: impl Read + Send + 'static,
    output: impl Write + Send + 'static,
    client: Option<i64>,
    build: impl FnOnce(Outbox) -> (LspService<S>, ClientSocket),
) -> bool {
    let (outbox, written) = Outbox::writing_to(output);
    let (service, socket) = build(outbox.clone());
    let (requests, mut replies) = socket.split();
    let forward = outbox.clone();
    tokio::spawn(requests.map(move |request| forward.send(&request)).collect::<()>());

    let mut dispatcher = Dispatcher { service, outbox, waiting: JoinSet::new(), shut_down: false };
    let mut messages = read_in_background(input);
    let mut death = parent::death(client).boxed();
    loop {
        let message = tokio::select! {
            message = messages.recv() => message,
            Some(_) = dispatcher.waiting.join_next() => continue,
            () = &mut death => break,
        };
        match message {
            Some(Message::Request(request)) if request.method() == "exit" => break,
            Some(Message::Request(request)) => {
                if request.method() == "initialize" {
                    death = parent::death(request.params().and_then(|params| params["processId"].as_i64()).or(client))
                        .boxed();
                }
                dispatcher.dispatch(request).await;
            }
            Some(Message::Reply(reply)) => drop(replies.send(reply).await),
            Some(Message::Fault(response)) => dispatcher.outbox.send(&response),
            None => {
                let _ = timeout(GRACE, dispatcher.waiting.join_all()).await;
                break;
            }
        }
    }
    dispatcher.outbox.close();
    let _ = timeout(GRACE, written).await;
    dispatcher.shut_down
}

enum Message {
    Request(Request),
    Reply(Response),
    /// The response to something that is neither.
    Fault(Response),
}

impl Message {
    fn new(frame: Result<Value, String>) -> Self {
        let mut value = match frame {
            Ok(value) => value,
            Err(fault) => return Message::Fault(Response::from_error(Id::Null, error(ErrorCode::ParseError, fault))),
        };
        if value["method"] == "shutdown" {
            value.as_object_mut().and_then(|fields| fields.remove("params"));
        }
        let is_request = value.get("method").is_some();
        let id = serde_json::from_value(value["id"].clone()).ok().filter(|_| is_request).unwrap_or(Id::Null);
        let message = if is_request {
            serde_json::from_value(value).map(Message::Request)
        } else {
            serde_json::from_value(value).map(Message::Reply)
        };
        message.unwrap_or_else(|fault| {
            let fault = format!("a message is not JSON-RPC 2.0: {fault}");
            Message::Fault(Response::from_error(id, error(ErrorCode::InvalidRequest, fault)))
        })
    }
}

fn read_in_background(input: impl Read + Send + 'static) -> mpsc::Receiver<Message> {
    let (sender, receiver) = mpsc::channel(16);
    thread::spawn(move || {
        frames::FrameReader::new(BufReader::new(input)).all(|frame| sender.blocking_send(Message::new(frame)).is_ok())
    });
    receiver
}

struct Dispatcher<S> {
    service: LspService<S>,
    outbox: Outbox,
    waiting: JoinSet<()>,
    shut_down: bool,
}

impl<S: LanguageServer> Dispatcher<S> {
    async fn dispatch(&mut self, request: Request) {
        if poll_fn(|context| self.service.poll_ready(context)).await.is_err() {
            return;
        }
        self.shut_down |= request.method() == "shutdown";
        let (id, outbox) = (request.id().cloned(), self.outbox.clone());
        let handler = AssertUnwindSafe(self.service.call(request)).catch_unwind();
        let mut handler = Box::pin(handler.map(move |outcome| {
            let response = outcome.map(Result::unwrap_or_default).unwrap_or_else(|panic| {
                let fault = format!("internal error: {}", super::threads::panic_message(&*panic));
                id.map(|id| Response::from_error(id, error(ErrorCode::InternalError, fault)))
            });
            response.inspect(|response| outbox.send(response));
        }));
        if futures::poll!(&mut handler).is_pending() {
            self.waiting.spawn(handler);
        }
    }
}

pub fn error(code: ErrorCode, message: impl Into<String>) -> Error {
    Error { code, message: peer::without_links(&message.into()).into(), data: None }
}
