//! Pausing, resuming, topping up and cancelling a run, or some people in it.

use anyhow::{Result, bail, ensure};
use payrill_client::Signer;
use payrill_client::streaming::{Status, Stream, StreamId, Topup};

use super::{Run, RunArg};
use crate::amount::sum;
use crate::batch::{Sent, Verdict, send_each};
use crate::keeper::Stop;
use crate::output::{self, count};
use crate::session::Session;

#[derive(clap::Args)]
pub struct People {
    #[command(flatten)]
    run: RunArg,
    /// One person, by id or address; repeatable [default: everyone]
    #[arg(long = "id", value_name = "ID")]
    ids: Vec<String>,
}

#[derive(clap::Args)]
pub struct TopUpArgs {
    #[command(flatten)]
    people: People,
    /// Add at most this much to each stream [default: all that it lacks]
    #[arg(long)]
    amount: Option<String>,
    /// Only clear arrears and refill each buffer
    #[arg(long, conflicts_with = "amount")]
    refill: bool,
}

#[derive(clap::Args)]
pub struct CancelArgs {
    #[command(flatten)]
    people: People,
    /// Move no money now: receivers withdraw, and a second cancel collects your refund
    #[arg(long)]
    no_payout: bool,
}

/// The chosen streams of a run, and the sender who acts on them.
struct Chosen<'a> {
    session: &'a Session,
    signer: Signer,
    run: Run,
}

impl<'a> Chosen<'a> {
    fn load(session: &'a Session, people: &People) -> Result<Self> {
        let signer = session.signer()?;
        let mut run = Run::load(session, &people.run.name)?;
        let is = |stream: &Stream, id: &String| {
            stream.payee.receiver_id == *id || stream.payee.receiver.to_string() == *id
        };
        for id in &people.ids {
            ensure!(
                run.streams.iter().any(|stream| is(stream, id)),
                "the run `{}` has nobody with the id `{id}`",
                run.name.run
            );
        }
        run.streams
            .retain(|stream| people.ids.is_empty() || people.ids.iter().any(|id| is(stream, id)));
        Ok(Self {
            session,
            signer,
            run,
        })
    }

    fn those(&self, is_wanted: impl Fn(&Stream) -> bool) -> Vec<&Stream> {
        self.run
            .streams
            .iter()
            .filter(|stream| is_wanted(stream))
            .collect()
    }

    /// Says what was done, and fails if any stream was refused.
    fn conclude(&self, verb: &str, streams: &[&Stream], sent: &Sent, detail: &str) -> Result<()> {
        let verdicts = &sent.verdicts;
        if let Some(error) = &sent.interruption {
            bail!("{error}{}", account_for(verb, streams, verdicts));
        }
        let done = verdicts
            .iter()
            .filter(|verdict| **verdict == Verdict::Done)
            .count();
        let refusals = streams
            .iter()
            .zip(verdicts)
            .filter_map(|(stream, verdict)| match verdict {
                Verdict::Refused(reason) => Some(format!("{}: {reason}", stream.payee.receiver_id)),
                _ => None,
            });
        let refusals: Vec<_> = refusals.collect();
        let unchanged = match self.run.streams.len() - done - refusals.len() {
            0 => String::new(),
            number => format!(" {} needed no change.", count(number, "stream")),
        };
        output::data(format_args!(
            "{verb} {}{detail}.{unchanged}",
            count(done, "stream")
        ))?;
        ensure!(
            refusals.is_empty(),
            "the contract refused {}:\n{}",
            count(refusals.len(), "stream"),
            output::list(refusals.iter())
        );
        Ok(())
    }

    /// How much a total has grown, over the chosen streams, since they were loaded.
    fn growth(&self, now: &[Stream], amount: fn(&Stream) -> i128) -> Result<String> {
        let before = sum(self.run.streams.iter().map(amount))?;
        Ok(self.run.token.show(sum(now.iter().map(amount))? - before))
    }

    fn reload(&self) -> Result<Vec<Stream>> {
        Ok(self
            .run
            .contract
            .streams(&self.session.client, &ids(&self.those(|_| true)))?)
    }
}

/// Where each stream stands after an interruption. No id is left out: they are what `--id` needs.
fn account_for(verb: &str, streams: &[&Stream], verdicts: &[Verdict]) -> String {
    const UNSURE: &str = "Perhaps changed (see `payroll status`)";
    const UNCHANGED: &str = "Not changed";
    let heading = |place: usize| match verdicts.get(place) {
        Some(Verdict::Done) => verb,
        Some(Verdict::Unconfirmed) => UNSURE,
        _ => UNCHANGED,
    };
    let line = |wanted: &str| {
        let places = (0..streams.len()).filter(|place| heading(*place) == wanted);
        let ids =
            Vec::from_iter(places.map(|place| output::safe(&streams[place].payee.receiver_id)));
        (!ids.is_empty()).then(|| format!("\n  {wanted}: {}", ids.join(", ")))
    };
    [verb, UNSURE, UNCHANGED]
        .into_iter()
        .filter_map(line)
        .collect()
}

fn ids(streams: &[&Stream]) -> Vec<StreamId> {
    streams.iter().map(|stream| stream.id).collect()
}

pub fn set_paused(session: &Session, people: &People, pause: bool) -> Result<()> {
    let chosen = Chosen::load(session, people)?;
    let Run { contract, name, .. } = &chosen.run;
    let streams =
        chosen.those(|stream| !stream.has_ended() && (stream.status == Status::Paused) != pause);
    let call = |ids: &[StreamId]| match pause {
        true => contract.pause_all_streams(&name.sender, ids),
        false => contract.resume_all_streams(&name.sender, ids),
    };
    let sent = send_each(
        session,
        &chosen.signer,
        &ids(&streams),
        &Stop::never(),
        call,
    );
    chosen.conclude(
        if pause { "Paused" } else { "Resumed" },
        &streams,
        &sent,
        "",
    )
}

pub fn top_up(session: &Session, args: &TopUpArgs) -> Result<()> {
    let chosen = Chosen::load(session, &args.people)?;
    let Run {
        contract,
        name,
        token,
        ..
    } = &chosen.run;
    let most = args
        .amount
        .as_ref()
        .map_or(Ok(i128::MAX), |amount| token.parse(amount))?;
    ensure!(most > 0, "--amount must be above zero");
    let amount = |stream: &Stream| {
        if args.refill {
            stream.shortfall()
        } else {
            stream.unfunded().min(most)
        }
    };
    let streams = chosen.those(|stream| amount(stream) > 0);
    let topups: Vec<_> = streams
        .iter()
        .map(|stream| Topup {
            stream_id: stream.id,
            amount: amount(stream),
        })
        .collect();
    if !topups.is_empty() {
        let total = sum(topups.iter().map(|topup| topup.amount))?;
        let balance = session.read(token.contract.balance(&name.sender))?;
        ensure!(
            balance >= total,
            "the balance is too small: this needs {}, and {} holds {}",
            token.show(total),
            name.sender,
            token.show(balance)
        );
        session.confirm(&format!(
            "Add {} to {}?",
            token.show(total),
            count(topups.len(), "stream")
        ))?;
    }
    let call = |topups: &[Topup]| contract.topup_all_streams(&name.sender, topups);
    let sent = send_each(session, &chosen.signer, &topups, &Stop::never(), call);
    let added = topups
        .iter()
        .zip(&sent.verdicts)
        .filter(|(_, verdict)| **verdict == Verdict::Done);
    let detail = format!(
        " with {}",
        token.show(sum(added.map(|(topup, _)| topup.amount))?)
    );
    chosen.conclude("Topped up", &streams, &sent, &detail)
}

pub fn cancel(session: &Session, args: &CancelArgs) -> Result<()> {
    let chosen = Chosen::load(session, &args.people)?;
    let Run {
        contract,
        name,
        token,
        ..
    } = &chosen.run;
    let streams = chosen.those(|stream| !stream.has_ended());
    if !streams.is_empty() {
        let unearned = token.show(sum(streams
            .iter()
            .map(|stream| stream.payee.amount - stream.earned))?);
        session.confirm(&format!(
            "Cancel {} for good, with {unearned} not yet earned?",
            count(streams.len(), "stream")
        ))?;
    }
    let call = |ids: &[StreamId]| {
        if args.no_payout {
            contract.cancel_without_payout(&name.sender, ids)
        } else {
            contract.cancel_all_streams(&name.sender, ids)
        }
    };
    let sent = send_each(
        session,
        &chosen.signer,
        &ids(&streams),
        &Stop::never(),
        call,
    );
    if sent.interruption.is_some() {
        return chosen.conclude("Cancelled", &streams, &sent, "");
    }
    for stream in chosen.those(|stream| stream.refundable > 0 && !args.no_payout) {
        session
            .client
            .send(&chosen.signer, contract.claim_refund(&stream.id))?;
    }

    let now = chosen.reload()?;
    let (paid, refunded) = (
        chosen.growth(&now, |stream| stream.withdrawn)?,
        chosen.growth(&now, |stream| stream.refunded)?,
    );
    let cancelled = now
        .iter()
        .filter(|stream| stream.status == Status::Cancelled);
    let waiting = [
        (
            sum(cancelled.clone().map(|stream| stream.withdrawable))?,
            "waits for its receivers to withdraw it",
        ),
        (
            sum(cancelled.clone().map(|stream| stream.arrears))?,
            "was earned but never funded; `payroll top-up` pays it in",
        ),
        (
            sum(cancelled.map(|stream| stream.refundable))?,
            "waits for you; cancel again to collect it",
        ),
    ];
    for (amount, why) in waiting.into_iter().filter(|(amount, _)| *amount > 0) {
        output::note(format_args!("note: {} {why}", token.show(amount)));
    }
    chosen.conclude(
        "Cancelled",
        &streams,
        &sent,
        &format!(": paid out {paid}, refunded {refunded}"),
    )
}
