//! Cancelling a run, or some people in it.

use payrill_client::streaming::{Status, Stream};

use super::manage::{Managed, for_each};
use super::run::Run;
use crate::amount::sum;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::remedy::{Remark, Remedy};
use crate::streams::{RunName, forfeit};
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
    if run.missing > 0 {
        let rows = count(run.missing, "row");
        cancels.summary.warnings.push(format!("{rows} of its sheet never reached the ledger, and running the sheet again would start them").into());
    }
    let sender = &run.name.sender;
    let waiting = run.streams.iter();
    let waiting = waiting.filter(|stream| stream.refundable > 0 && payout == Payout::Now);
    let refunds = waiting.map(|stream| Plan::call(sender, run.contract.claim_refund(&stream.id)));
    // Others may have been paid while the question waited, which is not this cancel's doing.
    let chosen = run.clone();
    let baseline = Plan::new(sender, Vec::new(), move |engine, _| reread(engine, &chosen));
    let plan = baseline.then(cancels.then(Plan::all(sender, refunds.collect())));
    Ok(plan.map(move |engine, (before, sent)| {
        let ((mut streams, refunds), mut moved) = (sent?, None);
        if streams.interruption.is_none() {
            let refunded = refunds.and_then(Result::<Vec<_>>::from_iter);
            match refunded.and_then(|_| take_stock(engine, &before)) {
                Ok(sums) => moved = Some(sums),
                Err(error) => streams.interruption = Some(error),
            }
        }
        Ok(Cancelled { streams, moved })
    }))
}

fn reread(engine: &Engine, run: &Run) -> Result<Run> {
    let ids = Vec::from_iter(run.streams.iter().map(|stream| stream.id));
    let streams = run.contract.existing_streams(&engine.client, &ids)?;
    Ok(Run {
        streams,
        ..run.clone()
    })
}

/// What has been paid out and refunded. Notes what still waits, and fails if the run has grown.
fn take_stock(engine: &Engine, before: &Run) -> Result<(i128, i128)> {
    if let Some(listed) = before.listed {
        let RunName { sender, run } = &before.name;
        let gained = before
            .contract
            .run_ids(&engine.client, sender, run)?
            .len()
            .saturating_sub(listed);
        ensure!(
            gained == 0,
            Refused(
                "the run gained {} meanwhile; cancel again",
                count(gained, "stream")
            )
        );
    }
    let now = reread(engine, before)?.streams;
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
