//! What does not stop a run, but may not be what the sender expects.

use std::collections::HashSet;

use payrill_client::streaming::{Status, Stream};
use payrill_sheet::Period;

use super::history::{Earlier, History};
use super::job::Job;
use super::payment::Payment;
use super::seal::Seal;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::{Remark, Remedy};
use crate::streams::forfeit;
use crate::time::{DAY, HOUR, show_duration};
use crate::words::{count, safe};

const FOUR_MONTHS: u64 = 123 * DAY;

pub fn warnings(engine: &Engine, job: &Job, history: &History) -> Result<Vec<Remark>> {
    let payees = job.pending.iter().map(|payment| &payment.payee);
    let payees = payees.map(|payee| (&*payee.receiver_id, &payee.receiver, payee.amount));
    let mut warnings = engine.check_receivers(&job.payer.token, &Vec::from_iter(payees))?;
    warnings.extend(other_period(job)?);
    for earlier in &history.runs {
        warnings.extend(nearly_repeats(engine, job, earlier)?.map(Remark::from));
    }
    warnings.extend(forfeit::under(&job.pending[0].terms));
    warnings.extend(started_already(&job.pending, job.now));
    Ok(warnings)
}

/// The contract cannot know that `June` is a slip for `june`.
fn nearly_repeats(engine: &Engine, job: &Job, earlier: &Earlier) -> Result<Option<String>> {
    let terms = &job.pending[0].terms;
    let (start, end) = (terms.start_time, terms.start_time + terms.duration);
    let overlaps = |stream: &Stream| {
        let shared = stream
            .end_time
            .min(end)
            .saturating_sub(stream.terms.start_time.max(start));
        shared > terms.duration / 2
    };
    // Its other rows may last somewhat longer than those that were sampled.
    if earlier.end + 35 * DAY <= start {
        return Ok(None);
    }
    let streams = earlier.streams(engine)?.iter();
    let going =
        Vec::from_iter(streams.filter(|one| one.status != Status::Cancelled && overlaps(one)));
    let paid: HashSet<_> = going.iter().map(|stream| &stream.payee.receiver).collect();
    let again = job
        .pending
        .iter()
        .filter(|one| paid.contains(&one.payee.receiver))
        .count();
    if again * 2 < job.pending.len() {
        return Ok(None);
    }
    let seal = Seal::of(&job.order.sheet.lines);
    let whom = match going.iter().any(|stream| seal.is_on(stream)) {
        true => "this same sheet".into(),
        false => format!(
            "{again} of the sheet's {}",
            count(job.pending.len(), "person")
        ),
    };
    let run = safe(&earlier.name.run);
    Ok(Some(format!(
        "the run `{run}` already pays {whom} over most of these dates"
    )))
}

/// Holds a header such as "Annual salary" against how long the streams last. Paying a year's
/// salary in a month is refused, where a late hire may well get a month's pay in a week.
fn other_period(job: &Job) -> Result<Option<Remark>> {
    let Some(stated) = job.order.sheet.period else {
        return Ok(None);
    };
    let length = match stated {
        Period::Hour => HOUR,
        Period::Day => DAY,
        Period::Week => 7 * DAY,
        Period::Fortnight | Period::HalfMonth => 15 * DAY,
        Period::Quarter => 91 * DAY,
        Period::Year => 365 * DAY,
        _ => 30 * DAY,
    };
    let durations = job.pending.iter().map(|payment| payment.terms.duration);
    let shortest = durations.clone().min().unwrap_or(length);
    let is_off = |duration: &u64| *duration < length / 2 || *duration > length * 2;
    let text = |duration| {
        format!(
            "the sheet's amounts are for {stated}, but one would be paid over {}",
            show_duration(duration)
        )
    };
    ensure!(
        stated != Period::Year || shortest > FOUR_MONTHS,
        Invalid(
            "{}; if that is meant, take the period out of the header",
            text(shortest)
        )
    );
    Ok(durations
        .into_iter()
        .find(is_off)
        .map(|duration| text(duration).into()))
}

fn started_already(pending: &[Payment], now: u64) -> Option<Remark> {
    let is_late = |payment: &&Payment| payment.terms.start_time + DAY < now;
    let late = pending.iter().filter(is_late).count();
    (late > 0).then(|| {
        let streams = count(late, "stream");
        let text = format!(
            "the start of {streams} is in the past, so the pay since then is earned at once"
        );
        Remark::new(text, Remedy::IgnoreDates)
    })
}
