use payrill_account::{Error, events::AssetForgotten};
use payrill_common::savings::{Pool, PoolKind};
use payrill_testkit::odd_token::{Behaviour, OddToken, OddTokenClient};

use crate::{
    doubles::vault::Vault,
    fixture::{Fixture, named},
};

fn odd_deposit(f: &Fixture) -> OddTokenClient<'static> {
    let odd = OddToken::deploy(&f.env, 7);
    odd.mint(&f.owner, &2_000);
    f.account.deposit(&odd.address, &1_000);
    odd
}

#[test]
fn a_token_that_moves_too_little_is_refused_both_ways() {
    let f = Fixture::new();
    let odd = odd_deposit(&f);
    for behaviour in [Behaviour::MovesHalf, Behaviour::MovesNothing] {
        odd.behave(&behaviour);
        assert_eq!(
            named(f.account.try_deposit(&odd.address, &100)),
            Err(Error::TokenMisbehaved)
        );
        let withdrawal = f.account.try_withdraw(&odd.address, &100, &0, &f.wallet);
        assert_eq!(named(withdrawal), Err(Error::TokenMisbehaved));
    }
}

#[test]
fn a_token_that_charges_its_sender_can_still_leave() {
    let f = Fixture::new();
    let odd = odd_deposit(&f);
    odd.behave(&Behaviour::TaxesSender);
    assert_eq!(f.account.withdraw(&odd.address, &900, &900, &f.wallet), 900);
    let balance = f.account.get_balances().get_unchecked(0);
    assert_eq!((balance.idle, balance.principal), (10, 10));
}

#[test]
fn a_dead_token_hides_and_traps_no_other() {
    let (f, _) = Fixture::invested();
    odd_deposit(&f).behave(&Behaviour::Traps);
    let totals: i128 = f
        .account
        .get_balances()
        .iter()
        .map(|balance| balance.total)
        .sum();
    assert_eq!(totals, 1_001_000);
    assert_eq!(f.close(), Err(Error::TransferFailed));
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(1_000_000));
}

#[test]
fn a_frozen_balance_moves_once_it_thaws() {
    let (f, _) = Fixture::invested();
    f.token.freeze(&f.account.address);
    assert_eq!(f.withdraw(i128::MAX, 0), Err(Error::TransferFailed));
    f.token.unfreeze(&f.account.address);
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(1_000_000));
}

#[test]
fn tokens_that_are_taken_away_show_as_a_loss() {
    let f = Fixture::new();
    odd_deposit(&f).mint(&f.account.address, &-300);
    let balance = f.account.get_balances().get_unchecked(0);
    assert_eq!((balance.total, balance.principal), (700, 1_000));
}

#[test]
fn a_dead_token_can_be_forgotten_and_still_leaves_if_it_revives() {
    let f = Fixture::new();
    let odd = odd_deposit(&f);
    let (asset, address) = (odd.address.clone(), f.env.register(Vault, (&odd.address,)));
    f.account.accept_pool(&Pool {
        address: address.clone(),
        asset: asset.clone(),
        kind: PoolKind::Sep56,
    });
    odd.behave(&Behaviour::Traps);
    assert_eq!(
        named(f.account.try_forget_asset(&asset)),
        Err(Error::AssetHasPools)
    );
    f.account.remove_pool(&asset, &address);
    f.account.forget_asset(&asset);
    f.assert_emitted(&[&AssetForgotten {
        asset: asset.clone(),
    }]);
    assert_eq!(
        named(f.account.try_forget_asset(&asset)),
        Err(Error::UnknownAsset)
    );
    f.close().unwrap();

    odd.behave(&Behaviour::Honest);
    assert_eq!(f.account.withdraw(&asset, &1_000, &1_000, &f.wallet), 1_000);
}
