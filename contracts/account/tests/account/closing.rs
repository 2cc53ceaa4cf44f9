use payrill_account::{
    Error,
    events::{AccountClosed, FeesClaimed, Withdrawn},
};
use payrill_testkit::asset::Asset;

use crate::{
    doubles::vault::Fault,
    fixture::{Fixture, named},
};

#[test]
fn closing_pays_every_asset_and_dismisses_the_keeper() {
    let (f, [vault, _]) = Fixture::invested();
    let other = Asset::issue(&f.env);
    other.mint(&f.owner, 5);
    f.account.deposit(&other.address, &5);
    f.account.set_keeper(&Some(f.wallet.clone()));
    vault.set_price(&1_100);
    f.paycheck(1);

    assert_eq!(
        f.close(),
        Ok(f.amounts(&[(&f.asset, 1_040_001), (&other.address, 5)]))
    );
    assert_eq!(
        (f.received(), other.balance(&f.wallet), vault.shares()),
        (1_040_001, 5, 0)
    );
    let settings = f.account.get_settings();
    assert_eq!((settings.closed, settings.keeper), (true, None));
}

#[test]
fn closing_claims_the_rewards() {
    let f = Fixture::new();
    f.lender(|market| market.rewards = 70);
    f.deposit(1_000);
    f.close().unwrap();
    let (asset, to) = (f.asset.clone(), f.wallet.clone());
    f.assert_emitted(&[
        &FeesClaimed {
            asset: asset.clone(),
            to: to.clone(),
            earned: 0,
            rewards: 70,
        },
        &Withdrawn {
            asset,
            to: to.clone(),
            amount: 1_000,
        },
        &AccountClosed { to },
    ]);
}

#[test]
fn closing_never_abandons_a_position() {
    let (f, [vault, _]) = Fixture::invested();
    for fault in [
        Fault::Traps,
        Fault::Frozen,
        Fault::Illiquid(399_999),
        Fault::Illiquid(0),
        Fault::Ignores,
    ] {
        vault.set_fault(&fault);
        assert_eq!(f.close(), Err(Error::PositionRemains), "{fault:?}");
    }
    vault.set_fault(&Fault::Sound);
    f.leave_out(&vault, true);
    assert_eq!(f.close(), Err(Error::PositionRemains));
    assert_eq!(f.received(), 0);
}

#[test]
fn shares_that_were_given_to_the_account_are_not_abandoned_either() {
    let f = Fixture::new();
    let vault = f.vault(500);
    vault.set_shares(&9);
    vault.set_fault(&Fault::Frozen);
    assert_eq!(f.close(), Err(Error::PositionRemains));
}

#[test]
fn a_pool_that_is_empty_or_written_off_does_not_stop_the_closing() {
    let (f, [emptied, worthless]) = Fixture::invested();
    f.withdraw(600_000, 0).unwrap();
    emptied.set_fault(&Fault::Traps);
    worthless.set_price(&0);
    assert_eq!(f.close(), Err(Error::PositionRemains));
    let removal = f.account.try_remove_pool(&f.asset, &worthless.address);
    assert_eq!(named(removal), Err(Error::PositionRemains));

    // The owner writes those shares off.
    f.account.accept_pool(&f.pool(&worthless));
    f.vault(500).set_fault(&Fault::Traps);
    assert_eq!(f.close(), Ok(f.amounts(&[(&f.asset, 0)])));
    f.assert_emitted(&[&AccountClosed {
        to: f.wallet.clone(),
    }]);

    // Should the shares be worth something again, they are still the owner's.
    worthless.set_price(&500);
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(200_000));
}

#[test]
fn a_closed_account_invests_nothing_but_gives_up_a_late_paycheck() {
    let (f, _) = Fixture::invested();
    f.close().unwrap();
    f.paycheck(500);
    assert_eq!(
        named(f.account.try_deposit(&f.asset, &1)),
        Err(Error::Closed)
    );
    assert_eq!(f.rebalance(), Err(Error::Closed));
    assert_eq!(f.distribute(&[]), Err(Error::Closed));
    assert_eq!(f.close(), Err(Error::Closed));
    assert_eq!(f.withdraw(500, 500), Ok(500));
}

#[test]
fn neither_dust_nor_shares_that_are_gone_stop_the_closing() {
    let (f, [dusty, vanished]) = Fixture::invested();
    dusty.set_price(&500);
    dusty.set_fault(&Fault::Illiquid(399_999));
    vanished.set_shares(&0);
    f.close().unwrap();
    assert_eq!((dusty.shares(), f.received()), (1, 399_999));
}
