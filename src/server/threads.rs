//! What all the server's threads have in common.

use std::any::Any;

/// Enough for the deepest formula that the parser admits. Only the pages that are used take memory.
pub const STACK: usize = 256 << 20;

/// Lets the system prefer the editor and the server's replies to the calling thread.
pub fn lower_priority() {
    // Only on Linux does a priority belong to a thread and not to its process.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}

pub fn panic_message(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<&str>().copied().or_else(|| panic.downcast_ref::<String>().map(String::as_str));
    text.unwrap_or("a panic").to_owned()
}
