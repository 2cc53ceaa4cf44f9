//! Paying a funded campaign out, and the two ways to call that off.

use payrill_client::Address;
use payrill_client::vault::{ALREADY_CLAIMED, State};

use super::goal::{Applied, Goal, alone};
use crate::engine::Engine;
use crate::error::{Error, Result};
use crate::plan::Plan;
use crate::remedy::Remedy;
use crate::time::show_time;

/// Yields what the beneficiary was paid.
pub fn claim(goal: &Goal, me: &Address) -> Result<Plan<Applied<i128>>> {
    require_creator(goal, me)?;
    let call = goal.vault.claim(goal.campaign.id);
    let payment = (goal.beneficiary(), goal.campaign.claimable);
    Ok(goal.applied(goal.pay_out(me, call, payment)))
}

/// Makes all that is unclaimed refundable.
pub fn cancel(engine: &Engine, goal: &Goal, me: &Address) -> Result<Plan<Applied<()>>> {
    require_creator(goal, me)?;
    let Goal {
        campaign, token, ..
    } = goal;
    let tried = Plan::call(me, alone(goal.vault.cancel(campaign.id))).tried(engine);
    let mut plan = tried.map_err(|error| match error.contract_code() {
        Some(ALREADY_CLAIMED) if campaign.state == State::Releasing => only_by_lapsing(goal),
        _ => error,
    })?;
    if campaign.claimable > 0 {
        let due = token.show(campaign.claimable);
        let warning = format!("{due} is due and could be claimed. Cancelling gives it up");
        plan.summary.warnings.push(warning.into());
    }
    let consequence = match (campaign.claimed, campaign.early) {
        (0, 0) => String::new(),
        (0, _) => " Early contributors get the bonus.".into(),
        _ => format!(" The {} left goes back to its contributors.", left(goal)),
    };
    let question = format!("Cancel {} for good?{consequence}", goal.title());
    Ok(goal.applied(plan.asking(question)))
}

/// Votes to stop the milestones not yet claimed, and yields whether that stopped them.
pub fn vote(engine: &Engine, goal: &Goal, me: &Address) -> Result<Plan<Applied<bool>>> {
    let call = goal.vault.vote_to_stop(goal.campaign.id, me);
    let plan = Plan::call(me, alone(call)).tried(engine)?;
    let question = format!("Vote to stop {}? A vote is final.", goal.title());
    Ok(goal.applied(plan.asking(question)))
}

/// Yields what the creator was paid. Anyone may send it.
pub fn return_bonus(goal: &Goal, me: &Address) -> Plan<i128> {
    let campaign = &goal.campaign;
    let call = goal.vault.return_bonus(campaign.id);
    goal.pay_out(me, call, (&campaign.creator, campaign.bonus_due))
}

fn require_creator(goal: &Goal, me: &Address) -> Result<()> {
    let creator = &goal.campaign.creator;
    ensure!(
        me == creator,
        Refused("only the campaign's creator, {creator}, can do that"),
        Remedy::NameCreator
    );
    Ok(())
}

fn left(goal: &Goal) -> String {
    goal.token
        .show(goal.campaign.pledged - goal.campaign.claimed)
}

/// Only a vault of 0.1.0 refuses to cancel what is claimed in part.
fn only_by_lapsing(goal: &Goal) -> Error {
    let (title, left) = (goal.title(), left(goal));
    let lapse = show_time(goal.campaign.lapses_at.unwrap_or_default());
    error!(Refused(
        "{title} is in a vault of release 0.1.0, which cannot cancel after a claim. If you claim \
         no more, the {left} left becomes refundable on {lapse}, or as soon as contributors vote \
         to stop it"
    ))
}
