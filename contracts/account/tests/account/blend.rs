use payrill_account::Error;
use soroban_sdk::vec;

use crate::{
    doubles::blend::RATE_ONE,
    fixture::{Fixture, adjust},
};

#[test]
fn a_position_is_its_b_tokens_at_the_pools_rate() {
    let f = Fixture::new();
    let lender = f.lender(|market| market.b_rate = RATE_ONE * 5 / 4);
    f.deposit(1_000_000);
    f.deposit(500_001);
    assert_eq!(
        (lender.market().held, f.balance().total),
        (1_200_000, 1_500_000)
    );
    adjust(&lender, |market| market.b_rate = RATE_ONE * 3 / 2);
    assert_eq!(f.withdraw(300_000, 300_000), Ok(300_000));
    assert_eq!((lender.market().held, f.idle()), (1_000_000, 0));
}

#[test]
fn leaving_burns_the_last_b_token_at_any_rate() {
    for b_rate in [RATE_ONE / 3, RATE_ONE, RATE_ONE * 7 / 3] {
        let f = Fixture::new();
        let lender = f.lender(|_| {});
        f.deposit(1_000_001);
        adjust(&lender, |market| market.b_rate = b_rate);
        f.close().unwrap();
        assert_eq!(
            (lender.market().held, f.received()),
            (0, 1_000_001 * b_rate / RATE_ONE)
        );
    }
}

#[test]
fn a_pool_is_filled_up_to_its_supply_cap() {
    let f = Fixture::new();
    let lender = f.lender(|market| {
        market.b_rate = 2 * RATE_ONE;
        market.b_supply = 100_000;
        market.supply_cap = 500_000;
    });
    f.deposit(1_000_000);
    assert_eq!(f.idle(), 700_000);
    for supply_cap in [500_000, 400_000] {
        adjust(&lender, |market| market.supply_cap = supply_cap);
        assert!(f.rebalance().unwrap().is_empty());
    }
}

#[test]
fn a_pool_that_is_mostly_lent_out_pays_all_that_it_can() {
    let f = Fixture::new();
    let lender = f.lender(|market| market.b_rate = 2 * RATE_ONE);
    f.deposit(100_000_000);
    adjust(&lender, |market| {
        (market.d_supply, market.d_rate) = (30_000_000, 3 * RATE_ONE)
    });
    assert_eq!(f.close(), Err(Error::PositionRemains));
    // 90,000,000 is lent, and ten more must stay for utilisation to round to below 100%.
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(9_999_990));
    assert_eq!(f.withdraw(i128::MAX, 0), Err(Error::BelowMinimum));
    adjust(&lender, |market| market.d_supply *= 2);
    assert_eq!(f.withdraw(i128::MAX, 0), Err(Error::BelowMinimum));
}

#[test]
fn a_position_whose_last_b_token_is_lent_out_still_pays_its_value() {
    let f = Fixture::new();
    let lender = f.lender(|_| {});
    f.deposit(1_001);
    adjust(&lender, |market| {
        market.b_rate = RATE_ONE / 2;
        market.b_supply += 201;
        market.d_supply = 100;
    });
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(500));
    assert_eq!(lender.market().held, 1);
}

#[test]
fn a_pool_that_mints_too_few_b_tokens_fails_the_call() {
    let f = Fixture::new();
    let lender = f.lender(|_| {});
    f.deposit(1_000);
    adjust(&lender, |market| market.skim = 3);
    f.paycheck(1_000);
    assert_eq!(f.rebalance(), Err(Error::PoolShortChanged));
}

#[test]
fn an_answer_of_the_wrong_shape_fails_the_pool_and_not_the_account() {
    let f = Fixture::new();
    let lender = f.lender(|_| {});
    f.deposit(1_000);
    f.paycheck(500);
    adjust(&lender, |market| market.garbled = true);
    assert_eq!(f.balance().unreadable, vec![&f.env, lender.address]);
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(500));
}

#[test]
fn nothing_is_set_aside_for_a_pool_that_is_frozen_or_disabled() {
    for (status, enabled, target) in [(3, true, 1_000), (4, true, 0), (0, false, 0)] {
        let f = Fixture::new();
        f.lender(|market| (market.status, market.enabled) = (status, enabled));
        f.paycheck(1_000);
        assert_eq!(f.account.preview_allocation(&f.asset).idle, 1_000 - target);
    }
}
