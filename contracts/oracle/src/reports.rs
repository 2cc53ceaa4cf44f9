//! Filing reports and reading what they agree on.

use payrill_common::{
    require,
    savings::{BPS, Metrics, RISK},
};
use soroban_sdk::{Address, BytesN, Env, Vec};

use crate::{
    error::Error,
    events::MetricsReported,
    listings, median,
    panel::MAX_REPORTERS,
    storage::{self, Filing},
    types::Report,
};

/// Six hours, in seconds.
const MAX_AGE: u64 = 21_600;

/// 1,000%, in basis points.
const MAX_APR: u32 = 100_000;

pub fn file(env: &Env, reporter: Address, reports: Vec<Report>) -> Result<(), Error> {
    let seats = storage::panel(env).seats;
    let seat = seats.get(reporter.clone()).ok_or(Error::NotReporter)?;
    require(!reports.is_empty(), Error::InvalidReports)?;
    let time = env.ledger().timestamp();
    let mut filed = Vec::<BytesN<32>>::new(env);
    for Report { metrics, pool_id } in reports.iter() {
        require(listings::is_tracked(env, &pool_id), Error::UnknownPool)?;
        require(!filed.contains(&pool_id), Error::InvalidReports)?;
        require(in_range(&metrics), Error::InvalidMetrics)?;
        let filing = Filing {
            metrics,
            seat,
            time,
        };
        storage::set_filing(env, &pool_id, &reporter, &filing);
        filed.push_back(pool_id);
    }
    MetricsReported { reporter, reports }.publish(env);
    Ok(())
}

pub fn agreed(env: &Env, pool_id: &BytesN<32>) -> Result<Metrics, Error> {
    require(listings::is_tracked(env, pool_id), Error::UnknownPool)?;
    let panel = storage::panel(env);
    let now = env.ledger().timestamp();
    let counting = panel.seats.iter().filter_map(|(reporter, seat)| {
        let filing = storage::filing(env, pool_id, &reporter)?;
        (filing.seat == seat && now <= filing.time + MAX_AGE).then_some(filing.metrics)
    });
    let mut fresh = [UNUSED; MAX_REPORTERS as usize];
    let mut count = 0;
    for (slot, metrics) in fresh.iter_mut().zip(counting) {
        *slot = metrics;
        count += 1;
    }
    require(count >= panel.quorum as usize, Error::StaleMetrics)?;
    median::of(&fresh[..count]).ok_or(Error::StaleMetrics)
}

const UNUSED: Metrics = Metrics {
    apr: 0,
    liquidity_distribution: 0,
    risk_score: 0,
    tvl: 0,
};

fn in_range(metrics: &Metrics) -> bool {
    metrics.apr <= MAX_APR
        && metrics.liquidity_distribution <= BPS
        && RISK.contains(&metrics.risk_score)
        && metrics.tvl >= 0
}
