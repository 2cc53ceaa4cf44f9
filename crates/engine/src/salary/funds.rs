//! A team's balance, and who may act on it.

use payrill_client::Address;

use super::team::Team;
use super::teams::Noted;
use crate::allowance::{Allowance, approve};
use crate::amount::sum;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::Plan;
use crate::time::{SECONDS_PER_LEDGER, show_duration, show_time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Deposit {
    Amount(i128),
    /// Whatever funds everyone until this time, counting pending changes. It is safe to repeat.
    Until(u64),
}

/// Anyone may fund a team. It yields the amount, which is 0 if nothing was needed.
pub fn fund(engine: &Engine, team: &Team, from: &Address, deposit: Deposit) -> Result<Plan<i128>> {
    let Team {
        contract,
        token,
        state,
        now,
    } = team;
    let amount = match deposit {
        Deposit::Amount(amount) => {
            ensure!(amount > 0, Invalid("the amount must be above zero"));
            amount
        }
        Deposit::Until(time) => {
            // A past date would quietly mean the present, and pay more arrears than were asked.
            let is_funded = state.funded_until.is_none_or(|until| until >= time);
            ensure!(
                time >= *now || is_funded,
                Invalid(
                    "{} is past, and the arrears come to {}",
                    show_time(time),
                    token.show(state.arrears)
                )
            );
            match is_funded && time < *now {
                true => 0,
                false => engine.read(contract.get_shortfall(state.id, time))?,
            }
        }
    };
    if amount == 0 {
        return Ok(Plan::done(from, 0));
    }
    engine.require_funds(token, from, amount)?;
    let transfer = token.contract.transfer(from, &contract.0, amount);
    let call = contract
        .fund(from, state.id, amount)
        .authorising_only(vec![transfer]);
    let mut plan = Plan::call(from, call).tried(engine)?;
    if *from != state.employer {
        let warning = format!(
            "only the employer, {}, can take back what nobody earns",
            state.employer
        );
        plan.summary.warnings.push(warning.into());
    }
    let question = format!("Add {} to {}?", token.show(amount), team.title());
    Ok(plan.asking(question).map(move |_, ()| Ok(amount)))
}

/// Takes back some of what nobody has earned, by default all, and yields how much that was.
pub fn reclaim(
    engine: &Engine,
    team: &Team,
    caller: &Address,
    amount: Option<i128>,
) -> Result<Plan<i128>> {
    team.require_employer(caller)?;
    let (unearned, token) = (team.state.reclaimable, &team.token);
    ensure!(
        amount.is_none_or(|amount| amount <= unearned),
        Refused(
            "only {} of the balance has not been earned",
            token.show(unearned)
        )
    );
    if amount.is_none() && unearned == 0 {
        return Ok(Plan::done(caller, 0));
    }
    let call = team.contract.reclaim(team.state.id, amount);
    let mut plan = Plan::call(caller, call.authorising_only(Vec::new())).tried(engine)?;
    if amount.is_none_or(|amount| amount == unearned) && team.state.cost > 0 {
        let warning = "people are still earning, and will be in arrears from now on";
        plan.summary.warnings.push(warning.into());
    }
    let amount = token.show(amount.unwrap_or(unearned));
    Ok(plan.asking(format!("Take {amount} back from {}?", team.title())))
}

pub fn set_manager(team: &Team, caller: &Address, manager: Option<&Address>) -> Result<Plan<()>> {
    team.require_employer(caller)?;
    let mut plan = Plan::call(caller, team.contract.set_manager(team.state.id, manager));
    plan.summary.question = manager
        .map(|manager| format!("Let {manager} set leave and last days in {}?", team.title()));
    Ok(plan)
}

/// Lets a keeper keep the team funded this far ahead, or with 0 stops that.
///
/// The employer's teams in a token share one allowance. Unless one is given, it becomes what
/// those with a runway can need while it lives, so repeating this renews it and adds nothing.
pub fn set_runway(
    engine: &Engine,
    team: &Team,
    caller: &Address,
    runway: u64,
    allowance: Option<i128>,
) -> Result<Plan<Allowance>> {
    team.require_employer(caller)?;
    let Team {
        contract,
        token,
        state,
        now,
    } = team;
    let setting = match runway == state.runway {
        true => Plan::done(caller, ()),
        false => Plan::call(caller, contract.set_runway(state.id, runway)).tried(engine)?,
    };
    let expiry = now + u64::from(engine.client.max_ttl()?) * SECONDS_PER_LEDGER;
    let mut needed = 0;
    for other in contract.teams(&engine.client, caller)? {
        let runway = if other.id == state.id {
            runway
        } else {
            other.runway
        };
        if runway > 0 && other.token == state.token && allowance.is_none() {
            needed = sum([
                needed,
                engine.read(contract.get_shortfall(other.id, expiry + runway))?,
            ])?;
        }
    }
    // Stopping one team's top-ups is no reason to allow the others more.
    if runway == 0 {
        needed = needed.min(engine.read(token.contract.allowance(caller, &contract.0))?);
    }
    let amount = allowance.unwrap_or(needed);
    let question = format!(
        "Keep {} funded {} ahead, with an allowance of {} for all your teams?",
        team.title(),
        show_duration(runway),
        token.show(amount)
    );
    let employer = caller.clone();
    let approval = approve(engine, caller, &contract.0, token.clone(), amount)?;
    let mut plan = setting.then(approval).map(move |engine, ((), allowance)| {
        Noted::Tended.add(engine, &employer);
        allowance
    });
    plan.summary.question = (runway > 0 || allowance.is_some()).then_some(question);
    Ok(plan)
}
