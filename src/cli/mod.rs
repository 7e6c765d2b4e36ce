//! Turns arguments into reports and an exit status.

mod arguments;
mod check;
mod console;
#[cfg(feature = "owl")]
mod forget;
mod format;
mod messages;
mod output;
mod solve;
mod source;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::library::on_large_stack;
use arguments::{Arguments, Command};
use console::Console;

/// How a run ended. Of several, the last in this order is reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    #[default]
    Success = 0,
    /// A limit, a refuted claim, or a file that `fmt --check` would change.
    Shortfall = 1,
    BadInput = 2,
    Internal = 3,
    /// As shells report an end by SIGINT.
    Interrupted = 130,
}

/// The `wscan` program.
pub fn run_command_line() -> ExitCode {
    let status = match Arguments::parse().command {
        Command::Lsp { .. } => return crate::server::run(),
        Command::Solve(arguments) => run(|console| solve::run(&arguments, console)),
        #[cfg(feature = "owl")]
        Command::Forget(arguments) => run(|console| forget::run(&arguments, console)),
        Command::Check(arguments) => run(|console| check::run(&arguments, console)),
        Command::Fmt(arguments) => run(|console| format::run(&arguments, console)),
        Command::Completions { shell } => run(|console| {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "wscan", &mut script);
            console.print(&script)
        }),
    };
    ExitCode::from(status as u8)
}

/// A command fails only when its output cannot be written. All else that goes wrong, it tells the console.
fn run(command: impl Fn(&mut Console) -> io::Result<()> + Sync) -> Status {
    on_large_stack(|| {
        let mut console = Console::default();
        match catch_unwind(AssertUnwindSafe(|| command(&mut console))) {
            // A reader that has seen enough, such as `head`, is no fault.
            Ok(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
                console.error(format!("cannot write the output: {error}"));
            }
            Ok(_) => {}
            Err(_) => {
                console.error("internal error, which is a bug in wscan".to_owned());
                console.raise(Status::Internal);
            }
        }
        console.finish()
    })
}

/// For what is left when a command ends: the end of the process frees a large problem faster than dropping it does.
fn leave_to_exit<T>(value: T) {
    std::mem::forget(value);
}
