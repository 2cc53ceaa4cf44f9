//! Applying a batch call to any number of streams.

use anyhow::Result;
use payrill_client::streaming::{MAX_BATCH, Outcome};
use payrill_client::{Call, Client, Error, Packer, Prepared, Signer};

use crate::keeper::Stop;
use crate::output;
use crate::session::Session;

/// What became of one stream.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Done,
    NothingToDo,
    Refused(String),
}

impl From<Outcome> for Verdict {
    fn from(outcome: Outcome) -> Self {
        let reason = match outcome {
            Outcome::Done => return Self::Done,
            Outcome::NothingToDo | Outcome::Ended => return Self::NothingToDo,
            Outcome::NotFound => "there is no such stream",
            Outcome::NotAllowed => "its terms do not allow that",
            Outcome::InvalidAmount => "the amount is more than it lacks",
            Outcome::TransferFailed => "the token refused: check balance, allowance and trustline",
        };
        Self::Refused(reason.into())
    }
}

/// Sends `call` for all the items in as few transactions as fit, and gives each its verdict.
///
/// A stream that makes a whole call fail is found by halving and left out.
/// There are fewer verdicts than items only if `stop` was set.
pub fn send_each<I: Clone>(
    session: &Session,
    signer: &Signer,
    items: &[I],
    stop: &Stop,
    call: impl Fn(&[I]) -> Call<Vec<Outcome>>,
) -> Result<Vec<Verdict>> {
    let (client, source) = (&session.client, signer.address());
    let bar = output::progress(items.len());
    let mut packer = Packer::new(MAX_BATCH);
    let mut window = MAX_BATCH;
    let mut verdicts = Vec::with_capacity(items.len());
    while verdicts.len() < items.len() && !stop.is_set() {
        let rest = &items[verdicts.len()..];
        let offered = &rest[..window.min(rest.len())];
        let sent = packer
            .pack(client, &source, offered, &call)
            .and_then(|(count, prepared)| {
                send_effective(client, signer, &offered[..count], prepared, &call)
            });
        match sent {
            Ok(outcomes) => {
                verdicts.extend(outcomes.into_iter().map(Verdict::from));
                window = (window * 2).min(MAX_BATCH);
            }
            Err(error) if !error.is_about_the_call() => return Err(error.into()),
            Err(error) if offered.len() == 1 => verdicts.push(Verdict::Refused(error.to_string())),
            Err(_) => window = offered.len() / 2,
        }
        bar.set_position(verdicts.len() as u64);
    }
    Ok(verdicts)
}

/// Sends only the items that the simulation changed. A skipped one may fall due
/// before the ledger closes, and would then need entries that were not declared.
fn send_effective<I: Clone>(
    client: &Client,
    signer: &Signer,
    items: &[I],
    simulated: Prepared<Vec<Outcome>>,
    call: impl Fn(&[I]) -> Call<Vec<Outcome>>,
) -> Result<Vec<Outcome>, Error> {
    let mut outcomes = simulated.value.clone();
    if outcomes.len() != items.len() {
        return Err(Error::Reply(
            "a batch has too few or too many outcomes".into(),
        ));
    }
    let effective = items
        .iter()
        .zip(&outcomes)
        .filter(|(_, outcome)| **outcome == Outcome::Done);
    let effective: Vec<_> = effective.map(|(item, _)| item.clone()).collect();
    let applied = match effective.len() {
        0 => Vec::new(),
        count if count == items.len() => client.submit(signer, simulated)?.value,
        _ => client.send(signer, call(&effective))?.value,
    };
    let expected = outcomes
        .iter_mut()
        .filter(|outcome| **outcome == Outcome::Done);
    expected
        .zip(applied)
        .for_each(|(expected, applied)| *expected = applied);
    Ok(outcomes)
}
