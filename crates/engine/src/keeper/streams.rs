//! Which of a contract's runs a keeper tends.

use std::collections::BTreeSet;

use payrill_client::streaming::{Stream, Streaming};
use payrill_client::{Address, symbol};

use super::bookmark::Bookmark;
use super::duties::{Duties, Tended};
use crate::engine::Engine;
use crate::error::{During, Error, Result};
use crate::plan::Authority;
use crate::remedy::Remedy;
use crate::streams::{RunName, runs};

pub struct Watch {
    contract: Streaming,
    /// If runs were named, those that this contract has. No others are tended.
    named: Option<BTreeSet<RunName>>,
    /// Runs with nothing left to do, unless they gain streams.
    settled: BTreeSet<RunName>,
    bookmark: Bookmark,
}

impl Watch {
    pub fn each(
        engine: &Engine,
        contracts: Vec<Streaming>,
        keeper: &Address,
        named: Option<&[RunName]>,
    ) -> Result<Vec<Self>> {
        let mut watches = Vec::from_iter(contracts.into_iter().map(|contract| Self {
            named: named.map(|_| BTreeSet::new()),
            settled: BTreeSet::new(),
            bookmark: Bookmark::load(engine, &contract, keeper),
            contract,
        }));
        for name in named.unwrap_or_default() {
            let mut is_found = false;
            for watch in &mut watches {
                if name.is_on(engine, &watch.contract)? {
                    // So that it is also tended when no run is named. Failing that is harmless now.
                    let _ = name.remember(engine, &watch.contract);
                    watch.named.get_or_insert_default().insert(name.clone());
                    is_found = true;
                }
            }
            ensure!(
                is_found,
                NotFound("{} has no run named `{}`", name.sender, name.run),
                Remedy::NameSender
            );
        }
        Ok(watches)
    }

    /// Returns the parts that failed.
    pub fn round(
        &mut self,
        engine: &Engine,
        authority: &Authority,
        tended: &mut Tended,
    ) -> Vec<Error> {
        let mut failures = Vec::new();
        let names = self.named.clone().unwrap_or_else(|| {
            failures.extend(self.discover(engine, &authority.address()).err());
            &runs::remembered(engine, &self.contract) - &self.settled
        });
        let open_before = tended.open;
        let mut duties = Duties {
            engine,
            authority,
            contract: &self.contract,
            tended,
        };
        for name in names.into_iter().take_while(|_| !engine.stop.is_set()) {
            let done = name.streams(engine, &self.contract).and_then(|streams| {
                if !streams.is_empty() && streams.iter().all(Stream::is_settled) {
                    self.settled.insert(name.clone());
                }
                duties.tend(&streams)
            });
            failures.extend(done.during(|| format!("run `{}`", name.run)).err());
        }
        if duties.tended.open > open_before && !engine.stop.is_set() {
            failures.extend(duties.renew_contract().err());
        }
        failures
    }

    /// Takes note of new runs that are this keeper's business. It pays no stranger's rent.
    fn discover(&mut self, engine: &Engine, me: &Address) -> Result<()> {
        let since = self.bookmark.since(engine.client.latest_ledger()?.sequence);
        let scan = engine
            .client
            .scan_events(&self.contract.0, &[symbol("created")], since)?;
        let known = runs::remembered(engine, &self.contract);
        let announced: Result<BTreeSet<_>> = scan.events.iter().map(runs::announced).collect();
        for name in announced? {
            if engine.stop.is_set() {
                return Ok(());
            }
            self.settled.remove(&name);
            let names_me = |stream: &Stream| stream.withdraw_account.as_ref() == Some(me);
            if !known.contains(&name)
                && (name.sender == *me
                    || name.streams(engine, &self.contract)?.iter().any(names_me))
            {
                name.remember(engine, &self.contract)?;
            }
        }
        self.bookmark.advance(engine, &scan.ledgers);
        Ok(())
    }
}
