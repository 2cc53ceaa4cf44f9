use payrill_testkit::{
    asset::TOKEN,
    ledger::{DAY, advance},
};
use payrill_wasm::account::Error;

use crate::rig::{
    DEPTH, Rig,
    blend::{ADMIN_FROZEN, Blend, has_position, measure},
    rating,
    saver::{SAVINGS, Saver, assert_near},
};

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn a_frozen_pool_takes_nothing_and_still_pays_out() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let (frozen, active) = (blend.pool(80), blend.pool(60));
    rig.track(&[&frozen, &active]);
    rig.rate(&frozen, &rating(500));
    rig.rate(&active, &rating(400));
    let saver = Saver::open(&rig, 50, &[&frozen, &active]);

    blend.set_status(&frozen, ADMIN_FROZEN);
    assert_eq!(measure(&frozen).risk_score, 100);
    saver.paycheck(SAVINGS);
    assert_eq!(
        saver.rebalance().unwrap().keys(),
        soroban_sdk::vec![&rig.env, active.address]
    );
    assert_near(saver.balance().idle, SAVINGS / 2);

    saver.close().unwrap();
    assert_near(saver.received(), 2 * SAVINGS);
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn a_fully_lent_pool_pays_what_it_can_and_traps_nothing_else() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let (tight, easy) = (blend.pool(90), blend.pool(60));
    rig.track(&[&tight, &easy]);
    rig.rate(&tight, &rating(500));
    rig.rate(&easy, &rating(400));
    let saver = Saver::open(&rig, 50, &[&tight, &easy]);

    // Others leave until about 1,000 of the account's 5,000 is not lent out.
    blend.drain(&tight, rig.usdc.balance(&tight.address) - 1_200 * TOKEN);
    assert_eq!(saver.close(), Err(Error::PositionRemains));
    assert_eq!(
        saver.withdraw(SAVINGS, SAVINGS * 7 / 10),
        Err(Error::BelowMinimum)
    );
    let paid = saver.withdraw(SAVINGS, SAVINGS / 2).unwrap();
    assert!((6_000 * TOKEN..6_200 * TOKEN).contains(&paid), "{paid}");
    assert_eq!(measure(&tight).liquidity_distribution, 0);

    // Interest now takes utilisation past 100%, where Blend pays nobody.
    advance(&rig.env, DAY);
    assert_eq!(saver.withdraw(SAVINGS, 0), Err(Error::BelowMinimum));
    saver.paycheck(TOKEN);
    assert_eq!(saver.withdraw(SAVINGS, 0), Ok(TOKEN));

    blend.repay(&tight, DEPTH / 2);
    saver.close().unwrap();
    assert!(saver.received() > SAVINGS + TOKEN);
    assert!(!has_position(&tight, &saver.account.address));
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn a_pool_is_filled_to_its_supply_cap_and_the_rest_stays_idle() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let cap = DEPTH + 2_000 * TOKEN;
    let pool = blend.capped_pool(80, cap);
    rig.track(&[&pool]);
    rig.rate(&pool, &rating(500));
    let room = cap - measure(&pool).tvl;

    let saver = Saver::open(&rig, 50, &[&pool]);
    assert_near(saver.held_in(&pool), room);
    assert_near(saver.balance().idle, SAVINGS - room);

    advance(&rig.env, 3_600);
    assert!(saver.rebalance().unwrap().is_empty());
    saver.close().unwrap();
    assert!(saver.received() > SAVINGS);
}
