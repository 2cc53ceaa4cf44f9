//! What a receiver loses to a cancel: pay accrues in whole ticks, and not at all before a cliff.

use payrill_client::streaming::{Stream, Terms};

use crate::amount::{Currency, sum};
use crate::error::Result;
use crate::remedy::Remark;
use crate::time::{show_duration, show_time};
use crate::words::{count, list};

/// For a run that is about to start.
pub fn under(terms: &Terms) -> Option<Remark> {
    let tick = show_duration(terms.accrual_frequency);
    let losses = [
        (terms.cliff_time > 0)
            .then(|| format!("all pay if it comes before {}", show_time(terms.cliff_time))),
        (terms.accrual_frequency > 1)
            .then(|| format!("up to {tick} of pay, the time since the last tick")),
    ];
    let loss = losses
        .into_iter()
        .flatten()
        .reduce(|first, later| format!("{first}, and later {later}"))?;
    let can_be_cut_short =
        terms.cancelable_by_sender || terms.cancelable_by_recipient || terms.transferable_by_sender;
    can_be_cut_short.then(|| {
        format!("a receiver whose stream is cancelled or given to another forfeits {loss}").into()
    })
}

/// For streams that are about to be cancelled.
pub fn if_cancelled<'a>(
    streams: impl IntoIterator<Item = &'a Stream>,
    token: &Currency,
    now: u64,
) -> Result<Option<Remark>> {
    let forfeits = streams
        .into_iter()
        .map(|stream| (stream, stream.forfeit_at(now)));
    let forfeits = Vec::from_iter(forfeits.filter(|(_, forfeit)| forfeit.amount > 0));
    let total = sum(forfeits.iter().map(|(_, forfeit)| forfeit.amount))?;
    let lines = forfeits.iter().map(|(stream, forfeit)| {
        let (amount, time) = (token.show(forfeit.amount), show_duration(forfeit.seconds));
        format!("{}: {amount} for {time}", stream.payee.receiver_id)
    });
    Ok((total > 0).then(|| {
        let (people, total) = (count(forfeits.len(), "person"), token.show(total));
        let why = "for time served since the last tick or before the cliff";
        format!("{people} would forfeit {total} {why}:\n{}", list(lines)).into()
    }))
}
