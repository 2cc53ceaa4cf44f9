//! `payrill vault list`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;

use anyhow::Result;
use payrill_client::vault::{CampaignSummary, Vault};
use payrill_engine::amount::Currency;
use payrill_engine::time::{rfc3339, show_time};
use serde_json::{Value, json};

use super::{describe, goal};
use crate::output;
use crate::session::Session;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Only campaigns with this in their title, in any case
    #[arg(long, value_name = "TEXT")]
    search: Option<String>,
    /// Only campaigns in this state
    #[arg(long, value_parser = describe::STATES)]
    state: Option<String>,
    /// Only this creator's campaigns
    #[arg(long, value_name = "ADDRESS")]
    creator: Option<String>,
    /// The most to list
    #[arg(long, value_name = "N", default_value = "50")]
    limit: NonZeroUsize,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(session: &Session, vault: &Vault, args: &Args, by_token: bool) -> Result<()> {
    let campaigns = find(session, vault, args, by_token)?;
    let mut tokens = BTreeMap::new();
    for CampaignSummary { token, .. } in &campaigns {
        if !tokens.contains_key(token) {
            tokens.insert(token, goal::currency(session, token)?);
        }
    }
    let listed = campaigns.iter().map(|one| (one, &tokens[&one.token]));
    if args.json {
        output::json(&json!({ "campaigns": listed.map(to_json).collect::<Vec<_>>() }))
    } else if campaigns.is_empty() {
        output::data("No campaigns were found.")
    } else {
        let header = ["Id", "State", ">Pledged", "Deadline", "Title"];
        output::data(output::table(&header, listed.map(to_row)))
    }
}

fn find(
    session: &Session,
    vault: &Vault,
    args: &Args,
    by_token: bool,
) -> Result<Vec<CampaignSummary>> {
    let creator = args.creator.as_deref().map(|name| session.address(name));
    let creator = creator.transpose()?;
    let token = by_token.then(|| session.token_id()).transpose()?;
    let words = args.search.as_deref().unwrap_or_default().to_lowercase();
    let is_wanted = |one: &CampaignSummary| {
        one.title.to_lowercase().contains(&words)
            && (args.state.as_ref()).is_none_or(|state| state == describe::state(one.state))
            && (creator.as_ref()).is_none_or(|creator| *creator == one.creator)
            && token.as_ref().is_none_or(|token| *token == one.token)
    };
    let mut found = Vec::new();
    for campaign in vault.campaigns(&session.engine.client) {
        found.extend(Some(campaign?).filter(is_wanted));
        if found.len() > args.limit.get() {
            found.pop();
            output::note("There are more: raise --limit to list them.");
            break;
        }
    }
    Ok(found)
}

fn to_row((campaign, token): (&CampaignSummary, &Currency)) -> [String; 5] {
    [
        campaign.id.to_string(),
        describe::state(campaign.state).into(),
        describe::progress(token, campaign.pledged, campaign.target),
        show_time(campaign.deadline),
        campaign.title.clone(),
    ]
}

fn to_json((campaign, token): (&CampaignSummary, &Currency)) -> Value {
    json!({
        "id": campaign.id,
        "title": campaign.title,
        "state": describe::state(campaign.state),
        "creator": campaign.creator,
        "token": campaign.token,
        "target": token.plain(campaign.target),
        "pledged": token.plain(campaign.pledged),
        "deadline": rfc3339(campaign.deadline),
    })
}
