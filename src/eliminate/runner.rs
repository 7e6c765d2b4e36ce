//! What a caller hands in: a clock, threads, an external prover, a cache, and an ear for early answers.

use std::sync::OnceLock;

use super::answer::Answer;
use super::cache::Cache;
use super::limits::Discard;
use crate::logic::{Clock, system_clock};
use crate::prove::Consult;

pub trait Runner: Sync {
    fn clock(&self) -> Clock {
        system_clock
    }

    /// How to run the external prover that the options name.
    fn consult(&self) -> Option<Consult> {
        None
    }

    /// Calls `task` once with each number below `count`, in any order and on any threads with large stacks.
    fn each(&self, count: usize, task: &(dyn Fn(usize) + Sync)) {
        (0..count).for_each(task);
    }

    /// What earlier runs on versions of the same problem have found.
    fn cache(&self) -> Option<&Cache> {
        None
    }

    /// Who is given the best answer so far, whenever there is a better one and long work lies ahead.
    fn listener(&self) -> Option<&dyn Fn(Answer)> {
        None
    }

    /// There is one if nobody looks at the answer after a cancel. The work then ends at once.
    fn discard(&self) -> Option<Discard> {
        None
    }
}

/// Takes one part after the other, and keeps nothing.
pub struct InTurn;

impl Runner for InTurn {}

/// The runner for work that is in proportion to so many formulas. For a few, threads would cost more than they save.
pub(super) fn for_formulas(runner: &dyn Runner, count: usize) -> &dyn Runner {
    if count <= 64 { &InTurn } else { runner }
}

/// The image of each item, in order, by way of the runner.
pub fn map<T: Sync, U: Send + Sync>(runner: &dyn Runner, items: &[T], image: impl Fn(&T) -> U + Sync) -> Vec<U> {
    if items.len() < 2 {
        return items.iter().map(image).collect();
    }
    let images: Vec<OnceLock<U>> = items.iter().map(|_| OnceLock::new()).collect();
    runner.each(items.len(), &|position| _ = images[position].get_or_init(|| image(&items[position])));
    images.into_iter().map(|image| image.into_inner().expect("a runner calls each task")).collect()
}
