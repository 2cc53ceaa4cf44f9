//! Measuring the tracked pools, and telling the oracle.

use anyhow::Result;
use payrill_client::oracle::{BlendPool, Listing, Metrics, Oracle, PoolKind, Report, Sep56Vault};
use payrill_client::{Client, Signer};
use payrill_engine::oracle::history::{History, Sample};

use super::is_the_contracts_fault;
use super::show::Row;
use crate::output;
use crate::session::Session;

/// Returns what it measured. Without a `reporter` it sends and saves nothing.
///
/// A pool that cannot be measured is left out, so that its metrics go stale.
pub fn run(session: &Session, oracle: &Oracle, reporter: Option<&Signer>) -> Result<Vec<Row>> {
    let now = session.now()?;
    let mut history = History::load(&session.engine)?;
    let (mut reports, mut rows) = (Vec::new(), Vec::new());
    let listings = session.read(oracle.get_listings())?.into_iter();
    for listing in listings.filter(|listing| listing.tracked_from <= now) {
        let pool = &listing.pool.address;
        match measure(&session.engine.client, oracle, &listing, &mut history, now) {
            Ok(Some(metrics)) => {
                reports.push(Report {
                    metrics: metrics.clone(),
                    pool_id: listing.id,
                });
                rows.push(Row::new(session, listing, Some(metrics), now));
            }
            Ok(None) => output::note(format_args!(
                "note: {pool} is left out: a vault's APR takes two reports an hour or more apart"
            )),
            Err(error) if is_the_contracts_fault(&error) => {
                output::note(format_args!("warning: {pool} is left out: {error}"));
            }
            Err(error) => return Err(error.into()),
        }
    }
    if let Some(reporter) = reporter {
        history.save(&session.engine)?;
        if !reports.is_empty() {
            let update = oracle.update_pool_metrics(&reporter.address(), &reports);
            session.engine.client.send(reporter, update)?;
            output::note(format_args!(
                "Reported on {}.",
                output::count(reports.len(), "pool")
            ));
        }
    }
    Ok(rows)
}

fn measure(
    client: &Client,
    oracle: &Oracle,
    Listing { id, pool, .. }: &Listing,
    history: &mut History,
    time: u64,
) -> payrill_client::Result<Option<Metrics>> {
    if pool.kind == PoolKind::BlendV2 {
        let blend = BlendPool(pool.address.clone());
        let reserve = client.read(blend.get_reserve(&pool.asset))?;
        return Ok(Some(reserve.metrics(&client.read(blend.get_config())?)));
    }
    let state = Sep56Vault(pool.address.clone()).state(client, &pool.asset)?;
    let price = state.share_price;
    if let Some(earlier) = history.record(id, Sample { time, price }) {
        return Ok(Some(state.metrics(earlier.price, time - earlier.time)));
    }
    // In its first hour a reporter has no growth of its own to go by, and repeats the oracle's.
    let own = state.metrics(price, 0);
    Ok(oracle.fresh_metrics(client, id)?.map(|agreed| Metrics {
        apr: agreed.apr,
        risk_score: agreed.risk_score.max(own.risk_score),
        ..own
    }))
}
