//! A team as the ledger has it.

use payrill_client::Address;
use payrill_client::salary::{self, PERSON_NOT_FOUND, Person, Salary, Status};
use serde_json::{Value, json};

use super::line::{describe_step, flat_json, line_json, status_word};
use super::pace::{period_name, show_period};
use super::teams;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::remedy::Remedy;
use crate::report;
use crate::time::{rfc3339, show_duration, show_time};
use crate::words::{natural_order, safe};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TeamName {
    pub employer: Address,
    pub name: String,
}

#[derive(Clone, Debug)]
pub struct Team {
    pub contract: Salary,
    pub token: Currency,
    pub state: salary::Team,
    /// The ledger's time just before it was read.
    pub now: u64,
}

impl Team {
    pub fn load(engine: &Engine, name: &TeamName) -> Result<Self> {
        let found = Self::find(engine, name)?;
        let TeamName { employer, name } = name;
        found.ok_or_else(|| {
            error!(
                NotFound("{employer} has no team named `{name}`"),
                Remedy::NameTeam
            )
        })
    }

    pub fn find(engine: &Engine, name: &TeamName) -> Result<Option<Self>> {
        engine.contract("salary")?;
        let now = engine.now()?;
        for contract in teams::contracts(engine)? {
            if let Some(state) = contract.team(&engine.client, &name.employer, &name.name)? {
                return Self::of(engine, contract, state, now).map(Some);
            }
        }
        Ok(None)
    }

    /// All of an employer's teams.
    pub fn all(engine: &Engine, employer: &Address) -> Result<Vec<Self>> {
        let (now, mut all) = (engine.now()?, Vec::new());
        for contract in teams::contracts(engine)? {
            for state in contract.teams(&engine.client, employer)? {
                all.push(Self::of(engine, contract.clone(), state, now)?);
            }
        }
        Ok(all)
    }

    fn of(engine: &Engine, contract: Salary, state: salary::Team, now: u64) -> Result<Self> {
        let token = engine.token_or_units(&state.token)?;
        Ok(Self {
            contract,
            token,
            state,
            now,
        })
    }

    pub fn reload(&self, engine: &Engine) -> Result<Self> {
        Ok(Self {
            now: engine.now()?,
            state: engine.read(self.contract.get_team(self.state.id))?,
            ..self.clone()
        })
    }

    /// Everyone ever hired, in the order in which people sort ids.
    pub fn people(&self, engine: &Engine) -> Result<Vec<Person>> {
        let mut people = self.contract.people(&engine.client, &self.state)?;
        people.sort_by_cached_key(|person| natural_order(&person.id));
        Ok(people)
    }

    pub fn person(&self, engine: &Engine, id: &str) -> Result<Person> {
        let person = self.find_person(engine, id)?;
        person.ok_or_else(|| error!(NotFound("{} has nobody with the id `{id}`", self.title())))
    }

    pub(super) fn find_person(&self, engine: &Engine, id: &str) -> Result<Option<Person>> {
        match engine.read(self.contract.get_person(self.state.id, id)) {
            Err(error) if error.contract_code() == Some(PERSON_NOT_FOUND) => Ok(None),
            person => person.map(Some),
        }
    }

    /// "designer is working, at 5,000.00 USDC a month; ends 2027-04-01 00:00 UTC."
    pub fn describe_person(&self, engine: &Engine, id: &str) -> Result<String> {
        let (now, person) = (engine.now()?, self.person(engine, id)?);
        let (id, status) = (safe(id), status_word(person.status).replace('_', " "));
        if person.status == Status::Ended {
            return Ok(format!(
                "{id} has left, and is owed {}.",
                self.token.show(person.earned - person.withdrawn)
            ));
        }
        let pending = person
            .pending(now)
            .map(|step| format!("; {}", describe_step(step, &self.token)));
        Ok(format!(
            "{id} is {status}, at {}{}.",
            self.rate(person.amount),
            String::from_iter(pending)
        ))
    }

    /// "the team `default`".
    pub fn title(&self) -> String {
        format!("the team `{}`", safe(&self.state.name))
    }

    /// "5,000.00 USDC a month".
    pub fn rate(&self, amount: i128) -> String {
        format!(
            "{} {}",
            self.token.show(amount),
            show_period(self.state.period)
        )
    }

    /// "funded until 2027-03-01 00:00 UTC", or how far behind it is.
    pub fn funding(&self) -> String {
        let arrears = self.token.show(self.state.arrears);
        match self.state.funded_until.map(show_time) {
            Some(time) if self.state.arrears > 0 => format!("{arrears} in arrears since {time}"),
            Some(time) => format!("funded until {time}"),
            None => "funded for all that it will owe".into(),
        }
    }

    pub fn facts(&self) -> Vec<(&'static str, String)> {
        let state = &self.state;
        let unearned = self.token.figure(state.reclaimable);
        let mut facts = vec![
            ("Team", state.name.clone()),
            ("Cost", self.rate(state.cost)),
            (
                "Balance",
                format!(
                    "{}, of which {unearned} is not yet earned",
                    self.token.show(state.balance)
                ),
            ),
            ("Funds", self.funding()),
        ];
        facts.extend((state.runway > 0).then(|| ("Runway", show_duration(state.runway))));
        facts.extend(
            state
                .manager
                .as_ref()
                .map(|manager| ("Manager", manager.to_string())),
        );
        facts
    }

    /// With `lines` if people are given.
    pub fn json(&self, people: Option<&[Person]>) -> Value {
        let (state, places) = (&self.state, self.places(people.unwrap_or_default()));
        let amount = |units| self.token.exact(units, places);
        let mut team = json!({
            "team": state.name,
            "employer": state.employer,
            "token": state.token,
            "period": period_name(state.period),
            "balance": amount(state.balance),
            "cost": amount(state.cost),
            "arrears": amount(state.arrears),
            "reclaimable": amount(state.reclaimable),
            "funded_until": state.funded_until.map(rfc3339),
            "runway_seconds": state.runway,
            "manager": state.manager,
        });
        if let Some(people) = people {
            let line = |person| line_json(person, &self.token, places, self.now);
            team["lines"] = people.iter().map(line).collect();
        }
        team
    }

    pub fn csv(&self, people: &[Person]) -> Result<String> {
        let places = self.places(people);
        report::table(people.iter().map(|person| {
            let mut line = flat_json(person, &self.token, places);
            line["token"] = self.token.symbol.as_str().into();
            line["period"] = period_name(self.state.period).into();
            line
        }))
    }

    fn places(&self, people: &[Person]) -> usize {
        self.token.places(people.iter().map(|person| person.amount))
    }

    /// Refuses anyone but the employer, before a simulation asks for the employer's signature.
    pub(super) fn require_employer(&self, caller: &Address) -> Result<()> {
        let employer = &self.state.employer;
        ensure!(
            caller == employer,
            Refused("only the employer, {employer}, can do this")
        );
        Ok(())
    }
}
