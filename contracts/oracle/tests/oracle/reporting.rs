use payrill_common::savings::Metrics;
use payrill_oracle::{Error, events::MetricsReported};
use payrill_testkit::{
    auth::{assert_refused_unsigned, assert_signed, invocation},
    ledger::advance,
};
use soroban_sdk::{Vec, vec};

use crate::fixture::{DELAY, Fixture, MAX_AGE, level, pool};

#[test]
fn a_pool_has_no_metrics_until_a_quorum_has_reported() {
    let f = Fixture::new(4, 3);
    assert_eq!(f.metrics(), Err(Error::StaleMetrics));
    f.report(0, level(5));
    f.report(0, level(7));
    f.report(1, level(9));
    assert_eq!(f.metrics(), Err(Error::StaleMetrics));
    f.report(3, level(6));
    assert_eq!(f.metrics(), Ok(level(7)));
}

#[test]
fn a_report_counts_for_six_hours_to_the_second() {
    let f = Fixture::new(4, 3);
    f.report(0, level(1));
    advance(&f.env, 1);
    f.report(1, level(9));
    f.report(2, level(7));
    f.report(3, level(5));
    advance(&f.env, MAX_AGE - 1);
    assert_eq!(
        f.metrics(),
        Ok(Metrics {
            risk_score: 7,
            ..level(5)
        })
    );
    advance(&f.env, 1);
    assert_eq!(f.metrics(), Ok(level(7)));
    advance(&f.env, 1);
    assert_eq!(f.metrics(), Err(Error::StaleMetrics));
}

#[test]
fn a_report_outlives_a_networks_shortest_lifetime() {
    use soroban_sdk::testutils::Ledger;
    let f = Fixture::new(1, 1);
    f.env.ledger().set_min_temp_entry_ttl(720);
    f.report(0, level(5));
    advance(&f.env, MAX_AGE);
    assert_eq!(f.metrics(), Ok(level(5)));
}

#[test]
fn a_removed_reporter_stops_counting_even_once_appointed_again() {
    let f = Fixture::new(4, 3);
    (0..3).for_each(|reporter| f.report(reporter, level(5)));
    f.oracle.set_reporters(&f.reporters.slice(1..), &3);
    assert_eq!(f.metrics(), Err(Error::StaleMetrics));
    assert_eq!(
        f.send(0, &[f.about(&f.id, level(5))]),
        Err(Error::NotReporter)
    );

    f.oracle.set_reporters(&f.reporters, &3);
    assert_eq!(f.metrics(), Err(Error::StaleMetrics));
    f.report(0, level(5));
    assert_eq!(f.metrics(), Ok(level(5)));
}

#[test]
fn one_update_covers_many_pools_under_one_signature() {
    let f = Fixture::new(1, 1);
    let other = f.oracle.list_pool(&pool(&f.env)).id;
    advance(&f.env, DELAY);
    let reporter = f.reporter(0);
    let reports = vec![&f.env, f.about(&f.id, level(3)), f.about(&other, level(4))];
    assert_refused_unsigned(&f.env, || {
        f.oracle.try_update_pool_metrics(&reporter, &reports)
    });

    f.oracle.update_pool_metrics(&reporter, &reports);
    let args = (&reporter, &reports);
    assert_signed(
        &reporter,
        invocation(&f.oracle.address, "update_pool_metrics", args, [].into()),
    );
    f.assert_emitted(MetricsReported { reporter, reports });
    assert_eq!(f.metrics(), Ok(level(3)));
    assert_eq!(f.oracle.get_pool_metrics(&other), level(4));
}

#[test]
fn the_admin_is_not_a_reporter() {
    let f = Fixture::new(1, 1);
    let reports = Vec::from_array(&f.env, [f.about(&f.id, level(3))]);
    assert_eq!(
        f.oracle.try_update_pool_metrics(&f.admin, &reports),
        Err(Ok(Error::NotReporter))
    );
}

#[test]
fn a_bad_update_files_nothing() {
    let f = Fixture::new(1, 1);
    let good = f.about(&f.id, level(3));
    let unknown = f.about(&pool(&f.env).id(&f.env), level(3));
    assert_eq!(f.send(0, &[]), Err(Error::InvalidReports));
    assert_eq!(
        f.send(0, &[good.clone(), good.clone()]),
        Err(Error::InvalidReports)
    );
    assert_eq!(f.send(0, &[good, unknown]), Err(Error::UnknownPool));
    assert_eq!(f.metrics(), Err(Error::StaleMetrics));
}

#[test]
fn metrics_are_held_to_their_ranges() {
    let f = Fixture::new(1, 1);
    let low = Metrics {
        risk_score: 1,
        ..level(0)
    };
    let high = Metrics {
        apr: 100_000,
        liquidity_distribution: 10_000,
        risk_score: 100,
        tvl: i128::MAX,
    };
    for metrics in [low, high] {
        f.report(0, metrics);
        assert_eq!(f.metrics(), Ok(metrics));
    }
    for metrics in [
        Metrics {
            risk_score: 0,
            ..low
        },
        Metrics { tvl: -1, ..low },
        Metrics {
            apr: 100_001,
            ..high
        },
        Metrics {
            liquidity_distribution: 10_001,
            ..high
        },
        Metrics {
            risk_score: 101,
            ..high
        },
    ] {
        assert_eq!(
            f.send(0, &[f.about(&f.id, metrics)]),
            Err(Error::InvalidMetrics)
        );
    }
}
