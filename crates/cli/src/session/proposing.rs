//! `--propose`, which turns a command that sends into one that writes a file.

use std::fmt;
use std::path::Path;

use anyhow::{Result, bail, ensure};
use payrill_engine::proposal::{Route, propose};
use payrill_engine::time::DAY;
use payrill_engine::{Engine, Plan};

use super::flags::Globals;
use super::setup::Setup;
use crate::output::{self, count};

const LIFETIME: u64 = 7 * DAY;

/// Ends a command whose plan is in a file, and so has no outcome to print.
#[derive(Debug)]
pub struct Proposed;

impl fmt::Display for Proposed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("it was proposed, and not sent")
    }
}

impl std::error::Error for Proposed {}

/// Refuses flags that would otherwise be passed over, leaving the command to send.
pub fn refuse_proposing(flags: &Globals, why_not: Option<&str>) -> Result<()> {
    if let (Some(_), Some(why)) = (&flags.propose, why_not) {
        bail!("this command does not take --propose: {why}");
    }
    ensure!(
        flags.propose.is_some() || !(flags.expires.is_some() || flags.envelopes),
        "--expires and --envelopes need --propose FILE"
    );
    Ok(())
}

pub fn conclude_proposing(flags: &Globals, result: Result<()>) -> Result<()> {
    match (result, &flags.propose) {
        (Err(error), _) if error.is::<Proposed>() => {}
        (Ok(()), Some(file)) => nothing_to_write(file),
        (result, _) => result?,
    }
    Ok(())
}

fn nothing_to_write(file: &Path) {
    let file = file.display();
    output::note(format_args!(
        "There is nothing to send, so {file} was not written."
    ));
}

/// Keys that `--sign-with` names sign it at once.
pub fn write<T: 'static>(
    engine: &Engine,
    setup: &Setup,
    plan: &Plan<T>,
    file: &Path,
) -> Result<Proposed> {
    let (flags, keys) = (&setup.flags, setup.extra_keys()?);
    let route = if flags.envelopes {
        Route::Envelopes
    } else {
        Route::Entries
    };
    output::preview(&plan.summary);
    let Some(mut proposal) = propose(engine, plan, route, flags.expires.unwrap_or(LIFETIME))?
    else {
        nothing_to_write(file);
        return Ok(Proposed);
    };
    keys.iter().try_for_each(|key| proposal.sign(key))?;
    let mut summary = proposal.verify(engine)?.summary();
    if plan.summary.table.is_some() {
        summary.table = None;
    }
    output::summary(&summary)?;
    if !keys.is_empty() {
        setup.confirm_that("signed", "Sign it?")?;
    }
    proposal.save(file)?;
    output::note(format_args!(
        "Wrote {} to {}. Nothing was sent.",
        count(proposal.transactions(), "transaction"),
        file.display()
    ));
    output::note(crate::advice::next_for(&proposal, file));
    Ok(Proposed)
}
