//! Threads with large stacks, and the parts of a problem spread over them.

use std::num::NonZero;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::{self, Scope, ScopedJoinHandle};

/// Formulas are walked recursively. A stack costs only the pages that are touched, but where address space is
/// rationed the second size must do.
const STACK_BYTES: [usize; 2] = [256 << 20, 32 << 20];

/// Runs `task` where the deepest input that the parser accepts cannot overflow the stack.
pub fn on_large_stack<T: Send>(task: impl Fn() -> T + Sync) -> T {
    thread::scope(|scope| spawn(scope, &task).map_or_else(&task, join))
}

/// The image of each item, in order. This thread works too, so it needs a large stack of its own.
pub(super) fn map_in_parallel<T: Sync, U: Send>(
    items: &[T],
    threads: Option<usize>,
    image: impl Fn(&T) -> U + Sync,
) -> Vec<U> {
    if items.len() < 2 {
        return items.iter().map(image).collect();
    }
    let threads = threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, NonZero::get));
    let next = AtomicUsize::new(0);
    let work = || {
        let positions = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        positions.map_while(|position| Some((position, image(items.get(position)?)))).collect::<Vec<_>>()
    };
    let mut images = thread::scope(|scope| {
        let helpers: Vec<_> = (1..threads.min(items.len())).map_while(|_| spawn(scope, &work)).collect();
        let mut images = work();
        images.extend(helpers.into_iter().flat_map(join));
        images
    });
    images.sort_by_key(|&(position, _)| position);
    images.into_iter().map(|(_, image)| image).collect()
}

fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    task: &'scope (impl Fn() -> T + Sync),
) -> Option<ScopedJoinHandle<'scope, T>> {
    STACK_BYTES.iter().find_map(|&bytes| thread::Builder::new().stack_size(bytes).spawn_scoped(scope, task).ok())
}

fn join<T>(handle: ScopedJoinHandle<'_, T>) -> T {
    handle.join().unwrap_or_else(|panic| resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn images_keep_the_order_of_the_items() {
        let items: Vec<usize> = (0..1000).collect();
        let doubled: Vec<usize> = items.iter().map(|item| item * 2).collect();
        for threads in [0, 1, 4] {
            assert_eq!(map_in_parallel(&items, Some(threads), |item| item * 2), doubled);
        }
    }
}
