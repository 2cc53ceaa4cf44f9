//! Releases side by side: 0.1.0's contracts with the present account.

use payrill_testkit::ledger::{DAY, advance};
use payrill_wasm::demo_pool;
use soroban_sdk::{Address, testutils::Address as _, vec};

use crate::rig::{
    DEPTH, Rig,
    blend::{Blend, has_position, measure},
    rating,
    saver::{SAVINGS, Saver, assert_near},
};

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn a_released_account_with_money_in_both_kinds_of_pool_upgrades_whole() {
    let rig = Rig::released();
    let blend = Blend::deploy(&rig);
    let (lender, vault) = (blend.pool(80), rig.vault(demo_pool::WASM, 500, DEPTH));
    rig.track(&[&lender, &vault]);
    blend.start_rewards(&[&lender]);
    let report = || {
        rig.rate(&lender, &measure(&lender));
        rig.rate(&vault, &rating(500));
    };
    report();
    let saver = Saver::open(&rig, 40, &[&lender, &vault]);
    advance(&rig.env, 30 * DAY);
    saver.withdraw(SAVINGS / 4, SAVINGS / 4).unwrap();
    saver.paycheck(SAVINGS / 2);
    assert!(saver.held_in(&lender) > 0 && saver.held_in(&vault) > 0);

    let account = &saver.account;
    let everything = || {
        let (settings, owner) = (account.get_settings(), account.get_owner());
        (account.get_balances(), account.get_pools(), settings, owner)
    };
    let before = everything();
    assert_eq!(account.version().to_string(), "0.1.0");
    saver
        .by_owner::<()>("upgrade", (rig.publish_present_code(),))
        .unwrap();
    assert_eq!(account.version().to_string(), env!("CARGO_PKG_VERSION"));
    assert_eq!(everything(), before);

    let balance = saver.balance();
    report();
    assert_eq!(saver.rebalance().unwrap().len(), 2);
    let claim = saver.claim();
    assert_near(claim.earned, balance.total - balance.principal);
    assert!(claim.earned > 0 && claim.rewards > 0);
    saver.close().unwrap();
    assert_near(saver.received(), SAVINGS / 4 + balance.total);
    assert!(!has_position(&lender, &account.address));
}

#[test]
fn the_present_account_lives_its_whole_life_under_the_released_factory_and_oracle() {
    let rig = Rig::released().with_present_code();
    let vault = rig.vault(demo_pool::WASM, 0, DEPTH);
    rig.track(&[&vault]);
    rig.rate(&vault, &rating(500));
    let saver = Saver::open(&rig, 50, &[&vault]);
    let account = &saver.account;
    let versions = [
        account.version(),
        rig.factory.version(),
        rig.oracle.version(),
    ];
    let versions = versions.map(|version| version.to_string());
    assert_eq!(versions, [env!("CARGO_PKG_VERSION"), "0.1.0", "0.1.0"]);
    assert_eq!(saver.held_in(&vault), SAVINGS / 2);

    rig.oracle
        .delist_pool(&rig.oracle.list_tracked_pools().get_unchecked(0));
    saver.rebalance().unwrap();
    assert_eq!(saver.balance().idle, SAVINGS);

    let heir = Address::generate(&rig.env);
    account.update_owner(&heir, &(rig.env.ledger().sequence() + 1));
    account.accept_ownership();
    assert_eq!(
        rig.factory.accounts_of(&heir),
        vec![&rig.env, account.address.clone()]
    );
    account.close_account(&heir);
    assert_eq!(rig.usdc.balance(&heir), SAVINGS);
}
