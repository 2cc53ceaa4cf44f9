use std::panic::{AssertUnwindSafe, catch_unwind};

use payrill_account::Error;
use soroban_sdk::{Map, vec};

use crate::{
    doubles::vault::Fault,
    fixture::{Fixture, named},
};

#[test]
fn one_broken_pool_does_not_trap_the_rest() {
    for fault in [
        Fault::Traps,
        Fault::Frozen,
        Fault::Illiquid(0),
        Fault::Illiquid(-1),
        Fault::Ignores,
        Fault::ClaimsWorth(-1),
        Fault::ClaimsShares(-1),
    ] {
        let (f, [broken, _]) = Fixture::invested();
        broken.set_fault(&fault);
        assert_eq!(f.withdraw(1_000_000, 600_000), Ok(600_000), "{fault:?}");
    }
}

#[test]
fn a_pool_that_does_not_answer_is_shown_as_such_and_the_rest_rebalance() {
    for fault in [
        Fault::Traps,
        Fault::ClaimsWorth(-1),
        Fault::ClaimsShares(-1),
    ] {
        let (f, [broken, sound]) = Fixture::invested();
        f.account.clear_distribution(&f.asset);
        broken.set_fault(&fault);
        let balance = f.balance();
        assert_eq!(
            (balance.total, balance.unreadable),
            (600_000, vec![&f.env, broken.address])
        );
        let preview = f.account.preview_allocation(&f.asset);
        assert_eq!(preview.pools, f.amounts(&[(&sound.address, 300_000)]));
        assert_eq!(f.rebalance(), Ok(f.amounts(&[(&sound.address, -100_000)])));
    }
}

#[test]
fn a_pool_that_burns_the_budget_is_not_called_for_idle_funds_or_once_left_out() {
    let (f, [burner, _]) = Fixture::invested();
    burner.set_fault(&Fault::BurnsBudget);
    assert_eq!(f.withdraw(200_000, 0), Ok(200_000));
    assert_eq!(f.account.get_pools().len(), 2);
    f.leave_out(&burner, true);
    assert_eq!(f.balance().total, 400_000);
    f.rebalance().unwrap();
    f.account.claim_fees(&f.asset, &f.wallet);
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(400_000));

    f.leave_out(&burner, false);
    let doomed = catch_unwind(AssertUnwindSafe(|| f.withdraw(1, 0)));
    assert!(doomed.is_err(), "the pool was meant to end the transaction");
}

#[test]
fn a_pool_that_refuses_or_grabs_gets_nothing_and_the_rest_are_supplied() {
    for fault in [
        Fault::Frozen,
        Fault::Ignores,
        Fault::Overdraws,
        Fault::TakesTwice,
    ] {
        let f = Fixture::new();
        let (bad, sound) = (f.vault(900), f.vault(500));
        bad.set_fault(&fault);
        f.paycheck(1_000_000);
        assert_eq!(
            f.rebalance(),
            Ok(f.amounts(&[(&sound.address, 500_000)])),
            "{fault:?}"
        );
        bad.set_fault(&Fault::Traps);
        f.close().unwrap();
    }
}

#[test]
fn a_pool_is_supplied_only_if_its_shares_are_worth_their_price_but_for_rounding() {
    for (fee, idle) in [(5, 3_000_000), (6, 6_000_000)] {
        let f = Fixture::new();
        f.vault(500).set_fault(&Fault::ChargesEntry(fee));
        f.deposit(6_000_000);
        assert_eq!(f.idle(), idle);
    }
}

#[test]
fn a_vault_is_filled_up_to_the_limit_that_it_states() {
    for (fault, supplied) in [
        (Fault::Capped(7), 7),
        (Fault::Capped(0), 0),
        (Fault::Capped(-7), 0),
        (Fault::HidesLimit, 500),
    ] {
        let f = Fixture::new();
        f.vault(500).set_fault(&fault);
        f.deposit(1_000);
        assert_eq!(f.idle(), 1_000 - supplied);
    }
}

#[test]
fn not_even_dust_is_given_for_no_shares() {
    let f = Fixture::new();
    f.vault(500).set_price(&2_000);
    f.deposit(2);
    assert_eq!(f.idle(), 2);
}

#[test]
fn a_pool_that_mints_less_than_it_quoted_fails_the_call() {
    let f = Fixture::new();
    f.vault(500).set_fault(&Fault::MintsShort(3));
    f.paycheck(1_000_000);
    assert_eq!(f.rebalance(), Err(Error::PoolShortChanged));
    assert_eq!(f.idle(), 1_000_000);
}

#[test]
fn only_a_withdrawal_can_take_less_than_a_pool_quoted() {
    let (f, [vault, other]) = Fixture::invested();
    let halve = || f.distribute(&[(&vault.address, 2_000), (&other.address, 4_000)]);
    vault.set_fault(&Fault::PaysShort(3));
    assert_eq!(halve(), Err(Error::PoolShortChanged));
    vault.set_fault(&Fault::PaysShort(2));
    assert_eq!(halve(), Ok(f.amounts(&[(&vault.address, -199_998)])));

    vault.set_fault(&Fault::PaysShort(50_000));
    assert_eq!(f.close(), Err(Error::PoolShortChanged));
    let removal = f.account.try_remove_pool(&f.asset, &vault.address);
    assert_eq!(named(removal), Err(Error::PoolShortChanged));
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(949_998));
}

#[test]
fn what_a_pool_keeps_back_counts_against_the_withdrawal_and_its_minimum() {
    let (f, [short, sound]) = Fixture::invested();
    short.set_fault(&Fault::PaysShort(100_000));
    assert_eq!(f.withdraw(700_000, 600_001), Err(Error::BelowMinimum));
    assert_eq!(f.withdraw(700_000, 600_000), Ok(600_000));
    assert_eq!((sound.shares(), f.balance().total), (300_000, 300_000));
}

#[test]
fn a_claim_burns_no_principal() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&2_000);
    vault.set_fault(&Fault::PaysShort(3));
    let claim = f.account.try_claim_fees(&f.asset, &f.wallet);
    assert_eq!(named(claim), Err(Error::PoolShortChanged));
}

#[test]
fn a_pool_that_loses_what_it_gets_is_not_topped_up_until_the_owner_accepts_the_loss() {
    let f = Fixture::new();
    let sink = f.vault(500);
    f.deposit(1_000_000);
    sink.set_shares(&0);
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));

    f.paycheck(9_500_000);
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
    assert_eq!(f.account.preview_allocation(&f.asset).idle, 10_000_000);

    f.account.accept_pool(&f.pool(&sink));
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&sink.address, 5_000_000)])));
}

#[test]
fn a_pool_is_impaired_while_it_is_down_more_than_a_thousandth_and_a_hundred_units() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_shares(&399_499);
    assert_eq!(f.balance().impaired, vec![&f.env, vault.address.clone()]);
    vault.set_shares(&399_500);
    assert!(f.balance().impaired.is_empty());
}

#[test]
fn yield_taken_out_of_a_pool_does_not_raise_what_it_may_lose() {
    let f = Fixture::new();
    let vault = f.vault(500);
    f.deposit(1_000_000);
    vault.set_price(&3_000);
    f.withdraw(i128::MAX, 0).unwrap();
    vault.set_price(&1_000);
    f.deposit(1_000_000);
    vault.set_shares(&0);
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));
}

#[test]
fn a_pool_that_claims_a_fortune_gets_no_money_and_overflows_nothing() {
    let (f, [liar, sound]) = Fixture::invested();
    liar.set_fault(&Fault::ClaimsWorth(i128::MAX));
    assert_eq!(f.balance().total, i128::MAX);
    assert!(
        f.rebalance()
            .unwrap()
            .values()
            .iter()
            .all(|moved| moved < 0)
    );
    let kept = liar.shares();
    assert_eq!(f.withdraw(i128::MAX, 900_000), Err(Error::BelowMinimum));
    f.leave_out(&liar, true);
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(1_000_000 - kept));
    assert_eq!(sound.shares(), 0);
}
