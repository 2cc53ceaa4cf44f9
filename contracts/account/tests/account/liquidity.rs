use payrill_account::Safeguard;
use soroban_sdk::Map;

use crate::{
    doubles::vault::Fault,
    fixture::{Fixture, adjust, assert_stopped},
};

#[test]
fn a_vault_that_would_not_pay_back_gets_nothing() {
    for limit in [0, 499_000] {
        let f = Fixture::new();
        let vault = f.vault(500);
        vault.set_fault(&Fault::Illiquid(limit));
        let deposit = f.account.try_deposit(&f.asset, &1_000_000);
        assert_stopped(deposit, Safeguard::VaultLocked);
        f.leave_out(&vault, true);
        f.deposit(1_000_000);
        assert_eq!((vault.shares(), f.idle()), (0, 1_000_000));
    }
}

#[test]
fn a_vault_that_locks_what_it_holds_is_passed_over_for_the_next() {
    let f = Fixture::new();
    let locked = f.vault(900);
    f.deposit(1_000_000);
    locked.set_fault(&Fault::Illiquid(0));
    let next = f.vault(500);
    f.deposit(1_000_000);
    assert_eq!((locked.shares(), next.shares()), (500_000, 1_000_000));
}

#[test]
fn a_position_grows_no_larger_than_the_cash_that_others_have_left_in_a_lending_pool() {
    let f = Fixture::new();
    let lender = f.lender(|market| (market.b_supply, market.d_supply) = (5_000_000, 5_000_000));
    f.deposit(1_000_000);
    assert_eq!(f.idle(), 1_000_000);

    // One unit of the 300,001 must stay for utilisation to round to below 100%.
    adjust(&lender, |market| market.d_supply -= 300_001);
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&lender.address, 300_000)])));
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
}
