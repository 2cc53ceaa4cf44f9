//! Reading a proposal and signing it, with no ledger.

use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use anyhow::Result;
use payrill_engine::local::EMPLOYER;
use payrill_engine::proposal::{Description, Proposal};

use super::collect::save;
use crate::output::{self, count};
use crate::session::{Globals, Setup};
use crate::sheet::SheetArgs;

#[derive(clap::Args)]
pub struct Review {
    /// A file that --propose wrote
    file: PathBuf,
    /// Fail unless it pays what this sheet says, and nothing else
    #[arg(long, value_name = "FILE")]
    sheet: Option<PathBuf>,
    #[command(flatten)]
    reading: SheetArgs,
}

impl Review {
    fn check_sheet(&self, description: &Description) -> Result<()> {
        if let Some(file) = &self.sheet {
            let sheet = self.reading.read(file, description.token()?.decimals)?;
            output::note(description.check_sheet(&sheet)?);
        }
        Ok(())
    }
}

pub fn show(review: &Review, as_json: bool, globals: &Globals) -> Result<()> {
    let proposal = Proposal::read(&review.file)?;
    let setup = Setup::offline(globals, proposal.passphrase())?;
    let description = proposal.describe(&setup)?;
    match as_json {
        true => output::json(&description.json())?,
        false => output::summary(&description.summary())?,
    }
    if let Err(expired) = require_unexpired(&proposal, &setup) {
        output::warn(&expired.into());
    }
    review.check_sheet(&description)
}

pub fn sign(review: &Review, globals: &Globals) -> Result<()> {
    let mut proposal = Proposal::read(&review.file)?;
    let setup = Setup::offline(globals, proposal.passphrase())?;
    let description = proposal.describe(&setup)?;
    require_unexpired(&proposal, &setup)?;
    let mut keys = setup.extra_keys()?;
    if keys.is_empty() {
        keys.push(setup.signer_or(EMPLOYER)?);
    }
    let mut awaited = Vec::new();
    for key in keys {
        match proposal.awaits(&key)? {
            true => awaited.push(key),
            false => output::note(format_args!("{} has nothing left to sign.", key.address())),
        }
    }
    if !awaited.is_empty() {
        output::summary(&description.summary())?;
        review.check_sheet(&description)?;
        let names = Vec::from_iter(awaited.iter().map(|key| key.address().to_string()));
        let transactions = count(proposal.transactions(), "transaction");
        setup.confirm_that(
            "signed",
            &format!("Sign {transactions} as {}?", names.join(" and ")),
        )?;
    }
    awaited.iter().try_for_each(|key| proposal.sign(key))?;
    save(proposal, &review.file)
}

/// A local ledger's time is not this machine's.
fn require_unexpired(proposal: &Proposal, setup: &Setup) -> payrill_engine::Result<()> {
    let now = UNIX_EPOCH.elapsed().ok().filter(|_| !setup.is_local());
    now.map_or(Ok(()), |now| proposal.require_unexpired_at(now.as_secs()))
}
