//! `payrill vault claim`, `cancel`, `vote` and `return-bonus`.

use anyhow::Result;
use payrill_client::vault::Campaign;
use payrill_engine::time::show_time;
use payrill_engine::vault::{self, Applied, Goal, percent};

use crate::output;
use crate::session::Session;

pub fn claim(session: &Session, goal: &Goal) -> Result<()> {
    let Applied { value, after } = session.carry_out(vault::claim(goal, &session.source()?)?)?;
    let (paid, to) = (goal.token.show(value), goal.beneficiary());
    output::data(format_args!("Paid {paid} to {to}."))?;
    let Some(after) = after else { return Ok(()) };
    if let Some(lapse) = after.lapses_at {
        let release = lapse.saturating_sub(after.terms.claim_window);
        let next = match after.claimable {
            0 => format!("The next release is on {}", show_time(release)),
            rest => format!("{} is still due", goal.token.show(rest)),
        };
        output::data(format_args!(
            "{next}. Claim it before {}.",
            show_time(lapse)
        ))?;
    }
    remind(goal, &after);
    Ok(())
}

pub fn cancel(session: &Session, goal: &Goal) -> Result<()> {
    let plan = vault::cancel(&session.engine, goal, &session.source()?)?;
    let after = session.carry_out(plan)?.after;
    output::data(format_args!("Cancelled {}.", goal.title()))?;
    after.inspect(|after| remind(goal, after));
    Ok(())
}

pub fn vote(session: &Session, goal: &Goal) -> Result<()> {
    let plan = vault::vote(&session.engine, goal, &session.source()?)?;
    let Applied { value, after } = session.carry_out(plan)?;
    output::data(match (value, &after) {
        (true, _) => format!("Voted, and that has stopped {}.", goal.title()),
        (false, None) => "Voted.".into(),
        (false, Some(after)) => format!(
            "Voted. {}% of the pledged amount is for stopping; it takes more than half.",
            percent(after.stop_votes, after.pledged)
        ),
    })?;
    after.inspect(|after| remind(goal, after));
    Ok(())
}

pub fn return_bonus(session: &Session, goal: &Goal) -> Result<()> {
    let paid = session.carry_out(vault::return_bonus(goal, &session.source()?))?;
    let (paid, to) = (goal.token.show(paid), &goal.campaign.creator);
    output::data(format_args!("Returned {paid} to {to}."))
}

/// Names the commands that send on what the vault now owes.
fn remind(goal: &Goal, after: &Campaign) {
    let id = after.id;
    if after.state.is_refundable() && after.balance > after.bonus_due {
        output::note(format_args!("Next: payrill vault refund {id} --all"));
    }
    if after.bonus_due > 0 {
        let due = goal.token.show(after.bonus_due);
        output::note(format_args!(
            "{due} of the bonus is due to the creator: payrill vault return-bonus {id}"
        ));
    }
}
