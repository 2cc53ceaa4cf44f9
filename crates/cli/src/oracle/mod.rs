//! `payrill oracle`.

use anyhow::{Result, bail};

use crate::session::Globals;

#[derive(clap::Args)]
pub struct OracleArgs {}

pub fn run(_args: OracleArgs, _globals: &Globals) -> Result<()> {
    bail!("this command is not available")
}
