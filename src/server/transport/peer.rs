//! The way to the client.

use std::io::Write;
use std::sync::mpsc;
use std::thread;

use serde::Serialize;
use tokio::sync::oneshot;
use tower_lsp::Client;
use tower_lsp::lsp_types::notification::{self, Notification};
use tower_lsp::lsp_types::request::{Request, WorkDoneProgressCreate};
use tower_lsp::lsp_types::{
    MessageType, ProgressParams, ProgressParamsValue, ProgressToken, ShowMessageParams, WorkDoneProgress,
    WorkDoneProgressBegin, WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport,
};

/// Queues messages for the writing thread, in the order of the calls and without waiting.
#[derive(Clone)]
pub struct Outbox(mpsc::Sender<Option<Vec<u8>>>);

impl Outbox {
    /// The receiver ends when all that came before [`Outbox::close`] is written.
    pub(super) fn writing_to(mut output: impl Write + Send + 'static) -> (Self, oneshot::Receiver<()>) {
        let (sender, bodies) = mpsc::channel::<Option<Vec<u8>>>();
        let (done, written) = oneshot::channel();
        thread::spawn(move || {
            let _ = bodies.iter().map_while(|body| body).try_for_each(|body| super::frames::write(&mut output, &body));
            let _ = done.send(());
        });
        (Self(sender), written)
    }

    pub(super) fn send(&self, message: &impl Serialize) {
        if let Ok(body) = serde_json::to_vec(message) {
            let _ = self.0.send(Some(body));
        }
    }

    pub(super) fn close(&self) {
        let _ = self.0.send(None);
    }
}

/// A notification that is written out and not yet sent.
pub struct Notice(Vec<u8>);

impl Notice {
    pub fn new<N: Notification>(params: N::Params) -> Self {
        #[derive(Serialize)]
        struct Message<P> {
            jsonrpc: &'static str,
            method: &'static str,
            params: P,
        }
        Self(serde_json::to_vec(&Message { jsonrpc: "2.0", method: N::METHOD, params }).expect("its keys are strings"))
    }
}

#[derive(Clone)]
pub struct Peer {
    client: Client,
    outbox: Outbox,
}

impl Peer {
    pub fn new(client: Client, outbox: Outbox) -> Self {
        Self { client, outbox }
    }

    /// Does not wait, so no edit can come between a look at a document's version and the message about it.
    pub fn post(&self, notice: Notice) {
        let _ = self.outbox.0.send(Some(notice.0));
    }

    fn notify<N: Notification>(&self, params: N::Params) {
        self.post(Notice::new::<N>(params));
    }

    pub fn show_message(&self, typ: MessageType, message: &str) {
        self.notify::<notification::ShowMessage>(ShowMessageParams { typ, message: without_links(message) });
    }

    /// Sends a request, whether or not the future is awaited. `None` if the client refuses it.
    pub fn ask<R>(&self, params: R::Params) -> impl Future<Output = Option<R::Result>> + use<R>
    where
        R: Request + 'static,
        R::Params: Send,
        R::Result: Send,
    {
        let client = self.client.clone();
        let reply = tokio::spawn(async move { client.send_request::<R>(params).await });
        async { reply.await.ok()?.ok() }
    }

    /// Starts a cancellable progress report, if the client agrees to it.
    pub async fn begin_progress(&self, token: ProgressToken, title: &str) -> Option<ProgressReport> {
        let title = without_links(title);
        self.ask::<WorkDoneProgressCreate>(WorkDoneProgressCreateParams { token: token.clone() }).await?;
        let progress = ProgressReport { peer: self.clone(), token };
        let begin = WorkDoneProgressBegin { title, cancellable: Some(true), message: None, percentage: None };
        progress.send(WorkDoneProgress::Begin(begin));
        Some(progress)
    }
}

/// VS Code makes a link of `[text](command:…)` in a message, and has no way to escape one.
pub fn without_links(text: &str) -> String {
    text.replace("](", "] (")
}

/// A progress report that ends when it is dropped.
pub struct ProgressReport {
    peer: Peer,
    token: ProgressToken,
}

impl ProgressReport {
    pub fn report(&self, message: String) {
        let report = WorkDoneProgressReport { cancellable: Some(true), message: Some(message), percentage: None };
        self.send(WorkDoneProgress::Report(report));
    }

    fn send(&self, value: WorkDoneProgress) {
        let value = ProgressParamsValue::WorkDone(value);
        self.peer.notify::<notification::Progress>(ProgressParams { token: self.token.clone(), value });
    }
}

impl Drop for ProgressReport {
    fn drop(&mut self) {
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd { message: None }));
    }
}
