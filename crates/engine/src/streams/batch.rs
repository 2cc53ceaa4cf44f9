//! Applying a batch call to any number of streams.

use std::sync::Arc;

use payrill_client::streaming::{MAX_BATCH, Outcome};
use payrill_client::{Address, Call, Error, Packer, Prepared};

use crate::engine::Engine;
use crate::plan::{Authority, Plan, Step};

/// What became of one stream.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Done,
    NothingToDo,
    Refused(String),
    /// Its transaction was sent, and may or may not have been applied.
    Unconfirmed,
    /// The batch ended before its turn.
    NotSent,
}

/// How far a batch got.
pub struct Sent {
    /// In the items' order.
    pub verdicts: Vec<Verdict>,
    /// The trouble with the network that ended it early.
    pub interruption: Option<crate::error::Error>,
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
pub fn plan<I: Clone + Send + Sync + 'static>(
    account: &Address,
    items: Vec<I>,
    call: impl Fn(&[I]) -> Call<Vec<Outcome>> + Clone + Send + 'static,
) -> Plan<Sent> {
    let items: Arc<[I]> = items.into();
    let step = Step::batch(items.clone(), MAX_BATCH, call.clone());
    Plan::new(account, vec![step], move |engine, authority| {
        Ok(send_each(engine, authority, &items, call))
    })
}

/// A stream that makes a whole call fail is found by halving and left out.
pub fn send_each<I: Clone>(
    engine: &Engine,
    authority: &Authority,
    items: &[I],
    call: impl Fn(&[I]) -> Call<Vec<Outcome>>,
) -> Sent {
    let (client, source) = (&engine.client, authority.address());
    let mut packer = Packer::new(MAX_BATCH);
    let (mut window, mut widest) = (MAX_BATCH, MAX_BATCH);
    let (mut verdicts, mut interruption) = (Vec::with_capacity(items.len()), None);
    while verdicts.len() < items.len() && interruption.is_none() && !engine.stop.is_set() {
        engine.advance(verdicts.len(), items.len());
        let rest = &items[verdicts.len()..];
        let mut tried = &rest[..window.min(rest.len())];
        let mut was_sent = false;
        let sent = packer
            .pack(client, &source, tried, &call)
            .and_then(|(count, prepared)| {
                (tried, was_sent) = (&rest[..count], true);
                send_effective(engine, authority, tried, prepared, &call)
            });
        match sent {
            Ok(outcomes) => {
                verdicts.extend(outcomes.into_iter().map(Verdict::from));
                window = (window * 2).min(widest);
            }
            Err(error) if !error.is_about_the_call() => {
                if was_sent && matches!(error, Error::Unconfirmed { .. } | Error::Reply(_)) {
                    verdicts.extend(tried.iter().map(|_| Verdict::Unconfirmed));
                }
                // Which streams the interrupted command reached is not known here.
                if matches!(error, Error::AlreadyApplied { .. }) {
                    verdicts.resize(items.len(), Verdict::Unconfirmed);
                }
                interruption = Some(error.into());
            }
            Err(error) if tried.len() == 1 => {
                verdicts.push(Verdict::Refused(error.to_string()));
                // It was this stream that failed, and not the size of its batch.
                widest = MAX_BATCH;
            }
            Err(error) => {
                window = tried.len() / 2;
                // A size that failed on the ledger would cost its fee each time it was tried.
                if matches!(error, Error::Failed(_)) {
                    widest = window;
                }
            }
        }
    }
    verdicts.resize(items.len(), Verdict::NotSent);
    engine.advance(items.len(), items.len());
    Sent {
        verdicts,
        interruption,
    }
}

/// Sends only the items that the simulation changed. A skipped one may fall due
/// before the ledger closes, and would then need entries that were not declared.
fn send_effective<I: Clone>(
    engine: &Engine,
    authority: &Authority,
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
        count if count == items.len() => authority.submit(engine, simulated)?.value,
        _ => authority.send(engine, call(&effective))?.value,
    };
    let expected = outcomes
        .iter_mut()
        .filter(|outcome| **outcome == Outcome::Done);
    expected
        .zip(applied)
        .for_each(|(expected, applied)| *expected = applied);
    Ok(outcomes)
}
