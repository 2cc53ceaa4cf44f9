//! Applying a batch call to any number of streams.

use anyhow::{Result, ensure};
use payrill_client::streaming::{MAX_BATCH, Outcome};
use payrill_client::{Call, Packer, Signer};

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
pub fn send_each<I>(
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
                // A transaction that would change nothing is not worth its fee.
                if prepared.value.contains(&Outcome::Done) {
                    Ok((count, client.submit(signer, prepared)?.value))
                } else {
                    Ok((count, prepared.value))
                }
            });
        match sent {
            Ok((count, outcomes)) => {
                ensure!(
                    outcomes.len() == count,
                    "the contract's answer does not cover the batch"
                );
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
