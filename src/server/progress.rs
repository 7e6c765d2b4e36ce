//! Shows long work in the client, where the user can cancel it.

use std::future::pending;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::sync::{Semaphore, broadcast};
use tokio::time::{Instant, sleep};
use tower_lsp::lsp_types::ProgressToken;

use super::transport::Peer;

const DELAY: Duration = Duration::from_millis(500);
const INTERVAL: Duration = Duration::from_secs(1);
/// A file may have hundreds of problems waiting.
const MOST_REPORTS: usize = 4;

pub struct Reports {
    count: AtomicU64,
    room: Semaphore,
    cancelled: broadcast::Sender<ProgressToken>,
}

impl Default for Reports {
    fn default() -> Self {
        Self { count: AtomicU64::new(0), room: Semaphore::new(MOST_REPORTS), cancelled: broadcast::Sender::new(16) }
    }
}

impl Reports {
    pub fn cancel(&self, token: ProgressToken) {
        let _ = self.cancelled.send(token);
    }

    /// Awaits `work`, or drops it and gives `None` if the user cancels. `tally` counts the parts done, and all.
    /// There is no `peer` if the client shows no progress.
    pub async fn during<T>(
        &self,
        peer: Option<&Peer>,
        title: &str,
        tally: impl Fn() -> [usize; 2],
        work: impl Future<Output = T>,
    ) -> Option<T> {
        let Some(peer) = peer else { return Some(work.await) };
        tokio::select! {
            biased;
            value = work => Some(value),
            () = self.report_until_cancelled(peer, title, tally) => None,
        }
    }

    async fn report_until_cancelled(&self, peer: &Peer, title: &str, tally: impl Fn() -> [usize; 2]) {
        let start = Instant::now();
        sleep(DELAY).await;
        let _room = self.room.acquire().await;
        let token = ProgressToken::String(format!("wscan/{}", self.count.fetch_add(1, Ordering::Relaxed)));
        let mut cancelled = self.cancelled.subscribe();
        let Some(progress) = peer.begin_progress(token.clone(), title).await else { return pending().await };
        loop {
            tokio::select! {
                other = cancelled.recv() => if other.as_ref() == Ok(&token) { return },
                () = sleep(INTERVAL) => progress.report(match tally() {
                    [done, all] if all > 1 => format!("{} s, {done} of {all} parts", start.elapsed().as_secs()),
                    _ => format!("{} s", start.elapsed().as_secs()),
                }),
            }
        }
    }
}
