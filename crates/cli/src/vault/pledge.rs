//! `payrill vault pledge` and `withdraw`.

use anyhow::Result;
use payrill_client::vault::Campaign;
use payrill_engine::vault::{self, Applied, Goal};

use crate::output;
use crate::session::Session;

pub fn pledge(session: &Session, goal: &Goal, amount: &str) -> Result<()> {
    let token = &goal.token;
    let amount = token.parse(amount)?;
    let plan = vault::pledge(&session.engine, goal, &session.source()?, amount)?;
    let Applied { value, after } = session.carry_out(plan)?;
    let (amount, standing) = (token.show(amount), standing(goal, after));
    output::data(format_args!("Pledged {amount}.{standing}"))?;
    if let Some(early) = value.early {
        let (early, total) = (token.figure(early), token.show(value.total));
        output::data(format_args!(
            "{early} of your {total} counts towards the bonus."
        ))?;
    }
    Ok(())
}

pub fn withdraw(session: &Session, goal: &Goal, amount: Option<&str>) -> Result<()> {
    let amount = amount.map(|text| goal.token.parse(text)).transpose()?;
    let plan = vault::withdraw(&session.engine, goal, &session.source()?, amount)?;
    let Applied { value, after } = session.carry_out(plan)?;
    let (paid, standing) = (goal.token.show(value), standing(goal, after));
    output::data(format_args!("Took back {paid}.{standing}"))
}

fn standing(goal: &Goal, after: Option<Campaign>) -> String {
    after.map_or_else(String::new, |after| {
        let progress = vault::progress(&goal.token, after.pledged, after.terms.target);
        format!(" {} has {progress}.", goal.title())
    })
}
