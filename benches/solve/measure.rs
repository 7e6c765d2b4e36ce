//! Runs a program as a whole process, and measures it.

use std::fs::File;
use std::io;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

#[derive(Clone, Copy, Debug)]
pub struct Cost {
    pub seconds: f64,
    /// The peak resident memory; not a number where the system does not tell it.
    pub megabytes: f64,
}

/// The median of `rounds` runs of each command. They take turns, so that a busy spell hits all alike. The standard
/// output of the last command is left in `output`.
pub fn side_by_side<const N: usize>(mut commands: [Command; N], rounds: usize, output: &Path) -> io::Result<[Cost; N]> {
    let mut costs = [const { Vec::new() }; N];
    for _ in 0..rounds.max(1) {
        for (command, costs) in commands.iter_mut().zip(&mut costs) {
            command.stdin(Stdio::null()).stdout(File::create(output)?).stderr(Stdio::null());
            let start = Instant::now();
            let (status, megabytes) = finish(command.spawn()?)?;
            let seconds = start.elapsed().as_secs_f64();
            // 1 is a limit, which the tables show.
            if !matches!(status, Some(0 | 1)) {
                return Err(io::Error::other(format!("{command:?} ended with status {status:?}")));
            }
            costs.push(Cost { seconds, megabytes });
        }
    }
    Ok(costs.map(|mut costs| {
        costs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        costs[costs.len() / 2]
    }))
}

#[cfg(unix)]
fn finish(child: Child) -> io::Result<(Option<i32>, f64)> {
    let mut status = 0;
    // SAFETY: `rusage` is plain numbers, both pointers are to live values, and nothing else waits for this child.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        if libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage) < 0 {
            return Err(io::Error::last_os_error());
        }
        usage
    };
    let bytes = usage.ru_maxrss as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 };
    Ok((libc::WIFEXITED(status).then(|| libc::WEXITSTATUS(status)), bytes / 1e6))
}

#[cfg(not(unix))]
fn finish(mut child: Child) -> io::Result<(Option<i32>, f64)> {
    Ok((child.wait()?.code(), f64::NAN))
}
