use payrill_account::{Error, events::Withdrawn};
use payrill_testkit::asset::{Asset, classic_account};

use crate::{
    doubles::vault::Fault,
    fixture::{Fixture, named},
};

#[test]
fn idle_funds_go_first_and_then_the_pools_in_order() {
    let (f, [first, second]) = Fixture::invested();
    let held = || (f.idle(), first.shares(), second.shares());
    assert_eq!(f.withdraw(150_000, 150_000), Ok(150_000));
    f.assert_emitted(&[&Withdrawn {
        asset: f.asset.clone(),
        to: f.wallet.clone(),
        amount: 150_000,
    }]);
    assert_eq!(held(), (50_000, 400_000, 400_000));
    f.withdraw(100_000, 0).unwrap();
    assert_eq!(held(), (0, 350_000, 400_000));
    f.withdraw(500_000, 0).unwrap();
    assert_eq!(held(), (0, 0, 250_000));
    assert_eq!((f.received(), f.balance().principal), (750_000, 250_000));
}

#[test]
fn asking_for_more_than_there_is_pays_all_if_that_meets_the_minimum() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&1_100);
    assert_eq!(f.withdraw(i128::MAX, 1_040_001), Err(Error::BelowMinimum));
    assert_eq!(f.idle(), 200_000);
    assert_eq!(f.withdraw(i128::MAX, 1_040_000), Ok(1_040_000));
    assert_eq!(f.balance().principal, 0);
    assert_eq!(f.withdraw(1, 0), Err(Error::BelowMinimum));
}

#[test]
fn the_amount_is_positive_and_the_minimum_within_it() {
    let (f, _) = Fixture::invested();
    for (amount, minimum) in [(0, 0), (-1, -1), (5, -1), (5, 6)] {
        assert_eq!(f.withdraw(amount, minimum), Err(Error::InvalidAmount));
    }
    assert_eq!(f.withdraw(1, 0), Ok(1));
}

#[test]
fn leaving_needs_neither_the_oracle_nor_the_factory() {
    let f = Fixture::new();
    let vault = f.vault(500);
    f.deposit(1_000_000);
    // Whatever now stands at their address has none of their functions.
    f.env.register_at(
        &f.services.address,
        crate::doubles::vault::Vault,
        (&f.asset,),
    );
    vault.set_price(&1_100);
    assert_eq!(f.account.claim_fees(&f.asset, &f.wallet).earned, 50_000);
    assert_eq!(f.withdraw(600_000, 600_000), Ok(600_000));
    f.close().unwrap();
    assert!(f.received() >= 1_049_999);
}

#[test]
fn an_illiquid_vault_pays_what_it_can() {
    let (f, [first, second]) = Fixture::invested();
    first.set_fault(&Fault::Illiquid(1));
    second.set_fault(&Fault::HidesLimit);
    assert_eq!(f.withdraw(1_000_000, 0), Ok(600_001));
}

#[test]
fn dear_shares_are_redeemed_whole_so_that_no_fraction_is_lost() {
    let f = Fixture::new();
    let vault = f.vault(500);
    vault.set_price(&100_000_000);
    f.distribute(&[(&vault.address, 10_000)]).unwrap();
    f.deposit(1_000_000);
    assert_eq!(f.withdraw(100_001, 100_001), Ok(100_001));
    assert_eq!((vault.shares(), f.idle()), (8, 99_999));
}

#[test]
fn a_receiver_who_cannot_be_paid_moves_nothing() {
    let (f, _) = Fixture::invested();
    for to in [classic_account(&f.env), f.account.address.clone()] {
        let refused = f.account.try_withdraw(&f.asset, &900_000, &0, &to);
        assert_eq!(named(refused), Err(Error::TransferFailed));
    }
    assert_eq!(f.idle(), 200_000);
}

#[test]
fn a_stray_token_can_leave_without_taking_a_place() {
    let f = Fixture::new();
    let stray = Asset::issue(&f.env);
    stray.mint(&f.account.address, 10);
    assert_eq!(f.account.withdraw(&stray.address, &4, &4, &f.wallet), 4);
    assert_eq!(stray.balance(&f.wallet), 4);
    assert!(f.account.get_balances().is_empty());
}

#[test]
fn shares_taken_in_kind_are_a_withdrawal_and_not_a_loss() {
    let (f, [_, vault]) = Fixture::invested();
    let take_shares = |count: i128| {
        f.account
            .withdraw(&vault.address, &count, &count, &f.wallet)
    };
    let book = || {
        let balance = f.balance();
        assert!(balance.impaired.is_empty());
        (balance.total, balance.principal)
    };
    vault.set_price(&1_500);
    take_shares(100_000);
    assert_eq!(book(), (1_050_000, 850_000));
    vault.set_price(&1_000);
    assert_eq!(book(), (900_000, 850_000));

    // A vault that cannot be asked is booked at cost.
    f.leave_out(&vault, true);
    take_shares(299_999);
    assert_eq!(f.close(), Err(Error::PositionRemains));
    take_shares(1);
    assert_eq!(book(), (600_000, 550_000));
    f.close().unwrap();
}
