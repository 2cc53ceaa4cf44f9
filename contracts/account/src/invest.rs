//! Putting money to work: deposits, the owner's ratios and rebalancing.

use payrill_common::{require, savings::BPS, token::Holding};
use soroban_sdk::{Address, Env, Map, Vec};

use crate::{
    allocation::part_floor,
    book::Book,
    error::Error,
    events::{Deposited, DistributionSet, Rebalanced},
    limits::DRIFT,
    storage,
    targets::{self, Targets},
    types::Settings,
};

/// By pool: supplied if positive, taken out if negative.
type Moves = Map<Address, i128>;

pub fn deposit(env: &Env, owner: &Address, asset: Address, amount: i128) -> Result<(), Error> {
    let settings = storage::settings_if_open(env)?;
    require(amount > 0, Error::InvalidAmount)?;
    let mut book = Book::load(env, asset.clone());
    book.keep()?;
    Holding::of(env, &asset).collect(owner, amount)?;
    book.count_arrivals()?;
    Deposited { asset, amount }.publish(env);
    // Without fresh metrics the money waits, idle, for the next rebalance.
    if let Ok(targets) = targets::of(&book, &settings) {
        move_towards(env, &mut book, targets)?;
    }
    book.save();
    Ok(())
}

pub fn rebalance(env: &Env, asset: Address) -> Result<Moves, Error> {
    let settings = storage::settings_if_open(env)?;
    rebalance_and_save(env, &mut Book::open(env, asset)?, &settings)
}

pub fn distribute(
    env: &Env,
    asset: Address,
    pools: Vec<Address>,
    ratios: Vec<u32>,
) -> Result<Moves, Error> {
    let settings = storage::settings_if_open(env)?;
    let sum = ratios.iter().fold(0, u32::saturating_add);
    require(
        pools.len() == ratios.len() && sum <= BPS,
        Error::InvalidRatios,
    )?;
    let mut book = Book::open(env, asset.clone())?;
    book.manual = true;
    for position in book.positions.iter_mut().flatten() {
        position.stored.ratio = 0;
    }
    for (pool, ratio) in pools.iter().zip(ratios.iter()) {
        book.position_in(&pool)?.stored.ratio = ratio;
        let is_named_once = pools.first_index_of(&pool) == pools.last_index_of(&pool);
        require(is_named_once, Error::InvalidRatios)?;
    }
    DistributionSet {
        asset,
        pools,
        ratios,
    }
    .publish(env);
    rebalance_and_save(env, &mut book, &settings)
}

fn rebalance_and_save(env: &Env, book: &mut Book, settings: &Settings) -> Result<Moves, Error> {
    let targets = targets::of(book, settings)?;
    let moves = move_towards(env, book, targets)?;
    book.save();
    Ok(moves)
}

/// Takes out what is above each target, and then supplies what is below.
fn move_towards(env: &Env, book: &mut Book, targets: Targets) -> Result<Moves, Error> {
    book.count_gains();
    let drift = part_floor(book.total(), DRIFT);
    // Fixed before anything moves, so that a pool cannot earn a top-up by how it answers a trim.
    let mut shortfalls = targets;
    for (position, shortfall) in book.positions().zip(&mut shortfalls) {
        *shortfall -= position.value().unwrap_or(0);
    }

    let mut moves = Map::new(env);
    let mut note = |pool: &Address, moved: i128| {
        if moved != 0 {
            moves.set(pool.clone(), moved);
        }
    };
    for (position, shortfall) in book.positions.iter_mut().flatten().zip(shortfalls) {
        let (excess, idle_before) = (-shortfall, book.idle.amount);
        if excess > drift {
            position.take_as_quoted(&mut book.idle, excess)?;
            note(&position.stored.address, idle_before - book.idle.amount);
        }
    }
    for (position, shortfall) in book.positions.iter_mut().flatten().zip(shortfalls) {
        let amount = shortfall.min(book.idle.amount);
        if amount > drift {
            let sent = position.supply(&mut book.idle, amount)?;
            note(&position.stored.address, sent);
        }
    }

    if !moves.is_empty() {
        Rebalanced {
            asset: book.asset.clone(),
            moves: moves.clone(),
        }
        .publish(env);
    }
    Ok(moves)
}
