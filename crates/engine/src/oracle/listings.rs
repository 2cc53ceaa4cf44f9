//! What an oracle lists.

use payrill_client::Address;
use payrill_client::oracle::{Listing, Metrics, Oracle};
use payrill_client::savings::Factory;

use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remedy;

#[derive(Clone, Debug)]
pub struct ListedPool {
    pub listing: Listing,
    pub token: Currency,
    pub status: Status,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    Fresh(Metrics),
    /// Too few reporters have reported of late.
    Stale,
    /// The listing's delay is not over.
    Waiting,
}

impl ListedPool {
    pub fn read(engine: &Engine, oracle: &Oracle, listing: Listing) -> Result<Self> {
        let status = match oracle.fresh_metrics(&engine.client, &listing.id)? {
            Some(metrics) => Status::Fresh(metrics),
            None if engine.now()? < listing.tracked_from => Status::Waiting,
            None => Status::Stale,
        };
        let token = engine.token_or_units(&listing.pool.asset)?;
        Ok(Self {
            listing,
            token,
            status,
        })
    }

    pub fn metrics(&self) -> Option<&Metrics> {
        match &self.status {
            Status::Fresh(metrics) => Some(metrics),
            Status::Stale | Status::Waiting => None,
        }
    }
}

pub fn current(engine: &Engine) -> Result<Oracle> {
    Ok(Oracle(engine.contract("oracle")?))
}

/// The other oracles that have `reporter` on their panel. An account keeps its oracle for good,
/// so those of a deployment's former factories still need reports.
pub(super) fn former(engine: &Engine, current: &Oracle, reporter: &Address) -> Result<Vec<Oracle>> {
    let mut oracles = Vec::new();
    if !engine.has("factory")? {
        return Ok(oracles);
    }
    for factory in engine.contracts("factory")?.into_iter().skip(1) {
        let oracle = Oracle(engine.read(Factory(factory).get_oracle())?);
        if oracle != *current
            && !oracles.contains(&oracle)
            && engine
                .read(oracle.get_reporters())?
                .reporters
                .contains(reporter)
        {
            oracles.push(oracle);
        }
    }
    Ok(oracles)
}

pub fn list(engine: &Engine, oracle: &Oracle) -> Result<Vec<ListedPool>> {
    let listings = engine.read(oracle.get_listings())?.into_iter();
    listings
        .map(|listing| ListedPool::read(engine, oracle, listing))
        .collect()
}

/// A Blend pool is listed once for each asset. Then `asset` tells which is meant, or else the
/// default token does.
pub fn find(
    engine: &Engine,
    oracle: &Oracle,
    pool: &Address,
    asset: Option<Address>,
) -> Result<Listing> {
    let mut found = engine.read(oracle.get_listings())?;
    found.retain(|listing| listing.pool.address == *pool);
    let unlisted = || error!(NotFound("the oracle does not list {pool} for this token"));
    ensure!(
        !found.is_empty(),
        NotFound("the oracle does not list {pool}")
    );
    if found.len() > 1 || asset.is_some() {
        let asset = asset.map_or_else(|| engine.site.default_token(), Ok)?;
        found.retain(|listing| listing.pool.asset == asset);
    }
    found
        .pop()
        .ok_or_else(|| unlisted().with(Remedy::NameToken))
}
