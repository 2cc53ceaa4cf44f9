//! The owner's choice of pools and assets.

use payrill_common::savings::Pool;
use soroban_sdk::{Address, Env};

use crate::{
    error::Error,
    events::{AssetForgotten, DistributionCleared, PoolAccepted, PoolLeftOut, PoolRemoved},
    limits::MAX_POOLS,
    pools::Stake,
    portfolio::{Portfolio, is_contract},
    storage::{self, Position},
};

pub fn accept(env: &Env, pool: Pool) -> Result<(), Error> {
    if !is_contract(&pool.address)
        || storage::books(env).contains_key(pool.address.clone())
        || pool.address == pool.asset
    {
        return Err(Error::NotAPool);
    }
    let value = Stake::verify(env, pool.clone())
        .ok_or(Error::NotAPool)?
        .value;
    let mut portfolio = Portfolio::as_booked(env, pool.asset.clone());
    let mut position = Position {
        address: pool.address.clone(),
        funded: value > 0,
        inherited: false,
        kind: pool.kind,
        left_out: false,
        ratio: 0,
        sent: value,
    };
    if let Ok(slot) = portfolio.slot_of(&pool.address) {
        let known = portfolio.position(slot);
        if known.kind != pool.kind {
            return Err(Error::NotAPool);
        }
        position.ratio = known.ratio;
        portfolio.book.positions.set(slot, position);
    } else {
        let books = storage::books(env).values();
        let accepted: u32 = books.iter().map(|book| book.positions.len()).sum();
        if accepted as usize >= MAX_POOLS {
            return Err(Error::TooManyPools);
        }
        portfolio.track()?;
        portfolio.book.positions.push_back(position);
    }
    portfolio.save();
    PoolAccepted { pool }.publish(env);
    Ok(())
}

/// Calls neither the pool nor the token: this is the way past a pool that uses
/// up the whole transaction, which no caller can catch.
pub fn leave_out(env: &Env, asset: Address, pool: &Address, left_out: bool) -> Result<(), Error> {
    let mut portfolio = Portfolio::as_booked(env, asset);
    let slot = portfolio.slot_of(pool)?;
    portfolio.edit(slot, |position| position.left_out = left_out);
    let pool = portfolio.position(slot).pool(&portfolio.asset);
    portfolio.save();
    PoolLeftOut { pool, left_out }.publish(env);
    Ok(())
}

pub fn remove(env: &Env, asset: Address, pool: &Address) -> Result<(), Error> {
    let mut portfolio = Portfolio::as_booked(env, asset);
    let slot = portfolio.slot_of(pool)?;
    // An empty pool goes without a call to the token, which may be dead.
    if portfolio.position(slot).funded || portfolio.value(slot) > Some(0) {
        portfolio.book_arrivals()?;
        portfolio.empty(slot)?;
    }
    let pool = portfolio.position(slot).pool(&portfolio.asset);
    portfolio.book.positions.remove(slot);
    portfolio.save();
    PoolRemoved { pool }.publish(env);
    Ok(())
}

pub fn clear_distribution(env: &Env, asset: Address) -> Result<(), Error> {
    let mut portfolio = Portfolio::open_tracked(env, asset.clone())?;
    portfolio.book.manual = false;
    portfolio.save();
    DistributionCleared { asset }.publish(env);
    Ok(())
}

/// Frees the place of a token that is dead or worthless, without calling it.
pub fn forget_asset(env: &Env, asset: Address) -> Result<(), Error> {
    let mut books = storage::books(env);
    let book = books.get(asset.clone()).ok_or(Error::UnknownAsset)?;
    if !book.positions.is_empty() {
        return Err(Error::AssetHasPools);
    }
    books.remove(asset.clone());
    storage::set_books(env, &books);
    AssetForgotten { asset }.publish(env);
    Ok(())
}

/// A former owner can change the pools up to the moment that the account is
/// taken over, so none of them gets the new owner's money unasked.
pub fn mark_inherited(env: &Env) {
    for asset in storage::books(env).keys() {
        let mut portfolio = Portfolio::as_booked(env, asset);
        for slot in portfolio.slots() {
            portfolio.edit(slot, |position| position.inherited = true);
        }
        portfolio.save();
    }
}
