//! Cancelling a run, or some people in it.

use payrill_client::streaming::{Status, Stream};

use super::manage::{Managed, for_each};
use super::run::Run;
use crate::amount::sum;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::{Remark, Remedy};
use crate::streams::forfeit;
use crate::words::count;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payout {
    Now,
    /// Receivers withdraw for themselves, and a second cancel collects the refund.
    Later,
}

#[derive(Debug)]
pub struct Cancelled {
    pub streams: Managed,
    /// What was paid to receivers, and what was refunded. Unknown after an interruption.
    pub moved: Option<(i128, i128)>,
}

pub fn cancel(engine: &Engine, run: Run, payout: Payout) -> Result<Plan<Cancelled>> {
    let sender = run.name.sender.clone();
    let mut cancels = for_each(
        &run,
        |stream| (!stream.has_ended()).then_some(stream.id),
        move |contract, ids| match payout {
            Payout::Now => contract.cancel_all_streams(&sender, ids),
            Payout::Later => contract.cancel_without_payout(&sender, ids),
        },
    );
    let open = Vec::from_iter(run.streams.iter().filter(|stream| !stream.has_ended()));
    if !open.is_empty() {
        let unearned = sum(open
            .iter()
            .map(|stream| stream.payee.amount - stream.earned))?;
        cancels = cancels.asking(format!(
            "Cancel {} for good, with {} not yet earned?",
            count(open.len(), "stream"),
            run.token.show(unearned)
        ));
        let forfeits = forfeit::if_cancelled(open, &run.token, engine.now()?)?;
        cancels.summary.warnings.extend(forfeits);
    }
    let sender = &run.name.sender;
    let waiting = run.streams.iter();
    let waiting = waiting.filter(|stream| stream.refundable > 0 && payout == Payout::Now);
    let refunds = waiting.map(|stream| Plan::call(sender, run.contract.claim_refund(&stream.id)));
    let plan = cancels.then(Plan::all(sender, refunds.collect()));
    Ok(plan.map(move |engine, (mut streams, refunds)| {
        let mut moved = None;
        if streams.interruption.is_none() {
            let refunded = refunds.and_then(Result::<Vec<_>>::from_iter);
            match refunded.and_then(|_| take_stock(engine, &run)) {
                Ok(sums) => moved = Some(sums),
                Err(error) => streams.interruption = Some(error),
            }
        }
        Ok(Cancelled { streams, moved })
    }))
}

/// What has been paid out and refunded. Notes what still waits.
fn take_stock(engine: &Engine, before: &Run) -> Result<(i128, i128)> {
    let ids = Vec::from_iter(before.streams.iter().map(|stream| stream.id));
    let now = before.contract.existing_streams(&engine.client, &ids)?;
    let cancelled = now.iter().filter(|one| one.status == Status::Cancelled);
    let note = |amount: fn(&Stream) -> i128, why: &str, remedy| -> Result<()> {
        let amount = sum(cancelled.clone().map(amount))?;
        if amount > 0 {
            let text = format!("{} {why}", before.token.show(amount));
            engine.note(Remark { text, remedy });
        }
        Ok(())
    };
    note(
        |one| one.withdrawable,
        "waits for its receivers to withdraw it",
        None,
    )?;
    note(
        |one| one.arrears,
        "was earned but never funded",
        Some(Remedy::TopUp),
    )?;
    note(
        |one| one.refundable,
        "waits for you; cancel again to collect it",
        None,
    )?;
    let growth = |amount: fn(&Stream) -> i128| -> Result<i128> {
        Ok(sum(now.iter().map(amount))? - before.total(amount)?)
    };
    Ok((growth(|one| one.withdrawn)?, growth(|one| one.refunded)?))
}
