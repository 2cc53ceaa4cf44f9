//! Checking, pricing and opening new streams.

use payrill_common::token::Holding;
use soroban_sdk::{Address, BytesN, Env, Map, String, Vec};

use crate::{
    books::Books,
    clock::Clock,
    error::{Error, require},
    events::Created,
    fees::{self, Tariff},
    ids,
    limits::{MAX_DURATION, MAX_REFERENCE_BYTES, MAX_START_DISTANCE, MAX_STREAMS, WHOLE_BPS},
    payout::require_receivable,
    record::{BatchRecord, Roster, StreamRecord},
    schedule::Schedule,
    settings, storage,
    types::{Batch, Config, Payee, Quote, Terms},
};

/// Opens every stream or none. However many there are, each token is collected once.
pub fn create(env: &Env, sender: &Address, batches: Vec<Batch>) -> Result<(), Error> {
    require(!batches.is_empty(), Error::NoPayees)?;
    let config = settings::for_sender(env, sender);
    let (mut to_collect, mut to_forward) = (Totals::new(env), Totals::new(env));
    let mut streams = 0;
    for mut batch in batches {
        streams += batch.payees.len();
        require(streams <= MAX_STREAMS, Error::TooMany)?;
        let quote = check_and_price(env, &config, &mut batch)?;
        let token = &batch.terms.token;
        to_collect.add(token, quote.deposit)?;
        for (token, fee) in [(token, quote.token_fee), (&config.xlm_token, quote.xlm_fee)] {
            to_collect.add(token, fee)?;
            to_forward.add(token, fee)?;
        }
        open_batch(env, sender, &config.fees.withdraw_account, batch)?;
    }
    for (token, amount) in to_collect.0 {
        Holding::of(env, &token).collect(sender, amount)?;
    }
    for (token, amount) in to_forward.0 {
        fees::try_forward(env, config.fees.fee_recipient.clone(), token, amount)?;
    }
    Ok(())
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
        (terms.accrual_frequency..=MAX_DURATION).contains(&terms.duration),
        Error::InvalidDuration,
    )?;
    require(terms.cliff_percentage <= WHOLE_BPS, Error::InvalidCliff)?;
    let term = terms.start_time..=Schedule::of(terms).end();
    require(
        terms.cliff_time == 0 || term.contains(&terms.cliff_time),
        Error::InvalidCliff,
    )
}

fn check_payee(env: &Env, payee: &Payee, token: &Address) -> Result<(), Error> {
    require(payee.amount > 0, Error::InvalidAmount)?;
    require(
        (0..=payee.amount).contains(&payee.initial_buffer_amount),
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

/// Positive amounts by token.
struct Totals(Map<Address, i128>);

impl Totals {
    fn new(env: &Env) -> Self {
        Self(Map::new(env))
    }

    fn add(&mut self, token: &Address, amount: i128) -> Result<(), Error> {
        if amount > 0 {
            let earlier = self.0.get(token.clone()).unwrap_or(0);
            self.0.set(token.clone(), sum(earlier, amount)?);
        }
        Ok(())
    }
}

fn sum(a: i128, b: i128) -> Result<i128, Error> {
    a.checked_add(b).ok_or(Error::InvalidAmount)
}
