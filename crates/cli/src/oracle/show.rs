//! Pools and their metrics, for people and for programs.

use anyhow::Result;
use payrill_client::oracle::{Listing, Reporters};
use payrill_engine::amount::show_percent;
use payrill_engine::oracle::{ListedPool, Status, kind_name};
use payrill_engine::time::{rfc3339, show_time};
use serde_json::{Value, json};

use crate::output;

pub fn all(pools: &[ListedPool], json: bool) -> Result<()> {
    if json {
        return output::json(&Vec::from_iter(pools.iter().map(to_json)));
    }
    if pools.is_empty() {
        return output::data("No pools.");
    }
    let header = [
        "Pool", "Kind", "Asset", ">APR", ">TVL", ">Liquid", ">Risk", "Metrics",
    ];
    let cells = |listed: &ListedPool| {
        let pool = &listed.listing.pool;
        let names = [
            pool.address.to_string(),
            kind_name(&pool.kind).into(),
            listed.token.symbol.clone(),
        ];
        names
            .into_iter()
            .chain(figures(listed))
            .chain([status(listed).into()])
    };
    output::data(output::table(&header, pools.iter().map(cells)))
}

pub fn one(listed: &ListedPool, json: bool) -> Result<()> {
    if json {
        return output::json(&to_json(listed));
    }
    let Listing {
        id,
        pool,
        tracked_from,
    } = &listed.listing;
    let facts = [
        ("Pool", pool.address.to_string()),
        ("Id", hex::encode(id)),
        ("Kind", kind_name(&pool.kind).into()),
        ("Asset", format!("{} {}", listed.token.symbol, pool.asset)),
        ("Tracked from", show_time(*tracked_from)),
        ("Metrics", status(listed).into()),
    ];
    let figures = ["APR", "TVL", "Liquid", "Risk"]
        .into_iter()
        .zip(figures(listed));
    output::data(output::facts(facts.into_iter().chain(figures)))
}

pub fn reporters(panel: &Reporters) -> Result<()> {
    let reporters = output::count(panel.reporters.len(), "reporter");
    let list = output::list(panel.reporters.iter());
    output::data(format_args!(
        "{reporters}, with a quorum of {}:\n{list}",
        panel.quorum
    ))
}

fn status(listed: &ListedPool) -> &'static str {
    match listed.status {
        Status::Fresh(_) => "fresh",
        Status::Stale => "stale",
        Status::Waiting => "waiting",
    }
}

/// APR, TVL, liquidity and risk.
fn figures(listed: &ListedPool) -> [String; 4] {
    listed
        .metrics()
        .map_or(["-"; 4].map(String::from), |metrics| {
            [
                show_percent(metrics.apr),
                listed.token.figure(metrics.tvl),
                show_percent(metrics.liquidity_distribution),
                metrics.risk_score.to_string(),
            ]
        })
}

fn to_json(listed: &ListedPool) -> Value {
    let Listing {
        id,
        pool,
        tracked_from,
    } = &listed.listing;
    json!({
        "id": hex::encode(id),
        "address": pool.address.to_string(),
        "kind": kind_name(&pool.kind),
        "asset": pool.asset.to_string(),
        "tracked_from": rfc3339(*tracked_from),
        "status": status(listed),
        "metrics": listed.metrics().map(|metrics| json!({
            "apr_bps": metrics.apr,
            "tvl": listed.token.plain(metrics.tvl),
            "liquidity_bps": metrics.liquidity_distribution,
            "risk_score": metrics.risk_score,
        })),
    })
}
