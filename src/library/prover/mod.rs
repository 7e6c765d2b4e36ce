//! E or Vampire as a child process: a TPTP problem in, an SZS status out.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::logic::{Budget, Formula, Stop, Store};
use crate::prove::{ExternalProver, Reply};
use crate::render::tptp;

/// How often the cancel flag and the clock are read while the program runs.
const POLL: Duration = Duration::from_millis(2);
/// Longer lines of output are read in pieces.
const LINE_LIMIT: u64 = 4096;

/// Ends the program when it goes out of scope, whatever the cause.
struct Running {
    program: Child,
    _warden: Option<Warden>,
}

impl Drop for Running {
    fn drop(&mut self) {
        // Both fail only if the process is gone already.
        let _ = self.program.kill();
        let _ = self.program.wait();
    }
}

/// A shell that leads the program's process group, and kills the group when its input ends: when this is dropped, or
/// this process dies. So what a wrapper script has started goes too.
struct Warden(Child);

impl Warden {
    #[cfg(unix)]
    fn over(program: &mut Command) -> Option<Self> {
        use std::os::unix::process::CommandExt;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read _; kill -s KILL 0"]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let warden = Self(shell.process_group(0).spawn().ok()?);
        program.process_group(i32::try_from(warden.0.id()).ok()?);
        Some(warden)
    }

    #[cfg(not(unix))]
    fn over(_program: &mut Command) -> Option<Self> {
        None
    }
}

impl Drop for Warden {
    fn drop(&mut self) {
        // Waiting closes its input.
        let _ = self.0.wait();
    }
}

/// The path with a leading `~` read as a shell would. Editors pass their settings on as they are.
fn expanded(path: &Path) -> PathBuf {
    let below_home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    below_home.map_or_else(|| path.to_owned(), |(rest, home)| home.join(rest))
}

impl ExternalProver {
    /// Whether the closed first-order formulas have a model.
    pub(crate) fn run(&self, store: &Store, formulas: &[Formula], budget: &Budget) -> Result<Reply, Stop> {
        let problem = tptp::refutation_problem(store, formulas, budget)?;
        let (_running, lines) = match self.start(problem) {
            Ok(started) => started,
            Err(error) => return Ok(self.fault(&format!("cannot be run: {error}"))),
        };
        let (start, mut last) = (Instant::now(), String::new());
        while start.elapsed() < self.time {
            budget.guard()?;
            match lines.recv_timeout(POLL) {
                Ok(line) => match self.reply(&line) {
                    Some(reply) => return Ok(reply),
                    None if line.is_empty() => {}
                    None => last = line,
                },
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) if last.is_empty() => return Ok(self.fault("ended without output")),
                Err(RecvTimeoutError::Disconnected) => {
                    let last: String = last.chars().filter(|c| !c.is_control()).take(200).collect();
                    return Ok(self.fault(&format!("ended without an SZS status; its last line was: {last}")));
                }
            }
        }
        Ok(Reply::GaveUp)
    }

    fn arguments(&self) -> Vec<String> {
        // The program's own limit only matters if this process dies before it can kill the program.
        let seconds = self.time.as_secs().min(1_000_000) + 2;
        let name = self.program.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let line = if name.contains("vampire") {
            format!("--input_syntax tptp --proof off --time_limit {seconds}")
        } else {
            format!("--auto --silent --tstp-format --cpu-limit={seconds}")
        };
        line.split(' ').map(String::from).collect()
    }

    /// Threads serve the pipes, so that a program that does not read or write cannot block the caller.
    fn start(&self, problem: String) -> io::Result<(Running, Receiver<String>)> {
        let (output, writer) = io::pipe()?;
        let mut command = Command::new(expanded(&self.program));
        command.args(self.arguments()).stdin(Stdio::piped()).stdout(writer.try_clone()?).stderr(writer);
        let warden = Warden::over(&mut command);
        let mut running = Running { program: command.spawn()?, _warden: warden };
        let input = running.program.stdin.take();
        thread::Builder::new().spawn(move || input.map(|mut input| input.write_all(problem.as_bytes())))?;
        let (sender, lines) = mpsc::sync_channel(64);
        thread::Builder::new().spawn(move || {
            let (mut output, mut line) = (BufReader::new(output), Vec::new());
            while output.by_ref().take(LINE_LIMIT).read_until(b'\n', &mut line).is_ok_and(|length| length > 0)
                && sender.send(String::from_utf8_lossy(&line).trim().to_owned()).is_ok()
            {
                line.clear();
            }
        })?;
        Ok((running, lines))
    }

    fn reply(&self, line: &str) -> Option<Reply> {
        // Vampire gives up without a status.
        if ["Time limit", "Memory limit", "Refutation not found"].iter().any(|words| line.contains(words)) {
            return Some(Reply::GaveUp);
        }
        Some(match line.split_once("SZS status ")?.1.split_whitespace().next()? {
            "Unsatisfiable" | "Theorem" | "ContradictoryAxioms" => Reply::Unsatisfiable,
            "Satisfiable" | "CounterSatisfiable" => Reply::Satisfiable,
            status if status.ends_with("Error") => self.fault(&format!("reported {status}")),
            _ => Reply::GaveUp,
        })
    }

    fn fault(&self, cause: &str) -> Reply {
        Reply::Fault(format!("the prover `{}` {cause}", self.program.display()))
    }
}

#[cfg(all(test, unix))]
mod tests;
