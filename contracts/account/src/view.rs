//! What the account shows. Nothing here is saved.

use soroban_sdk::{Address, Env, Map, Vec};

use crate::{
    error::Error,
    invest,
    portfolio::Portfolio,
    storage,
    types::{AcceptedPool, Allocation, Balance},
};

pub fn balances(env: &Env) -> Vec<Balance> {
    let assets = storage::books(env).keys().into_iter();
    Vec::from_iter(env, assets.map(|asset| balance(env, asset)))
}

pub fn pools(env: &Env) -> Vec<AcceptedPool> {
    let mut pools = Vec::new(env);
    for (asset, book) in storage::books(env) {
        for position in book.positions {
            pools.push_back(AcceptedPool {
                inherited: position.inherited,
                left_out: position.left_out,
                pool: position.pool(&asset),
                ratio: book.manual.then_some(position.ratio),
            });
        }
    }
    pools
}

pub fn allocation(env: &Env, asset: Address) -> Result<Allocation, Error> {
    let portfolio = Portfolio::open_tracked(env, asset)?;
    let plan = invest::plan(&portfolio, &storage::settings(env))?;
    let mut allocation = Allocation {
        idle: plan.total,
        pools: Map::new(env),
    };
    for (slot, target) in portfolio.slots().zip(plan.targets) {
        if portfolio.stake(slot).is_some() {
            allocation.idle -= target;
            allocation
                .pools
                .set(portfolio.position(slot).address, target);
        }
    }
    Ok(allocation)
}

fn balance(env: &Env, asset: Address) -> Balance {
    // A token that does not answer shows as last booked, and hides no other asset.
    let portfolio = Portfolio::open(env, asset.clone())
        .unwrap_or_else(|_| Portfolio::as_booked(env, asset.clone()));
    let (mut pools, mut unreadable, mut impaired) = (Map::new(env), Vec::new(env), Vec::new(env));
    for slot in portfolio.slots() {
        let pool = portfolio.position(slot).address;
        if portfolio.is_impaired(slot) {
            impaired.push_back(pool.clone());
        }
        match portfolio.value(slot) {
            Some(value) => pools.set(pool, value),
            None => unreadable.push_back(pool),
        }
    }
    Balance {
        asset,
        idle: portfolio.book.idle,
        impaired,
        pools,
        principal: portfolio.book.principal,
        total: portfolio.total(),
        unreadable,
    }
}
