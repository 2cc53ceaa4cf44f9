//! What does not stop a run, but may not be what the sender expects.

use anyhow::Result;
use payrill_client::streaming::{Status, Stream, stream_id};
use payrill_client::{Address, instance_key};

use super::job::Payer;
use super::plan::Payment;
use super::seal::Seal;
use crate::output::{self, count};
use crate::runs;
use crate::time::DAY;

pub fn warn(payer: &Payer, pending: &[Payment], now: u64, currency: Option<&str>) -> Result<()> {
    let warnings = [
        cannot_receive(payer, pending)?,
        absent_contracts(payer, pending)?,
        paid_under_another_name(payer, &pending[0])?,
        started_already(pending, now),
        currency.and_then(|currency| other_currency(currency, &payer.token.symbol)),
    ];
    for warning in warnings.into_iter().flatten() {
        output::note(format_args!("warning: {warning}"));
    }
    Ok(())
}

fn cannot_receive(payer: &Payer, pending: &[Payment]) -> Result<Option<String>> {
    let payees = pending.iter().map(|payment| &payment.payee);
    let payments: Vec<_> = payees
        .clone()
        .map(|payee| (&payee.receiver, payee.amount))
        .collect();
    let obstacles = payer
        .session
        .client
        .obstacles(&payer.token.contract, &payments)?;
    let blocked = payees.zip(obstacles).filter_map(|(payee, obstacle)| {
        let receiver = output::short(&payee.receiver);
        Some(format!("{} ({receiver}): {}", payee.receiver_id, obstacle?))
    });
    let blocked: Vec<_> = blocked.collect();
    Ok((!blocked.is_empty()).then(|| {
        format!(
            "{} cannot yet receive {}. Their pay will wait for them:\n{}",
            count(blocked.len(), "person"),
            payer.token.symbol,
            output::list(blocked.iter())
        )
    }))
}

/// A token pays any contract address, even one at which nothing will ever be deployed.
fn absent_contracts(payer: &Payer, pending: &[Payment]) -> Result<Option<String>> {
    let payees = pending.iter().map(|payment| &payment.payee);
    let contracts = payees.filter(|payee| matches!(payee.receiver, Address::Contract(_)));
    let keys: Vec<_> = contracts
        .clone()
        .map(|payee| instance_key(&payee.receiver))
        .collect();
    let instances = contracts.zip(payer.session.client.entries(&keys)?);
    let absent = instances.filter(|(_, instance)| instance.is_none());
    let absent: Vec<_> = absent
        .map(|(payee, _)| format!("{} ({})", payee.receiver_id, payee.receiver))
        .collect();
    Ok((!absent.is_empty()).then(|| {
        let list = output::list(absent.iter());
        format!(
            "no contract is deployed at these receivers, so pay sent there may be lost:\n{list}"
        )
    }))
}

/// The contract cannot know that `June` is a slip for `june`, but this machine's notes can tell.
fn paid_under_another_name(payer: &Payer, first: &Payment) -> Result<Option<String>> {
    let Payer {
        session,
        contract,
        sender,
        ..
    } = payer;
    let (terms, row) = (&first.terms, &first.payee.receiver_id);
    let runs = runs::remembered(session, contract)?
        .into_iter()
        .filter(|name| name.sender == *sender);
    let ids = runs
        .map(|name| stream_id(sender, &name.run, row))
        .collect::<Result<Vec<_>, _>>()?;
    let is_twin = |stream: &Stream| {
        let overlap_starts = stream.terms.start_time.max(terms.start_time);
        let overlap = stream
            .end_time
            .min(terms.start_time + terms.duration)
            .saturating_sub(overlap_starts);
        Seal::detach(&stream.terms.sender_id).1 == Seal::detach(&terms.sender_id).1
            && stream.status != Status::Cancelled
            && overlap > terms.duration / 2
    };
    let twin = contract
        .streams(&session.client, &ids)?
        .into_iter()
        .find(is_twin);
    Ok(twin.map(|twin| {
        format!(
            "the run `{}` already pays this same sheet over most of these dates",
            twin.terms.payroll_run_id
        )
    }))
}

fn started_already(pending: &[Payment], now: u64) -> Option<String> {
    let late = pending
        .iter()
        .filter(|payment| payment.terms.start_time + DAY < now)
        .count();
    (late > 0).then(|| {
        let streams = count(late, "stream");
        format!(
            "the start of {streams} is in the past, so the pay since then is earned at once \
             (--ignore-column leaves out a column of other dates)"
        )
    })
}

fn other_currency(named: &str, symbol: &str) -> Option<String> {
    let code = match named {
        "$" | "US$" => "USD".into(),
        "€" => "EUR".into(),
        "£" => "GBP".into(),
        other => other.to_uppercase(),
    };
    (!symbol.to_uppercase().contains(&code)).then(|| {
        format!("the sheet is in {named}, but its figures are paid in {symbol}, unconverted")
    })
}
