//! Finding campaigns.

use std::collections::BTreeMap;

use payrill_client::Address;
use payrill_client::vault::{CampaignSummary, State, Vault};

use super::goal::vaults;
use crate::amount::Currency;
use crate::engine::Engine;
use crate::error::Result;

/// A shorter start of an id or an address would match by chance, as a year in a title would.
const SHORTEST_START: usize = 6;

/// A campaign must meet all that is set.
#[derive(Clone, Debug, Default)]
pub struct Filter {
    /// Part of a title, or the start of an id or of a creator's address, in any case.
    pub search: Option<String>,
    /// The address that `search` is a name for. Its campaigns match too.
    pub search_address: Option<Address>,
    pub state: Option<State>,
    pub creator: Option<Address>,
    pub token: Option<Address>,
}

#[derive(Clone, Debug, Default)]
pub struct Listing {
    pub campaigns: Vec<Listed>,
    /// Whether the limit cut it short.
    pub has_more: bool,
}

#[derive(Clone, Debug)]
pub struct Listed {
    pub vault: Vault,
    pub campaign: CampaignSummary,
    pub token: Currency,
}

/// Up to `limit` campaigns of every vault of the deployment, newest first.
pub fn list(engine: &Engine, filter: &Filter, limit: usize) -> Result<Listing> {
    let (mut listing, mut tokens) = (Listing::default(), BTreeMap::new());
    for vault in vaults(engine)? {
        for campaign in vault.campaigns(&engine.client) {
            let campaign = campaign?;
            if !filter.admits(&campaign) {
                continue;
            }
            if listing.campaigns.len() == limit {
                listing.has_more = true;
                return Ok(listing);
            }
            let address = &campaign.token;
            if !tokens.contains_key(address) {
                tokens.insert(address.clone(), engine.token_or_units(address)?);
            }
            listing.campaigns.push(Listed {
                vault: vault.clone(),
                token: tokens[address].clone(),
                campaign,
            });
        }
    }
    Ok(listing)
}

impl Filter {
    fn admits(&self, one: &CampaignSummary) -> bool {
        self.finds(one)
            && self.state.is_none_or(|state| state == one.state)
            && (self.creator.as_ref()).is_none_or(|creator| *creator == one.creator)
            && self.token.as_ref().is_none_or(|token| *token == one.token)
    }

    fn finds(&self, one: &CampaignSummary) -> bool {
        let Some(words) = self.search.as_ref().map(|text| text.trim().to_lowercase()) else {
            return true;
        };
        let starts = |text: String| {
            words.len() >= SHORTEST_START.min(text.len()) && text.to_lowercase().starts_with(&words)
        };
        one.title.to_lowercase().contains(&words)
            || starts(one.id.to_string())
            || starts(one.creator.to_string())
            || self.search_address.as_ref() == Some(&one.creator)
    }
}
