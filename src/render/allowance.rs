//! The limits while an answer is written out.

use std::cell::Cell;
use std::time::Duration;

use crate::eliminate::{Limit, Options};
use crate::logic::Cancel;
use crate::problem::Meter;

/// So many bytes are one item of the meter. Its first items are free, so a few megabytes are always written.
const PIECE: usize = 1024;
/// After a search that took all its time, writing has this fraction of the limit, and no less than [`LEAST_TIME`].
const SHARE: u32 = 4;
const LEAST_TIME: Duration = Duration::from_secs(1);

/// Once it has run out, printers cut every formula off, and what they wrote must be thrown away.
#[derive(Debug)]
pub struct Allowance {
    meter: Meter,
    time_limit: Option<Duration>,
    /// The bytes since the last piece.
    pending: Cell<usize>,
    has_run_out: Cell<bool>,
}

impl Allowance {
    /// The time runs from now. The search has `spent` some of it.
    pub fn new(options: &Options, spent: Duration, cancel: Cancel) -> Self {
        let time = options.time_limit.map(|limit| limit.saturating_sub(spent).max(limit / SHARE).max(LEAST_TIME));
        let meter = Meter::new(time, Some(options.memory_limit), cancel);
        Self { meter, time_limit: options.time_limit, pending: Cell::new(0), has_run_out: Cell::new(false) }
    }

    /// Counts text, and says whether there is room for it.
    #[inline]
    pub(super) fn admits(&self, bytes: usize) -> bool {
        let mut pending = self.pending.get() + bytes;
        while pending >= PIECE {
            pending -= PIECE;
            self.has_run_out.set(self.meter.keep(PIECE).and_then(|()| self.meter.step()).is_err());
        }
        self.pending.set(pending);
        !self.has_run_out.get()
    }

    pub fn reached(&self) -> Option<Limit> {
        self.meter.reached().map(|limit| match limit {
            Limit::Seconds(_) => Limit::Seconds(self.time_limit.unwrap_or_default().as_secs_f64()),
            other => other,
        })
    }
}
