//! Which pools are tracked, and from when.

use payrill_common::{require, savings::Pool};
use soroban_sdk::{BytesN, Env};

use crate::{
    error::Error,
    events::{PoolDelisted, PoolListed},
    storage,
    types::Listing,
};

const MAX_POOLS: u32 = 32;

/// Two days, in seconds. It is longer than a report counts, so a pool that is
/// delisted and listed again starts without metrics.
pub const DELAY: u64 = 172_800;

pub fn list(env: &Env, pool: Pool, delay: u64) -> Result<Listing, Error> {
    let id = pool.id(env);
    let mut ids = storage::listed(env);
    require(!ids.contains(&id), Error::AlreadyListed)?;
    require(ids.len() < MAX_POOLS, Error::TooManyPools)?;
    let listing = Listing {
        id: id.clone(),
        pool: pool.clone(),
        tracked_from: env.ledger().timestamp() + delay,
    };
    ids.push_back(id.clone());
    storage::set_listed(env, &ids);
    storage::set_listing(env, &listing);
    PoolListed {
        pool_id: id,
        pool,
        tracked_from: listing.tracked_from,
    }
    .publish(env);
    Ok(listing)
}

pub fn delist(env: &Env, pool_id: BytesN<32>) -> Result<(), Error> {
    let mut ids = storage::listed(env);
    ids.remove(ids.first_index_of(&pool_id).ok_or(Error::UnknownPool)?);
    storage::set_listed(env, &ids);
    storage::remove_listing(env, &pool_id);
    PoolDelisted { pool_id }.publish(env);
    Ok(())
}

pub fn is_tracked(env: &Env, id: &BytesN<32>) -> bool {
    storage::listing(env, id)
        .is_some_and(|listing| listing.tracked_from <= env.ledger().timestamp())
}
