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

/// Each streaming contract of the deployment has an allowance of its own. This is their sum.
pub fn allowance(engine: &Engine, sender: &Address, token: &Currency) -> Result<i128> {
    let read = |contract| engine.read(token.contract.allowance(sender, &contract));
    let each = engine.contracts("streaming")?.into_iter().map(read);
    sum(each.collect::<Result<Vec<_>>>()?)
}

/// Sets the present contract's. An amount of 0 stops top-ups, and so clears the former ones' too.
pub fn set_allowance(
    engine: &Engine,
    sender: &Address,
    token: Currency,
    amount: i128,
) -> Result<Plan<Allowance>> {
    let contracts = engine.contracts("streaming")?;
    let present = engine.read(token.contract.allowance(sender, &contracts[0]))?;
    let former = allowance(engine, sender, &token)?.saturating_sub(present);
    let question = match amount {
        0 => question(&token, present.saturating_add(former), 0),
        _ => question(&token, present, amount),
    };
    let mut plan = approve(engine, sender, &contracts[0], token.clone(), amount)?;
    if former > 0 && amount > 0 {
        let warning = format!("former contracts may take {} besides", token.show(former));
        plan.summary.warnings.push(warning.into());
    }
    for former in contracts[1..].iter().filter(|_| amount == 0) {
        let cleared = approve(engine, sender, former, token.clone(), 0)?;
        plan = plan.then(cleared).map(|_, (_, cleared)| cleared);
    }
    Ok(plan.asking(question))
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
    let (sender, contract, token) = (&first.name.sender, &first.contract.0, &first.token);
    let present = engine.read(token.contract.allowance(sender, contract))?;
    let plan = approve(engine, sender, contract, token.clone(), needed)?;
    Ok(plan.asking(question(token, present, needed)))
}

fn question(token: &Currency, present: i128, wanted: i128) -> String {
    let (present, wanted) = (token.show(present), token.show(wanted));
    format!("Change the allowance for all your runs from {present} to {wanted}?")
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
