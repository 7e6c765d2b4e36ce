//! Why a replay ends early.

use crate::logic::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Stopped(Stop),
    /// The condition that a step does not meet.
    Refused(&'static str),
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Fault::Stopped(stop)
    }
}

pub fn require(holds: bool, condition: &'static str) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(Fault::Refused(condition)) }
}

pub fn present<T>(value: Option<T>, condition: &'static str) -> Result<T, Fault> {
    value.ok_or(Fault::Refused(condition))
}
