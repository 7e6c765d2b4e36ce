//! What all the server's threads have in common.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;
use std::time::{Duration, Instant};

use futures::future::BoxFuture;
use tokio::sync::oneshot;
use tokio::task::{AbortHandle, spawn_blocking};

use crate::logic::Cancel;

/// Enough for the deepest formula that the parser admits. Only the pages that are used take memory.
pub const STACK: usize = 256 << 20;

/// How many analyses and replies are worked out at once.
pub const POOL: usize = 4;

/// Shorter work than this frees too little memory to be worth giving back.
const LONG_WORK: Duration = Duration::from_millis(5);

/// Does work that is bounded by the size of a document away from the thread that takes the edits.
/// The error is the message of a panic.
pub async fn in_pool<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, String> {
    spawn_blocking(work).await.map_err(|error| match error.try_into_panic() {
        Ok(panic) => panic_message(&*panic),
        Err(error) => error.to_string(),
    })
}

/// Starts work on a thread of its own that gives way to the editor and to the server's replies. `held` is dropped
/// once the work is over, whether or not anything still waits for it. The error is the message of a panic.
pub fn in_background<T: Send + 'static>(
    name: &str,
    held: impl Send + 'static,
    work: impl FnOnce() -> T + Send + 'static,
) -> BoxFuture<'static, Result<T, String>> {
    let (sender, outcome) = oneshot::channel();
    // If no thread can be had, the sender is dropped.
    let _ = thread::Builder::new().name(name.to_owned()).stack_size(STACK).spawn(move || {
        lower_priority();
        let start = Instant::now();
        let _ = sender.send(catch_unwind(AssertUnwindSafe(work)).map_err(|panic| panic_message(&*panic)));
        drop(held);
        if start.elapsed() > LONG_WORK {
            give_memory_back();
        }
    });
    Box::pin(async { outcome.await.unwrap_or_else(|_| Err("the system would not start a thread".to_owned())) })
}

/// Frees what a cancelled job held, so that its worker is free for the next at once.
pub fn discard(held: Box<dyn Send>) {
    let _ = thread::Builder::new().name("discard".to_owned()).stack_size(STACK).spawn(move || {
        lower_priority();
        drop(held);
        give_memory_back();
    });
}

/// A task that ends when this is dropped.
pub struct OwnedTask(AbortHandle);

impl OwnedTask {
    pub fn spawn(future: impl Future<Output = ()> + Send + 'static) -> Self {
        Self(tokio::spawn(future).abort_handle())
    }
}

impl Drop for OwnedTask {
    fn drop(&mut self) {
        self.0.abort();
    }
}

pub struct CancelOnDrop(pub Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// glibc gives threads heaps of their own, and each heap keeps the most that it ever held. Since long work gets a new
/// thread, a large problem would in time be kept once in every heap.
fn give_memory_back() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
        let _ = thread::Builder::new().name("trim".to_owned()).spawn(|| {
            if let Ok(_turn) = TURN.try_lock() {
                // SAFETY: it has no precondition, and takes the allocator's own locks.
                unsafe { libc::malloc_trim(0) };
            }
        });
    }
}

fn lower_priority() {
    // Only on Linux does a priority belong to a thread and not to its process.
    #[cfg(target_os = "linux")]
    {
        let _ = rustix::process::nice(5);
    }
}

pub fn panic_message(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<&str>().copied().or_else(|| panic.downcast_ref::<String>().map(String::as_str));
    text.unwrap_or("a panic").to_owned()
}
