//! What 0.1.0's account did, beside what the present one does in the same scene.
//! Both run under 0.1.0's oracle and factory.

use payrill_testkit::asset::TOKEN;
use payrill_wasm::demo_pool;

use crate::rig::{
    DEPTH, Metrics, Pool, Rig,
    blend::{Blend, measure},
    rating,
    saver::{SAVINGS, Saver},
};

/// Plays a scene with the released account, and then with the present one.
fn then_and_now<T>(scene: impl Fn(&Rig) -> T) -> [T; 2] {
    [Rig::released(), Rig::released().with_present_code()].map(|rig| scene(&rig))
}

/// A tracked vault that holds half of a saver's money.
fn saver_in_a_vault(rig: &Rig) -> (Saver<'_>, Pool) {
    let vault = rig.vault(demo_pool::WASM, 0, DEPTH);
    rig.track(&[&vault]);
    rig.rate(&vault, &rating(500));
    (Saver::open(rig, 50, &[&vault]), vault)
}

/// Takes basis points of a vault's assets away, and returns how much that was.
fn dip(rig: &Rig, vault: &Pool, basis_points: i128) -> i128 {
    let fall = rig.usdc.balance(&vault.address) * basis_points / 10_000;
    rig.usdc.client().burn(&vault.address, &fall);
    fall
}

fn condemned() -> Metrics {
    Metrics {
        risk_score: 100,
        ..rating(0)
    }
}

#[test]
fn a_keeper_cannot_make_a_loss_final() {
    let totals = then_and_now(|rig| {
        let (saver, vault) = saver_in_a_vault(rig);
        let fall = dip(rig, &vault, 9_000);
        rig.rate(&vault, &condemned());
        saver.rebalance().unwrap();
        rig.usdc.mint(&vault.address, fall);
        saver.balance().total / TOKEN
    });
    assert_eq!(totals, [5_500, 10_000]);
}

#[test]
fn a_small_dip_forces_no_exit() {
    let held = then_and_now(|rig| {
        let (saver, vault) = saver_in_a_vault(rig);
        dip(rig, &vault, 2);
        rig.rate(&vault, &rating(0));
        saver.rebalance().unwrap();
        saver.held_in(&vault) / TOKEN
    });
    assert_eq!(held, [0, 4_999]);
}

#[test]
fn a_pool_that_was_left_in_a_small_dip_is_used_again() {
    let impaired = then_and_now(|rig| {
        let (saver, vault) = saver_in_a_vault(rig);
        dip(rig, &vault, 2);
        rig.rate(&vault, &condemned());
        saver.rebalance().unwrap();
        assert_eq!(saver.held_in(&vault), 0);
        rig.rate(&vault, &rating(500));
        saver.rebalance().unwrap();
        (saver.balance().impaired.len(), saver.held_in(&vault) > 0)
    });
    assert_eq!(impaired, [(1, false), (0, true)]);
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn no_money_goes_into_a_pool_that_was_drained_after_its_report() {
    let held = then_and_now(|rig| {
        let blend = Blend::deploy(rig);
        let pool = blend.pool(70);
        rig.track(&[&pool]);
        rig.rate(&pool, &measure(&pool));
        let metrics = measure(&pool);
        let cash = metrics.tvl / 10_000 * i128::from(metrics.liquidity_distribution - 1);
        blend.drain(&pool, cash);
        let left = rig.usdc.balance(&pool.address);
        assert!(left < 200 * TOKEN, "{left}");
        Saver::open(rig, 50, &[&pool]).held_in(&pool) <= left
    });
    assert_eq!(held, [false, true]);
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn two_like_pools_do_not_swap_the_money_every_round() {
    // The account is a hundredth of each pool, and then a tenth, where it moves the rate by far more.
    for paycheck in [0, 11 * SAVINGS] {
        let rounds_with_moves = then_and_now(|rig| {
            let blend = Blend::deploy(rig);
            let pools = [blend.pool(88), blend.pool(88)];
            rig.track(&pools.each_ref());
            let report = || pools.iter().for_each(|pool| rig.rate(pool, &measure(pool)));
            report();
            let saver = Saver::open(rig, 100, &pools.each_ref());
            saver.paycheck(paycheck);
            saver.rebalance().unwrap();
            let moves_in_a_round = |_: &u32| {
                report();
                !saver.rebalance().unwrap().is_empty()
            };
            (0..3).filter(moves_in_a_round).count()
        });
        assert_eq!(rounds_with_moves, [3, 0], "{paycheck}");
    }
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn the_default_profile_earns_in_a_healthy_pool_and_shuns_one_that_is_nearly_dry() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let (healthy, tight) = (blend.pool(85), blend.pool(95));
    let risks = [&healthy, &tight].map(|pool| measure(pool).risk_score);
    assert!(
        (35..=36).contains(&risks[0]) && (58..=59).contains(&risks[1]),
        "{risks:?}"
    );
    rig.track(&[&healthy, &tight]);
    for pool in [&healthy, &tight] {
        rig.rate(pool, &measure(pool));
    }
    let saver = Saver::open(&rig, 50, &[&healthy, &tight]);
    assert!(saver.held_in(&healthy) > 4_999 * TOKEN);
    assert_eq!(saver.held_in(&tight), 0);
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn accounts_that_share_two_like_pools_and_one_report_settle() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let pools = [blend.pool(88), blend.pool(88)];
    rig.track(&pools.each_ref());
    let report = || pools.iter().for_each(|pool| rig.rate(pool, &measure(pool)));
    report();
    let savers = [(); 6].map(|()| Saver::open(&rig, 100, &pools.each_ref()));
    let accounts_that_move = [(); 3].map(|()| {
        report();
        savers
            .iter()
            .filter(|saver| !saver.rebalance().unwrap().is_empty())
            .count()
    });
    assert_eq!(accounts_that_move[1..], [0, 0]);
}
