use payrill_testkit::{
    asset::TOKEN,
    ledger::{DAY, advance},
};
use payrill_wasm::{account::Error, demo_pool};

use crate::rig::{
    DEPTH, Pool, Rig, rating,
    saver::{SAVINGS, Saver, assert_near},
};

/// Two tracked vaults, of which the first pays better.
fn vaults(rig: &Rig, deposited: i128) -> [Pool; 2] {
    let pools = [deposited, DEPTH].map(|amount| rig.vault(demo_pool::WASM, 0, amount));
    rig.track(&pools.each_ref());
    rig.rate(&pools[0], &rating(500));
    rig.rate(&pools[1], &rating(400));
    pools
}

/// Changes the vault's assets, and so its share price, by a percentage.
fn reprice(rig: &Rig, vault: &Pool, percent: i128) {
    let change = rig.usdc.balance(&vault.address) * percent / 100;
    if change > 0 {
        rig.usdc.mint(&vault.address, change);
    } else {
        rig.usdc.client().burn(&vault.address, &-change);
    }
}

fn shares(vault: &Pool, holder: &soroban_sdk::Address) -> i128 {
    demo_pool::Client::new(holder.env(), &vault.address).balance(holder)
}

#[test]
fn an_account_deposits_earns_rebalances_claims_and_leaves() {
    let rig = Rig::new();
    let [first, second] = vaults(&rig, DEPTH);
    let saver = Saver::open(&rig, 100, &[&first, &second]);
    assert_eq!(saver.held_in(&first), 8_000 * TOKEN);

    reprice(&rig, &first, 10);
    assert_near(saver.balance().total, 10_800 * TOKEN);

    rig.rate(&second, &rating(600));
    saver.rebalance().unwrap();
    assert_near(saver.held_in(&second), 8_640 * TOKEN);

    assert_near(saver.claim().earned, 800 * TOKEN);
    assert_eq!(saver.withdraw(SAVINGS / 2, SAVINGS / 2), Ok(SAVINGS / 2));
    saver.close().unwrap();
    assert_near(saver.received(), 10_800 * TOKEN);
    assert_eq!(
        [&first, &second].map(|vault| shares(vault, &saver.account.address)),
        [0, 0]
    );
}

#[test]
fn a_loss_shows_pays_no_yield_and_draws_no_more_money() {
    let rig = Rig::new();
    let [loser, other] = vaults(&rig, DEPTH);
    let saver = Saver::open(&rig, 50, &[&loser, &other]);
    reprice(&rig, &loser, -40);
    let balance = saver.balance();
    assert_near(balance.total, 8_000 * TOKEN);
    assert_eq!((balance.principal, saver.claim().earned), (SAVINGS, 0));

    saver.rebalance().unwrap();
    assert_near(saver.held_in(&loser), 3_000 * TOKEN);
    assert_eq!(saver.withdraw(SAVINGS, SAVINGS), Err(Error::BelowMinimum));
    saver.close().unwrap();
    assert_near(saver.received(), 8_000 * TOKEN);
}

#[test]
fn a_donation_that_inflates_the_share_price_takes_nothing_from_the_account() {
    // The account's 5,000 would buy no share at all, or one worth 3,000.
    for donation in [20_000 * TOKEN, 6_000 * TOKEN] {
        let rig = Rig::new();
        let [inflated, other] = vaults(&rig, 1);
        rig.usdc.mint(&inflated.address, donation);
        let saver = Saver::open(&rig, 50, &[&inflated, &other]);
        assert_eq!(
            (saver.held_in(&inflated), saver.held_in(&other)),
            (0, SAVINGS / 2)
        );
        saver.close().unwrap();
        assert_eq!(saver.received(), SAVINGS);
    }
}

#[test]
fn a_frozen_vault_traps_nothing_else_and_its_shares_can_leave_in_kind() {
    let rig = Rig::new();
    let [frozen, other] = vaults(&rig, DEPTH);
    let saver = Saver::open(&rig, 50, &[&frozen, &other]);
    rig.usdc.freeze(&frozen.address);
    saver.paycheck(SAVINGS);
    assert_eq!(
        saver.rebalance().unwrap().keys(),
        soroban_sdk::vec![&rig.env, other.address]
    );

    assert_eq!(saver.close(), Err(Error::PositionRemains));
    assert_eq!(saver.withdraw(i128::MAX, 0), Ok(SAVINGS * 3 / 2));
    let all_shares = (&frozen.address, i128::MAX, 0_i128, &saver.wallet);
    assert_eq!(saver.by_owner("withdraw", all_shares), Ok(SAVINGS / 2));
    assert_eq!(shares(&frozen, &saver.wallet), SAVINGS / 2);
    saver.close().unwrap();
}

#[test]
fn the_demo_pool_pays_its_rate_until_its_sponsors_money_runs_out() {
    let rig = Rig::new();
    let pool = rig.vault(demo_pool::WASM, 500, 1_000 * TOKEN);
    rig.track(&[&pool]);
    rig.rate(&pool, &rating(500));
    let saver = Saver::open(&rig, 50, &[&pool]);
    advance(&rig.env, 73 * DAY);
    assert_near(saver.held_in(&pool), 5_050 * TOKEN);
    advance(&rig.env, 3_650 * DAY);
    saver.close().unwrap();
    assert_near(saver.received(), 11_000 * TOKEN);
}
