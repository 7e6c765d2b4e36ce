#[cfg(unix)]
mod external;
mod random;

use std::process::Command;
use std::time::Duration;

use super::ExternalProver;

/// E, if it is installed. Where `WSCAN_REQUIRE_E` is set, it must be.
fn eprover() -> Option<ExternalProver> {
    if Command::new("eprover").arg("--version").output().is_err() {
        assert!(std::env::var_os("WSCAN_REQUIRE_E").is_none(), "WSCAN_REQUIRE_E is set, but there is no `eprover`");
        eprintln!("skipped: `eprover` is not installed");
        return None;
    }
    Some(ExternalProver { program: "eprover".into(), time: Duration::from_secs(10) })
}
