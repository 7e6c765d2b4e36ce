//! Notices that the editor has died while something else holds the server's input open.

/// Ends when the process that started the server, or the one that the client named, is gone.
#[cfg(unix)]
pub fn death(client: Option<i64>) -> impl Future<Output = ()> {
    use std::os::unix::process::parent_id;
    use std::time::Duration;

    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let lives = |pid: &Pid| test_kill_process(*pid) != Err(Errno::SRCH);
    // A client outside the server's container names a process that was never to be seen here.
    let client = client.and_then(|id| Pid::from_raw(i32::try_from(id).ok().filter(|id| *id > 0)?)).filter(lives);
    let parent = parent_id();
    async move {
        while parent_id() == parent && client.as_ref().is_none_or(lives) {
            tokio::time::sleep(Duration::from_millis(500)).await;
        }
    }
}

/// Elsewhere the end of input is the only sign.
#[cfg(not(unix))]
pub fn death(_client: Option<i64>) -> impl Future<Output = ()> {
    std::future::pending()
}
