//! A campaign's events, as far back as the server keeps them.

use std::collections::BTreeMap;

use payrill_client::{Address, Event, FromVal, ToVal, field};

use super::goal::Goal;
use crate::engine::Engine;
use crate::error::Result;

#[derive(Clone, Debug)]
pub struct History {
    /// Oldest first.
    pub happenings: Vec<Happening>,
    /// Whether it goes back to the campaign's creation.
    pub is_whole: bool,
}

/// An event, or one contributor's part of a batch of refunds.
#[derive(Clone, Debug)]
pub struct Happening {
    pub ledger: u32,
    pub event: String,
    pub party: Option<Address>,
    pub amount: Option<i128>,
}

pub fn history(engine: &Engine, goal: &Goal) -> Result<History> {
    let (id, mut happenings) = (goal.campaign.id.to_val(), Vec::new());
    for event in engine.client.events(&goal.vault.0, &[], 0)? {
        if event.topics.get(1) == Some(&id) {
            happenings.extend(split(&event)?);
        }
    }
    Ok(History {
        is_whole: (happenings.first()).is_some_and(|first| first.event == "campaign_created"),
        happenings,
    })
}

fn split(event: &Event) -> Result<Vec<Happening>> {
    let name = event.topics.first().map(String::from_val).transpose()?;
    let name = name.unwrap_or_default();
    let party = event.topics.get(2).map(Address::from_val).transpose()?;
    let parts = match name.as_str() {
        "refunded" => (BTreeMap::from_val(&event.data)?.into_iter())
            .map(|(to, amount)| (Some(to), Some(amount)))
            .collect(),
        "stop_voted" => vec![(party, Some(field(&event.data, "weight")?))],
        _ => vec![(party, i128::from_val(&event.data).ok())],
    };
    let happening = |(party, amount)| Happening {
        ledger: event.ledger,
        event: name.clone(),
        party,
        amount,
    };
    Ok(parts.into_iter().map(happening).collect())
}
