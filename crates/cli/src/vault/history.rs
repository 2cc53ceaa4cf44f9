//! `payrill vault history`.

use std::collections::BTreeMap;

use anyhow::Result;
use payrill_client::{Address, Event, FromVal, ToVal, field};
use serde_json::json;

use super::goal::Goal;
use crate::output;

/// An event, or one contributor's part of a batch of refunds.
struct Line {
    ledger: u32,
    event: String,
    party: Option<Address>,
    amount: Option<i128>,
}

pub fn run(goal: &Goal, as_json: bool) -> Result<()> {
    let (token, id) = (&goal.token, goal.id.to_val());
    let mut history = Vec::new();
    for event in goal.session.engine.client.events(&goal.vault.0, &[], 0)? {
        if event.topics.get(1) == Some(&id) {
            history.extend(lines(&event)?);
        }
    }
    if (history.first()).is_none_or(|first| first.event != "campaign_created") {
        output::note("The server no longer has this campaign's earlier events.");
    }
    if as_json {
        let events = history.iter().map(|line| {
            let amount = line.amount.map(|amount| token.plain(amount));
            json!({ "ledger": line.ledger, "event": line.event, "party": line.party, "amount": amount })
        });
        return output::json(&json!({ "events": events.collect::<Vec<_>>() }));
    }
    let rows = history.into_iter().map(|line| {
        [
            line.ledger.to_string(),
            line.event.replace('_', " "),
            line.amount.map(|sum| token.show(sum)).unwrap_or_default(),
            line.party.map(|who| who.to_string()).unwrap_or_default(),
        ]
    });
    let header = [">Ledger", "Event", ">Amount", "Party"];
    output::data(output::table(&header, rows))
}

fn lines(event: &Event) -> Result<Vec<Line>> {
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
    let line = |(party, amount)| Line {
        ledger: event.ledger,
        event: name.clone(),
        party,
        amount,
    };
    Ok(parts.into_iter().map(line).collect())
}
