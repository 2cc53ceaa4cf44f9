//! The owner's choice of pools and assets.

use payrill_common::{require, savings::Pool};
use soroban_sdk::{Address, Env};

use crate::{
    book::{Book, is_contract},
    error::Error,
    events::{AssetForgotten, DistributionCleared, PoolAccepted, PoolLeftOut, PoolRemoved},
    limits::MAX_POOLS,
    pools::LivePool,
    storage::{self, StoredPosition},
};

/// The position's cost starts again from what it is worth, which writes off any loss.
pub fn accept(env: &Env, pool: Pool) -> Result<(), Error> {
    let books = storage::books(env);
    let is_asset = pool.address == pool.asset || books.contains_key(pool.address.clone());
    require(is_contract(&pool.address) && !is_asset, Error::NotAPool)?;
    let value = LivePool::verify(pool.clone()).ok_or(Error::NotAPool)?.value;
    let mut accepted = StoredPosition {
        address: pool.address.clone(),
        funded: value > 0,
        inherited: false,
        kind: pool.kind,
        left_out: false,
        ratio: 0,
        sent: value,
    };
    let mut book = Book::load(env, pool.asset.clone());
    if let Ok(known) = book.position_in(&pool.address) {
        require(known.stored.kind == pool.kind, Error::NotAPool)?;
        accepted.ratio = known.stored.ratio;
        known.stored = accepted;
    } else {
        let in_use: u32 = books.iter().map(|(_, book)| book.positions.len()).sum();
        require((in_use as usize) < MAX_POOLS, Error::TooManyPools)?;
        book.keep()?;
        book.add(accepted);
    }
    book.save();
    PoolAccepted { pool }.publish(env);
    Ok(())
}

/// Calls neither the pool nor the token: this is the way past a pool that uses
/// up the whole transaction, which no caller can catch.
pub fn leave_out(env: &Env, asset: Address, pool: &Address, left_out: bool) -> Result<(), Error> {
    let mut book = Book::load(env, asset);
    let position = book.position_in(pool)?;
    position.stored.left_out = left_out;
    PoolLeftOut {
        pool: position.pool(),
        left_out,
    }
    .publish(env);
    book.save();
    Ok(())
}

/// Returns what leaving the pool lost.
pub fn remove(env: &Env, asset: Address, pool: &Address) -> Result<i128, Error> {
    let mut book = Book::load(env, asset);
    let mut position = book.remove(pool)?;
    let mut lost = 0;
    // An empty pool goes without a call to the token, which may be dead.
    if position.stored.funded || position.value() > Some(0) {
        book.count_arrivals()?;
        lost = position.empty(&mut book.idle)?;
    }
    book.save();
    PoolRemoved {
        pool: position.pool(),
    }
    .publish(env);
    Ok(lost)
}

pub fn clear_distribution(env: &Env, asset: Address) -> Result<(), Error> {
    let mut book = Book::open(env, asset.clone())?;
    book.manual = false;
    book.save();
    DistributionCleared { asset }.publish(env);
    Ok(())
}

/// Frees the place of a token that is dead or worthless, without calling it.
pub fn forget_asset(env: &Env, asset: Address) -> Result<(), Error> {
    let mut books = storage::books(env);
    let book = books.get(asset.clone()).ok_or(Error::UnknownAsset)?;
    require(book.positions.is_empty(), Error::AssetHasPools)?;
    books.remove(asset.clone());
    storage::set_books(env, &books);
    AssetForgotten { asset }.publish(env);
    Ok(())
}

/// A former owner can change the pools up to the moment that the account is
/// taken over, so none of them gets the new owner's money unasked.
pub fn mark_inherited(env: &Env) {
    for asset in storage::books(env).keys() {
        let mut book = Book::load(env, asset);
        for position in book.positions.iter_mut().flatten() {
            position.stored.inherited = true;
        }
        book.save();
    }
}
