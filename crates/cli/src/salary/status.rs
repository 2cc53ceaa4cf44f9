//! `payrill salary status`, `report` and `list`.

use anyhow::Result;
use payrill_client::Address;
use payrill_client::salary::Person;
use payrill_engine::salary::{Team, describe_step, status_word};
use serde_json::json;

use crate::output;
use crate::session::Session;
use crate::totals::{self, Column};

const COLUMNS: [Column<Person>; 5] = [
    Column::untotalled("Amount", |person| person.amount),
    Column::always("Earned", |person| person.earned),
    Column::always("Received", |person| person.withdrawn),
    Column::always("Available", |person| person.withdrawable),
    Column::if_used("Arrears", |person| person.arrears),
];

#[derive(clap::Args)]
pub struct People {
    /// One person; repeatable [default: everyone, leavers included]
    #[arg(long = "id", value_name = "ID")]
    ids: Vec<String>,
}

impl People {
    fn read(&self, session: &Session, team: &Team) -> Result<Vec<Person>> {
        let named = self.ids.iter().map(|id| team.person(&session.engine, id));
        Ok(match self.ids.is_empty() {
            true => team.people(&session.engine)?,
            false => named.collect::<Result<_, _>>()?,
        })
    }
}

pub fn status(session: &Session, team: &Team, people: &People, as_json: bool) -> Result<()> {
    let people = people.read(session, team)?;
    if as_json {
        return output::json(&team.json(Some(&people)));
    }
    let names = |person: &Person| {
        let status = status_word(person.status).replace('_', " ");
        [person.id.clone(), output::short(&person.receiver), status]
    };
    output::data(totals::table(&people, names, &COLUMNS, &team.token)?)?;
    let mut facts = team.facts();
    for person in &people {
        let steps = person
            .pending(team.now)
            .map(|step| describe_step(step, &team.token));
        facts.extend(steps.map(|step| ("Pending", format!("{}: {step}", person.id))));
    }
    output::data(format_args!("\n{}", output::facts(facts)))
}

pub fn report(session: &Session, team: &Team, people: &People) -> Result<()> {
    output::data(team.csv(&people.read(session, team)?)?)
}

pub fn list(session: &Session, employer: &Address, as_json: bool) -> Result<()> {
    session.engine.contract("salary")?;
    let teams = Team::all(&session.engine, employer)?;
    if as_json {
        let teams = Vec::from_iter(teams.iter().map(|team| team.json(None)));
        return output::json(&json!({ "teams": teams }));
    }
    if teams.is_empty() {
        return output::data("No teams.");
    }
    let rows = teams.iter().map(|team| {
        let state = &team.state;
        [
            state.name.clone(),
            team.rate(state.cost),
            team.token.figure(state.balance),
            team.funding(),
        ]
    });
    output::data(output::table(&["Team", ">Cost", ">Balance", "Funds"], rows))
}
