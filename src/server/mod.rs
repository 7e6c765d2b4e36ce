//! The language server: turns protocol messages into calls of [`crate::ide`], and schedules the eliminations.
//!
//! One thread owns the order of events: it applies each edit before it reads the next message, and does nothing
//! else that takes long. Replies and short analyses are worked out on snapshots in a pool. Long analyses and
//! eliminations get threads of a lower priority.

mod abilities;
mod actions;
mod backend;
mod cache;
mod capabilities;
mod checked;
mod commands;
mod convert;
mod events;
mod features;
mod folders;
mod includes;
mod jobs;
mod open;
mod positions;
mod progress;
mod publish;
mod related;
mod requests;
mod scheduler;
mod session;
mod settings;
mod shown;
mod state;
mod threads;
mod transport;
mod view;
mod work;

use std::io;
use std::process::ExitCode;
use std::thread;

/// Serves on standard input and output. Succeeds if the client asked for `shutdown` before the end. It ends
/// when the process `client` does.
pub fn run(client: Option<i64>) -> ExitCode {
    let server =
        thread::Builder::new().name("server".to_owned()).stack_size(threads::STACK).spawn(move || serve(client));
    match server.and_then(|server| server.join().unwrap_or(Ok(false))) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: the server could not start: {error}");
            ExitCode::FAILURE
        }
    }
}

fn serve(client: Option<i64>) -> io::Result<bool> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_name("pool")
        .thread_stack_size(threads::STACK)
        .max_blocking_threads(threads::POOL)
        .build()?;
    let orderly = runtime.block_on(async {
        let mut session = None;
        let orderly = transport::serve(io::stdin(), io::stdout(), client, |outbox| {
            let (service, socket) = backend::service(outbox);
            session = Some(service.inner().session.clone());
            (service, socket)
        })
        .await;
        if let Some(session) = session {
            session.end().await;
        }
        orderly
    });
    runtime.shutdown_background();
    Ok(orderly)
}
