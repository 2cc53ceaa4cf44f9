//! `payrill vault pledge` and `withdraw`.

use anyhow::Result;
use payrill_client::vault::TRANSFER_FAILED;

use super::describe;
use super::goal::{Goal, check_funds};
use crate::output;

pub fn pledge(goal: &Goal, amount: &str) -> Result<()> {
    let Goal { session, token, .. } = goal;
    let signer = session.signer()?;
    let (me, amount) = (signer.address(), token.parse(amount)?);
    let transfer = token.contract.transfer(&me, &goal.vault.0, amount);
    let call = goal.vault.contribute(goal.id, &me, amount);
    let call = call.authorising_only(vec![transfer]);
    if let Err(error) = session.engine.client.prepare(&me, call.clone()) {
        if error.contract_code() == Some(TRANSFER_FAILED) {
            check_funds(session, token, &me, amount)?;
        }
        return Err(error.into());
    }

    // Any token can call itself USDC.
    if session.token_id().ok().as_ref() != Some(token.address()) {
        let address = token.address();
        output::note(format_args!("This campaign's token is {address}."));
    }
    let (shown, title) = (token.show(amount), goal.title());
    session.confirm(&format!("Pledge {shown} to {title}?"))?;
    session.engine.client.send(&signer, call)?;
    let progress = progress(goal)?;
    output::data(format_args!("Pledged {shown}. {title} has {progress}."))?;
    if goal.campaign.terms.bonus.is_some() {
        let mine = goal.contribution(&me)?;
        let (early, total) = (token.figure(mine.early), token.show(mine.pledged));
        output::data(format_args!(
            "{early} of your {total} counts towards the bonus."
        ))?;
    }
    Ok(())
}

pub fn withdraw(goal: &Goal, amount: Option<&str>) -> Result<()> {
    let Goal { session, token, .. } = goal;
    let signer = session.signer()?;
    let me = signer.address();
    let mine = goal.pledge_of(&me)?;
    let title = goal.title();
    let amount = amount.map_or(Ok(mine.pledged), |text| token.parse(text))?;
    let call = goal.vault.withdraw_pledge(goal.id, &me, amount);
    if mine.early > 0 && session.engine.client.prepare(&me, call.clone()).is_ok() {
        session.confirm("Take it back, and give up all your share of the bonus?")?;
    }
    let paid = token.show(goal.pay_out(&signer, call, (&me, amount))?);
    let progress = progress(goal)?;
    output::data(format_args!("Took back {paid}. {title} has {progress}."))
}

fn progress(goal: &Goal) -> Result<String> {
    let after = goal.reread()?;
    let progress = describe::progress(&goal.token, after.pledged, after.terms.target);
    Ok(progress)
}
