use payrill_account::{Account, AccountClient, Safeguard, events::RewardsUndelivered};
use payrill_testkit::{asset::Asset, contract::deploy};
use soroban_sdk::{Address, testutils::Address as _};

use crate::fixture::{Fixture, assert_stopped};

#[test]
fn nothing_is_sent_to_a_contract_that_could_never_spend_it() {
    let (f, [vault, _]) = Fixture::invested();
    let (account, asset) = (&f.account, &f.asset);
    for to in [asset, &vault.address, &f.services.address] {
        assert_stopped(account.try_withdraw(asset, &1, &1, to), Safeguard::DeadEnd);
        assert_stopped(account.try_claim_fees(asset, to), Safeguard::DeadEnd);
        assert_stopped(account.try_close_account(to), Safeguard::DeadEnd);
    }
    let stray = Asset::issue(&f.env);
    stray.mint(&account.address, 1);
    let to_itself = account.try_withdraw(&stray.address, &1, &1, &stray.address);
    assert_stopped(to_itself, Safeguard::DeadEnd);
}

#[test]
fn nothing_is_sent_to_the_factory_or_the_oracle() {
    let f = Fixture::new();
    let (factory, oracle) = (Address::generate(&f.env), Address::generate(&f.env));
    let args = (&f.owner, 50_u32, &factory, &oracle);
    let account = AccountClient::new(&f.env, &deploy(&f.env, "account", Account, args));
    for to in [&factory, &oracle] {
        assert_stopped(account.try_close_account(to), Safeguard::DeadEnd);
    }
}

#[test]
fn rewards_that_a_pool_does_not_pay_are_announced() {
    let f = Fixture::new();
    let pool = f.lender(|_| {}).address;
    f.account.claim_fees(&f.asset, &f.wallet);
    let (asset, to) = (f.asset.clone(), f.wallet.clone());
    f.assert_emitted(&[&RewardsUndelivered { asset, pool, to }]);
}
