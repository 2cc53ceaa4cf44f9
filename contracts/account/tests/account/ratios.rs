use payrill_account::{
    Error,
    events::{DistributionCleared, DistributionSet, Rebalanced},
};
use soroban_sdk::{Map, vec};

use crate::fixture::{Fixture, named};

fn ratios(f: &Fixture) -> Vec<Option<u32>> {
    f.account
        .get_pools()
        .iter()
        .map(|pool| pool.ratio)
        .collect()
}

#[test]
fn the_owners_ratios_apply_at_once_and_replace_the_ones_before() {
    let (f, [first, second]) = Fixture::invested();
    let moves = f.amounts(&[(&first.address, -400_000), (&second.address, 600_000)]);
    assert_eq!(
        f.distribute(&[(&second.address, 10_000)]),
        Ok(moves.clone())
    );
    f.assert_emitted(&[
        &DistributionSet {
            asset: f.asset.clone(),
            pools: vec![&f.env, second.address],
            ratios: vec![&f.env, 10_000],
        },
        &Rebalanced {
            asset: f.asset.clone(),
            moves,
        },
    ]);
    assert_eq!(ratios(&f), [Some(0), Some(10_000)]);
}

#[test]
fn ratios_need_no_oracle_and_stand_until_cleared() {
    let (f, [first, second]) = Fixture::invested();
    f.account.set_risk_profile(&100);
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));

    f.account.clear_distribution(&f.asset);
    f.assert_emitted(&[&DistributionCleared {
        asset: f.asset.clone(),
    }]);
    assert_eq!(ratios(&f), [None, None]);
    assert_eq!(
        f.rebalance(),
        Ok(f.amounts(&[(&first.address, 400_000), (&second.address, -200_000)]))
    );

    f.services.break_down();
    f.distribute(&[]).unwrap();
    assert_eq!(f.idle(), 1_000_000);
}

#[test]
fn bad_ratios_are_refused_and_move_nothing() {
    let (f, [first, second]) = Fixture::invested();
    let (a, b) = (&first.address, &second.address);
    for bad in [
        [(a, 5_000), (b, 5_001)],
        [(a, 1), (a, 1)],
        [(a, u32::MAX), (b, 2)],
    ] {
        assert_eq!(f.distribute(&bad), Err(Error::InvalidRatios));
    }
    let uneven = f
        .account
        .try_distribute(&f.asset, &vec![&f.env, a.clone()], &vec![&f.env]);
    assert_eq!(named(uneven), Err(Error::InvalidRatios));
    assert_eq!(
        f.distribute(&[(&f.stranger().address, 1)]),
        Err(Error::PoolNotAccepted)
    );
    assert_eq!(
        named(f.account.try_clear_distribution(a)),
        Err(Error::UnknownAsset)
    );
    assert_eq!(f.idle(), 200_000);
    assert_eq!(ratios(&f), [Some(4_000); 2]);
}

#[test]
fn ratios_outlast_an_asset_that_is_emptied() {
    let f = Fixture::new();
    let first = f.vault(500);
    f.distribute(&[(&first.address, 1_000)]).unwrap();
    f.account.remove_pool(&f.asset, &first.address);
    f.vault(500);
    f.deposit(1_000);
    assert_eq!(f.idle(), 1_000);
}
