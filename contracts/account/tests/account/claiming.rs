use payrill_account::{Claim, Error, events::FeesClaimed};

use crate::{
    doubles::vault::Fault,
    fixture::{Fixture, adjust, named},
};

fn claim(f: &Fixture) -> (i128, i128) {
    let Claim { earned, rewards } = f.account.claim_fees(&f.asset, &f.wallet);
    (earned, rewards)
}

fn claimed(f: &Fixture, earned: i128, rewards: i128) -> FeesClaimed {
    FeesClaimed {
        asset: f.asset.clone(),
        to: f.wallet.clone(),
        earned,
        rewards,
    }
}

#[test]
fn the_yield_is_paid_once_and_the_principal_stays() {
    let (f, [first, second]) = Fixture::invested();
    first.set_price(&2_000);
    second.set_price(&900);
    assert_eq!(claim(&f), (360_000, 0));
    f.assert_emitted(&[&claimed(&f, 360_000, 0)]);
    let balance = f.balance();
    assert_eq!(
        (f.received(), balance.total, balance.principal),
        (360_000, 1_000_000, 1_000_000)
    );
    assert_eq!(claim(&f), (0, 0));
    f.assert_emitted(&[]);
}

#[test]
fn a_paycheck_is_not_yield() {
    let (f, _) = Fixture::invested();
    f.paycheck(50_000);
    assert_eq!(claim(&f), (0, 0));
}

#[test]
fn a_loss_must_be_made_good_before_there_is_yield() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&900);
    assert_eq!(claim(&f), (0, 0));
    vault.set_price(&1_010);
    assert_eq!(claim(&f), (4_000, 0));
}

#[test]
fn a_withdrawal_leaves_the_yield_to_claim() {
    let (f, [vault, _]) = Fixture::invested();
    vault.set_price(&1_250);
    f.withdraw(200_000, 0).unwrap();
    assert_eq!(claim(&f), (100_000, 0));
}

#[test]
fn yield_that_cannot_be_raised_now_stays_claimable() {
    let (f, vaults) = Fixture::invested();
    vaults[0].set_price(&2_000);
    vaults
        .iter()
        .for_each(|vault| vault.set_fault(&Fault::Frozen));
    assert_eq!(claim(&f), (200_000, 0));
    vaults[0].set_fault(&Fault::Sound);
    assert_eq!(claim(&f), (200_000, 0));
}

#[test]
fn rewards_go_straight_to_the_receiver() {
    let f = Fixture::new();
    let lenders = [
        f.lender(|market| market.rewards = 70),
        f.lender(|market| market.rewards = 7),
    ];
    assert_eq!(claim(&f), (0, 77));
    f.assert_emitted(&[&claimed(&f, 0, 77)]);
    assert_eq!(lenders[0].rewarded(), Some(f.wallet.clone()));

    adjust(&lenders[0], |market| market.rewards = -5);
    assert_eq!(claim(&f), (0, 0));
}

#[test]
fn there_is_no_claim_on_an_unknown_asset() {
    let f = Fixture::new();
    assert_eq!(
        named(f.account.try_claim_fees(&f.asset, &f.wallet)),
        Err(Error::UnknownAsset)
    );
}
