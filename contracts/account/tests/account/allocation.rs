use payrill_account::allocation::{Standing, cap, part_floor, target};
use payrill_common::savings::Metrics;
use payrill_testkit::property::seeded;
use proptest::{collection::vec, prelude::*};

use crate::fixture::rating;

fn allocate(balance: i128, profile: u32, pools: &[Standing]) -> Vec<i128> {
    let targets = (0..pools.len()).map(|index| target(balance, profile, pools, index));
    targets.collect()
}

fn rated(apr: u32) -> Standing {
    open(rating(apr))
}

/// A pool that takes any amount.
fn open(metrics: Metrics) -> Standing {
    let ceiling = i128::MAX;
    Standing::Rated { metrics, ceiling }
}

#[test]
fn the_best_apr_is_filled_first() {
    assert_eq!(
        allocate(1_000, 30, &[rated(300), rated(500), rated(400), rated(100)]),
        [240, 380, 380, 0]
    );
}

#[test]
fn a_tie_goes_to_the_safer_pool_and_then_to_the_earlier() {
    let safer = open(Metrics {
        risk_score: 9,
        ..rating(500)
    });
    assert_eq!(
        allocate(1_000, 100, &[rated(500), rated(500), safer]),
        [200, 0, 800]
    );
}

#[test]
fn a_pools_cap_rises_with_the_profile_from_a_fifth_to_four_fifths() {
    let safest = Metrics {
        risk_score: 1,
        ..rating(500)
    };
    assert_eq!(
        [1, 50, 100].map(|profile| cap(10_000, profile, &safest)),
        [2_060, 5_000, 8_000]
    );
}

#[test]
fn a_pool_must_be_within_the_profile_and_pay_something() {
    assert_eq!(cap(1_000, 10, &rating(1)), 260);
    assert_eq!(cap(1_000, 9, &rating(1)), 0);
    assert_eq!(cap(1_000, 10, &rating(0)), 0);
}

#[test]
fn an_account_takes_at_most_a_tenth_of_a_pool_and_what_it_could_pay_out() {
    let small = Metrics {
        tvl: 2_009,
        ..rating(500)
    };
    assert_eq!(cap(1_000, 50, &small), 200);
    assert_eq!(
        cap(
            1_000,
            50,
            &Metrics {
                liquidity_distribution: 500,
                ..small
            }
        ),
        100
    );
}

#[test]
fn a_held_pool_keeps_its_money_and_an_untracked_one_gets_none() {
    let pools = [rated(500), Standing::Untracked, Standing::Held(700)];
    assert_eq!(allocate(1_000, 50, &pools), [300, 0, 700]);
}

#[test]
fn parts_round_down_and_never_overflow() {
    assert_eq!(part_floor(19_999, 5_000), 9_999);
    assert_eq!(part_floor(i128::MAX, 10_000), i128::MAX);
    assert_eq!(part_floor(i128::MAX, 5_000), i128::MAX / 2);
}

const LARGE: i128 = 1_000_000_000_000_000_000_000_000;

fn amount() -> impl Strategy<Value = i128> {
    prop_oneof![0..100_i128, 0..1_000_000_i128, 0..LARGE]
}

fn standing() -> impl Strategy<Value = Standing> {
    let apr = prop_oneof![0..3_u32, 0..=100_000_u32];
    let metrics = (apr, 0..=10_000_u32, 1..=100_u32, amount()).prop_map(
        |(apr, liquidity_distribution, risk_score, tvl)| Metrics {
            apr,
            liquidity_distribution,
            risk_score,
            tvl,
        },
    );
    let ceiling = prop_oneof![Just(i128::MAX), amount()];
    prop_oneof![
        6 => (metrics, ceiling).prop_map(|(metrics, ceiling)| Standing::Rated { metrics, ceiling }),
        1 => Just(Standing::Untracked),
        1 => amount().prop_map(Standing::Held),
    ]
}

/// Pools, and a balance that covers what they hold.
fn situation() -> impl Strategy<Value = (i128, Vec<Standing>)> {
    (amount(), vec(standing(), 0..=5)).prop_map(|(free, pools)| {
        let held = pools.iter().map(|pool| match pool {
            Standing::Held(amount) => *amount,
            _ => 0,
        });
        (free + held.sum::<i128>(), pools)
    })
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn an_allocation_respects_every_cap_and_leaves_idle_only_what_no_pool_may_take(
        (balance, pools) in situation(),
        profile in 1..=100_u32,
    ) {
        let targets = allocate(balance, profile, &pools);
        let idle = balance - targets.iter().sum::<i128>();
        prop_assert!(idle >= 0);
        for (pool, target) in pools.iter().zip(targets) {
            match pool {
                Standing::Held(amount) => prop_assert_eq!(target, *amount),
                Standing::Rated { metrics: m, ceiling } if m.risk_score <= profile && m.apr > 0 => {
                    let most = (balance * i128::from(2_000 + 60 * profile) / 10_000)
                        .min(*ceiling)
                        .min(m.tvl / 10)
                        .min(m.tvl * i128::from(m.liquidity_distribution) / 10_000);
                    prop_assert!((0..=most).contains(&target));
                    prop_assert!(idle == 0 || target == most);
                }
                _ => prop_assert_eq!(target, 0),
            }
        }
    }

    #[test]
    fn a_higher_profile_never_lowers_the_expected_apr(
        (balance, pools) in situation(),
        lower in 1..=100_u32,
        step in 0..100_u32,
    ) {
        let yearly = |profile| -> i128 {
            let parts = pools.iter().zip(allocate(balance, profile, &pools));
            parts.map(|(pool, target)| match pool {
                Standing::Rated { metrics, .. } => target * i128::from(metrics.apr),
                _ => 0,
            }).sum()
        };
        prop_assert!(yearly((lower + step).min(100)) >= yearly(lower));
    }
}
