//! The routine work that anyone may do for others: top-ups, automatic pay, rebalancing and rent.

mod bookmark;
mod duties;
mod salaries;
mod streams;

use std::fmt;

use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::plan::Authority;
use crate::salary::{Team, TeamName, teams::Noted};
use crate::savings::{self, Moved};
use crate::streams::{RunName, runs};
use crate::time::show_time;
pub use duties::Tended;
pub use salaries::TendedTeams;
use streams::Watch;

pub struct Keeper<'a> {
    engine: &'a Engine,
    authority: &'a Authority,
    /// One for each streaming contract.
    watches: Vec<Watch>,
    savings: Option<savings::Duties>,
    teams: Option<Vec<TeamName>>,
}

/// The only runs and teams to tend.
#[derive(Clone, Debug, Default)]
pub struct Named {
    pub runs: Vec<RunName>,
    pub teams: Vec<TeamName>,
}

/// What one round did.
#[derive(Debug, Default)]
pub struct Round {
    /// The ledger's time at its end, if that could be read.
    pub time: Option<u64>,
    pub streams: Tended,
    pub teams: TendedTeams,
    pub savings: Vec<Moved>,
    /// The parts that could not be done. A stream that is merely skipped is not among them.
    pub failures: Vec<Error>,
}

impl<'a> Keeper<'a> {
    /// With nothing named, it tends those that this machine knows and new ones that name it.
    pub fn new(engine: &'a Engine, authority: &'a Authority, named: Option<Named>) -> Result<Self> {
        let (contracts, me) = (runs::contracts(engine)?, authority.address());
        ensure!(
            engine.client.spendable_xlm(&me)? > 0,
            Refused("{me} has no XLM for fees")
        );
        let watches = Watch::each(
            engine,
            contracts,
            &me,
            named.as_ref().map(|named| &*named.runs),
        )?;
        let teams = named.map(|named| named.teams);
        for name in teams.iter().flatten() {
            Team::load(engine, name)?;
            // So that it is also tended when nothing is named.
            Noted::Tended.add(engine, &name.employer);
        }
        Ok(Self {
            engine,
            authority,
            watches,
            teams,
            savings: None,
        })
    }

    /// Has it tend savings accounts too.
    pub fn with_savings(mut self, duties: savings::Duties) -> Self {
        self.savings = Some(duties);
        self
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
        let mut duties = salaries::Duties {
            engine,
            authority,
            tended: &mut round.teams,
        };
        round.failures.extend(duties.round(self.teams.as_deref()));
        if let Some(duties) = self.savings.as_ref().filter(|_| !engine.stop.is_set()) {
            let failures = savings::keep(engine, authority, duties, &mut round.savings);
            round.failures.extend(failures);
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
        write!(f, "{}", self.streams)?;
        if self.teams != TendedTeams::default() {
            write!(f, "; {}", self.teams)?;
        }
        Ok(())
    }
}
