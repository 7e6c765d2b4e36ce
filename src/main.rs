use std::process::ExitCode;

fn main() -> ExitCode {
    #[cfg(not(target_family = "wasm"))]
    return wscan::run_command_line();
    #[cfg(target_family = "wasm")]
    ExitCode::FAILURE
}
