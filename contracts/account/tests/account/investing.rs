use payrill_account::{
    Allocation, Balance, Error,
    events::{Deposited, Rebalanced},
};
use payrill_common::savings::Metrics;
use soroban_sdk::{Map, Vec};

use crate::{
    doubles::vault::Fault,
    fixture::{Fixture, WEALTH, named, rating},
};

#[test]
fn a_deposit_is_invested_by_the_profile() {
    let f = Fixture::new();
    let (good, risky) = (f.vault(500), f.vault(900));
    f.rate(
        &risky,
        Some(Metrics {
            risk_score: 51,
            ..rating(900)
        }),
    );
    f.deposit(1_000_000);
    let asset = f.asset.clone();
    f.assert_emitted(&[
        &Deposited {
            asset: asset.clone(),
            amount: 1_000_000,
        },
        &Rebalanced {
            asset: asset.clone(),
            moves: f.amounts(&[(&good.address, 500_000)]),
        },
    ]);
    let expected = Balance {
        asset,
        idle: 500_000,
        impaired: Vec::new(&f.env),
        pools: f.amounts(&[(&good.address, 500_000), (&risky.address, 0)]),
        principal: 1_000_000,
        total: 1_000_000,
        unreadable: Vec::new(&f.env),
    };
    assert_eq!(f.balance(), expected);
    assert_eq!(f.token.balance(&f.owner), WEALTH - 1_000_000);
}

#[test]
fn a_deposit_must_be_positive_and_covered() {
    let f = Fixture::new();
    for (amount, error) in [
        (0, Error::InvalidAmount),
        (-1, Error::InvalidAmount),
        (WEALTH + 1, Error::TransferFailed),
    ] {
        assert_eq!(named(f.account.try_deposit(&f.asset, &amount)), Err(error));
    }
    assert!(f.account.get_balances().is_empty());
    assert_eq!(f.rebalance(), Err(Error::UnknownAsset));
    f.deposit(1);
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
}

#[test]
fn tokens_sent_straight_in_are_principal_and_invested_at_the_next_rebalance() {
    let f = Fixture::new();
    let vault = f.vault(500);
    f.paycheck(1_000_000);
    assert_eq!(f.balance().principal, 1_000_000);
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&vault.address, 500_000)])));
    f.paycheck(200_000);
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&vault.address, 100_000)])));
    assert_eq!(f.balance().principal, 1_200_000);
}

#[test]
fn a_rebalance_moves_only_the_differences_as_previewed() {
    let f = Fixture::new();
    f.account.set_risk_profile(&100);
    let (first, second) = (f.vault(400), f.vault(500));
    f.deposit(1_000_000);
    f.rate(&first, Some(rating(600)));

    let pools = f.amounts(&[(&first.address, 800_000), (&second.address, 200_000)]);
    assert_eq!(
        f.account.preview_allocation(&f.asset),
        Allocation {
            idle: 0,
            pools: pools.clone()
        }
    );
    let moves = f.amounts(&[(&first.address, 600_000), (&second.address, -600_000)]);
    assert_eq!(f.rebalance(), Ok(moves));
    assert_eq!(f.balance().pools, pools);

    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
    f.assert_emitted(&[]);
}

#[test]
fn nothing_moves_for_a_thousandth_of_the_balance_or_less() {
    let f = Fixture::new();
    let vault = f.vault(500);
    let aim_at = |target: i128| {
        f.rate(
            &vault,
            Some(Metrics {
                tvl: target * 10,
                ..rating(500)
            }),
        );
        f.rebalance().unwrap().get(vault.address.clone())
    };
    aim_at(100_000);
    f.deposit(1_000_000);
    assert_eq!(aim_at(101_000), None);
    assert_eq!(aim_at(99_000), None);
    assert_eq!(aim_at(98_999), Some(-1_001));
    assert_eq!(aim_at(100_000), Some(1_001));
}

#[test]
fn a_lower_profile_leaves_a_pool_at_the_next_rebalance() {
    let f = Fixture::new();
    let vault = f.vault(500);
    f.deposit(1_000_000);
    f.account.set_risk_profile(&9);
    assert_eq!(f.idle(), 500_000);
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&vault.address, -500_000)])));
}

#[test]
fn a_delisted_pool_is_emptied() {
    let f = Fixture::new();
    let vault = f.vault(500);
    f.deposit(1_000_000);
    f.services.delist(&f.pool(&vault).id(&f.env));
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&vault.address, -500_000)])));
}

#[test]
fn a_stale_pool_is_left_as_it_is_while_the_others_move() {
    for stale in 0..2 {
        let f = Fixture::new();
        let vaults = [f.vault(500), f.vault(400)];
        f.deposit(1_000_000);
        f.rate(&vaults[stale], None);
        f.paycheck(1_000_000);
        assert_eq!(f.account.preview_allocation(&f.asset).idle, 500_000);
        assert_eq!(
            f.rebalance(),
            Ok(f.amounts(&[(&vaults[1 - stale].address, 500_000)]))
        );
    }
}

#[test]
fn without_any_fresh_metrics_a_deposit_waits_and_a_rebalance_says_why() {
    let f = Fixture::new();
    f.vault(500);
    f.deposit(1_000_000);
    f.services.break_down();
    f.deposit(1_000_000);
    assert_eq!(f.idle(), 1_500_000);
    assert_eq!(f.rebalance(), Err(Error::StaleMetrics));
    assert_eq!(
        named(f.account.try_preview_allocation(&f.asset)),
        Err(Error::StaleMetrics)
    );
}

#[test]
fn the_oracle_cannot_send_money_to_a_pool_that_the_owner_has_not_accepted() {
    let f = Fixture::new();
    let lure = f.stranger();
    f.rate(&lure, Some(rating(100_000)));
    f.deposit(1_000_000);
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
    assert_eq!(f.idle(), 1_000_000);
}

#[test]
fn a_loss_shows_in_the_balances() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&750);
    let balance = f.balance();
    assert_eq!((balance.total, balance.principal), (900_000, 1_000_000));
    assert_eq!(balance.pools.get(vault.address), Some(300_000));
}

#[test]
fn what_the_best_pool_will_not_take_goes_to_the_next() {
    for (fault, taken) in [
        (Fault::Capped(100_000), 100_000),
        (Fault::Capped(0), 0),
        (Fault::ChargesEntry(50), 0),
    ] {
        let f = Fixture::new();
        let (best, next, last) = (f.vault(900), f.vault(500), f.vault(400));
        best.set_fault(&fault);
        f.deposit(1_000_000);
        let held = [best, next, last].map(|vault| vault.shares());
        assert_eq!(held, [taken, 500_000, 500_000 - taken]);
    }
}

#[test]
fn a_full_pool_keeps_what_it_has() {
    let (f, [vault, _]) = Fixture::invested();
    for room in [0, -7_000] {
        vault.set_fault(&Fault::Capped(room));
        assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
    }
}
