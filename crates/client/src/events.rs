use std::ops::RangeInclusive;

use serde_json::json;

use crate::rpc::{self, decode, encode};
use crate::xdr::ScVal;
use crate::{Address, Client, Error, Result};

const EVENTS_PER_PAGE: usize = 200;
const MAX_TOPICS: usize = 4;
const OUT_OF_RANGE: i64 = -32600;

/// An event that a contract published.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    pub ledger: u32,
    pub topics: Vec<ScVal>,
    pub data: ScVal,
}

impl Client {
    /// The ledgers whose events the server still has.
    pub fn event_ledgers(&self) -> Result<RangeInclusive<u32>> {
        let health = self.http.health()?;
        Ok(health.oldest_ledger..=health.latest_ledger)
    }

    /// A contract's events whose topics start with `topics`, oldest first.
    ///
    /// They run from ledger `since`, or from the oldest that the server keeps
    /// (about a week back) if that is later.
    pub fn events(&self, contract: &Address, topics: &[ScVal], since: u32) -> Result<Vec<Event>> {
        match self.scan(contract, topics, since) {
            // The oldest ledger may have been dropped since the server named it.
            Err(Error::Rpc {
                code: OUT_OF_RANGE, ..
            }) => self.scan(contract, topics, since),
            result => result,
        }
    }

    fn scan(&self, contract: &Address, topics: &[ScVal], since: u32) -> Result<Vec<Event>> {
        let health = self.http.health()?;
        if since > health.latest_ledger {
            return Ok(Vec::new());
        }
        let mut pattern = topics.iter().map(encode).collect::<Result<Vec<_>>>()?;
        if pattern.len() < MAX_TOPICS {
            pattern.push("**".into());
        }
        let filters = json!([
            { "type": "contract", "contractIds": [contract.to_string()], "topics": [pattern] }
        ]);
        let mut params = json!({
            "startLedger": since.max(health.oldest_ledger),
            "filters": filters,
            "pagination": { "limit": EVENTS_PER_PAGE },
        });
        let mut events = Vec::new();
        let mut cursor = String::new();
        loop {
            let page: rpc::Events = self.http.call("getEvents", params)?;
            let is_full = page.events.len() >= EVENTS_PER_PAGE;
            for event in page.events {
                events.push(Event {
                    ledger: event.ledger,
                    topics: event
                        .topic
                        .iter()
                        .map(|topic| decode(topic))
                        .collect::<Result<_>>()?,
                    data: decode(&event.value)?,
                });
            }
            // A short page only ends the server's scan, which may stop before the latest ledger.
            let is_last = !is_full && cursor_ledger(&page.cursor)? >= health.latest_ledger.into();
            if is_last || page.cursor == cursor {
                return Ok(events);
            }
            cursor = page.cursor;
            params = json!({
                "filters": filters,
                "pagination": { "limit": EVENTS_PER_PAGE, "cursor": cursor },
            });
        }
    }
}

fn cursor_ledger(cursor: &str) -> Result<u64> {
    let position = cursor
        .split('-')
        .next()
        .and_then(|text| text.parse::<u64>().ok());
    let position = position.ok_or(Error::Reply("an event cursor is malformed".into()))?;
    Ok(position >> 32)
}
