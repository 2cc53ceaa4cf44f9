//! Checking, pricing and opening new streams.

use payrill_common::require;
use soroban_sdk::{Address, BytesN, Env, String, Vec};

use crate::{
    bill::{Bill, sum},
    books::Books,
    clock::Clock,
    delivery::require_receivable,
    error::Error,
    events::Created,
    fees::Tariff,
    ids,
    limits::{MAX_DURATION, MAX_REFERENCE_BYTES, MAX_START_DISTANCE, MAX_STREAMS, WHOLE_BPS},
    record::{BatchRecord, Roster, StreamRecord},
    schedule::Schedule,
    settings, storage,
    types::{Batch, Config, Payee, Quote, Terms},
};

/// Opens every stream or none. However many there are, each token is collected once.
pub fn create(env: &Env, sender: &Address, batches: Vec<Batch>) -> Result<(), Error> {
    require(!batches.is_empty(), Error::NoPayees)?;
    let config = settings::for_sender(env, sender);
    let mut bill = Bill::new(env);
    let mut streams = 0;
    for mut batch in batches {
        streams += batch.payees.len();
        require(streams <= MAX_STREAMS, Error::TooMany)?;
        let quote = check_and_price(env, &config, &mut batch)?;
        bill.add(&batch.terms.token, quote.deposit, quote.token_fee)?;
        bill.add(&config.xlm_token, 0, quote.xlm_fee)?;
        open_batch(env, sender, &config.fees.withdraw_account, batch)?;
    }
    bill.settle(sender, &config.fees.fee_recipient)
}

pub fn quote(env: &Env, sender: &Address, mut batch: Batch) -> Result<Quote, Error> {
    require(batch.payees.len() <= MAX_STREAMS, Error::TooMany)?;
    check_and_price(env, &settings::for_sender(env, sender), &mut batch)
}

/// Also fixes the start of a batch that starts now.
fn check_and_price(env: &Env, config: &Config, batch: &mut Batch) -> Result<Quote, Error> {
    require(!config.stopped, Error::Stopped)?;
    require(!batch.payees.is_empty(), Error::NoPayees)?;
    let now = env.ledger().timestamp();
    if batch.terms.start_now {
        batch.terms.start_time = now;
    }
    check_terms(config, &batch.terms, now)?;

    let tariff = Tariff::new(env, &config.fees, &batch.terms)?;
    let mut quote = Quote::default();
    for payee in batch.payees.iter() {
        check_payee(env, &payee, &batch.terms.token)?;
        let deposit = Books::open(payee.amount, payee.initial_buffer_amount).deposited;
        quote.deposit = sum(quote.deposit, deposit)?;
        quote.token_fee = sum(quote.token_fee, tariff.token_fee_ceil(payee.amount))?;
        quote.xlm_fee += tariff.xlm_per_stream;
    }
    Ok(quote)
}

fn check_terms(config: &Config, terms: &Terms, now: u64) -> Result<(), Error> {
    require(
        config.whitelisted_tokens.contains(&terms.token),
        Error::TokenNotAllowed,
    )?;
    check_reference(&terms.payroll_run_id)?;
    require(
        terms.sender_id.len() <= MAX_REFERENCE_BYTES,
        Error::InvalidReference,
    )?;
    require(
        terms.start_time.abs_diff(now) <= MAX_START_DISTANCE,
        Error::InvalidStart,
    )?;
    require(
        config.frequencies.contains(terms.accrual_frequency),
        Error::InvalidFrequency,
    )?;
    require(
        terms.accrual_frequency <= terms.duration && terms.duration <= MAX_DURATION,
        Error::InvalidDuration,
    )?;
    require(terms.cliff_percentage <= WHOLE_BPS, Error::InvalidCliff)?;
    let in_term =
        terms.start_time <= terms.cliff_time && terms.cliff_time <= Schedule::of(terms).end();
    require(terms.cliff_time == 0 || in_term, Error::InvalidCliff)
}

fn check_payee(env: &Env, payee: &Payee, token: &Address) -> Result<(), Error> {
    require(payee.amount > 0, Error::InvalidAmount)?;
    require(
        0 <= payee.initial_buffer_amount && payee.initial_buffer_amount <= payee.amount,
        Error::InvalidBuffer,
    )?;
    check_reference(&payee.receiver_id)?;
    require_receivable(env, &payee.receiver, token)
}

fn check_reference(reference: &String) -> Result<(), Error> {
    require(
        (1..=MAX_REFERENCE_BYTES).contains(&reference.len()),
        Error::InvalidReference,
    )
}

fn open_batch(
    env: &Env,
    sender: &Address,
    keeper: &Address,
    Batch { terms, payees }: Batch,
) -> Result<(), Error> {
    let id_of = |payee: &Payee| -> BytesN<32> {
        ids::stream(env, sender, &terms.payroll_run_id, &payee.receiver_id)
    };
    let batch = ids::batch(&id_of(&payees.get_unchecked(0)));
    // Guards against a sender who has ground out two ids that share a first half.
    require(storage::batch(env, batch).is_none(), Error::AlreadyExists)?;

    let mut roster = Roster::new(env);
    let (mut receivers, mut amounts) = (Vec::new(env), Vec::new(env));
    for payee in payees {
        let id = id_of(&payee);
        require(!storage::has_stream(env, &id), Error::AlreadyExists)?;
        receivers.push_back(payee.receiver.clone());
        amounts.push_back(payee.amount);
        let record = StreamRecord {
            batch,
            roster_offset: roster.push(&payee.receiver_id),
            clock: Clock::RUNNING,
            books: Books::open(payee.amount, payee.initial_buffer_amount),
            receiver: payee.receiver,
            former_receivers: Vec::new(env),
        };
        storage::set_stream(env, &id, &record);
        storage::keep_stream_alive(env, &id);
    }
    Created {
        sender: sender.clone(),
        payroll_run_id: terms.payroll_run_id.clone(),
        batch,
        token: terms.token.clone(),
        receivers,
        amounts,
    }
    .publish(env);

    // Each batch links to the one before, so its keys do not depend on which lands first.
    let run = ids::run(env, sender, &terms.payroll_run_id);
    let record = BatchRecord {
        sender: sender.clone(),
        withdraw_account: terms.automatic_withdrawal.then(|| keeper.clone()),
        terms,
        previous: storage::newest_batch(env, &run),
        roster,
    };
    storage::set_batch(env, batch, record);
    storage::set_newest_batch(env, &run, batch);
    Ok(())
}
