//! What a keeper does for salaries in one round.

use std::fmt;

use payrill_client::salary::{MAX_PUSHES, Payee, Person, When};
use payrill_client::xdr::Asset;
use payrill_client::{Address, Packer, asset_address};

use crate::engine::Engine;
use crate::error::{During, Error, Result};
use crate::plan::Authority;
use crate::progress::Progress;
use crate::salary::teams::{self, Noted};
use crate::salary::{Team, TeamName};
use crate::ttl;
use crate::words::{count, list};

/// A team is topped up once one such part of its runway is used.
const RUNWAY_PARTS: u64 = 20;

/// How many teams a round saw, and what it did with them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TendedTeams {
    pub teams: usize,
    pub topped_up: usize,
    pub people_paid: usize,
    pub extended: usize,
    pub skipped: usize,
}

pub struct Duties<'a> {
    pub engine: &'a Engine,
    pub authority: &'a Authority,
    pub tended: &'a mut TendedTeams,
}

impl Duties<'_> {
    /// Tends the named teams, or else those of the keeper's own account and of the employers
    /// that this machine has synced for. Returns the parts that failed.
    pub fn round(&mut self, named: Option<&[TeamName]>) -> Vec<Error> {
        let engine = self.engine;
        let teams: Vec<Result<Vec<Team>>> = match named {
            Some(names) => names
                .iter()
                .map(|name| Ok(vec![Team::load(engine, name)?]))
                .collect(),
            None => {
                let mut employers = Noted::Tended.employers(engine);
                employers.insert(self.authority.address());
                employers
                    .iter()
                    .map(|employer| Team::all(engine, employer))
                    .collect()
            }
        };
        let mut failures = Vec::new();
        for teams in teams {
            let teams = teams
                .map_err(|error| failures.push(error))
                .unwrap_or_default();
            for team in teams.iter().take_while(|_| !engine.stop.is_set()) {
                failures.extend(self.tend(team).during(|| team.title()).err());
            }
        }
        if self.tended.teams > 0 && !engine.stop.is_set() {
            failures.extend(self.renew_contracts().err());
        }
        failures
    }

    /// The top-up comes first, so that the arrears it clears are paid in the same round.
    /// A duty that fails holds up no other, least of all the rent.
    fn tend(&mut self, team: &Team) -> Result<()> {
        let topped_up = self.top_up(team);
        let team = &team.reload(self.engine)?;
        let people = team.people(self.engine)?;
        if team.state.balance == 0 && people.iter().all(Person::is_settled) {
            return topped_up;
        }
        self.tended.teams += 1;
        topped_up
            .and(self.push(team, &people))
            .and(self.extend(team, &people))
    }

    fn top_up(&mut self, team: &Team) -> Result<()> {
        let Team {
            contract,
            state,
            now,
            token,
        } = team;
        // A team is always a little short of its runway, which is not worth a fee.
        let enough = now + state.runway - state.runway / RUNWAY_PARTS;
        if state.runway == 0 || state.funded_until.is_none_or(|until| until >= enough) {
            return Ok(());
        }
        let needed = self
            .engine
            .read(contract.get_shortfall(state.id, now + state.runway))?;
        let call = contract
            .top_up(state.id, self.spendable_xlm(team)?)
            .authorising_only(Vec::new());
        let prepared = self.engine.client.prepare(&self.authority.address(), call);
        let added = prepared.and_then(|prepared| match prepared.value {
            0 => Ok(0),
            _ => Ok(self.authority.submit(self.engine, prepared)?.value),
        });
        let why = match added {
            Ok(added) => {
                self.tended.topped_up += usize::from(added > 0);
                if added >= needed {
                    return Ok(());
                }
                let short = token.show(needed - added);
                format!("the employer's allowance or balance is {short} short")
            }
            Err(error) if error.is_about_the_call() => error.to_string(),
            Err(error) => return Err(error.into()),
        };
        self.tended.skipped += 1;
        self.engine.warn(format!(
            "could not fund {} to its runway: {why}",
            team.title()
        ));
        Ok(())
    }

    /// The most that a team which pays in XLM can take, since a balance of XLM includes its reserve.
    fn spendable_xlm(&self, team: &Team) -> Result<Option<i128>> {
        let (client, employer) = (&self.engine.client, &team.state.employer);
        let is_xlm = team.state.token == asset_address(client.passphrase(), &Asset::Native)?;
        let has_reserve = is_xlm && matches!(employer, Address::Account(_));
        Ok(has_reserve
            .then(|| client.spendable_xlm(employer))
            .transpose()?)
    }

    /// Pays those who allow it, those who have stopped earning, and former addresses.
    fn push(&mut self, team: &Team, people: &[Person]) -> Result<()> {
        let (engine, me) = (self.engine, self.authority.address());
        let payouts = team.contract.payouts(&engine.client, &team.state, people)?;
        let due = Vec::from_iter(people.iter().flat_map(|person| person.payees(&payouts)));
        let call = |payees: &[Payee]| {
            team.contract
                .push(team.state.id, payees, When::At(team.now))
                .authorising_only(Vec::new())
        };
        let (mut packer, mut rest, mut unpaid) = (Packer::new(MAX_PUSHES), &due[..], Vec::new());
        while !rest.is_empty() && !engine.stop.is_set() {
            let (number, prepared) = packer.pack(&engine.client, &me, rest, call)?;
            let paid = match prepared.value.iter().any(|amount| *amount > 0) {
                true => self.authority.submit(engine, prepared)?.value,
                false => prepared.value,
            };
            for (payee, amount) in rest.iter().zip(paid) {
                self.tended.people_paid += usize::from(amount > 0);
                unpaid.extend((amount == 0).then(|| format!("{} ({})", payee.id, payee.receiver)));
            }
            rest = &rest[number..];
        }
        if !unpaid.is_empty() {
            self.tended.skipped += unpaid.len();
            let (people, team) = (count(unpaid.len(), "person"), team.title());
            engine.warn(format!(
                "could not pay {people} in {team}, whose pay waits:\n{}",
                list(unpaid.iter())
            ));
        }
        Ok(())
    }

    fn extend(&mut self, team: &Team, people: &[Person]) -> Result<()> {
        let (
            engine,
            Team {
                contract, state, ..
            },
        ) = (self.engine, team);
        let open = people.iter().filter(|person| !person.is_settled());
        let keys = open.map(|person| contract.person_key(state.id, &person.id));
        let keys = Vec::from_iter(keys.chain([contract.team_key(state.id)]));
        if ttl::are_low(engine, &keys)?.contains(&true) {
            for call in contract.renewals(&engine.client, state, people)? {
                self.authority
                    .send(engine, call.authorising_only(Vec::new()))?;
            }
            self.tended.extended += 1;
        }
        Ok(())
    }

    fn renew_contracts(&self) -> Result<()> {
        for contract in teams::contracts(self.engine)? {
            if ttl::runs_low(self.engine, &contract.0)? {
                self.authority
                    .send(self.engine, contract.bump_contract_ttl())?;
                self.engine.tell(Progress::Done(
                    "Extended the salary contract's code.".into(),
                ));
            }
        }
        Ok(())
    }
}

impl fmt::Display for TendedTeams {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            teams,
            topped_up,
            people_paid,
            extended,
            skipped,
        } = *self;
        let (teams, paid) = (count(teams, "team"), count(people_paid, "person"));
        write!(
            f,
            "{teams}: {topped_up} topped up, {paid} paid, {extended} extended, {skipped} skipped"
        )
    }
}
