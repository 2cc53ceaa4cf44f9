use payrill_account::{
    Account, Error, Settings,
    events::{KeeperSet, RiskProfileSet, Upgraded},
};
use payrill_common::ttl::FULL;
use payrill_testkit::{
    auth::{assert_refused_unsigned, assert_signed, invocation},
    ledger::{DAY, advance, ttl},
};
use soroban_sdk::{
    Address, Executable, Symbol,
    testutils::{Address as _, Deployer},
};

use crate::fixture::{Fixture, named};

#[test]
fn a_new_account_reports_its_settings() {
    let f = Fixture::new();
    let expected = Settings {
        closed: false,
        factory: f.services.address.clone(),
        keeper: None,
        oracle: f.services.address.clone(),
        risk_profile: 50,
    };
    assert_eq!(f.account.get_settings(), expected);
    assert_eq!(f.account.get_owner(), Some(f.owner));
    assert_eq!(f.account.version().to_string(), env!("CARGO_PKG_VERSION"));
}

#[test]
fn a_risk_profile_runs_from_1_to_100() {
    let f = Fixture::new();
    for risk_profile in [1, 100] {
        f.account.set_risk_profile(&risk_profile);
        f.assert_emitted(&[&RiskProfileSet { risk_profile }]);
        assert_eq!(f.account.get_settings().risk_profile, risk_profile);
    }
    for risk_profile in [0, 101] {
        assert_eq!(
            named(f.account.try_set_risk_profile(&risk_profile)),
            Err(Error::InvalidRiskProfile)
        );
    }
}

#[test]
fn a_keeper_rebalances_only_while_named() {
    let (f, _) = Fixture::invested();
    let keeper = Address::generate(&f.env);
    let rebalance =
        |caller| named(f.account.try_rebalance(caller, &f.asset)).map(|moves| moves.len());
    assert_eq!(rebalance(&keeper), Err(Error::NotOwnerOrKeeper));

    f.account.set_keeper(&Some(keeper.clone()));
    f.assert_emitted(&[&KeeperSet {
        keeper: Some(keeper.clone()),
    }]);
    f.paycheck(1_000_000);
    assert_refused_unsigned(&f.env, || f.account.try_rebalance(&keeper, &f.asset));
    assert_eq!(rebalance(&f.wallet), Err(Error::NotOwnerOrKeeper));
    assert_eq!(rebalance(&keeper), Ok(2));
    assert_signed(
        &keeper,
        invocation(&f.account.address, "rebalance", (&keeper, &f.asset), vec![]),
    );

    f.account.set_keeper(&None);
    assert_eq!(rebalance(&keeper), Err(Error::NotOwnerOrKeeper));
}

#[test]
fn the_account_changes_hands_in_two_steps_and_without_its_keeper() {
    let (f, _) = Fixture::invested();
    let (account, heir) = (&f.account.address, Address::generate(&f.env));
    f.account.set_keeper(&Some(f.owner.clone()));
    assert!(f.account.try_accept_ownership().is_err());
    f.account.update_owner(&heir, &2_000);
    assert_eq!(f.account.get_owner(), Some(f.owner.clone()));

    assert_refused_unsigned(&f.env, || f.account.try_accept_ownership());
    f.account.accept_ownership();
    let record = invocation(
        &f.services.address,
        "record_owner",
        (account, &heir),
        vec![],
    );
    assert_signed(
        &heir,
        invocation(account, "accept_ownership", (), vec![record]),
    );
    assert_eq!(f.services.recorded(), Some((account.clone(), heir.clone())));

    assert_eq!(f.rebalance(), Err(Error::NotOwnerOrKeeper));
    f.withdraw(1, 1).unwrap();
    assert_eq!(f.env.auths()[0].0, heir);
}

#[test]
fn an_offer_of_the_account_can_lapse_or_be_withdrawn() {
    let f = Fixture::new();
    f.account.update_owner(&f.wallet, &2_000);
    f.account.update_owner(&f.wallet, &0);
    assert!(f.account.try_accept_ownership().is_err());
    f.account.update_owner(&f.wallet, &1_001);
    advance(&f.env, 10);
    assert!(f.account.try_accept_ownership().is_err());
    assert_eq!(f.account.get_owner(), Some(f.owner));
}

#[test]
fn the_owner_adopts_only_published_code_and_keeps_the_books() {
    let (f, _) = Fixture::invested();
    let (code, before) = (f.env.upload(Account), f.balance());
    assert_eq!(
        named(f.account.try_upgrade(&code)),
        Err(Error::UnpublishedCode)
    );
    f.services.publish(&code);
    let adopted = Some(Executable::Wasm(code.clone()));
    assert_ne!(f.account.address.executable(), adopted);

    f.account.upgrade(&code);
    f.assert_emitted(&[&Upgraded { code }]);
    assert_eq!(f.account.address.executable(), adopted);
    assert_eq!(f.balance(), before);
}

#[test]
fn use_keeps_an_account_live_and_anyone_can_renew_it() {
    let f = Fixture::new();
    let lifetimes = || {
        let books = ttl(&f.env, &f.account.address, &(Symbol::new(&f.env, "Books"),));
        (
            books,
            f.env
                .deployer()
                .get_contract_instance_ttl(&f.account.address),
        )
    };
    advance(&f.env, 100 * DAY);
    f.deposit(1);
    assert_eq!(lifetimes(), (FULL, FULL));
    advance(&f.env, DAY);
    f.account.renew();
    assert_eq!(f.env.auths(), []);
    assert_eq!(lifetimes(), (FULL, FULL));
}

#[test]
fn an_account_that_was_archived_pays_out_once_restored() {
    let (f, _) = Fixture::invested();
    advance(&f.env, 400 * DAY);
    f.close().unwrap();
    assert_eq!(f.received(), 1_000_000);
}

#[test]
fn a_former_owners_pools_get_none_of_the_new_owners_money_unasked() {
    let (f, [vault, _]) = Fixture::invested();
    let heir = f.token.holder(1_000_000);
    f.account.update_owner(&heir, &2_000);
    f.account.accept_ownership();
    f.deposit(1_000_000);
    assert_eq!(f.idle(), 1_200_000);
    assert!(f.account.get_pools().iter().all(|pool| pool.inherited));

    f.account.accept_pool(&f.pool(&vault));
    f.account.rebalance(&heir, &f.asset);
    assert_eq!((vault.shares(), f.idle()), (800_000, 800_000));
    assert_eq!(f.withdraw(i128::MAX, 0), Ok(2_000_000));
}
