//! `wscan forget`.

use std::io;

use super::console::Console;

#[derive(Debug, clap::Args)]
pub struct Forget {}

pub fn run(_: &Forget, console: &mut Console) -> io::Result<()> {
    console.error("`wscan forget` is not available yet".to_owned());
    Ok(())
}
