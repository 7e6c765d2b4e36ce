//! Turns arguments into reports and an exit status.

mod aiger;
mod arguments;
mod check;
mod console;
mod exit;
#[cfg(feature = "owl")]
mod forget;
mod format;
mod messages;
mod output;
mod replace;
mod solve;
mod source;
mod values;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::library::on_large_stack;
use arguments::{Arguments, Subcommands};
use console::Console;
use exit::ExitStatus;

/// The `wscan` program.
pub fn run_command_line() -> ExitCode {
    let status = match Arguments::parse().command {
        Subcommands::Lsp { client_process, .. } => return crate::server::run(client_process),
        Subcommands::Solve(arguments) => run(|console| solve::run(&arguments, console)),
        #[cfg(feature = "owl")]
        Subcommands::Forget(arguments) => run(|console| forget::run(&arguments, console)),
        Subcommands::Check(arguments) => run(|console| check::run(&arguments, console)),
        Subcommands::Fmt(arguments) => run(|console| format::run(&arguments, console)),
        Subcommands::Completions { shell } => run(|console| {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "wscan", &mut script);
            console.print(&script)
        }),
    };
    ExitCode::from(status as u8)
}

/// A command fails only when its output cannot be written. All else that goes wrong, it tells the console.
fn run(command: impl Fn(&mut Console) -> io::Result<()> + Sync) -> ExitStatus {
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
                console.raise(ExitStatus::Internal);
            }
        }
        console.finish()
    })
}
