//! E or Vampire as a child process: a TPTP problem in, an SZS status out.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::logic::{Budget, Formula, Node, Stop, Store, Term};

/// How often the cancel flag and the clock are read while the program runs.
const POLL: Duration = Duration::from_millis(2);
/// Longer lines of output are read in pieces.
const LINE_LIMIT: u64 = 4096;

/// E or Vampire, for goals that the built-in prover leaves open.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ExternalProver {
    /// Gets Vampire's flags if its file name contains `vampire`, and else those of E.
    pub program: PathBuf,
    pub time: Duration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reply {
    Unsatisfiable,
    Satisfiable,
    GaveUp,
    /// The program could not be used, for this reason.
    Fault(String),
}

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
    pub(super) fn run(&self, store: &Store, formulas: &[Formula], budget: &Budget) -> Result<Reply, Stop> {
        let problem = tptp(store, formulas, budget)?;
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

/// The formulas, the last as the negated conjecture. Symbols are numbered, since names need not be unique.
fn tptp(store: &Store, formulas: &[Formula], budget: &Budget) -> Result<String, Stop> {
    let mut text = String::new();
    for (position, &formula) in formulas.iter().enumerate() {
        budget.spend(store.size(formula) as usize)?;
        budget.hold(text.len() + 8 * store.size(formula) as usize)?;
        let role = if position + 1 == formulas.len() { "negated_conjecture" } else { "axiom" };
        text += &format!("fof(a{position}, {role}, ");
        write_formula(store, formula, &mut text);
        text += ").\n";
    }
    Ok(text)
}

fn write_formula(store: &Store, formula: Formula, text: &mut String) {
    let node = store.node(formula);
    let (prefix, separator) = match node {
        Node::True => return *text += "$true",
        Node::False => return *text += "$false",
        Node::Atom(atom) => return write_term(store, atom, text),
        Node::Not(_) => ("~ ".to_owned(), ""),
        Node::Forall(var, _) => (format!("! [X{}] : ", var.index()), ""),
        Node::Exists(var, _) => (format!("? [X{}] : ", var.index()), ""),
        Node::And(_) => (String::new(), " & "),
        Node::Or(_) => (String::new(), " | "),
        Node::Implies(..) => (String::new(), " => "),
        Node::Iff(..) => (String::new(), " <=> "),
        Node::ForallPredicate(..) | Node::ExistsPredicate(..) => unreachable!("provers get first-order formulas"),
    };
    *text += &prefix;
    write_list(&node.children(), separator, text, |child, text| write_formula(store, child, text));
}

fn write_term(store: &Store, term: Term, text: &mut String) {
    let separator = match term.as_var() {
        Some(var) => return *text += &format!("X{}", var.index()),
        None if store.sides(term).is_some() => " = ",
        None => {
            *text += &format!("s{}", store.head(term).index());
            ", "
        }
    };
    if !store.args(term).is_empty() {
        write_list(store.args(term), separator, text, |argument, text| write_term(store, argument, text));
    }
}

fn write_list<T: Copy>(items: &[T], separator: &str, text: &mut String, write: impl Fn(T, &mut String)) {
    for (position, &item) in items.iter().enumerate() {
        *text += if position == 0 { "(" } else { separator };
        write(item, text);
    }
    *text += ")";
}
