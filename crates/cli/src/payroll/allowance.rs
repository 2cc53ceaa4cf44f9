//! `payrill payroll allowance`: what automatic top-ups may take from the sender.

use anyhow::{Result, ensure};
use payrill_client::Signer;
use payrill_client::streaming::{Status, Stream, Streaming};

use super::Run;
use super::job::{Job, Payer};
use crate::amount::{Currency, sum};
use crate::session::Session;
use crate::time::{DAY, SECONDS_PER_LEDGER};
use crate::{output, runs};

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
        None => needed_by(runs.iter().flat_map(|run| &run.streams))?,
    };
    let signer = session.signer()?;
    session.confirm(&format!(
        "Change the allowance for all your runs from {} to {}?",
        token.show(current),
        token.show(wanted)
    ))?;
    output::data(set(session, &signer, &contract, &token, wanted)?)
}

/// What automatic top-ups have yet to take for these streams.
pub fn needed_by<'a>(streams: impl IntoIterator<Item = &'a Stream>) -> Result<i128> {
    let automatic = streams
        .into_iter()
        .filter(|stream| stream.terms.auto_topup && stream.status != Status::Cancelled);
    sum(automatic.map(Stream::unfunded))
}

/// The allowance that a run leaves. It follows from what the sender's runs lack, and is never
/// added to the present one, so a command that is repeated arrives at the same figure.
pub struct Cover {
    pub amount: i128,
    present: i128,
    runs: Vec<String>,
}

impl Cover {
    pub fn new(payer: &Payer, job: &Job) -> Result<Self> {
        let Payer {
            session,
            contract,
            token,
            sender,
        } = payer;
        let mut others = runs::remembered(session, contract)?;
        others.extend(runs::announced(session, contract, 0, None)?);
        others.retain(|name| name.sender == *sender && *name != job.name);
        let (mut needed, mut runs) = (job.unfunded()?, vec![job.name.run.clone()]);
        for name in others {
            let mut streams = name.streams(session, contract)?;
            streams.retain(|stream| stream.terms.token == *token.address());
            let lacking = needed_by(&streams)?;
            needed = sum([needed, lacking])?;
            runs.extend((lacking > 0).then_some(name.run));
        }
        let present = session.read(token.contract.allowance(sender, &contract.0))?;
        Ok(Self {
            amount: needed.max(present),
            present,
            runs,
        })
    }

    pub fn describe(&self, token: &Currency) -> String {
        format!(
            "{} (now {}), which covers {}",
            token.show(self.amount),
            token.show(self.present),
            runs::in_words(self.runs.iter().map(String::as_str))
        )
    }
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
