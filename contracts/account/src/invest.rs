//! Putting money to work: deposits, targets and rebalancing.

use payrill_common::{
    savings::{BPS, OracleClient, UNKNOWN_POOL},
    token::Holding,
};
use soroban_sdk::{Address, Env, Map, Vec};

use crate::{
    allocation::{self, Standing, part_floor},
    error::Error,
    events::{Deposited, DistributionSet, Rebalanced},
    limits::{DRIFT, MAX_POOLS},
    portfolio::Portfolio,
    storage,
    types::Settings,
};

/// By pool: supplied if positive, taken out if negative.
type Moves = Map<Address, i128>;

/// What each pool should hold of `total`, by slot.
pub struct Plan {
    pub total: i128,
    pub targets: [i128; MAX_POOLS],
}

pub fn deposit(env: &Env, owner: &Address, asset: Address, amount: i128) -> Result<(), Error> {
    let settings = open_settings(env)?;
    if amount <= 0 {
        return Err(Error::InvalidAmount);
    }
    let mut portfolio = Portfolio::as_booked(env, asset.clone());
    portfolio.track()?;
    Holding::of(env, &asset).collect(owner, amount)?;
    portfolio.book_arrivals()?;
    Deposited { asset, amount }.publish(env);
    // Without fresh metrics the money waits, idle, for the next rebalance.
    if let Ok(plan) = plan(&portfolio, &settings) {
        follow(&mut portfolio, &plan)?;
    }
    portfolio.save();
    Ok(())
}

pub fn rebalance(env: &Env, asset: Address) -> Result<Moves, Error> {
    let settings = open_settings(env)?;
    settle(Portfolio::open_tracked(env, asset)?, &settings)
}

pub fn distribute(
    env: &Env,
    asset: Address,
    pools: Vec<Address>,
    ratios: Vec<u32>,
) -> Result<Moves, Error> {
    let settings = open_settings(env)?;
    if pools.len() != ratios.len() || ratios.iter().fold(0, u32::saturating_add) > BPS {
        return Err(Error::InvalidRatios);
    }
    let mut portfolio = Portfolio::open_tracked(env, asset.clone())?;
    let mut by_slot = [None; MAX_POOLS];
    for (pool, ratio) in pools.iter().zip(ratios.iter()) {
        if by_slot[portfolio.slot_of(&pool)? as usize]
            .replace(ratio)
            .is_some()
        {
            return Err(Error::InvalidRatios);
        }
    }
    for (slot, ratio) in portfolio.slots().zip(by_slot) {
        portfolio.edit(slot, |position| position.ratio = ratio.unwrap_or(0));
    }
    portfolio.book.manual = true;
    DistributionSet {
        asset,
        pools,
        ratios,
    }
    .publish(env);
    settle(portfolio, &settings)
}

pub fn plan(portfolio: &Portfolio, settings: &Settings) -> Result<Plan, Error> {
    let total = portfolio.total();
    let mut targets = [0; MAX_POOLS];
    if portfolio.book.manual {
        for (slot, target) in portfolio.slots().zip(&mut targets) {
            let part = part_floor(total, portfolio.position(slot).ratio);
            *target = part.min(portfolio.ceiling(slot, total));
        }
    } else {
        let pools = standings(portfolio, &settings.oracle, total)?;
        for (index, target) in targets.iter_mut().enumerate() {
            *target = allocation::target(total, settings.risk_profile, &pools, index);
        }
    }
    Ok(Plan { total, targets })
}

pub fn open_settings(env: &Env) -> Result<Settings, Error> {
    Some(storage::settings(env))
        .filter(|settings| !settings.closed)
        .ok_or(Error::Closed)
}

/// Asks the oracle about each readable pool. It is an error to learn nothing.
fn standings(
    portfolio: &Portfolio,
    oracle: &Address,
    total: i128,
) -> Result<[Standing; MAX_POOLS], Error> {
    let env = portfolio.env;
    let oracle = OracleClient::new(env, oracle);
    let mut standings = [Standing::Untracked; MAX_POOLS];
    let (mut asked, mut answered) = (false, false);
    for (slot, standing) in portfolio.slots().zip(&mut standings) {
        let Some(value) = portfolio.value(slot) else {
            continue;
        };
        let id = portfolio.position(slot).pool(&portfolio.asset).id(env);
        *standing = match oracle.try_get_pool_metrics(&id) {
            Ok(Ok(metrics)) => Standing::Rated {
                metrics,
                ceiling: portfolio.ceiling(slot, total),
            },
            Err(Ok(error)) if error == UNKNOWN_POOL => Standing::Untracked,
            _ => Standing::Held(value),
        };
        asked = true;
        answered |= *standing != Standing::Held(value);
    }
    if asked && !answered {
        return Err(Error::StaleMetrics);
    }
    Ok(standings)
}

fn settle(mut portfolio: Portfolio, settings: &Settings) -> Result<Moves, Error> {
    let plan = plan(&portfolio, settings)?;
    let moves = follow(&mut portfolio, &plan)?;
    portfolio.save();
    Ok(moves)
}

/// Takes out what is above each target, and then supplies what is below.
fn follow(portfolio: &mut Portfolio, plan: &Plan) -> Result<Moves, Error> {
    let drift = part_floor(plan.total, DRIFT);
    let mut moves = Map::new(portfolio.env);
    // Fixed before anything moves, so that a pool cannot earn a top-up by how it answers a trim.
    let mut shortfalls = plan.targets;
    for (slot, shortfall) in portfolio.slots().zip(&mut shortfalls) {
        *shortfall -= portfolio.value(slot).unwrap_or(0);
    }
    for step in [trim, top_up] {
        for (slot, shortfall) in portfolio.slots().zip(shortfalls) {
            let moved = step(portfolio, slot, shortfall, drift)?;
            if moved != 0 {
                moves.set(portfolio.position(slot).address, moved);
            }
        }
    }
    if !moves.is_empty() {
        Rebalanced {
            asset: portfolio.asset.clone(),
            moves: moves.clone(),
        }
        .publish(portfolio.env);
    }
    Ok(moves)
}

fn trim(portfolio: &mut Portfolio, slot: u32, shortfall: i128, drift: i128) -> Result<i128, Error> {
    let excess = -shortfall;
    if excess <= drift {
        return Ok(0);
    }
    Ok(-portfolio.take(slot, excess)?.without_loss()?)
}

fn top_up(
    portfolio: &mut Portfolio,
    slot: u32,
    shortfall: i128,
    drift: i128,
) -> Result<i128, Error> {
    let amount = shortfall.min(portfolio.book.idle);
    if amount <= drift {
        return Ok(0);
    }
    portfolio.supply(slot, amount)
}
