//! Runs jobs on a bounded number of threads, so that a fast job never waits for a slow one to end.
//!
//! A job with a *seat* runs to its end. While all seats are taken, jobs take turns on one *spare* thread: new
//! jobs first, and none for longer than [`LONG_TURN`]. A job that gets a seat during its turn keeps running.
//! One that loses its turn is cancelled, and later starts again.

use std::pin::pin;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use futures::future::BoxFuture;
use tokio::sync::{OwnedSemaphorePermit as Permit, Semaphore, watch};
use tokio::time::sleep;

use super::threads::{self, CancelOnDrop};
use crate::logic::Cancel;

/// How long a new job has the spare thread before the next new job may take it.
const SHORT_TURN: Duration = Duration::from_millis(50);
const LONG_TURN: Duration = Duration::from_secs(1);

/// What a job gave, or the message of its panic.
pub type JobResult<T> = Result<T, String>;

pub struct Scheduler {
    seats: Arc<Semaphore>,
    seat_count: AtomicUsize,
    spare: Arc<Semaphore>,
    /// The jobs that wait for their first turn.
    newcomers: Headcount,
    /// The threads that have not ended.
    threads: Headcount,
}

impl Scheduler {
    pub fn new(seats: usize) -> Self {
        Self {
            seats: Arc::new(Semaphore::new(seats)),
            seat_count: AtomicUsize::new(seats),
            spare: Arc::new(Semaphore::new(1)),
            newcomers: Headcount::default(),
            threads: Headcount::default(),
        }
    }

    /// Seats that are taken away go as their jobs end.
    pub fn resize(&self, seats: usize) {
        let before = self.seat_count.swap(seats, Ordering::Relaxed);
        self.seats.add_permits(seats.saturating_sub(before));
        for _ in seats..before {
            let seat = take(&self.seats);
            tokio::spawn(async { seat.await.forget() });
        }
    }

    /// Runs `work`, perhaps more than once. To drop the future cancels it.
    pub async fn run<T: Send + 'static>(&self, work: impl Fn(&Cancel) -> T + Send + Sync + 'static) -> JobResult<T> {
        let work = Arc::new(work);
        let start = |permit| Worker::start(work.clone(), permit, self.threads.enter());
        let mut seat = pin!(take(&self.seats));
        let mut is_new = true;
        loop {
            let mut worker = tokio::select! {
                biased;
                seat = &mut seat => return start(seat).finish().await,
                turn = self.turn(is_new) => start(turn),
            };
            tokio::select! {
                biased;
                outcome = worker.finish() => return outcome,
                seat = &mut seat => {
                    worker.move_to(seat);
                    return worker.finish().await;
                }
                () = self.displacement(is_new) => is_new = false,
                () = sleep(LONG_TURN) => break,
            }
        }
        start(seat.await).finish().await
    }

    /// Ends when no thread is left.
    pub async fn idle(&self) {
        self.threads.until(|count| count == 0).await;
    }

    async fn turn(&self, is_new: bool) -> Permit {
        let _waiting = is_new.then(|| self.newcomers.enter());
        loop {
            self.newcomers.until(|count| is_new || count == 0).await;
            let turn = take(&self.spare).await;
            if is_new || *self.newcomers.0.borrow() == 0 {
                return turn;
            }
        }
    }

    async fn displacement(&self, is_new: bool) {
        if is_new {
            sleep(SHORT_TURN).await;
        }
        self.newcomers.until(|count| count > 0).await;
    }
}

fn take(semaphore: &Arc<Semaphore>) -> impl Future<Output = Permit> + use<> {
    let permit = semaphore.clone().acquire_owned();
    async { permit.await.expect("the semaphores are never closed") }
}

/// The number of live [`Presence`] values, which can be waited on.
#[derive(Default)]
struct Headcount(watch::Sender<usize>);

struct Presence(watch::Sender<usize>);

impl Headcount {
    fn enter(&self) -> Presence {
        self.0.send_modify(|count| *count += 1);
        Presence(self.0.clone())
    }

    async fn until(&self, holds: impl Fn(usize) -> bool) {
        let _ = self.0.subscribe().wait_for(|&count| holds(count)).await;
    }
}

impl Drop for Presence {
    fn drop(&mut self) {
        self.0.send_modify(|count| *count -= 1);
    }
}

/// One attempt at a job. Its thread ends with it, which gives the stack back.
struct Worker<T> {
    outcome: BoxFuture<'static, JobResult<T>>,
    _cancel: CancelOnDrop,
    /// Shared with the thread, so that a cancelled job counts until it has really stopped.
    permit: Arc<Mutex<Permit>>,
}

impl<T: Send + 'static> Worker<T> {
    fn start(work: Arc<impl Fn(&Cancel) -> T + Send + Sync + 'static>, permit: Permit, counted: Presence) -> Self {
        let (cancel, permit) = (Cancel::new(), Arc::new(Mutex::new(permit)));
        let flag = cancel.clone();
        let outcome = threads::in_background("worker", (permit.clone(), counted), move || work(&flag));
        Self { outcome, _cancel: CancelOnDrop(cancel), permit }
    }

    fn move_to(&self, seat: Permit) {
        if let Ok(mut permit) = self.permit.lock() {
            *permit = seat;
        }
    }

    async fn finish(&mut self) -> JobResult<T> {
        (&mut self.outcome).await
    }
}

#[cfg(test)]
mod tests {
    use tokio::task::JoinHandle;

    use super::*;

    /// Counts the attempts at endless jobs, and how many ran at once.
    #[derive(Default)]
    struct Tally {
        started: watch::Sender<usize>,
        running: AtomicUsize,
        most: AtomicUsize,
    }

    impl Tally {
        async fn started(&self, count: usize) {
            self.started.subscribe().wait_for(|&started| started >= count).await.unwrap();
        }
    }

    fn endless(scheduler: &Arc<Scheduler>, tally: &Arc<Tally>) -> JoinHandle<JobResult<()>> {
        let (scheduler, tally) = (scheduler.clone(), tally.clone());
        let work = move |cancel: &Cancel| {
            tally.most.fetch_max(tally.running.fetch_add(1, Ordering::SeqCst) + 1, Ordering::SeqCst);
            tally.started.send_modify(|count| *count += 1);
            while !cancel.is_cancelled() {
                std::thread::sleep(Duration::from_millis(1));
            }
            tally.running.fetch_sub(1, Ordering::SeqCst);
        };
        tokio::spawn(async move { scheduler.run(work).await })
    }

    #[tokio::test]
    async fn a_fast_job_passes_endless_ones_and_threads_stay_bounded() {
        let (scheduler, tally) = (Arc::new(Scheduler::new(2)), Arc::default());
        let jobs: Vec<_> = (0..6).map(|_| endless(&scheduler, &tally)).collect();
        tally.started(3).await;
        assert_eq!(scheduler.run(|_| 7).await, Ok(7));
        assert_eq!(tally.most.load(Ordering::SeqCst), 3);
        jobs.iter().for_each(JoinHandle::abort);
        scheduler.idle().await;
        assert_eq!(tally.running.load(Ordering::SeqCst), 0);
    }

    #[tokio::test]
    async fn a_job_that_gets_a_seat_in_its_turn_is_not_started_again() {
        let (scheduler, tally) = (Arc::new(Scheduler::new(0)), Arc::default());
        let _job = endless(&scheduler, &tally);
        tally.started(1).await;
        scheduler.resize(1);
        assert_eq!(scheduler.run(|_| 7).await, Ok(7));
        assert_eq!((*tally.started.borrow(), tally.running.load(Ordering::SeqCst)), (1, 1));
    }

    #[tokio::test]
    async fn a_panic_fails_its_job_alone() {
        let scheduler = Scheduler::new(1);
        for _ in 0..3 {
            assert_eq!(scheduler.run(|_| -> u8 { panic!("broken") }).await, Err("broken".to_owned()));
        }
        assert_eq!(scheduler.run(|_| 7).await, Ok(7));
    }
}
