//! Sending a sync's changes in as few transactions as fit, without parting any person's.

use std::ops::Range;
use std::sync::Arc;

use payrill_client::salary::{Change, MAX_CHANGES, Period, Salary, team_id};
use payrill_client::xdr::ScVal;
use payrill_client::{Address, Call, Packer, Prepared};

use super::team::TeamName;
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::plan::{Authority, Plan, Step};
use crate::words::count;

/// What a sync took, or is expected to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effort {
    pub transactions: usize,
    /// In stroops.
    pub network_fee: i64,
}

#[derive(Clone)]
pub struct Batches {
    contract: Salary,
    name: TeamName,
    team: u64,
    /// The token and period of a team that the first call opens.
    opening: Option<(Address, Period)>,
    people: Arc<[Vec<Change>]>,
}

impl Batches {
    pub fn new(
        contract: Salary,
        name: &TeamName,
        opening: Option<(Address, Period)>,
        people: Arc<[Vec<Change>]>,
    ) -> Result<Self> {
        let team = team_id(&name.employer, &name.name)?;
        Ok(Self {
            contract,
            name: name.clone(),
            team,
            opening,
            people,
        })
    }

    /// The plan, and an estimate that takes every transaction to be like the first.
    pub fn plan(self, engine: &Engine) -> Result<(Plan<Effort>, Effort)> {
        let (all, mut packer) = (self.people.len(), Packer::new(MAX_CHANGES));
        let (fit, prepared) = self.pack(engine, &mut packer, 0)?;
        let estimate = Effort {
            transactions: all.div_ceil(fit),
            network_fee: prepared.fee.saturating_mul(all as i64) / fit as i64,
        };
        let longest = self.people.iter().map(Vec::len).max().unwrap_or(1);
        let (batches, employer) = (self.clone(), self.name.employer.clone());
        let mut step = Step::ranges(all, MAX_CHANGES / longest, move |range| batches.call(range));
        if self.opening.is_some() {
            let batches = self.clone();
            step = step.sized_as(move |range| batches.call_that(true, range));
        }
        let send =
            move |engine: &Engine, authority: &Authority| self.send(engine, authority, packer);
        Ok((Plan::new(&employer, vec![step], send), estimate))
    }

    fn send(&self, engine: &Engine, authority: &Authority, mut packer: Packer) -> Result<Effort> {
        let (all, mut done, mut effort) = (self.people.len(), 0, Effort::default());
        while done < all {
            engine.advance(done, all);
            let sent = self
                .pack(engine, &mut packer, done)
                .and_then(|(people, prepared)| {
                    Ok((people, authority.submit(engine, prepared)?.fee))
                });
            let (people, fee) = sent.during(|| {
                format!(
                    "the sync stopped at {done} of {} (repeating it is safe)",
                    count(all, "person")
                )
            })?;
            done += people;
            effort.transactions += 1;
            effort.network_fee += fee;
        }
        engine.advance(all, all);
        Ok(effort)
    }

    fn pack(
        &self,
        engine: &Engine,
        packer: &mut Packer,
        from: usize,
    ) -> Result<(usize, Prepared<ScVal>)> {
        let mut changes = 0;
        let within_limit = self.people[from..].iter().take_while(|person| {
            changes += person.len();
            changes <= MAX_CHANGES
        });
        let next = &self.people[from..from + within_limit.count().max(1)];
        let call = |people: &[Vec<Change>]| self.call(from..from + people.len());
        Ok(packer.pack(&engine.client, &self.name.employer, next, call)?)
    }

    fn call(&self, people: Range<usize>) -> Call<ScVal> {
        self.call_that(people.start == 0, people)
    }

    fn call_that(&self, is_first: bool, people: Range<usize>) -> Call<ScVal> {
        let TeamName { employer, name } = &self.name;
        let opening = self.opening.as_ref().filter(|_| is_first);
        let changes = self.people[people].concat();
        let call = match opening {
            Some((token, period)) => self
                .contract
                .open_team(employer, name, token, *period, &changes)
                .untyped(),
            None => self
                .contract
                .change(employer, self.team, &changes)
                .untyped(),
        };
        call.authorising_only(Vec::new())
            .emitting_at_most(event_bytes(&changes))
    }
}

/// A bound for a server whose simulations list no events. A long list of steps shares one event.
fn event_bytes(changes: &[Change]) -> usize {
    const ANNOUNCED_SINGLY: usize = 50;
    const TEAM_OPENED: usize = 500;
    let bytes = |change: &Change| match change {
        Change::Hire(id, ..) | Change::Amount(id, ..) | Change::End(id, _)
            if changes.len() > ANNOUNCED_SINGLY =>
        {
            64 + id.len()
        }
        _ => 400,
    };
    TEAM_OPENED + changes.iter().map(bytes).sum::<usize>()
}
