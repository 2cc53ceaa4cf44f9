//! What the account shows. Nothing here is saved.

use soroban_sdk::{Address, Env, Map, Vec};

use crate::{
    book::Book,
    error::Error,
    storage, targets,
    types::{AcceptedPool, Allocation, Balance},
};

pub fn balances(env: &Env) -> Vec<Balance> {
    let assets = storage::books(env).keys().into_iter();
    Vec::from_iter(env, assets.map(|asset| balance(env, asset)))
}

pub fn pools(env: &Env) -> Vec<AcceptedPool> {
    let mut pools = Vec::new(env);
    for asset in storage::books(env).keys() {
        let book = Book::load(env, asset);
        for position in book.positions() {
            pools.push_back(AcceptedPool {
                inherited: position.stored.inherited,
                left_out: position.stored.left_out,
                pool: position.pool(),
                ratio: book.manual.then_some(position.stored.ratio),
            });
        }
    }
    pools
}

pub fn allocation(env: &Env, asset: Address) -> Result<Allocation, Error> {
    let book = Book::open(env, asset)?;
    let targets = targets::of(&book, &storage::settings(env))?;
    let (mut idle, mut pools) = (book.total(), Map::new(env));
    for (position, target) in book.positions().zip(targets) {
        if position.live().is_some() {
            idle -= target;
            pools.set(position.stored.address.clone(), target);
        }
    }
    Ok(Allocation { idle, pools })
}

fn balance(env: &Env, asset: Address) -> Balance {
    let mut book = Book::load(env, asset.clone());
    // A token that does not answer shows as last counted, and hides no other asset.
    let _ = book.count_arrivals();
    let (mut pools, mut unreadable, mut impaired) = (Map::new(env), Vec::new(env), Vec::new(env));
    for position in book.positions() {
        let pool = position.stored.address.clone();
        if position.is_impaired() {
            impaired.push_back(pool.clone());
        }
        match position.value() {
            Some(value) => pools.set(pool, value),
            None => unreadable.push_back(pool),
        }
    }
    Balance {
        asset,
        idle: book.idle.amount,
        impaired,
        pools,
        principal: book.principal,
        total: book.total(),
        unreadable,
    }
}
