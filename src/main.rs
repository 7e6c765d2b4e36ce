use std::process::ExitCode;

fn main() -> ExitCode {
    wscan::run_command_line()
}
