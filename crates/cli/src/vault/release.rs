//! `payrill vault claim`, `cancel`, `vote` and `return-bonus`.

use anyhow::{Result, ensure};
use payrill_client::{Call, FromVal, Signer};
use payrill_engine::time::show_time;

use super::describe::percent;
use super::goal::{Goal, alone};
use crate::output;

pub fn claim(goal: &Goal) -> Result<()> {
    let Goal {
        campaign, token, ..
    } = goal;
    let signer = creator(goal)?;
    let to = campaign.terms.beneficiary.as_ref();
    let to = to.unwrap_or(&campaign.creator);
    let paid = goal.pay_out(&signer, goal.vault.claim(goal.id), (to, campaign.claimable))?;
    output::data(format_args!("Paid {} to {to}.", token.show(paid)))?;

    let after = goal.reread()?;
    if let Some(lapse) = after.lapses_at {
        let release = show_time(lapse.saturating_sub(after.terms.claim_window));
        let lapse = show_time(lapse);
        output::data(format_args!(
            "The next release is on {release}. Claim it before {lapse}."
        ))?;
    }
    remind_of_bonus(goal, after.bonus_due);
    Ok(())
}

pub fn cancel(goal: &Goal) -> Result<()> {
    let (id, title) = (goal.id, goal.title());
    let cost = match goal.campaign.early {
        0 => "",
        _ => " Early contributors get the bonus.",
    };
    let question = format!("Cancel {title} for good?{cost}");
    ask_and_send(goal, &creator(goal)?, goal.vault.cancel(id), &question)?;
    output::data(format_args!("Cancelled {title}."))?;
    let after = goal.reread()?;
    if after.pledged > 0 {
        remind_of_refunds(goal);
    }
    remind_of_bonus(goal, after.bonus_due);
    Ok(())
}

pub fn vote(goal: &Goal) -> Result<()> {
    let signer = goal.session.signer()?;
    let call = goal.vault.vote_to_stop(goal.id, &signer.address());
    let title = goal.title();
    let question = format!("Vote to stop {title}? A vote is final.");
    if ask_and_send(goal, &signer, call, &question)? {
        output::data(format_args!("Voted, and that has stopped {title}."))?;
        remind_of_refunds(goal);
        return Ok(());
    }
    let after = goal.reread()?;
    let share = percent(after.stop_votes, after.pledged);
    output::data(format_args!(
        "Voted. {share}% of the pledged amount is for stopping; it takes more than half."
    ))
}

pub fn return_bonus(goal: &Goal) -> Result<()> {
    let (to, due) = (&goal.campaign.creator, goal.campaign.bonus_due);
    let call = goal.vault.return_bonus(goal.id);
    let paid = goal.pay_out(&goal.session.signer()?, call, (to, due))?;
    output::data(format_args!("Returned {} to {to}.", goal.token.show(paid)))
}

fn creator(goal: &Goal) -> Result<Signer> {
    let (signer, creator) = (goal.session.signer()?, &goal.campaign.creator);
    ensure!(
        signer.address() == *creator,
        "only the campaign's creator, {creator}, can do that: name them with --source"
    );
    Ok(signer)
}

/// Asks only if the call would succeed.
fn ask_and_send<T: FromVal + Clone>(
    goal: &Goal,
    signer: &Signer,
    call: Call<T>,
    question: &str,
) -> Result<T> {
    let (client, call) = (&goal.session.engine.client, alone(call));
    client.prepare(&signer.address(), call.clone())?;
    goal.session.confirm(question)?;
    Ok(client.send(signer, call)?.value)
}

fn remind_of_refunds(goal: &Goal) {
    let id = goal.id;
    output::note(format_args!("Next: payrill vault refund {id} --all"));
}

fn remind_of_bonus(goal: &Goal, due: i128) {
    if due > 0 {
        let (due, id) = (goal.token.show(due), goal.id);
        output::note(format_args!(
            "{due} of the bonus is due to the creator: payrill vault return-bonus {id}"
        ));
    }
}
