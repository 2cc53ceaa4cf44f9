//! `payrill payroll allowance`: what automatic top-ups may take from the sender.

use anyhow::{Result, ensure};
use payrill_client::Signer;
use payrill_client::streaming::{Status, Stream, Streaming};

use super::Run;
use crate::amount::{Currency, sum};
use crate::output;
use crate::session::Session;
use crate::time::{DAY, SECONDS_PER_LEDGER};

#[derive(clap::Args)]
pub struct AllowanceArgs {
    /// Set it to what these runs still lack; repeatable
    #[arg(long = "run", value_name = "NAME", value_parser = super::parse_name)]
    runs: Vec<String>,
    /// Set it to this amount; 0 stops automatic top-ups
    #[arg(long, value_name = "AMOUNT", conflicts_with = "runs")]
    set: Option<String>,
}

pub fn allowance(session: &Session, args: &AllowanceArgs) -> Result<()> {
    let contract = Streaming(session.contract("streaming")?);
    let runs = args
        .runs
        .iter()
        .map(|name| Run::load(session, name))
        .collect::<Result<Vec<_>>>()?;
    let token = runs
        .first()
        .map_or_else(|| session.token(), |run| Ok(run.token.clone()))?;
    ensure!(
        runs.iter().all(|run| run.token.contract == token.contract),
        "these runs pay in different tokens"
    );
    let current = session.read(token.contract.allowance(&session.source()?, &contract.0))?;
    let wanted = match &args.set {
        Some(amount) => token.parse(amount)?,
        None if runs.is_empty() => return output::data(token.show(current)),
        None => {
            let streams = runs.iter().flat_map(|run| &run.streams);
            let automatic = streams
                .filter(|stream| stream.terms.auto_topup && stream.status != Status::Cancelled);
            sum(automatic.map(Stream::unfunded))?
        }
    };
    let signer = session.signer()?;
    session.confirm(&format!(
        "Change the allowance for all your runs from {} to {}?",
        token.show(current),
        token.show(wanted)
    ))?;
    output::data(set(session, &signer, &contract, &token, wanted)?)
}

/// Approves an amount for as long as the network lets an allowance live, and says so.
pub fn set(
    session: &Session,
    signer: &Signer,
    contract: &Streaming,
    token: &Currency,
    amount: i128,
) -> Result<String> {
    let client = &session.client;
    let ledgers = client.max_ttl()?.saturating_sub(1);
    let expiry = client.latest_ledger()?.sequence.saturating_add(ledgers);
    client.send(
        signer,
        token
            .contract
            .approve(&signer.address(), &contract.0, amount, expiry),
    )?;
    let days = (u64::from(ledgers) * SECONDS_PER_LEDGER).div_ceil(DAY);
    Ok(format!(
        "Automatic top-ups may take up to {} in the next {days} days or so.",
        token.show(amount)
    ))
}
