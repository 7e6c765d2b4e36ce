//! Where a caller adds threads, a cache, and an ear for early answers.

use std::any::Any;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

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
    pub(super) fn get<T: Any + Send + Sync>(&self, key: u128) -> Option<Arc<T>> {
        let mut entries = self.entries();
        let kept = entries.get_mut(&key)?;
        kept.is_used = true;
        kept.value.clone().downcast().ok()
    }

    pub(super) fn put<T: Any + Send + Sync>(&self, key: u128, value: Arc<T>) {
        self.entries().insert(key, Kept { value, is_used: true });
    }

    /// Forgets what has not been used since the last sweep.
    pub(super) fn sweep(&self) {
        self.entries().retain(|_, kept| std::mem::take(&mut kept.is_used));
    }

    fn entries(&self) -> MutexGuard<'_, FxHashMap<u128, Kept>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The key of a piece of work, from all that it depends on.
pub(super) fn fingerprint(content: impl Hash) -> u128 {
    let mut hasher = DefaultHasher::new();
    content.hash(&mut hasher);
    let low = hasher.finish();
    hasher.write_u8(0);
    u128::from(hasher.finish()) << 64 | u128::from(low)
}

/// The runner for work that is in proportion to so many formulas. For a few, threads would cost more than they save.
pub(super) fn for_formulas(runner: &dyn Runner, count: usize) -> &dyn Runner {
    if count <= 64 { &InTurn } else { runner }
}

/// The image of each item, in order, by way of the runner.
pub(super) fn map<T: Sync, U: Send + Sync>(runner: &dyn Runner, items: &[T], image: impl Fn(&T) -> U + Sync) -> Vec<U> {
    let images: Vec<OnceLock<U>> = items.iter().map(|_| OnceLock::new()).collect();
    if !items.is_empty() {
        runner.each(items.len(), &|position| {
            images[position].get_or_init(|| image(&items[position]));
        });
    }
    images.into_iter().map(|image| image.into_inner().expect("a runner calls each task")).collect()
}
