use payrill_common::savings::Metrics;
use payrill_oracle::median;
use payrill_testkit::property::seeded;
use proptest::{collection::vec, prelude::*};

use crate::fixture::{Fixture, level};

fn any_metrics() -> impl Strategy<Value = Metrics> {
    let tvl = prop_oneof![0..5_i128, 0..=i128::MAX];
    (0..=100_000_u32, 0..=10_000_u32, 1..=100_u32, tvl).prop_map(
        |(apr, liquidity_distribution, risk_score, tvl)| Metrics {
            apr,
            liquidity_distribution,
            risk_score,
            tvl,
        },
    )
}

fn figures(metrics: &Metrics) -> [i128; 4] {
    [
        metrics.apr.into(),
        metrics.liquidity_distribution.into(),
        metrics.risk_score.into(),
        metrics.tvl,
    ]
}

/// Honest reports, and fewer false ones.
fn majority_and_minority() -> impl Strategy<Value = (Vec<Metrics>, Vec<Metrics>)> {
    (1..=5_usize)
        .prop_flat_map(|honest| (vec(any_metrics(), honest), vec(any_metrics(), 0..honest)))
}

#[test]
fn of_two_middle_values_the_cautious_one_stands() {
    let reports = [level(40), level(10), level(30), level(20)];
    assert_eq!(
        median::of(&reports),
        Some(Metrics {
            risk_score: 30,
            ..level(20)
        })
    );
    assert_eq!(median::of(&[]), None);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn each_metric_is_the_middle_of_its_sorted_reports(reports in vec(any_metrics(), 1..=9)) {
        let found = figures(&median::of(&reports).unwrap());
        for (metric, found) in found.into_iter().enumerate() {
            let mut sorted: Vec<_> = reports.iter().map(|report| figures(report)[metric]).collect();
            sorted.sort_unstable();
            prop_assert!([sorted[(sorted.len() - 1) / 2], sorted[sorted.len() / 2]].contains(&found));
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_minority_cannot_move_a_metric_outside_the_honest_range(
        (honest, false_reports) in majority_and_minority(),
    ) {
        let count = u32::try_from(honest.len() + false_reports.len()).unwrap();
        let f = Fixture::new(count, count);
        for (reporter, metrics) in (0..).zip(false_reports.iter().chain(&honest)) {
            f.report(reporter, *metrics);
        }
        for (metric, found) in figures(&f.metrics().unwrap()).into_iter().enumerate() {
            let said = || honest.iter().map(|report| figures(report)[metric]);
            prop_assert!((said().min()..=said().max()).contains(&Some(found)));
        }
    }
}
