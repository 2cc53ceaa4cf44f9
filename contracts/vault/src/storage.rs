//! Everything the vault stores.
//!
//! | Key | Storage | Value |
//! |---|---|---|
//! | `newest` | instance | the newest campaign's id |
//! | `id` | persistent | [`Books`] |
//! | `(id,)` | persistent | title and description, which no payment reads or pays rent on |
//! | `(id, contributor)` | persistent | [`Pledge`] |
//!
//! Both lists are linked from the newest entry back. Adding to one writes only
//! its head and the new entry, whose keys do not depend on anyone else's call.
//!
//! Saving pays no rent. The creator's calls keep the books alive and a
//! contributor's their own pledge, so nobody pays for another's entry unasked.

use payrill_common::ttl;
use soroban_sdk::{Address, Env, String, Symbol, TryFromVal, Val, symbol_short};

use crate::{
    Error,
    campaign::{Books, Link, Pledge, Rules, Tally},
};

const NEWEST: Symbol = symbol_short!("newest");

/// The id that ends the list of campaigns.
pub const NO_CAMPAIGN: u64 = 0;

/// Stores a struct as its values in this order, since field names would pay rent.
macro_rules! positional {
    ($record:ident: $($field:ident),+) => {
        impl TryFromVal<Env, Val> for $record {
            type Error = soroban_sdk::Error;

            fn try_from_val(env: &Env, val: &Val) -> Result<Self, Self::Error> {
                let ($($field),+) = TryFromVal::try_from_val(env, val)?;
                Ok(Self { $($field),+ })
            }
        }

        impl TryFromVal<Env, $record> for Val {
            type Error = soroban_sdk::Error;

            fn try_from_val(env: &Env, record: &$record) -> Result<Self, Self::Error> {
                Val::try_from_val(env, &($(record.$field.clone()),+))
            }
        }
    };
}

positional!(Books: rules, tally, previous, newest_contributor);
positional!(Rules: creator, token, target, deadline, claim_window, beneficiary, min_pledge,
    max_per_contributor, hard_cap, milestones, bonus, bonus_until);
positional!(Tally: contributors, pledged, early, stop_votes, claimed, cancelled, settled,
    settled_early, refunded, bonus_returned);
positional!(Pledge: previous, amount, early, voted, settled, refunded, owed);

pub fn newest_campaign(env: &Env) -> u64 {
    env.storage().instance().get(&NEWEST).unwrap_or(NO_CAMPAIGN)
}

pub fn end_of_contributors(env: &Env) -> Link {
    env.current_contract_address().to_string()
}

pub fn has_campaign(env: &Env, id: u64) -> bool {
    env.storage().persistent().has(&id)
}

pub fn add_campaign(env: &Env, id: u64, rules: Rules, text: &(String, String)) {
    let books = Books {
        rules,
        tally: Tally::default(),
        previous: newest_campaign(env),
        newest_contributor: end_of_contributors(env),
    };
    save_books(env, id, &books);
    env.storage().persistent().set(&(id,), text);
    renew_campaign(env, id);
    env.storage().instance().set(&NEWEST, &id);
}

pub fn books(env: &Env, id: u64) -> Result<Books, Error> {
    let books = env.storage().persistent().get(&id);
    books.ok_or(Error::CampaignNotFound)
}

pub fn save_books(env: &Env, id: u64, books: &Books) {
    env.storage().persistent().set(&id, books);
}

/// A campaign's title and description.
pub fn text(env: &Env, id: u64) -> Result<(String, String), Error> {
    let text = env.storage().persistent().get(&(id,));
    text.ok_or(Error::CampaignNotFound)
}

pub fn pledge(env: &Env, id: u64, contributor: &Address) -> Result<Pledge, Error> {
    let pledge = env.storage().persistent().get(&(id, contributor.clone()));
    pledge.ok_or(Error::NoPledge)
}

pub fn save_pledge(env: &Env, id: u64, contributor: &Address, pledge: &Pledge) {
    let key = (id, contributor.clone());
    env.storage().persistent().set(&key, pledge);
}

pub fn keep_books_alive(env: &Env, id: u64) {
    ttl::keep_alive(env, &id);
}

pub fn keep_pledge_alive(env: &Env, id: u64, contributor: &Address) {
    ttl::keep_alive(env, &(id, contributor.clone()));
}

pub fn renew_campaign(env: &Env, id: u64) {
    ttl::renew(env, &id);
    ttl::renew(env, &(id,));
}

pub fn renew_pledge(env: &Env, id: u64, contributor: &Address) {
    ttl::renew(env, &(id, contributor.clone()));
}
