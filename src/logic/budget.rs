//! The one type that carries limits and the cancel flag into every loop.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// How much work passes between two looks at the clock and the cancel flag.
const GUARD_INTERVAL: u64 = 2048;

/// Why a computation ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stop {
    /// The allowance of work ran out. Unlike the others, this depends on the input alone.
    Work,
    Time,
    Memory,
    Cancelled,
}

/// Stops a running elimination from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A flag that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work that holds this flag to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancel::cancel`] was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The time since some fixed moment. The engine reads no clock but the one that it is given.
pub type Clock = fn() -> Duration;

/// The operating system's clock. Where there is none, time stands still.
pub fn system_clock() -> Duration {
    static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
    if cfg!(target_family = "wasm") { Duration::ZERO } else { START.get_or_init(std::time::Instant::now).elapsed() }
}

#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    clock: Clock,
    end: Duration,
}

impl Deadline {
    /// So long from now.
    pub fn after(time: Duration, clock: Clock) -> Self {
        Self { clock, end: clock().saturating_add(time) }
    }

    pub fn extended(self, time: Duration) -> Self {
        Self { end: self.end.saturating_add(time), ..self }
    }

    pub fn left(self) -> Duration {
        self.end.saturating_sub((self.clock)())
    }
}

/// Counts work, so that one input gives one output. Wall time and memory are outer guards.
///
/// A unit of work is about one literal compared or one node built: some tens of nanoseconds.
#[derive(Clone, Debug)]
pub struct Budget {
    spent: Cell<u64>,
    allowance: Cell<u64>,
    next_guard: Cell<u64>,
    deadline: Option<Deadline>,
    memory: usize,
    cancel: Cancel,
}

impl Budget {
    /// A budget with the outer guards alone, on the system's clock; [`Budget::within`] bounds the work.
    pub fn new(time: Option<Duration>, memory: usize, cancel: Cancel) -> Self {
        Self::until(time.map(|time| Deadline::after(time, system_clock)), memory, cancel)
    }

    /// The same, with the time as a deadline.
    pub fn until(deadline: Option<Deadline>, memory: usize, cancel: Cancel) -> Self {
        Self { spent: Cell::new(0), allowance: Cell::new(u64::MAX), next_guard: Cell::new(0), deadline, memory, cancel }
    }

    #[cfg(test)]
    pub fn unlimited() -> Self {
        Self::new(None, usize::MAX, Cancel::new())
    }

    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Stop> {
        let spent = self.spent.get() + work as u64;
        self.spent.set(spent);
        if spent > self.allowance.get() {
            return Err(Stop::Work);
        }
        if spent >= self.next_guard.get() {
            self.guard()?;
            self.next_guard.set(spent + GUARD_INTERVAL);
        }
        Ok(())
    }

    /// Looks at the cancel flag and the clock now.
    #[cold]
    pub fn guard(&self) -> Result<(), Stop> {
        if self.cancel.is_cancelled() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|end| end.left().is_zero()) {
            Err(Stop::Time)
        } else {
            Ok(())
        }
    }

    /// Fails if a job that holds this many bytes is past the memory limit.
    pub fn hold(&self, bytes: usize) -> Result<(), Stop> {
        if bytes > self.memory { Err(Stop::Memory) } else { Ok(()) }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// The wall time left, for work done outside this process.
    pub fn time_left(&self) -> Option<Duration> {
        self.deadline.map(Deadline::left)
    }

    /// Runs `task` with at most `work` more units. `Ok(None)` says that these ran out and the enclosing
    /// allowance did not.
    pub fn within<T>(&self, work: u64, task: impl FnOnce() -> Result<T, Stop>) -> Result<Option<T>, Stop> {
        let outer = self.allowance.get();
        self.allowance.set(outer.min(self.spent.get().saturating_add(work)));
        let outcome = task();
        self.allowance.set(outer);
        match outcome {
            Ok(value) => Ok(Some(value)),
            Err(Stop::Work) if self.spent.get() <= outer => Ok(None),
            Err(stop) => Err(stop),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_inner_allowance_ends_only_its_own_task() {
        let budget = Budget::unlimited();
        let outer = budget.within(100, || budget.within(10, || budget.spend(11)));
        assert_eq!(outer, Ok(Some(None)));
        let outer = budget.within(5, || budget.within(10, || budget.spend(6)));
        assert_eq!(outer, Ok(None));
    }

    #[test]
    fn guards_pass_through_every_allowance() {
        let cancel = Cancel::new();
        let budget = Budget::new(None, 10, cancel.clone());
        assert_eq!(budget.within(5, || budget.hold(11)), Err(Stop::Memory));
        cancel.cancel();
        assert_eq!(budget.within(5, || budget.spend(1)), Err(Stop::Cancelled));
    }
}
