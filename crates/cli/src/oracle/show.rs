//! Pools and their metrics, for people and for programs.

use anyhow::Result;
use payrill_client::oracle::{Listing, Metrics, Oracle};
use payrill_engine::amount::{Currency, show_percent};
use payrill_engine::time::{rfc3339, show_time};
use serde_json::{Value, json};

use super::{find_listing, kind_name, token_or_units};
use crate::output;
use crate::session::Session;

pub struct Row {
    listing: Listing,
    token: Currency,
    metrics: Option<Metrics>,
    is_waiting: bool,
}

impl Row {
    pub fn new(session: &Session, listing: Listing, metrics: Option<Metrics>, now: u64) -> Self {
        let token = token_or_units(session, &listing.pool.asset);
        Self {
            is_waiting: now < listing.tracked_from,
            listing,
            token,
            metrics,
        }
    }

    fn read(session: &Session, oracle: &Oracle, listing: Listing, now: u64) -> Result<Self> {
        let metrics = oracle.fresh_metrics(&session.engine.client, &listing.id)?;
        Ok(Self::new(session, listing, metrics, now))
    }

    fn status(&self) -> &'static str {
        match self.metrics {
            Some(_) => "fresh",
            None if self.is_waiting => "waiting",
            None => "stale",
        }
    }

    /// APR, TVL, liquidity and risk.
    fn figures(&self) -> [String; 4] {
        self.metrics
            .as_ref()
            .map_or(["-"; 4].map(String::from), |metrics| {
                [
                    show_percent(metrics.apr),
                    self.token.figure(metrics.tvl),
                    show_percent(metrics.liquidity_distribution),
                    metrics.risk_score.to_string(),
                ]
            })
    }

    fn json(&self) -> Value {
        let Listing {
            id,
            pool,
            tracked_from,
        } = &self.listing;
        json!({
            "id": hex::encode(id),
            "address": pool.address.to_string(),
            "kind": kind_name(&pool.kind),
            "asset": pool.asset.to_string(),
            "tracked_from": rfc3339(*tracked_from),
            "status": self.status(),
            "metrics": self.metrics.as_ref().map(|metrics| json!({
                "apr_bps": metrics.apr,
                "tvl": self.token.plain(metrics.tvl),
                "liquidity_bps": metrics.liquidity_distribution,
                "risk_score": metrics.risk_score,
            })),
        })
    }
}

pub fn all(session: &Session, oracle: &Oracle, json: bool) -> Result<()> {
    let now = session.now()?;
    let listings = session.read(oracle.get_listings())?.into_iter();
    let rows = listings.map(|listing| Row::read(session, oracle, listing, now));
    print(&rows.collect::<Result<Vec<_>>>()?, json)
}

pub fn print(rows: &[Row], json: bool) -> Result<()> {
    if json {
        return output::json(&Vec::from_iter(rows.iter().map(Row::json)));
    }
    if rows.is_empty() {
        return output::data("No pools.");
    }
    let header = [
        "Pool", "Kind", "Asset", ">APR", ">TVL", ">Liquid", ">Risk", "Metrics",
    ];
    let cells = |row: &Row| {
        let pool = &row.listing.pool;
        let names = [
            pool.address.to_string(),
            kind_name(&pool.kind).into(),
            row.token.symbol.clone(),
        ];
        names
            .into_iter()
            .chain(row.figures())
            .chain([row.status().into()])
    };
    output::data(output::table(&header, rows.iter().map(cells)))
}

pub fn one(session: &Session, oracle: &Oracle, pool: &str, json: bool) -> Result<()> {
    let row = Row::read(
        session,
        oracle,
        find_listing(session, oracle, pool)?,
        session.now()?,
    )?;
    if json {
        return output::json(&row.json());
    }
    let Listing {
        id,
        pool,
        tracked_from,
    } = &row.listing;
    let facts = [
        ("Pool", pool.address.to_string()),
        ("Id", hex::encode(id)),
        ("Kind", kind_name(&pool.kind).into()),
        ("Asset", format!("{} {}", row.token.symbol, pool.asset)),
        ("Tracked from", show_time(*tracked_from)),
        ("Metrics", row.status().into()),
    ];
    let figures = ["APR", "TVL", "Liquid", "Risk"]
        .into_iter()
        .zip(row.figures());
    output::data(output::facts(facts.into_iter().chain(figures)))
}

pub fn reporters(session: &Session, oracle: &Oracle) -> Result<()> {
    let panel = session.read(oracle.get_reporters())?;
    let reporters = output::count(panel.reporters.len(), "reporter");
    let list = output::list(panel.reporters.iter());
    output::data(format_args!(
        "{reporters}, with a quorum of {}:\n{list}",
        panel.quorum
    ))
}
