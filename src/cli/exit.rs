//! How the process ends.

/// How a run ended. Of several, the last in this order is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExitStatus {
    #[default]
    Success = 0,
    /// A limit, a refuted claim, or a file that `fmt --check` would change.
    Shortfall = 1,
    BadInput = 2,
    Internal = 3,
    /// As shells report an end by SIGINT.
    Interrupted = 130,
}

/// For what is left when a command ends: the end of the process frees a large problem faster than dropping it does.
pub fn leave_to_exit<T>(value: T) {
    std::mem::forget(value);
}
