//! Where a caller adds threads, a cache, and an ear for early answers.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::answer::Answer;

pub trait Runner: Sync {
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

    /// Whether anybody looks at the answer after a cancel. If not, the work ends at once.
    fn outlives_cancel(&self) -> bool {
        true
    }
}

/// Takes one part after the other, and keeps nothing.
pub struct InTurn;

impl Runner for InTurn {}

/// The work on the parts of one problem, by their content, from one version to the next.
#[derive(Default)]
pub struct Cache(Mutex<FxHashMap<u128, Kept>>);

struct Kept {
    value: Arc<dyn Any + Send + Sync>,
    is_used: bool,
}

impl Cache {
    /// What is kept under the key, or else what `make` gives, which is kept if it is reusable.
    pub(super) fn get_or<T: Any + Send + Sync>(
        &self,
        key: u128,
        make: impl FnOnce() -> Arc<T>,
        is_reusable: impl FnOnce(&T) -> bool,
    ) -> Arc<T> {
        let known = self.entries().get(&key).and_then(|kept| kept.value.clone().downcast().ok());
        let value = known.unwrap_or_else(make);
        if is_reusable(&value) {
            self.entries().insert(key, Kept { value: value.clone(), is_used: true });
        }
        value
    }

    /// Forgets what has not been used since the last sweep.
    pub(super) fn sweep(&self) {
        self.entries().retain(|_, kept| std::mem::take(&mut kept.is_used));
    }

    fn entries(&self) -> MutexGuard<'_, FxHashMap<u128, Kept>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
