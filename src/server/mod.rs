//! The language server: turns protocol messages into calls of [`crate::ide`], and schedules the eliminations.

mod scheduler;
mod threads;
mod transport;

use std::process::ExitCode;

use tower_lsp::lsp_types::{InitializeParams, InitializeResult};
use tower_lsp::{LanguageServer, LspService, jsonrpc};

struct Server;

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, _: InitializeParams) -> jsonrpc::Result<InitializeResult> {
        Ok(InitializeResult::default())
    }

    async fn shutdown(&self) -> jsonrpc::Result<()> {
        Ok(())
    }
}

/// Serves on standard input and output. Succeeds if the client asked for `shutdown` before the end.
pub fn run() -> ExitCode {
    let Ok(runtime) = tokio::runtime::Builder::new_current_thread().enable_time().build() else {
        return ExitCode::FAILURE;
    };
    let orderly =
        runtime.block_on(transport::serve(std::io::stdin(), std::io::stdout(), |_| LspService::new(|_| Server)));
    if orderly { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
