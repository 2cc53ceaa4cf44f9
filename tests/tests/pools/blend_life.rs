use payrill_testkit::{
    asset::TOKEN,
    ledger::{DAY, advance},
};

use crate::rig::{
    Rig,
    blend::{Blend, has_position, measure},
    saver::{SAVINGS, Saver, assert_near},
};

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn an_account_deposits_earns_rebalances_claims_and_leaves() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let (busy, quiet) = (blend.pool(80), blend.pool(60));
    let report = || [&busy, &quiet].map(|pool| rig.rate(pool, &measure(pool)));
    rig.track(&[&busy, &quiet]);
    blend.start_rewards(&[&busy, &quiet]);
    report();

    // A profile of 75 caps a pool at 65%.
    let saver = Saver::open(&rig, 75, &[&quiet, &busy]);
    assert_near(saver.held_in(&busy), SAVINGS * 65 / 100);
    assert_near(saver.held_in(&quiet), SAVINGS * 35 / 100);

    advance(&rig.env, 30 * DAY);
    let grown = saver.balance().total;
    assert!(grown > SAVINGS + 10 * TOKEN, "{grown}");

    blend.repay(&busy, 700_000 * TOKEN);
    report();
    assert_eq!(saver.rebalance().unwrap().len(), 2);
    assert_near(saver.held_in(&quiet), grown * 65 / 100);
    assert_near(saver.balance().total, grown);

    let claim = saver.claim();
    assert_near(claim.earned, grown - SAVINGS);
    assert_eq!(saver.received(), claim.earned);
    assert!(claim.rewards > 0);
    assert_eq!(blend.blnd.balance(&saver.wallet), claim.rewards);

    assert_eq!(
        saver.withdraw(SAVINGS * 9 / 10, SAVINGS * 9 / 10),
        Ok(SAVINGS * 9 / 10)
    );
    saver.close().unwrap();
    assert_near(saver.received(), grown);
    assert!(!has_position(&busy, &saver.account.address));
    assert!(!has_position(&quiet, &saver.account.address));
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn rewards_that_cannot_be_paid_block_nothing_and_can_be_claimed_after_closing() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let pool = blend.pool(50);
    rig.track(&[&pool]);
    blend.start_rewards(&[&pool]);
    rig.rate(&pool, &measure(&pool));
    let saver = Saver::open(&rig, 50, &[&pool]);
    advance(&rig.env, DAY);

    blend.blnd.freeze(&saver.wallet);
    saver.close().unwrap();
    assert!(saver.received() > SAVINGS);
    blend.blnd.unfreeze(&saver.wallet);
    assert!(saver.claim().rewards > 0);
}
