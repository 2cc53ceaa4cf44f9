//! Opening a campaign.

use payrill_client::Address;
use payrill_client::vault::Terms;

use super::describe;
use super::goal::{find, vaults};
use crate::amount::xlm;
use crate::engine::Engine;
use crate::error::Result;
use crate::plan::{Plan, Summary};
use crate::remedy::{Remark, Remedy};
use crate::time::DAY;

/// For how long a new campaign's rent is paid.
const PREPAID_DAYS: u64 = 120;

/// Yields the campaign's id.
pub fn create(engine: &Engine, creator: &Address, terms: &Terms) -> Result<Plan<u64>> {
    let mut former_vaults = vaults(engine)?;
    let vault = former_vaults.remove(0);
    let token = engine.chosen_token(terms.token.clone())?;
    let mut escrow = Vec::new();
    if let Some(bonus) = terms.bonus {
        engine.require_funds(&token, creator, bonus)?;
        escrow.push(token.contract.transfer(creator, &vault.0, bonus));
    }
    let call = vault.create_campaign(creator, terms);
    let call = call.authorising_only(escrow);
    let prepared = engine.client.prepare(creator, call.clone())?;
    let id = prepared.value;
    // Its twin would have the same id.
    for former in &former_vaults {
        ensure!(
            find(engine, former, id)?.is_none(),
            Refused("campaign {id} in the former vault has exactly these terms")
        );
    }
    let beneficiary = terms.beneficiary.as_ref().unwrap_or(creator);
    engine.require_spender(&token, beneficiary)?;

    let mut facts = vec![
        ("Title", terms.title.clone()),
        ("Target", token.show(terms.target)),
    ];
    facts.extend(describe::terms(&token, creator, terms));
    facts.push(("Network fee", format!("at most {}", xlm(prepared.fee))));
    let obstacle = engine.obstacle(&token, beneficiary, terms.target)?;
    let mut warnings = Vec::from_iter(obstacle.map(Remark::from));
    let last_release = terms.milestones.last().map(|last| last.release_at);
    if last_release.unwrap_or(terms.deadline) > engine.now()? + PREPAID_DAYS * DAY {
        let text = format!("the campaign outlasts the {PREPAID_DAYS} days of rent that it prepays");
        warnings.push(Remark::new(text, Remedy::RenewCampaign(id)));
    }
    Ok(Plan::call(creator, call).described(Summary {
        facts,
        warnings,
        question: Some("Open the campaign? Its terms cannot be changed.".into()),
        ..Summary::default()
    }))
}
