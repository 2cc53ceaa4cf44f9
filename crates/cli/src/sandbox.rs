//! `payrill sandbox`.

use anyhow::{Result, bail};

use crate::session::Globals;

#[derive(clap::Args)]
pub struct SandboxArgs {}

pub fn run(_args: SandboxArgs, _globals: &Globals) -> Result<()> {
    bail!("this command is not available")
}
