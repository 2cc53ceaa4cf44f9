//! Streams and runs as callers see them.

use payrill_common::require;
use soroban_sdk::{Address, BytesN, Env, String, Vec};

use crate::{
    error::Error,
    ids,
    limits::{MAX_READS, MAX_STREAMS},
    record::BatchRecord,
    state::State,
    storage,
    types::{Payee, RunPage, Stream},
};

pub fn stream(env: &Env, id: BytesN<32>) -> Result<Stream, Error> {
    State::with(env, id, &mut |state| Ok(describe(state)))
}

fn describe(state: &State) -> Stream {
    let (books, clock, schedule) = (state.record.books, state.record.clock, state.schedule);
    // A paused stream's dates are those it would have if it resumed now.
    let idle = clock.idle_by(state.now, schedule.start);
    let end_time = if state.is_cancelled() {
        clock.stopped_at
    } else {
        schedule.end() + idle
    };
    let runs_dry_at = schedule.runs_dry_at(books.amount, books.deposited) + idle;
    Stream {
        status: state.status(),
        end_time,
        funded_until: runs_dry_at.min(end_time),
        deposited: books.deposited,
        earned: state.earned,
        withdrawn: books.paid,
        withdrawable: state.withdrawable(),
        arrears: books.arrears(state.earned),
        refunded: books.refunded,
        refundable: state.refundable(),
        payee: Payee {
            receiver_id: state.batch.roster.read(state.record.roster_offset).0,
            receiver: state.record.receiver.clone(),
            amount: books.amount,
            initial_buffer_amount: books.buffer,
        },
        id: state.id.clone(),
        sender: state.batch.sender.clone(),
        terms: state.batch.terms.clone(),
        withdraw_account: state.batch.withdraw_account.clone(),
        former_receivers: state.record.former_receivers.clone(),
    }
}

pub fn streams(env: &Env, ids: Vec<BytesN<32>>) -> Result<Vec<Option<Stream>>, Error> {
    require(ids.len() <= MAX_READS, Error::TooMany)?;
    let mut streams = Vec::new(env);
    for id in ids {
        streams.push_back(stream(env, id).ok());
    }
    Ok(streams)
}

/// Walks a run's batches from the newest, taking each one whole.
pub fn run_page(
    env: &Env,
    sender: &Address,
    run: &String,
    cursor: Option<i128>,
) -> Result<RunPage, Error> {
    let mut page = RunPage {
        stream_ids: Vec::new(env),
        next: cursor.or_else(|| storage::newest_batch(env, &ids::run(env, sender, run))),
    };
    for _ in 0..MAX_READS {
        let Some(batch_id) = page.next else { break };
        let batch = storage::batch(env, batch_id)
            .filter(|batch| batch.sender == *sender && batch.terms.payroll_run_id == *run)
            .ok_or(Error::InvalidCursor)?;
        let stream_ids = stream_ids(env, &batch);
        if page.stream_ids.len() + stream_ids.len() > MAX_STREAMS {
            break;
        }
        page.stream_ids.append(&stream_ids);
        page.next = batch.previous;
    }
    Ok(page)
}

fn stream_ids(env: &Env, batch: &BatchRecord) -> Vec<BytesN<32>> {
    let mut stream_ids = Vec::new(env);
    let mut offset = 0;
    while offset < batch.roster.end() {
        let (receiver_id, next) = batch.roster.read(offset);
        stream_ids.push_back(ids::stream(
            env,
            &batch.sender,
            &batch.terms.payroll_run_id,
            &receiver_id,
        ));
        offset = next;
    }
    stream_ids
}
