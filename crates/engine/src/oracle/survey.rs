//! Measuring the tracked pools, and telling the oracle.

use payrill_client::Address;
use payrill_client::oracle::{BlendPool, Listing, Metrics, Oracle, PoolKind, Report, Sep56Vault};

use super::history::{History, Sample, WEEK};
use super::holders::Holders;
use super::listings::{ListedPool, Status, former};
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::progress::Progress;
use crate::token::is_the_contracts_fault;
use crate::words::count;

/// The metrics of tracked pools, as measured here. Nothing is sent or saved yet.
pub struct Survey {
    /// By oracle. A pool that cannot be measured is left out, so that its metrics go stale.
    measured: Vec<(Oracle, Vec<ListedPool>)>,
    history: History,
    holders: Option<Holders>,
    time: u64,
}

impl Survey {
    pub fn take(engine: &Engine, oracle: &Oracle) -> Result<Self> {
        let mut survey = Self {
            measured: Vec::new(),
            history: History::load(engine)?,
            holders: None,
            time: engine.now()?,
        };
        survey.measure(engine, oracle)?;
        Ok(survey)
    }

    /// It also covers the deployment's former oracles that have `reporter` on their panel.
    pub fn for_reporter(engine: &Engine, oracle: &Oracle, reporter: &Address) -> Result<Self> {
        let mut survey = Self::take(engine, oracle)?;
        for former in former(engine, oracle, reporter)? {
            survey.measure(engine, &former)?;
        }
        Ok(survey)
    }

    /// Those of the oracle that it was taken for.
    pub fn pools(&self) -> Vec<ListedPool> {
        self.measured
            .first()
            .map(|(_, pools)| pools.clone())
            .unwrap_or_default()
    }

    /// Files the metrics, in one transaction for each oracle, and keeps the share prices.
    pub fn report(self, reporter: &Address) -> Plan<Vec<ListedPool>> {
        let filing = |(oracle, pools): &(Oracle, Vec<ListedPool>)| {
            let reports = Vec::from_iter(pools.iter().filter_map(|pool| {
                Some(Report {
                    metrics: pool.metrics()?.clone(),
                    pool_id: pool.listing.id,
                })
            }));
            let update = oracle.update_pool_metrics(reporter, &reports);
            let done = format!("Reported on {}.", count(reports.len(), "pool"));
            Plan::call(reporter, update.authorising_only(Vec::new())).map(|engine, ()| {
                engine.tell(Progress::Done(done));
                Ok(())
            })
        };
        let filings = self.measured.iter().filter(|(_, pools)| !pools.is_empty());
        let (plan, pools) = (
            Plan::all(reporter, filings.map(filing).collect()),
            self.pools(),
        );
        plan.provided(move |engine| self.history.save(engine))
            .map(|_, filed| filed.into_iter().collect::<Result<()>>().map(|()| pools))
    }

    fn measure(&mut self, engine: &Engine, oracle: &Oracle) -> Result<()> {
        let (mut listings, mut pools) = (engine.read(oracle.get_listings())?, Vec::new());
        listings.retain(|listing| listing.tracked_from <= self.time);
        for listing in listings {
            let pool = &listing.pool.address;
            let measured = match listing.pool.kind {
                PoolKind::BlendV2 => measure_blend(engine, &listing).map(Some),
                PoolKind::Sep56 => self.measure_vault(engine, oracle, &listing),
            };
            match measured {
                Ok(Some(metrics)) => pools.push(ListedPool {
                    token: engine.token_or_units(&listing.pool.asset)?,
                    listing,
                    status: Status::Fresh(metrics),
                }),
                Ok(None) => engine.note(format!(
                    "{pool} is left out: a vault's APR takes two reports an hour or more apart"
                )),
                Err(error) if error.client().is_some_and(is_the_contracts_fault) => {
                    engine.warn(format!("{pool} is left out: {error}"));
                }
                Err(error) => return Err(error),
            }
        }
        self.measured.push((oracle.clone(), pools));
        Ok(())
    }

    fn measure_vault(
        &mut self,
        engine: &Engine,
        oracle: &Oracle,
        listing: &Listing,
    ) -> Result<Option<Metrics>> {
        let vault = Sep56Vault(listing.pool.address.clone());
        let mut state = vault.state(&engine.client, &listing.pool.asset)?;
        let holders = match &self.holders {
            Some(holders) => holders,
            None => self.holders.insert(Holders::find(engine)?),
        };
        state.redeemable = holders.redeemable(engine, &vault)?.unwrap_or(1.0);

        let (time, price) = (self.time, state.share_price);
        let agreed = oracle.fresh_metrics(&engine.client, &listing.id)?;
        let Some(earlier) = self.history.record(&listing.id, Sample { time, price }) else {
            // In its first hour a reporter has no growth of its own to go by, and repeats the oracle's.
            let own = state.metrics(price, 0);
            return Ok(agreed.map(|agreed| Metrics {
                apr: agreed.apr,
                risk_score: agreed.risk_score.max(own.risk_score),
                ..own
            }));
        };
        let mut own = state.metrics(earlier.price, time - earlier.time);
        // Over less than a week, a dip says more of the hour than of the rate.
        if let Some(agreed) = agreed
            && price < earlier.price
            && time - earlier.time < WEEK
        {
            own.apr = agreed.apr;
        }
        Ok(Some(own))
    }
}

fn measure_blend(engine: &Engine, Listing { pool, .. }: &Listing) -> Result<Metrics> {
    let blend = BlendPool(pool.address.clone());
    let reserve = engine.read(blend.get_reserve(&pool.asset))?;
    Ok(reserve.metrics(&engine.read(blend.get_config())?))
}
