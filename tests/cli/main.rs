//! The `wscan` program and the public library, used as their users use them.

mod check;
mod circuits;
mod compatibility;
mod examples;
mod exports;
mod extensions;
mod fmt;
mod formats;
mod library;
#[cfg(feature = "owl")]
mod ontologies;
mod reading;
mod solve;

use std::path::Path;

use serde_json::Value;

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}{}", self.stdout, self.stderr))
    }
}

/// Runs `wscan` in `folder`, with arguments that are separated by spaces.
fn wscan_in(folder: &Path, arguments: &str, stdin: &str) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_wscan"));
    let output = command.current_dir(folder).args(arguments.split(' ')).write_stdin(stdin).output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), stdout, stderr }
}

fn wscan(arguments: &str, stdin: &str) -> Run {
    wscan_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments, stdin)
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    folder
}

/// Two-colourability, which has no first-order equivalent.
const ENDLESS: &str = "eliminate X.\nE(u, v) -> X(u) | X(v).\nE(u, v) -> ~X(u) | ~X(v).\n";

const SMALL: &str = "eliminate X.\nX(a).\nX(u) -> B(u).\n";
