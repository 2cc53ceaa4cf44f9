use payrill_testkit::ledger::{DAY, HOUR, advance};

use crate::rig::{
    DEPTH, Rig,
    blend::{Blend, measure},
    rating,
    saver::Saver,
};

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn the_reported_apr_is_what_blend_then_pays() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    // Each stretch of the rate curve. Two days on, the rate modifier has drifted from 1.
    let pools = [20, 75, 88, 97].map(|percent| blend.pool(percent));
    rig.track(&pools.each_ref());
    for pool in &pools {
        rig.rate(pool, &rating(500));
        let saver = Saver::open(&rig, 100, &[pool]);
        let (reported, before) = (measure(pool).apr, saver.held_in(pool));

        advance(&rig.env, HOUR);
        let growth = (saver.held_in(pool) - before) as f64 / before as f64;
        let paid = growth * (365 * DAY / HOUR) as f64 * 10_000.0;
        assert!(reported > 0);
        assert!(
            (paid - f64::from(reported)).abs() <= 1.0,
            "reported {reported}, paid {paid}"
        );
    }
}

#[test]
#[ignore = "needs Blend's WASM; make test runs it"]
fn the_other_metrics_follow_utilisation_and_status() {
    let rig = Rig::new();
    let blend = Blend::deploy(&rig);
    let pool = blend.pool(50);
    let active = measure(&pool);
    assert_eq!(
        (active.tvl, active.liquidity_distribution, active.risk_score),
        (DEPTH, 5_000, 25)
    );
    blend.set_status(&pool, 2);
    assert_eq!(measure(&pool).risk_score, 45);
}
