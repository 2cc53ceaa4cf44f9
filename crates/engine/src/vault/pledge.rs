//! Pledging and taking back.

use payrill_client::Address;
use payrill_client::vault::{
    BELOW_MINIMUM, CONTRIBUTOR_CAP_EXCEEDED, Contribution, HARD_CAP_EXCEEDED, TARGET_LOCKED,
    TRANSFER_FAILED,
};

use super::goal::{Applied, Goal};
use crate::engine::Engine;
use crate::error::{During, Result};
use crate::plan::Plan;

#[derive(Clone, Debug)]
pub struct Pledged {
    /// All that the contributor has pledged now.
    pub total: i128,
    /// The part of it that counts towards the bonus, if there is one and it could be read.
    pub early: Option<i128>,
}

pub fn pledge(
    engine: &Engine,
    goal: &Goal,
    me: &Address,
    amount: i128,
) -> Result<Plan<Applied<Pledged>>> {
    let Goal { vault, token, .. } = goal;
    let transfer = token.contract.transfer(me, &vault.0, amount);
    let call = vault.contribute(goal.campaign.id, me, amount);
    let tried = Plan::call(me, call.authorising_only(vec![transfer])).tried(engine);
    if matches!(&tried, Err(error) if error.contract_code() == Some(TRANSFER_FAILED)) {
        engine.require_funds(token, me, amount)?;
    }
    let mut plan = with_figures(engine, goal, me, tried)?;
    if engine.site.default_token().ok().as_ref() != Some(token.address()) {
        let named = format!("{} {}", token.symbol, token.address());
        plan.summary.facts.push(("Token", named));
    }
    let question = format!("Pledge {} to {}?", token.show(amount), goal.title());

    let (pledged_to, me) = (goal.clone(), me.clone());
    let plan = plan.asking(question).map_result(move |engine, total| {
        let total = with_figures(engine, &pledged_to, &me, total)?;
        let bonus = pledged_to.campaign.terms.bonus;
        let mine = bonus.and_then(|_| pledged_to.contribution(engine, &me).ok());
        let early = mine.map(|mine| mine.early);
        Ok(Pledged { total, early })
    });
    Ok(goal.applied(plan))
}

/// Takes back an amount, or else the whole pledge, and yields what was paid.
pub fn withdraw(
    engine: &Engine,
    goal: &Goal,
    me: &Address,
    amount: Option<i128>,
) -> Result<Plan<Applied<i128>>> {
    let mine = goal.pledge_of(engine, me)?;
    let amount = amount.unwrap_or(mine.pledged);
    let call = goal.vault.withdraw_pledge(goal.campaign.id, me, amount);
    let tried = goal.pay_out(me, call, (me, amount)).tried(engine);
    let tried = goal.with_obstacle(engine, (me, amount), tried);
    let mut plan = with_figures(engine, goal, me, tried)?;
    if mine.early > 0 {
        plan = plan.asking("Take it back, and give up all your share of the bonus?".into());
    }
    Ok(goal.applied(plan))
}

/// Adds to a limit's refusal the amount that would be accepted.
fn with_figures<T>(engine: &Engine, goal: &Goal, me: &Address, result: Result<T>) -> Result<T> {
    let (title, token, terms) = (goal.title(), &goal.token, &goal.campaign.terms);
    let figures = match result
        .as_ref()
        .err()
        .and_then(|error| error.contract_code())
    {
        Some(HARD_CAP_EXCEEDED | CONTRIBUTOR_CAP_EXCEEDED) => {
            let mine = goal.contribution(engine, me)?;
            match room(goal, goal.reread(engine)?.pledged, &mine) {
                Some(room) => format!("{title} has room for {} more from you", token.show(room)),
                None => return result,
            }
        }
        Some(BELOW_MINIMUM) => {
            let least = token.show(terms.min_pledge.unwrap_or(0));
            format!("a pledge to {title} must come to at least {least}")
        }
        Some(TARGET_LOCKED) => {
            let surplus = token.show(goal.reread(engine)?.pledged - terms.target);
            format!("only {surplus} can still leave {title}")
        }
        _ => return result,
    };
    result.during(|| figures)
}

/// What the tighter of the two caps leaves, if the campaign has either.
fn room(goal: &Goal, pledged: i128, mine: &Contribution) -> Option<i128> {
    let terms = &goal.campaign.terms;
    let for_all = terms.hard_cap.map(|cap| cap - pledged);
    let for_one = terms.max_per_contributor.map(|cap| cap - mine.pledged);
    for_all.into_iter().chain(for_one).min()
}
