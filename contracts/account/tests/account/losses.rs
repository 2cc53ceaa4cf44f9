use payrill_account::{Error, Payout, Safeguard};
use payrill_common::savings::Metrics;
use payrill_testkit::auth::{assert_refused_unsigned, assert_signed, invocation};
use soroban_sdk::{IntoVal, Map, Symbol, Val, Vec};

use crate::{
    doubles::vault::{Fault, PAR},
    fixture::{Fixture, assert_stopped, named, rating},
};

fn withdraw(f: &Fixture, amount: i128, max_loss: i128) -> (i128, i128) {
    let Payout { paid, lost } = f
        .account
        .withdraw_within(&f.asset, &amount, &0, &f.wallet, &max_loss);
    (paid, lost)
}

#[track_caller]
fn assert_withdrawal_stopped(f: &Fixture, amount: i128, max_loss: i128) {
    let refused = f
        .account
        .try_withdraw_within(&f.asset, &amount, &0, &f.wallet, &max_loss);
    assert_stopped(refused, Safeguard::LossNotAgreed);
}

#[test]
fn no_rebalance_takes_a_loss_until_the_owner_accepts_it() {
    let f = Fixture::new();
    let vault = f.vault(500);
    f.deposit(1_000_000);
    vault.set_price(&100);
    let nothing = Ok(Map::new(&f.env));

    f.rate(
        &vault,
        Some(Metrics {
            risk_score: 100,
            ..rating(0)
        }),
    );
    assert_eq!(f.rebalance(), nothing);
    f.services.delist(&f.pool(&vault).id(&f.env));
    assert_eq!(f.rebalance(), nothing);
    f.deposit(1_000);
    assert_eq!(f.distribute(&[]), nothing);
    assert_eq!(vault.shares(), 500_000);

    f.account.accept_pool(&f.pool(&vault));
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&vault.address, -50_000)])));
}

#[test]
fn ratios_share_out_only_what_an_impaired_pool_leaves() {
    let (f, [impaired, sound]) = Fixture::invested();
    impaired.set_price(&500);
    let moves = f.distribute(&[(&sound.address, 10_000)]);
    assert_eq!(moves, Ok(f.amounts(&[(&sound.address, 200_000)])));
    assert_eq!(f.account.preview_allocation(&f.asset).idle, 0);
}

#[test]
fn a_claim_draws_on_no_impaired_pool() {
    let (f, [impaired, grown]) = Fixture::invested();
    impaired.set_price(&900);
    grown.set_price(&2_000);
    assert_eq!(f.account.claim_fees(&f.asset, &f.wallet).earned, 360_000);
    assert_eq!(impaired.shares(), 400_000);
}

#[test]
fn a_withdrawal_leaves_impaired_pools_for_last_and_loses_no_more_than_was_agreed() {
    let (f, [impaired, _]) = Fixture::invested();
    impaired.set_price(&100);
    assert_eq!(withdraw(&f, 600_000, 0), (600_000, 0));

    assert_withdrawal_stopped(&f, 10_000, 89_999);
    assert_eq!(withdraw(&f, 10_000, 90_000), (10_000, 90_000));
    assert_eq!(withdraw(&f, i128::MAX, i128::MAX), (30_000, 270_000));
}

#[test]
fn what_a_pool_keeps_back_is_a_loss_too_and_impairs_it() {
    for amount in [500_000, i128::MAX] {
        let (f, [short, _]) = Fixture::invested();
        short.set_fault(&Fault::PaysShort(90_000));
        assert_withdrawal_stopped(&f, amount, 89_999);
        assert_eq!(
            withdraw(&f, amount, 90_000),
            (amount.min(1_000_000) - 90_000, 90_000)
        );
        assert!(f.balance().impaired.contains(&short.address));
    }
}

#[test]
fn removing_and_closing_lose_no_more_than_was_agreed() {
    let (f, [first, second]) = Fixture::invested();
    first.set_price(&750);
    second.set_price(&500);
    let remove = |most| {
        f.account
            .try_remove_pool_within(&f.asset, &first.address, &most)
    };
    assert_stopped(remove(99_999), Safeguard::LossNotAgreed);
    assert_eq!(named(remove(100_000)), Ok(100_000));

    let close = |most: &[_]| f.account.try_close_within(&f.wallet, &f.amounts(most));
    assert_stopped(close(&[]), Safeguard::LossNotAgreed);
    assert_stopped(close(&[(&f.asset, 199_999)]), Safeguard::LossNotAgreed);
    let payouts = named(close(&[(&f.asset, 200_000)])).unwrap();
    let expected = Payout {
        lost: 200_000,
        paid: 700_000,
    };
    assert_eq!(payouts.get(f.asset.clone()), Some(expected));
}

#[test]
fn a_fall_within_the_tolerance_is_no_loss_and_leaves_no_mark() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&999);
    assert_eq!(withdraw(&f, i128::MAX, 0), (999_600, 0));
    assert!(f.balance().impaired.is_empty());
    f.deposit(1_000_000);
    assert!(vault.shares() > 0);
}

#[test]
fn a_pool_that_was_partly_left_recovers_with_its_price() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&500);
    withdraw(&f, 700_000, i128::MAX);
    assert!(f.balance().impaired.contains(&vault.address));
    vault.set_price(&PAR);
    assert!(f.balance().impaired.is_empty());
}

#[test]
fn a_pool_that_was_emptied_at_a_loss_gets_no_more_until_it_is_accepted_again() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&500);
    withdraw(&f, i128::MAX, i128::MAX);
    f.deposit(1_000_000);
    assert_eq!(vault.shares(), 0);
    f.account.accept_pool(&f.pool(&vault));
    assert_eq!(f.rebalance(), Ok(f.amounts(&[(&vault.address, 400_000)])));
}

#[test]
fn a_pool_that_stops_paying_gets_no_more_and_is_left_only_for_one_that_pays() {
    let f = Fixture::new();
    let dipped = f.vault(500);
    f.deposit(1_000_000);
    f.rate(&dipped, Some(rating(0)));
    f.paycheck(1_000_000);
    assert_eq!(f.rebalance(), Ok(Map::new(&f.env)));

    let _paying = [f.vault(100), f.vault(100)];
    f.rebalance().unwrap();
    assert_eq!((dipped.shares(), f.idle()), (0, 0));
}

#[test]
fn the_calls_that_bound_a_loss_need_the_owner() {
    let (f, [vault, _]) = Fixture::invested();
    let (env, account, asset) = (&f.env, &f.account.address, &f.asset);
    let calls: [(&str, Vec<Val>); 3] = [
        (
            "withdraw_within",
            (asset, 1_i128, 0_i128, &f.wallet, 0_i128).into_val(env),
        ),
        (
            "remove_pool_within",
            (asset, &vault.address, 0_i128).into_val(env),
        ),
        ("close_within", (&f.wallet, f.amounts(&[])).into_val(env)),
    ];
    for (name, args) in calls {
        let function = Symbol::new(env, name);
        let call =
            || env.try_invoke_contract::<Val, soroban_sdk::Error>(account, &function, args.clone());
        assert_refused_unsigned(env, call);
        assert!(call().is_ok(), "{name}");
        assert_signed(&f.owner, invocation(account, name, args, [].into()));
    }
    assert_eq!(f.close(), Err(Error::Closed));
}

#[test]
fn yield_that_was_counted_hides_no_later_fall() {
    for claims in [true, false] {
        let (f, [vault, _]) = Fixture::invested();
        vault.set_price(&1_100);
        if claims {
            f.account.claim_fees(&f.asset, &f.wallet);
        } else {
            f.distribute(&[(&vault.address, 10_000)]).unwrap();
        }
        let shares = vault.shares();
        vault.set_price(&1_050);
        f.distribute(&[]).unwrap();
        assert_eq!(vault.shares(), shares);
        assert_withdrawal_stopped(&f, i128::MAX, 19_999);
    }
}
