//! Prepaying rent. Anyone may.

use payrill_client::vault::{MAX_BATCH, Vault};
use payrill_client::{Address, Call};

use super::goal::{Goal, vaults};
use crate::amount::xlm;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::{Plan, Step};
use crate::words::count;

#[derive(Clone, Debug)]
pub struct Renewed {
    /// In words.
    pub what: String,
    /// In stroops.
    pub fee: i128,
}

/// Renews a campaign, and the pledges that have been neither taken back nor refunded.
pub fn renew_campaign(engine: &Engine, goal: &Goal, me: &Address) -> Result<Plan<Renewed>> {
    let outstanding = goal.outstanding(engine)?.into_iter();
    let contributors = Vec::from_iter(outstanding.map(|one| one.contributor));
    let bump = |batch| goal.vault.bump_campaign_ttl(goal.campaign.id, batch);
    let mut calls = Vec::from_iter(contributors.chunks(MAX_BATCH).map(bump));
    if calls.is_empty() {
        calls.push(bump(&[]));
    }
    let pledges = count(contributors.len(), "pledge");
    prepay(engine, me, format!("{} and {pledges}", goal.title()), calls)
}

/// Renews the code of every vault of the deployment.
pub fn renew_code(engine: &Engine, me: &Address) -> Result<Plan<Renewed>> {
    let calls = Vec::from_iter(vaults(engine)?.iter().map(Vault::bump_contract_ttl));
    let what = match calls.len() - 1 {
        0 => "the vault's code".into(),
        former => format!("the code of the vault and {}", count(former, "former one")),
    };
    prepay(engine, me, what, calls)
}

fn prepay(engine: &Engine, me: &Address, what: String, calls: Vec<Call>) -> Result<Plan<Renewed>> {
    let mut most = 0;
    for call in &calls {
        most += i128::from(engine.client.prepare(me, call.clone())?.fee);
    }
    let question = format!("Renew {what}, for at most {}?", xlm(most));
    let steps = calls.iter().map(Step::call).collect();
    let plan = Plan::new(me, steps, |engine, authority| {
        let mut fee = 0;
        for call in calls {
            fee += i128::from(authority.send(engine, call)?.fee);
        }
        Ok(Renewed { what, fee })
    });
    Ok(plan.asking(question))
}
