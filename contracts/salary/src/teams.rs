//! Opening a team, and its employer's settings.

use payrill_common::{require, token::Holding};
use soroban_sdk::{Address, Env, String};

use crate::{
    books::{Books, Terms},
    error::Error,
    events::{ManagerSet, RunwaySet, TeamOpened},
    limits::{MAX_NAME_BYTES, MAX_NOTICE, MAX_PERIOD, MAX_TEAMS, MIN_PERIOD},
    storage,
    types::Period,
};

pub fn open(
    env: &Env,
    employer: Address,
    name: String,
    token: Address,
    period: Period,
) -> Result<u64, Error> {
    check_name(&name)?;
    if let Period::Seconds(seconds) = period {
        require(
            (MIN_PERIOD..=MAX_PERIOD).contains(&seconds),
            Error::InvalidPeriod,
        )?;
    }
    // Calling an account traps, where calling a contract that is no token merely fails.
    let is_contract = token.to_string().to_bytes().first() == Some(b'C');
    require(
        is_contract && Holding::of(env, &token).balance().is_ok(),
        Error::InvalidToken,
    )?;
    let team = storage::team_id(env, &employer, &name);
    require(storage::terms(env, team).is_err(), Error::TeamExists)?;
    let mut teams = storage::teams(env, &employer);
    require(teams.len() < MAX_TEAMS, Error::TooManyTeams)?;

    teams.push_back(team);
    storage::set_teams(env, &employer, &teams);
    let terms = Terms {
        employer: employer.clone(),
        name: name.clone(),
        token: token.clone(),
        period,
        manager: None,
        runway: 0,
    };
    storage::set_terms(env, team, &terms);
    let now = env.ledger().timestamp();
    let mut books = Books {
        funded_until: now,
        ..Books::default()
    };
    books.refresh(&storage::wages(env, team, period), now);
    storage::set_books(env, team, books);
    TeamOpened {
        team,
        employer,
        name,
        token,
        period,
    }
    .publish(env);
    Ok(team)
}

pub fn set_manager(env: &Env, team: u64, mut terms: Terms, manager: Option<Address>) {
    terms.manager = manager.clone();
    storage::set_terms(env, team, &terms);
    ManagerSet { team, manager }.publish(env);
}

pub fn set_runway(env: &Env, team: u64, mut terms: Terms, runway: u64) -> Result<(), Error> {
    require(runway <= MAX_NOTICE, Error::TooFarAhead)?;
    terms.runway = runway;
    storage::set_terms(env, team, &terms);
    RunwaySet { team, runway }.publish(env);
    Ok(())
}

pub fn check_name(name: &String) -> Result<(), Error> {
    require(
        (1..=MAX_NAME_BYTES).contains(&name.len()),
        Error::InvalidName,
    )
}
