//! Prepaying rent, which no other call does.

use payrill_common::require;
use soroban_sdk::{Address, Env, Vec};

use crate::{
    error::Error,
    limits::MAX_PAGE,
    storage::{self, Key},
    views::page,
    wages::Role,
};

/// Credits' references are left to be archived: only a repeat reads one.
pub fn renew_team(env: &Env, team: u64, from: u32, limit: u32) -> Result<(), Error> {
    for key in [
        Key::Teams(storage::terms(env, team)?.employer),
        Key::Terms(team),
        Key::Books(team),
        Key::Curve(team, Role::Employer),
        Key::Curve(team, Role::Manager),
    ] {
        storage::renew(env, &key);
    }
    for place in page(&storage::books(env, team), from, limit)? {
        let key = storage::member_key(team, &storage::id_at(env, team, place));
        storage::renew(env, &Key::roster(team, place));
        storage::renew(env, &key);
        storage::renew(env, &Key::Moves(key));
        for seat in storage::member(env, key)?.seats {
            storage::renew(env, &Key::tally(team, seat.number));
        }
    }
    Ok(())
}

pub fn renew_payouts(env: &Env, token: Address, receivers: Vec<Address>) -> Result<(), Error> {
    require(
        (1..=MAX_PAGE).contains(&receivers.len()),
        Error::InvalidBatch,
    )?;
    for receiver in receivers {
        storage::renew(env, &Key::Payout(receiver, token.clone()));
    }
    Ok(())
}
