//! `payrill vault renew`.

use anyhow::Result;
use payrill_client::Call;
use payrill_client::vault::{MAX_BATCH, Vault};
use payrill_engine::amount::xlm;

use super::goal::Goal;
use crate::output;
use crate::session::Session;

pub fn campaign(goal: &Goal) -> Result<()> {
    let outstanding = goal.outstanding()?.into_iter();
    let contributors: Vec<_> = outstanding.map(|one| one.contributor).collect();
    let bump = |batch| goal.vault.bump_campaign_ttl(goal.id, batch);
    let mut calls: Vec<_> = contributors.chunks(MAX_BATCH).map(bump).collect();
    if calls.is_empty() {
        calls.push(bump(&[]));
    }
    let pledges = output::count(contributors.len(), "pledge");
    let what = format!("{} and {pledges}", goal.title());
    prepay(goal.session, &what, calls)
}

pub fn contract(session: &Session, vault: &Vault) -> Result<()> {
    prepay(session, "the vault's code", vec![vault.bump_contract_ttl()])
}

fn prepay(session: &Session, what: &str, calls: Vec<Call>) -> Result<()> {
    let (client, signer) = (&session.engine.client, session.signer()?);
    let mut most = 0;
    for call in &calls {
        most += i128::from(client.prepare(&signer.address(), call.clone())?.fee);
    }
    session.confirm(&format!("Renew {what}, for at most {}?", xlm(most)))?;
    let mut paid = 0;
    for call in calls {
        paid += i128::from(client.send(&signer, call)?.fee);
    }
    output::data(format_args!("Renewed {what}, for {}.", xlm(paid)))
}
