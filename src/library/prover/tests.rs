//! The external prover, played by shell scripts.

use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::Duration;

use tempfile::TempDir;

use crate::logic::{Budget, Cancel, Formula, Stop, Store};
use crate::prove::{ExternalProver, Reply};

/// A shell writes the script. Were it open for writing here while another test forks, it could not be run.
fn script(name: &str, body: &str) -> (TempDir, ExternalProver) {
    let folder = TempDir::new().unwrap();
    let program = folder.path().join(name);
    let write = r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#;
    assert!(Command::new("sh").args(["-c", write]).arg(&program).arg(body).status().unwrap().success());
    (folder, ExternalProver { program, time: Duration::from_secs(60) })
}

fn run(prover: &ExternalProver) -> Reply {
    prover.run(&Store::new(), &[Formula::FALSE], &Budget::unlimited()).unwrap()
}

fn fault(prover: &ExternalProver) -> String {
    let Reply::Fault(fault) = run(prover) else { panic!("no fault") };
    fault
}

fn is_running(pid_file: &Path) -> bool {
    let pid = std::fs::read_to_string(pid_file).unwrap();
    Command::new("sh").args(["-c", r#"kill -0 "$0""#, pid.trim()]).output().unwrap().status.success()
}

#[test]
fn each_status_is_read() {
    for (line, reply) in [
        ("# SZS status Unsatisfiable", Reply::Unsatisfiable),
        ("% SZS status Theorem for stdin", Reply::Unsatisfiable),
        ("% SZS status Satisfiable for stdin", Reply::Satisfiable),
        ("# SZS status ResourceOut", Reply::GaveUp),
        ("% Termination reason: Time limit", Reply::GaveUp),
    ] {
        assert_eq!(run(&script("prover", &format!("echo; echo '{line}'")).1), reply, "{line}");
    }
}

#[test]
fn vampire_gets_its_own_flags_and_the_problem() {
    let body = r#"[ "$1 $2" = "--input_syntax tptp" ] && grep -q '^fof(.*$false' && echo SZS status Unsatisfiable"#;
    assert_eq!(run(&script("Vampire-4", body).1), Reply::Unsatisfiable);
    assert!(fault(&script("other", body).1).ends_with("ended without output"));
}

#[test]
fn a_missing_or_broken_program_is_named_with_the_cause() {
    let (folder, broken) = script("prover", "echo 'unknown option' >&2; exit 3");
    assert!(fault(&broken).ends_with("its last line was: unknown option"));
    assert!(fault(&script("prover", "echo SZS status InputError").1).ends_with("reported InputError"));
    let missing = ExternalProver { program: folder.path().join("absent"), ..broken };
    assert!(fault(&missing).contains("absent` cannot be run"));
}

#[test]
fn the_time_limit_ends_a_silent_and_a_noisy_program() {
    for body in ["exec sleep 600", "exec yes"] {
        let (_folder, prover) = script("prover", body);
        assert_eq!(run(&ExternalProver { time: Duration::from_millis(50), ..prover }), Reply::GaveUp);
    }
}

#[test]
fn a_cancel_kills_the_program() {
    let (folder, prover) = script("prover", r#"echo $$ > "$0.new"; mv "$0.new" "$0.pid"; exec sleep 600"#);
    let (pid_file, cancel) = (folder.path().join("prover.pid"), Cancel::new());
    thread::scope(|scope| {
        let job = scope.spawn(|| prover.run(&Store::new(), &[], &Budget::new(None, usize::MAX, cancel.clone())));
        while !pid_file.exists() && !job.is_finished() {
            thread::sleep(Duration::from_millis(1));
        }
        assert!(is_running(&pid_file));
        cancel.cancel();
        assert_eq!(job.join().unwrap(), Err(Stop::Cancelled));
    });
    assert!(!is_running(&pid_file));
}
