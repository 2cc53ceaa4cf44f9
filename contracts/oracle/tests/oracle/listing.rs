use payrill_common::savings::{Pool, PoolKind, UNKNOWN_POOL};
use payrill_oracle::{
    Error, Listing,
    events::{PoolDelisted, PoolListed},
};
use payrill_testkit::ledger::{GENESIS, advance};
use soroban_sdk::{Address, testutils::Address as _, vec};

use crate::fixture::{DELAY, Fixture, level, pool};

#[test]
fn the_constructors_pools_are_tracked_at_once() {
    let f = Fixture::new(1, 1);
    assert_eq!(f.oracle.list_tracked_pools(), vec![&f.env, f.id.clone()]);
    let listing = Listing {
        id: f.id.clone(),
        pool: f.pool.clone(),
        tracked_from: GENESIS,
    };
    assert_eq!(f.oracle.get_listings(), vec![&f.env, listing]);
}

#[test]
fn a_new_pool_is_tracked_from_the_second_its_delay_ends() {
    let f = Fixture::new(1, 1);
    let pool = pool(&f.env);
    let listing = f.oracle.list_pool(&pool);
    f.assert_emitted(PoolListed {
        pool_id: listing.id.clone(),
        pool: pool.clone(),
        tracked_from: GENESIS + DELAY,
    });
    assert_eq!(listing.id, pool.id(&f.env));
    assert_eq!(f.oracle.get_listings().last(), Some(listing.clone()));

    advance(&f.env, DELAY - 1);
    let report = [f.about(&listing.id, level(5))];
    assert_eq!(f.oracle.list_tracked_pools().len(), 1);
    assert_eq!(f.send(0, &report), Err(Error::UnknownPool));
    assert_eq!(
        f.oracle.try_get_pool_metrics(&listing.id),
        Err(Ok(Error::UnknownPool))
    );

    advance(&f.env, 1);
    assert_eq!(
        f.oracle.list_tracked_pools().last(),
        Some(listing.id.clone())
    );
    assert_eq!(f.send(0, &report), Ok(()));
    assert_eq!(f.oracle.get_pool_metrics(&listing.id), level(5));
}

#[test]
fn delisting_takes_effect_at_once() {
    let f = Fixture::new(1, 1);
    f.report(0, level(5));
    f.oracle.delist_pool(&f.id);
    f.assert_emitted(PoolDelisted {
        pool_id: f.id.clone(),
    });
    assert_eq!(f.metrics(), Err(Error::UnknownPool));
    assert!(f.oracle.list_tracked_pools().is_empty());
    assert!(f.oracle.get_listings().is_empty());
    assert_eq!(f.oracle.try_delist_pool(&f.id), Err(Ok(Error::UnknownPool)));
}

#[test]
fn delisting_cancels_a_waiting_pool_and_no_other() {
    let f = Fixture::new(1, 1);
    f.oracle.delist_pool(&f.oracle.list_pool(&pool(&f.env)).id);
    advance(&f.env, DELAY);
    assert_eq!(f.oracle.list_tracked_pools(), vec![&f.env, f.id]);
}

#[test]
fn a_pool_listed_again_waits_again_and_starts_without_metrics() {
    let f = Fixture::new(1, 1);
    f.report(0, level(5));
    f.oracle.delist_pool(&f.id);
    f.oracle.list_pool(&f.pool);
    assert_eq!(f.metrics(), Err(Error::UnknownPool));
    advance(&f.env, DELAY);
    assert_eq!(f.metrics(), Err(Error::StaleMetrics));
}

#[test]
fn a_pool_is_listed_once_and_at_most_32_are() {
    let f = Fixture::new(1, 1);
    assert_eq!(
        f.oracle.try_list_pool(&f.pool),
        Err(Ok(Error::AlreadyListed))
    );
    for _ in 1..32 {
        f.oracle.list_pool(&pool(&f.env));
    }
    assert_eq!(
        f.oracle.try_list_pool(&pool(&f.env)),
        Err(Ok(Error::TooManyPools))
    );
    f.oracle.delist_pool(&f.id);
    f.oracle.list_pool(&pool(&f.env));
}

#[test]
fn an_id_stands_for_one_address_asset_and_kind() {
    let Fixture { env, pool, id, .. } = Fixture::new(1, 1);
    let other = Address::generate(&env);
    for changed in [
        Pool {
            address: other.clone(),
            ..pool.clone()
        },
        Pool {
            asset: other,
            ..pool.clone()
        },
        Pool {
            kind: PoolKind::Sep56,
            ..pool
        },
    ] {
        assert_ne!(changed.id(&env), id);
    }
}

#[test]
fn accounts_know_the_code_for_an_unknown_pool() {
    assert_eq!(soroban_sdk::Error::from(Error::UnknownPool), UNKNOWN_POOL);
}
