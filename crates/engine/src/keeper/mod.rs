//! The routine work that anyone may do for others: top-ups, automatic pay and rent.

mod bookmark;
mod duties;
mod streams;

use std::fmt;

use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::plan::Authority;
use crate::streams::{RunName, runs};
use crate::time::show_time;
pub use duties::Tended;
use streams::Watch;

pub struct Keeper<'a> {
    engine: &'a Engine,
    authority: &'a Authority,
    /// One for each streaming contract.
    watches: Vec<Watch>,
}

/// What one round did.
#[derive(Debug, Default)]
pub struct Round {
    /// The ledger's time at its end, if that could be read.
    pub time: Option<u64>,
    pub streams: Tended,
    /// The parts that could not be done. A stream that is merely skipped is not among them.
    pub failures: Vec<Error>,
}

impl<'a> Keeper<'a> {
    /// With no runs named, it tends those that this machine knows and new ones that name it.
    pub fn new(engine: &'a Engine, authority: &'a Authority, named: &[RunName]) -> Result<Self> {
        let (contracts, me) = (runs::contracts(engine)?, authority.address());
        ensure!(
            engine.client.spendable_xlm(&me)? > 0,
            Refused("{me} has no XLM for fees")
        );
        let watches = Watch::each(engine, contracts, &me, named)?;
        Ok(Self {
            engine,
            authority,
            watches,
        })
    }

    /// Does every part of a round, whatever becomes of the others.
    pub fn round(&mut self) -> Round {
        let (engine, authority) = (self.engine, self.authority);
        let mut round = Round::default();
        for watch in &mut self.watches {
            round
                .failures
                .extend(watch.round(engine, authority, &mut round.streams));
        }
        match engine.now() {
            Ok(now) => round.time = Some(now),
            Err(error) => round.failures.push(error),
        }
        round
    }
}

impl fmt::Display for Round {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(time) = self.time {
            write!(f, "{}  ", show_time(time))?;
        }
        write!(f, "{}", self.streams)
    }
}
