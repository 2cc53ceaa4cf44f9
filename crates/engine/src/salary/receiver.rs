//! What a receiver does with a salary. Anyone can hire anyone in any token, so each call is
//! signed for itself alone, whatever else a stranger's token asks for.

use std::collections::BTreeSet;

use payrill_client::salary::{Claim, Payout, Person};
use payrill_client::{Address, ToVal};
use serde_json::{Value, json};

use super::line::line_json;
use super::pace::period_name;
use super::team::Team;
use super::teams::{self, Noted};
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;
use crate::local::{self, EMPLOYER};
use crate::plan::Plan;
use crate::search::{Search, topic};
use crate::time::rfc3339;
use crate::withdrawal::Withdrawal;
use crate::words::safe;

/// One person's salary.
#[derive(Clone, Debug)]
pub struct Salaried {
    pub team: Team,
    pub person: Person,
}

impl Salaried {
    /// "designer in the team `default`".
    pub fn title(&self) -> String {
        format!("{} in {}", safe(&self.person.id), self.team.title())
    }

    /// One figure of the part that goes to an address.
    pub fn total_for(&self, receiver: &Address, figure: impl Fn(&Claim) -> i128) -> i128 {
        self.person.claims_of(receiver).map(figure).sum()
    }

    pub fn json(&self) -> Value {
        let Team {
            token, state, now, ..
        } = &self.team;
        let mut line = line_json(&self.person, token, 0, *now);
        line["team"] = json!(state.name);
        line["sender"] = json!(state.employer);
        line["token"] = json!(state.token);
        line["period"] = json!(period_name(state.period));
        line["funded_until"] = json!(state.funded_until.map(rfc3339));
        line
    }
}

/// The salaries that pay a person or have done so, narrowed by whatever else is given.
/// With the employer given, the ledger has them all. Without, they are searched for.
pub fn find(
    engine: &Engine,
    search: &mut Search,
    me: &Address,
    employer: Option<&Address>,
    team_name: Option<&str>,
    id: Option<&str>,
) -> Result<Vec<Salaried>> {
    let employers = match employer {
        Some(employer) => BTreeSet::from([employer.clone()]),
        None => likely_employers(engine, search, me)?,
    };
    let mut found = Vec::new();
    for employer in employers {
        let teams = Team::all(engine, &employer)?.into_iter();
        for team in teams.filter(|team| team_name.is_none_or(|name| name == team.state.name)) {
            let people = match id {
                Some(id) => Vec::from_iter(team.find_person(engine, id)?),
                None => team.people(engine)?,
            };
            for person in people
                .into_iter()
                .filter(|one| one.claims_of(me).next().is_some())
            {
                Noted::Paying.add(engine, &employer);
                found.push(Salaried {
                    team: team.clone(),
                    person,
                });
            }
        }
    }
    Ok(found)
}

fn likely_employers(
    engine: &Engine,
    search: &mut Search,
    me: &Address,
) -> Result<BTreeSet<Address>> {
    let mut employers = &Noted::Paying.employers(engine) | &Noted::Tended.employers(engine);
    employers.extend(
        engine
            .site
            .is_local()
            .then(|| local::key(EMPLOYER).address()),
    );
    for contract in teams::contracts(engine)? {
        let mut teams = BTreeSet::new();
        for name in ["changed", "redirected", "moved"] {
            for event in search.events(&contract.0, name) {
                if event.topics.contains(&me.to_val()) {
                    teams.insert(topic(&event)?);
                }
            }
        }
        for team in teams {
            employers.insert(engine.read(contract.get_team(team))?.employer);
        }
    }
    Ok(employers)
}

/// Takes an amount, or else all that is due. It yields nothing if nothing was.
pub fn withdraw(
    engine: &Engine,
    me: &Address,
    pay: &Salaried,
    amount: Option<&str>,
) -> Result<Plan<Option<Withdrawal>>> {
    let Salaried { team, person } = pay;
    let asked = amount.map(|text| team.token.parse(text)).transpose()?;
    let due = pay.total_for(me, |claim| claim.withdrawable);
    let arrears = pay.total_for(me, |claim| claim.arrears);
    if arrears > 0 {
        let (arrears, title) = (team.token.show(arrears), pay.title());
        engine.note(format!(
            "{arrears} for {title} is earned, and waits for the employer's next deposit"
        ));
    }
    // The contract would pay nothing, for a fee.
    if asked.is_none() && due == 0 {
        return Ok(Plan::done(me, None));
    }
    let call = team.contract.withdraw(me, team.state.id, &person.id, asked);
    let expected = Withdrawal {
        source: pay.title(),
        token: team.token.clone(),
        amount: asked.unwrap_or(due),
    };
    Ok(expected.made_by(
        Plan::call(me, call.authorising_only(Vec::new())),
        me.clone(),
    ))
}

/// How a person takes their salaries in a token, if the deployment has salaries.
pub fn payout(engine: &Engine, me: &Address, token: &Currency) -> Result<Option<Payout>> {
    let contract = teams::contracts(engine)?.into_iter().next();
    contract
        .map(|contract| engine.read(contract.get_payout(me, token.address())))
        .transpose()
}

/// Changes that on every salary contract of the deployment, where it is not so already.
pub fn change_payout(
    engine: &Engine,
    me: &Address,
    token: &Currency,
    change: impl Fn(&mut Payout),
) -> Result<Plan<()>> {
    let mut plan = Plan::done(me, ());
    for contract in teams::contracts(engine)? {
        let before = engine.read(contract.get_payout(me, token.address()))?;
        let mut payout = before.clone();
        change(&mut payout);
        if payout != before {
            plan = plan.and(Plan::call(
                me,
                contract.set_payout(me, token.address(), &payout),
            ));
        }
    }
    Ok(plan)
}
