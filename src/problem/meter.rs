//! The limits while a problem is read, translated and built.

use std::cell::Cell;
use std::time::Duration;

use crate::eliminate::Limit;
use crate::logic::{Budget, Cancel, Stop};

/// So many items and bytes are read whatever the limits, so that a small file always gets its report.
const FREE_ITEMS: usize = 4096;
const FREE_BYTES: usize = 16 << 20;
/// How many items pass between two looks at the clock.
const INTERVAL: usize = 32;

/// Reading has ended early. [`Meter::reached`] says why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// Once it has stopped, it stays so.
#[derive(Debug)]
pub struct Meter {
    budget: Budget,
    time: Option<Duration>,
    megabytes: usize,
    items: Cell<usize>,
    kept: Cell<usize>,
    stop: Cell<Option<Stop>>,
}

impl Default for Meter {
    fn default() -> Self {
        Self::new(None, None, Cancel::new())
    }
}

impl Meter {
    /// The time runs from now.
    pub fn new(time: Option<Duration>, megabytes: Option<usize>, cancel: Cancel) -> Self {
        let megabytes = megabytes.unwrap_or(usize::MAX);
        let budget = Budget::new(time, megabytes.saturating_mul(1 << 20).max(FREE_BYTES), cancel);
        Self { budget, time, megabytes, items: 0.into(), kept: 0.into(), stop: None.into() }
    }

    /// Counts one statement, axiom, triple or clause.
    #[inline]
    pub fn step(&self) -> Result<(), Stopped> {
        let items = self.items.replace(self.items.get() + 1);
        self.note(if items >= FREE_ITEMS && items.is_multiple_of(INTERVAL) { self.budget.guard() } else { Ok(()) })
    }

    /// Counts an estimate of memory that stays in use.
    pub fn keep(&self, bytes: usize) -> Result<(), Stopped> {
        self.kept.set(self.kept.get().saturating_add(bytes));
        self.hold(0)
    }

    /// Fails if there is no room for so many bytes beside what is kept.
    pub fn hold(&self, bytes: usize) -> Result<(), Stopped> {
        self.note(self.budget.hold(self.kept.get().saturating_add(bytes)))
    }

    pub fn reached(&self) -> Option<Limit> {
        self.stop.get().map(|stop| match stop {
            Stop::Time => Limit::Seconds(self.time.unwrap_or_default().as_secs_f64()),
            Stop::Memory => Limit::Megabytes(self.megabytes),
            Stop::Cancelled | Stop::Work => Limit::Cancelled,
        })
    }

    #[inline]
    fn note(&self, outcome: Result<(), Stop>) -> Result<(), Stopped> {
        self.stop.set(self.stop.get().or(outcome.err()));
        if self.stop.get().is_some() { Err(Stopped) } else { Ok(()) }
    }
}
