use payrill_common::savings::{Pool, PoolKind};
use payrill_factory::{Deposit, Error, events::AccountCreated};
use payrill_testkit::auth::{assert_refused_unsigned, assert_signed, invocation};
use soroban_sdk::{Address, IntoVal, Val, Vec, testutils::Address as _, vec};

use crate::fixture::{Fixture, Witness, WitnessClient};

#[test]
fn an_account_is_built_at_the_address_known_in_advance() {
    let f = Fixture::new();
    let expected = f.factory.account_address(&f.user, &7);
    assert_eq!(f.create(&f.user, 7), expected);
    f.assert_emitted(AccountCreated {
        owner: f.user.clone(),
        account: expected.clone(),
        code: f.code.clone(),
        risk_profile: 50,
    });
    let built: Vec<Val> = (&f.user, 50_u32, &f.oracle, &f.factory.address).into_val(&f.env);
    assert_eq!(
        WitnessClient::new(&f.env, &expected).calls(),
        vec![&f.env, built]
    );
    assert_eq!(f.factory.get_oracle(), f.oracle);
}

#[test]
fn nobody_else_can_take_a_users_address() {
    let f = Fixture::new();
    let expected = f.factory.account_address(&f.user, &0);
    let pools = Vec::<Pool>::new(&f.env);
    assert_refused_unsigned(&f.env, || {
        f.factory
            .try_create_savings_account(&f.user, &50, &0, &f.code, &pools, &None)
    });
    assert_ne!(f.create(&Address::generate(&f.env), 0), expected);

    assert_eq!(f.create(&f.user, 0), expected);
    let args = (&f.user, 50_u32, 0_u32, &f.code, pools, ());
    assert_signed(
        &f.user,
        invocation(
            &f.factory.address,
            "create_savings_account",
            args,
            [].into(),
        ),
    );
}

#[test]
fn pools_are_accepted_and_then_the_deposit_is_made() {
    let f = Fixture::new();
    let (env, asset) = (&f.env, Address::generate(&f.env));
    let [first, second] = [PoolKind::BlendV2, PoolKind::Sep56].map(|kind| Pool {
        address: Address::generate(env),
        asset: asset.clone(),
        kind,
    });
    let pools = vec![env, first.clone(), second.clone()];
    let deposit = Some(Deposit {
        amount: 9,
        asset: asset.clone(),
    });
    let account = f
        .factory
        .create_savings_account(&f.user, &50, &0, &f.code, &pools, &deposit);
    let expected: Vec<Vec<Val>> = vec![
        env,
        (first,).into_val(env),
        (second,).into_val(env),
        (asset, 9_i128).into_val(env),
    ];
    assert_eq!(
        WitnessClient::new(env, &account).calls().slice(1..),
        expected
    );
}

#[test]
fn a_risk_profile_runs_from_1_to_100() {
    let f = Fixture::new();
    for profile in [0, 101] {
        assert_eq!(
            f.try_create(&f.user, profile, 0, &f.code),
            Err(Error::InvalidRiskProfile)
        );
    }
    for profile in [1, 100] {
        f.try_create(&f.user, profile, profile, &f.code).unwrap();
    }
    assert_eq!(f.factory.accounts_of(&f.user).len(), 2);
}

#[test]
fn an_index_is_used_once_even_after_its_account_changes_hands() {
    let f = Fixture::new();
    let account = f.create(&f.user, 0);
    f.factory.record_owner(&account, &Address::generate(&f.env));
    assert_eq!(
        f.try_create(&f.user, 50, 0, &f.code),
        Err(Error::AccountExists)
    );
}

#[test]
fn an_account_starts_with_the_published_code_that_its_user_names() {
    let f = Fixture::new();
    let newer = f.env.upload(Witness);
    assert_eq!(
        f.try_create(&f.user, 50, 0, &newer),
        Err(Error::UnpublishedCode)
    );
    f.factory.publish_code(&newer);
    for (index, code) in [(0, &f.code), (1, &newer)] {
        let account = f.try_create(&f.user, 50, index, code).unwrap();
        assert_eq!(
            account.executable(),
            Some(soroban_sdk::Executable::Wasm(code.clone()))
        );
    }
}
