//! The clock, the memory limit and the cancel flag, and the grace in which what was found is still made an answer.

use super::obstacle::Limit;
use super::problem::Options;
use crate::logic::{Budget, Cancel, Clock, Deadline, Stop};
use std::sync::OnceLock;
use std::time::Duration;

/// The grace after a cancel, and the least after the time limit.
const GRACE: Duration = Duration::from_millis(250);
/// The time and the memory limit are stretched by this fraction of them.
const STRETCH: u32 = 4;

/// What is done in the grace. Each may go on for so many sixths of it, so that what matters most is done.
#[derive(Clone, Copy)]
pub enum Phase {
    Tidy = 2,
    Replay = 4,
    ReadOff = 6,
}

/// Frees what abandoned work holds. That takes longer than a cancel may, so it is best done on another thread.
pub type Discard = fn(Box<dyn Send>);

pub struct Limits<'a> {
    pub options: &'a Options,
    clock: Clock,
    started: Duration,
    deadline: Option<Deadline>,
    cancel: &'a Cancel,
    /// From when the cancel was first seen.
    cancelled: OnceLock<Deadline>,
    /// If there is one, a cancel has no grace.
    discard: Option<Discard>,
}

impl<'a> Limits<'a> {
    /// The clock runs from now.
    pub fn new(options: &'a Options, cancel: &'a Cancel, clock: Clock, discard: Option<Discard>) -> Self {
        let deadline = options.time_limit.map(|time| Deadline::after(time, clock));
        Self { options, clock, started: clock(), deadline, cancel, cancelled: OnceLock::new(), discard }
    }

    pub fn elapsed(&self) -> Duration {
        (self.clock)().saturating_sub(self.started)
    }

    pub fn budget(&self) -> Budget {
        Budget::until(self.deadline, self.memory(), self.cancel.clone())
    }

    /// Whether the time is up or the work is cancelled.
    pub fn stop(&self) -> Option<Stop> {
        self.budget().guard().err()
    }

    /// Whether nobody will look at the answer.
    pub fn is_abandoned(&self) -> bool {
        self.discard.is_some() && self.cancel.is_cancelled()
    }

    /// For the stages that make an answer of what was found, which no other limit stops.
    pub fn heed(&self) -> Result<(), Stop> {
        if self.is_abandoned() { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// The same, where much would have to be freed.
    pub fn heed_with<T: Send + 'static>(&self, held: T) -> Result<T, Stop> {
        let Some(discard) = self.discard.filter(|_| self.cancel.is_cancelled()) else { return Ok(held) };
        discard(Box::new(held));
        Err(Stop::Cancelled)
    }

    pub fn limit(&self, stop: Stop) -> Limit {
        match stop {
            Stop::Work => Limit::Steps(self.options.step_limit),
            Stop::Time => Limit::Seconds(self.options.time_limit.unwrap_or_default().as_secs_f64()),
            Stop::Memory => Limit::Megabytes(self.options.memory_limit),
            Stop::Cancelled => Limit::Cancelled,
        }
    }

    /// Runs a phase that follows the search. Where a guard stops it, it runs again in that guard's grace. `stops` are
    /// the guards that have stopped the work on this part so far.
    pub fn run<T>(
        &self,
        phase: Phase,
        stops: &mut Vec<Stop>,
        mut task: impl FnMut(&Budget) -> Result<T, Stop>,
    ) -> Option<T> {
        loop {
            let budget = self.grace(phase, stops);
            match task(&budget) {
                Ok(value) => return Some(value),
                Err(stop) if stops.contains(&stop) => return None,
                Err(stop) => stops.push(stop),
            }
        }
    }

    fn grace(&self, phase: Phase, stops: &[Stop]) -> Budget {
        let share = |grace: Duration| grace / Phase::ReadOff as u32 * phase as u32;
        let (mut deadline, mut memory, mut cancel) = (self.deadline, self.memory(), self.cancel.clone());
        if stops.contains(&Stop::Time) {
            let grace = GRACE.max(self.options.time_limit.unwrap_or_default() / STRETCH);
            deadline = deadline.map(|end| end.extended(share(grace)));
        }
        if stops.contains(&Stop::Memory) {
            memory = memory.saturating_add(memory / STRETCH as usize);
        }
        if self.discard.is_none() && stops.contains(&Stop::Cancelled) {
            (deadline, cancel) = (
                Some(self.cancelled.get_or_init(|| Deadline::after(Duration::ZERO, self.clock)).extended(share(GRACE))),
                Cancel::new(),
            );
        }
        Budget::until(deadline, memory, cancel)
    }

    fn memory(&self) -> usize {
        self.options.memory_limit.saturating_mul(1 << 20)
    }
}
