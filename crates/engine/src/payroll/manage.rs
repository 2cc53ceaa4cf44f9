//! Pausing, resuming and topping up a run, or some people in it.

use payrill_client::Call;
use payrill_client::streaming::{Outcome, Status, Stream, Streaming, Topup};

use super::run::Run;
use crate::amount::sum;
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::streams::{Verdict, batch};
use crate::words::count;

/// What became of the chosen people's streams.
#[derive(Debug)]
pub struct Managed {
    /// For each stream that needed a change, its row's id and its verdict.
    pub verdicts: Vec<(String, Verdict)>,
    /// How many needed none.
    pub untouched: usize,
    /// The trouble with the network that ended it early.
    pub interruption: Option<Error>,
}

/// A batch call for those of a run's streams that have an item.
pub(super) fn for_each<I: Clone + Send + Sync + 'static>(
    run: &Run,
    item: impl Fn(&Stream) -> Option<I>,
    call: impl Fn(&Streaming, &[I]) -> Call<Vec<Outcome>> + Clone + Send + 'static,
) -> Plan<Managed> {
    let chosen = run.streams.iter();
    let chosen =
        chosen.filter_map(|stream| Some((stream.payee.receiver_id.clone(), item(stream)?)));
    let (rows, items): (Vec<_>, Vec<_>) = chosen.unzip();
    let (untouched, contract) = (run.streams.len() - rows.len(), run.contract.clone());
    let plan = batch::plan(&run.name.sender, items, move |items| call(&contract, items));
    plan.map(move |_, sent| {
        Ok(Managed {
            verdicts: rows.into_iter().zip(sent.verdicts).collect(),
            untouched,
            interruption: sent.interruption,
        })
    })
}

pub fn set_paused(run: &Run, pause: bool) -> Plan<Managed> {
    let changes =
        |stream: &Stream| !stream.has_ended() && (stream.status == Status::Paused) != pause;
    let sender = run.name.sender.clone();
    for_each(
        run,
        |stream| changes(stream).then_some(stream.id),
        move |contract, ids| match pause {
            true => contract.pause_all_streams(&sender, ids),
            false => contract.resume_all_streams(&sender, ids),
        },
    )
}

/// How much to add to each stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TopUp {
    /// All that it lacks.
    Rest,
    AtMost(i128),
    /// What clears its arrears and refills its buffer.
    Refill,
}

impl TopUp {
    fn amount(self, stream: &Stream) -> i128 {
        match self {
            Self::Rest => stream.unfunded(),
            Self::AtMost(most) => stream.unfunded().min(most),
            Self::Refill => stream.shortfall(),
        }
    }
}

/// Also yields the sum that was added.
pub fn top_up(engine: &Engine, run: &Run, how: TopUp) -> Result<Plan<(Managed, i128)>> {
    ensure!(
        !matches!(how, TopUp::AtMost(..=0)),
        Invalid("a top-up must be above zero")
    );
    let topup = |stream: &Stream| {
        let (stream_id, amount) = (stream.id, how.amount(stream));
        (amount > 0).then_some(Topup { stream_id, amount })
    };
    let amounts = Vec::from_iter(
        run.streams
            .iter()
            .filter_map(|one| Some(topup(one)?.amount)),
    );
    let sender = run.name.sender.clone();
    // What each stream lacks changes with a top-up, so a repeat must be known by what was asked.
    let people = Vec::from_iter(run.streams.iter().map(|stream| &stream.payee.receiver_id));
    let order = format!("top up {:?} {how:?} {people:?}", run.name.run);
    let mut plan = for_each(run, topup, move |contract, topups| {
        let call = contract.topup_all_streams(&sender, topups);
        match how {
            TopUp::AtMost(_) => call.serving(order.clone()),
            TopUp::Rest | TopUp::Refill => call,
        }
    });
    for reason in reasons_to_skip(run, how) {
        engine.note(reason);
    }
    if !amounts.is_empty() {
        let total = sum(amounts.iter().copied())?;
        engine.require_funds(&run.token, &run.name.sender, total)?;
        let streams = count(amounts.len(), "stream");
        plan = plan.asking(format!("Add {} to {streams}?", run.token.show(total)));
    }
    Ok(plan.map(|_, managed| {
        let verdicts = managed.verdicts.iter().zip(amounts);
        let added = verdicts.filter(|((_, verdict), _)| *verdict == Verdict::Done);
        let added = sum(added.map(|(_, amount)| amount))?;
        Ok((managed, added))
    }))
}

fn reasons_to_skip(run: &Run, how: TopUp) -> Vec<String> {
    const CANCELLED: &str = "cancelled, with no arrears";
    const FUNDED: &str = "funded in full already";
    const BUFFERED: &str = "no arrears, and a full buffer";
    let skipped = run.streams.iter().filter(|stream| how.amount(stream) <= 0);
    let reasons = Vec::from_iter(skipped.map(|stream| match stream.status {
        Status::Cancelled => CANCELLED,
        _ if stream.unfunded() <= 0 => FUNDED,
        _ => BUFFERED,
    }));
    let sentence = |reason: &str| {
        let number = reasons.iter().filter(|one| **one == reason).count();
        (number > 0).then(|| format!("nothing to add to {}: {reason}", count(number, "stream")))
    };
    [FUNDED, BUFFERED, CANCELLED]
        .into_iter()
        .filter_map(sentence)
        .collect()
}
