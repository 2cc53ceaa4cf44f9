//! How several reports become one.

use payrill_common::savings::Metrics;

/// The median of each metric, or nothing if there are no reports.
///
/// Of two middle values it takes the one that argues against supplying, so
/// every figure is one that some reporter sent.
pub fn of(reports: &[Metrics]) -> Option<Metrics> {
    let lower = reports.len().checked_sub(1)? / 2;
    let upper = reports.len() / 2;
    Some(Metrics {
        apr: ranked(reports, lower, |report| report.apr)?,
        liquidity_distribution: ranked(reports, lower, |report| report.liquidity_distribution)?,
        risk_score: ranked(reports, upper, |report| report.risk_score)?,
        tvl: ranked(reports, lower, |report| report.tvl)?,
    })
}

/// The value that sorting would put at `rank`. Counting nine values takes far
/// less WASM than a sort.
fn ranked<T: Ord + Copy>(reports: &[Metrics], rank: usize, metric: fn(&Metrics) -> T) -> Option<T> {
    let values = || reports.iter().map(metric);
    let at_most = |bound: T| values().filter(|value| *value <= bound).count();
    values().filter(|value| at_most(*value) > rank).min()
}
