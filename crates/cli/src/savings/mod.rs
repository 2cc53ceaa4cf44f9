//! `payrill savings`.

use anyhow::{Result, bail};

use crate::session::Globals;

#[derive(clap::Args)]
pub struct SavingsArgs {}

pub fn run(_args: SavingsArgs, _globals: &Globals) -> Result<()> {
    bail!("this command is not available")
}

/// This part of `payrill init`.
pub fn deploy(_init: &mut crate::init::Init) -> Result<()> {
    Ok(())
}

#[derive(clap::Args)]
#[group(skip)]
pub struct KeeperArgs {}

/// This part of one round of `payrill keeper`.
pub fn keep(
    _session: &crate::session::Session,
    _keeper: &payrill_client::Signer,
    _args: &KeeperArgs,
    _stop: &crate::keeper::Stop,
) -> Result<()> {
    Ok(())
}
