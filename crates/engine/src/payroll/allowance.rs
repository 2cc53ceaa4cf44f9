//! The one allowance that all of a sender's runs draw on.

use payrill_client::Address;
use payrill_client::streaming::{Status, Stream};

use super::history::History;
use super::job::Job;
use super::payer::Payer;
use super::run::Run;
use crate::allowance::{Allowance, approve};
use crate::amount::{Currency, sum};
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::streams::run_names;

pub fn allowance(engine: &Engine, sender: &Address, token: &Currency) -> Result<i128> {
    engine.read(
        token
            .contract
            .allowance(sender, &engine.contract("streaming")?),
    )
}

pub fn set_allowance(
    engine: &Engine,
    sender: &Address,
    token: Currency,
    amount: i128,
) -> Result<Plan<Allowance>> {
    change(
        engine,
        sender,
        &engine.contract("streaming")?,
        token,
        amount,
    )
}

/// Sets it to what these runs of one sender still lack.
pub fn cover_runs(engine: &Engine, runs: &[Run]) -> Result<Plan<Allowance>> {
    let first = runs
        .first()
        .ok_or_else(|| error!(Invalid("no run is named")))?;
    ensure!(
        runs.iter()
            .all(|run| run.token.contract == first.token.contract),
        Invalid("these runs pay in different tokens")
    );
    ensure!(
        runs.iter().all(|run| run.contract == first.contract),
        Invalid("these runs are on different contracts, each with an allowance of its own")
    );
    let needed = needed_by(runs.iter().flat_map(|run| &run.streams))?;
    change(
        engine,
        &first.name.sender,
        &first.contract.0,
        first.token.clone(),
        needed,
    )
}

fn change(
    engine: &Engine,
    sender: &Address,
    contract: &Address,
    token: Currency,
    amount: i128,
) -> Result<Plan<Allowance>> {
    let question = format!(
        "Change the allowance for all your runs from {} to {}?",
        token.show(engine.read(token.contract.allowance(sender, contract))?),
        token.show(amount)
    );
    Ok(approve(engine, sender, contract, token, amount)?.asking(question))
}

/// What automatic top-ups have yet to take for these streams.
fn needed_by<'a>(streams: impl IntoIterator<Item = &'a Stream>) -> Result<i128> {
    let automatic = streams
        .into_iter()
        .filter(|stream| stream.terms.auto_topup && stream.status != Status::Cancelled);
    sum(automatic.map(Stream::unfunded))
}

/// The allowance that a run leaves. It follows from what the sender's runs lack, and is never
/// added to the present one, so an order that is repeated arrives at the same figure.
pub struct Cover {
    pub amount: i128,
    present: i128,
    runs: Vec<String>,
}

impl Cover {
    pub fn new(engine: &Engine, job: &Job, history: &History) -> Result<Self> {
        let Payer {
            contract,
            token,
            sender,
        } = &job.payer;
        let new_rows = job.pending.iter();
        let new_rows = new_rows.map(|payment| payment.payee.amount - payment.deposit());
        let mut needed = sum(new_rows.chain([needed_by(&job.existing)?]))?;
        let mut runs = vec![job.order.run.clone()];
        for other in history.runs.iter().filter(|run| run.contract == *contract) {
            let lacking = needed_by(other.streams(engine)?)?;
            needed = sum([needed, lacking])?;
            runs.extend((lacking > 0).then(|| other.name.run.clone()));
        }
        let present = engine.read(token.contract.allowance(sender, &contract.0))?;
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
            run_names(self.runs.iter().map(String::as_str))
        )
    }
}
