//! `payrill vault`.

use anyhow::{Result, bail};

use crate::session::Globals;

#[derive(clap::Args)]
pub struct VaultArgs {}

pub fn run(_args: VaultArgs, _globals: &Globals) -> Result<()> {
    bail!("this command is not available")
}

/// This part of `payrill init`.
pub fn deploy(_init: &mut crate::init::Init) -> Result<()> {
    Ok(())
}
