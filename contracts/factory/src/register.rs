//! All accounts, newest first, and each owner's.
//!
//! The list is linked through the accounts' own addresses. A creation writes
//! only keys that its caller knows in advance, and entries whose size others
//! cannot change, so any number of them can be simulated against one ledger.

use payrill_common::require;
use soroban_sdk::{Address, Env, Vec};

use crate::{
    error::Error,
    events::OwnerRecorded,
    storage::{self, Link},
};

/// Nobody gets an account without signing for it, so nobody can fill another's list.
const MAX_OWNED: u32 = 100;
const MAX_PAGE: u32 = 100;

pub fn add(env: &Env, account: &Address, owner: &Address) -> Result<(), Error> {
    require(storage::link(env, account).is_none(), Error::AccountExists)?;
    let link = Link {
        owner: owner.clone(),
        older: storage::newest(env),
    };
    storage::set_link(env, account, &link);
    storage::set_newest(env, account);
    give(env, account, owner)
}

pub fn change_owner(env: &Env, account: Address, owner: Address) -> Result<(), Error> {
    let mut link = storage::link(env, &account).ok_or(Error::UnknownAccount)?;
    let others = storage::owned(env, &link.owner).into_iter();
    let kept = Vec::from_iter(env, others.filter(|owned| *owned != account));
    storage::set_owned(env, &link.owner, &kept);
    give(env, &account, &owner)?;
    link.owner = owner.clone();
    storage::set_link(env, &account, &link);
    OwnerRecorded { owner, account }.publish(env);
    Ok(())
}

pub fn page(env: &Env, after: Option<Address>, limit: u32) -> Result<Vec<Address>, Error> {
    require((1..=MAX_PAGE).contains(&limit), Error::InvalidPageSize)?;
    let mut next = match after {
        Some(last) => {
            storage::link(env, &last)
                .ok_or(Error::UnknownAccount)?
                .older
        }
        None => storage::newest(env),
    };
    let mut page = Vec::new(env);
    while page.len() < limit
        && let Some(link) = storage::link(env, &next)
    {
        page.push_back(next);
        next = link.older;
    }
    Ok(page)
}

fn give(env: &Env, account: &Address, owner: &Address) -> Result<(), Error> {
    let mut owned = storage::owned(env, owner);
    require(owned.len() < MAX_OWNED, Error::TooManyAccounts)?;
    owned.push_back(account.clone());
    storage::set_owned(env, owner, &owned);
    Ok(())
}
