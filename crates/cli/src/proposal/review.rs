//! Reading a proposal and signing it, with no ledger.

use std::path::PathBuf;
use std::time::UNIX_EPOCH;

use anyhow::Result;
use payrill_client::Signer;
use payrill_client::salary::Period;
use payrill_engine::local::EMPLOYER;
use payrill_engine::proposal::{Description, Expected, Proposal};
use payrill_engine::salary::parse_period;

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
    /// What the sheet's salaries are for: month, year, week, or a length such as 2w [default: month]
    #[arg(long, value_name = "PERIOD", value_parser = parse_period, requires = "sheet")]
    per: Option<Period>,
    #[command(flatten)]
    reading: SheetArgs,
}

impl Review {
    fn check_sheet(&self, description: &Description, setup: &Setup) -> Result<()> {
        if let Some(file) = &self.sheet {
            let sheet = self.reading.read(file, description.token()?.decimals)?;
            let expected = Expected {
                sheet: &sheet,
                token: setup.token_id()?,
                period: self.per,
                now: clock(setup),
            };
            output::note(description.check_sheet(&expected)?);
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
    review.check_sheet(&description, &setup)
}

pub fn sign(review: &Review, globals: &Globals) -> Result<()> {
    let mut proposal = Proposal::read(&review.file)?;
    let setup = Setup::offline(globals, proposal.passphrase())?;
    let description = proposal.describe(&setup)?;
    require_unexpired(&proposal, &setup)?;
    let mut awaited = Vec::new();
    for key in keys(&proposal, &setup, globals)? {
        match proposal.awaits(&key)? {
            true => awaited.push(key),
            false => output::note(format_args!("{} has nothing left to sign.", key.address())),
        }
    }
    if !awaited.is_empty() {
        output::summary(&description.summary())?;
        review.check_sheet(&description, &setup)?;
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

/// The keys of `--sign-with` and `--source`. The latter may also just name the account.
fn keys(proposal: &Proposal, setup: &Setup, globals: &Globals) -> Result<Vec<Signer>> {
    let mut keys = setup.extra_keys()?;
    let own = || setup.signer_or(EMPLOYER);
    if keys.is_empty() || (globals.source.is_some() && setup.source()? != *proposal.account()) {
        keys.push(own()?);
    } else if globals.source.is_some() {
        keys.extend(own().ok().filter(|key| proposal.awaits(key).is_ok()));
    }
    keys.sort_by_key(Signer::address);
    keys.dedup_by_key(|key| key.address());
    Ok(keys)
}

fn require_unexpired(proposal: &Proposal, setup: &Setup) -> payrill_engine::Result<()> {
    clock(setup).map_or(Ok(()), |now| proposal.require_unexpired_at(now))
}

/// A local ledger's time is not this machine's.
fn clock(setup: &Setup) -> Option<u64> {
    let now = UNIX_EPOCH.elapsed().ok().filter(|_| !setup.is_local());
    now.map(|now| now.as_secs())
}
