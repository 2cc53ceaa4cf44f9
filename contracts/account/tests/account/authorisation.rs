use payrill_account::Account;
use payrill_testkit::{
    asset::Asset,
    auth::{assert_refused_unsigned, assert_signed, invocation},
};
use soroban_sdk::{Error, IntoVal, Symbol, Val, Vec, vec};

use crate::fixture::Fixture;

#[test]
fn every_guarded_call_needs_the_owner_and_nobody_else() {
    let (f, [vault, _]) = Fixture::invested();
    let (env, account, asset) = (&f.env, &f.account.address, &f.asset);
    let code = env.upload(Account);
    f.services.publish(&code);
    f.account.set_keeper(&Some(f.wallet.clone()));
    let spare = Asset::issue(env);
    spare.mint(&f.owner, 1);
    f.account.deposit(&spare.address, &1);
    let only = (vec![env, vault.address.clone()], vec![env, 9_000_u32]);
    let calls: [(&str, Vec<Val>); 14] = [
        ("rebalance", (&f.owner, asset).into_val(env)),
        ("distribute", (asset, only.0, only.1).into_val(env)),
        ("clear_distribution", (asset,).into_val(env)),
        (
            "withdraw",
            (asset, 500_000_i128, 0_i128, &f.wallet).into_val(env),
        ),
        ("claim_fees", (asset, &f.wallet).into_val(env)),
        ("accept_pool", (f.pool(&vault),).into_val(env)),
        ("set_left_out", (asset, &vault.address, false).into_val(env)),
        ("remove_pool", (asset, &vault.address).into_val(env)),
        ("forget_asset", (&spare.address,).into_val(env)),
        ("set_risk_profile", (7_u32,).into_val(env)),
        ("set_keeper", (&f.wallet,).into_val(env)),
        ("update_owner", (&f.wallet, 2_000_u32).into_val(env)),
        ("upgrade", (code,).into_val(env)),
        ("close_account", (&f.wallet,).into_val(env)),
    ];
    for (name, args) in calls {
        let call = || {
            env.try_invoke_contract::<Val, Error>(account, &Symbol::new(env, name), args.clone())
        };
        assert_refused_unsigned(env, call);
        assert!(call().is_ok(), "{name}");
        assert_signed(&f.owner, invocation(account, name, args, [].into()));
    }
}

#[test]
fn a_deposit_signs_for_its_transfer_and_for_nothing_that_a_pool_does() {
    let (f, _) = Fixture::invested();
    let (account, amount) = (&f.account.address, 1_000_000_i128);
    assert_refused_unsigned(&f.env, || f.account.try_deposit(&f.asset, &amount));
    f.deposit(amount);
    let transfer = invocation(&f.asset, "transfer", (&f.owner, account, amount), [].into());
    assert_signed(
        &f.owner,
        invocation(account, "deposit", (&f.asset, amount), [transfer].into()),
    );
    assert_eq!(f.idle(), 400_000);
}
