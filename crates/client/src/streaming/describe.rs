//! A stream's records as the contract's `get_stream` shows them.

use super::interface::{Payee, Status, Stream, StreamId};
use super::records::{BatchRecord, Mode, StreamRecord};
use super::schedule::Schedule;

/// `None` if the contract cannot have held these records at `now`.
pub fn describe(
    id: StreamId,
    record: StreamRecord,
    batch: &BatchRecord,
    now: u64,
) -> Option<Stream> {
    let schedule = Schedule::new(&batch.terms, record.amount);
    let start = batch.terms.start_time;
    // The point of its schedule that the stream has reached.
    let reading = match record.mode {
        Mode::Running => now.checked_sub(record.idle)?,
        Mode::Paused | Mode::Cancelled => record.stopped_at.checked_sub(record.idle)?,
    };
    let status = match record.mode {
        Mode::Cancelled => Status::Cancelled,
        Mode::Paused => Status::Paused,
        Mode::Running if reading < start => Status::Scheduled,
        Mode::Running if reading < schedule.end() => Status::Streaming,
        Mode::Running => Status::Completed,
    };
    // A paused stream's dates are those it would have if it resumed now.
    let idle = match record.mode {
        Mode::Paused => record.idle + now.max(start).checked_sub(record.stopped_at.max(start))?,
        Mode::Running | Mode::Cancelled => record.idle,
    };
    let earned = schedule.earned_floor(reading);
    let (end_time, refundable) = match record.mode {
        Mode::Cancelled => (
            record.stopped_at,
            (record.deposited - earned).max(0) - record.refunded,
        ),
        Mode::Running | Mode::Paused => (schedule.end() + idle, 0),
    };
    Some(Stream {
        id,
        sender: batch.sender.clone(),
        terms: batch.terms.clone(),
        withdraw_account: batch.withdraw_account.clone(),
        status,
        end_time,
        funded_until: (schedule.runs_dry_at(record.deposited) + idle).min(end_time),
        deposited: record.deposited,
        earned,
        withdrawn: record.withdrawn,
        withdrawable: withdrawable(&record, earned)?,
        arrears: (earned - record.deposited).max(0),
        refunded: record.refunded,
        refundable,
        payee: Payee {
            receiver_id: String::from_utf8_lossy(batch.receiver_id(&record)?).into(),
            receiver: record.receiver,
            amount: record.amount,
            initial_buffer_amount: record.buffer,
        },
        former_receivers: record.former_receivers,
    })
}

/// All that is payable, less what others earned first.
fn withdrawable(record: &StreamRecord, earned: i128) -> Option<i128> {
    let payable = Some(earned.min(record.deposited) - record.withdrawn).filter(|sum| *sum >= 0)?;
    let (mut funds, mut to_others) = (payable, 0);
    for former in &record.former_receivers {
        let covered = former.owed.min(funds);
        funds -= covered;
        if former.receiver != record.receiver {
            to_others += covered;
        }
    }
    Some(payable - to_others)
}
