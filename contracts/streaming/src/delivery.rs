//! Sending pay to a person and their split, in earnest or as a rehearsal.
//!
//! A transaction may touch only what its simulation touched. One that was
//! simulated with nothing to pay, and lands just after a tick or a top-up,
//! would fail whole. So a payment that is about to be needed is rehearsed: the
//! same transfers and events, with no money in them.

use payrill_common::require;
use soroban_sdk::{Address, Env};

use crate::{error::Error, events::SplitPaid, shares::bps_floor, state::State, storage};

/// Sends up to `amount`, and books and returns how much left.
pub fn send(state: &mut State, person: &Address, amount: i128) -> Result<i128, Error> {
    let paid = transfer(state, person, amount)?;
    state.book_payment(person, paid);
    Ok(paid)
}

pub fn rehearse(state: &State, person: &Address) -> Result<(), Error> {
    state.holding().rehearse(person)?;
    match storage::split(state.env, person, &state.batch.terms.token) {
        Some(split) => rehearse_split(state, split.to),
        None => Ok(()),
    }
}

fn transfer(state: &State, person: &Address, amount: i128) -> Result<i128, Error> {
    let holding = state.holding();
    let Some(split) = storage::split(state.env, person, &state.batch.terms.token) else {
        return Ok(holding.try_pay(person, amount)?);
    };
    let share = bps_floor(amount, split.share_bps);
    if share == amount {
        holding.rehearse(person)?;
    }
    let own = holding.try_pay(person, amount - share)?;
    // The split waits for the person, or each retry would split the same pay again.
    if own < amount - share || share == 0 {
        rehearse_split(state, split.to)?;
        return Ok(own);
    }
    let diverted = holding.try_pay(&split.to, share)?;
    if diverted > 0 {
        announce_split(state, split.to, diverted);
    }
    Ok(own + diverted + holding.try_pay(person, share - diverted)?)
}

fn rehearse_split(state: &State, to: Address) -> Result<(), Error> {
    state.holding().rehearse(&to)?;
    announce_split(state, to, 0);
    Ok(())
}

fn announce_split(state: &State, to: Address, amount: i128) {
    SplitPaid {
        stream_id: state.id.clone(),
        to,
        amount,
    }
    .publish(state.env);
}

/// Refuses the two addresses that could never spend what they were sent.
pub fn require_receivable(env: &Env, address: &Address, token: &Address) -> Result<(), Error> {
    require(
        address != token && *address != env.current_contract_address(),
        Error::InvalidReceiver,
    )
}
