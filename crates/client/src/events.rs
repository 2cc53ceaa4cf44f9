//! Scanning a contract's events, across nodes that keep different stretches of them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use serde_json::{Value, json};

use crate::backoff::Backoff;
use crate::pool::named_range;
use crate::rpc::{self, decode, encode};
use crate::xdr::ScVal;
use crate::{Address, Client, Error, Result, ToVal, symbol};

const EVENTS_PER_PAGE: usize = 200;
const MAX_TOPICS: usize = 4;
const OUT_OF_RANGE: i64 = -32600;
/// How often a page is asked for before no node is taken to have it.
const TRIES_PER_PAGE: u32 = 8;
/// The oldest ledger moves on while it is asked for, so each new start keeps further clear of it.
const MARGINS: [u32; 4] = [0, 2, 12, 120];

/// An event that a contract published.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    pub contract: Address,
    pub ledger: u32,
    pub topics: Vec<ScVal>,
    pub data: ScVal,
}

/// Every matching event of a stretch of ledgers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scan {
    /// Oldest first.
    pub events: Vec<Event>,
    /// It starts later than was asked if the server has dropped those ledgers. It ends no earlier
    /// than the newest ledger seen before the scan, and the next scan goes on from the one after.
    pub ledgers: RangeInclusive<u32>,
}

impl Client {
    /// The ledgers whose events one of the server's nodes has. [`Scan::ledgers`] says which were read.
    pub fn event_ledgers(&self) -> Result<RangeInclusive<u32>> {
        let health = self.pool.health()?;
        Ok(health.oldest_ledger..=health.latest_ledger)
    }

    /// The events that [`Client::scan_events`] finds.
    pub fn events(&self, contract: &Address, topics: &[ScVal], since: u32) -> Result<Vec<Event>> {
        Ok(self.scan_events(contract, topics, since)?.events)
    }

    /// A contract's events whose topics start with `topics`.
    ///
    /// They run from ledger `since`, or from the oldest that the server keeps
    /// (about a week back) if that is later.
    pub fn scan_events(&self, contract: &Address, topics: &[ScVal], since: u32) -> Result<Scan> {
        let mut pattern = topics.iter().map(encode).collect::<Result<Vec<_>>>()?;
        if pattern.len() < MAX_TOPICS {
            pattern.push("**".into());
        }
        let contracts = [contract.to_string()];
        let filter = json!({ "type": "contract", "contractIds": contracts, "topics": [pattern] });
        self.scan(&filter, since)
    }

    /// The contracts that announced a transfer to `holder` in the ledgers that the server keeps.
    /// Any contract can announce one, so they need not be tokens.
    pub fn tokens_sent_to(&self, holder: &Address) -> Result<Vec<Address>> {
        let (name, to) = (encode(&symbol("transfer"))?, encode(&holder.to_val())?);
        let filter = json!({ "type": "contract", "topics": [[name, "*", to, "**"]] });
        let events = self.scan(&filter, 0)?.events.into_iter();
        let tokens = BTreeSet::from_iter(events.map(|event| event.contract));
        Ok(Vec::from_iter(tokens))
    }

    fn scan(&self, filter: &Value, since: u32) -> Result<Scan> {
        let (oldest, latest) = self.event_ledgers()?.into_inner();
        if since > latest {
            let (events, ledgers) = (Vec::new(), since..=latest);
            return Ok(Scan { events, ledgers });
        }
        let filters = json!([filter]);
        let mut scan = self.scan_from(since.max(oldest), &filters);
        for margin in MARGINS {
            let Err(Error::Rpc {
                code: OUT_OF_RANGE,
                message,
            }) = &scan
            else {
                break;
            };
            let kept = named_range(message).map_or_else(|| self.event_ledgers(), Ok)?;
            let clear = kept.start().saturating_add(margin).min(*kept.end());
            scan = self.scan_from(since.max(clear), &filters);
        }
        scan
    }

    fn scan_from(&self, first: u32, filters: &Value) -> Result<Scan> {
        let mut params = json!({
            "startLedger": first,
            "filters": filters,
            "pagination": { "limit": EVENTS_PER_PAGE },
        });
        let (mut events, mut cursor) = (Vec::new(), String::new());
        loop {
            let newest = self.newest_ledger();
            let page = self.page(&params)?;
            let is_full = page.events.len() >= EVENTS_PER_PAGE;
            for event in page.events {
                let topics = event.topic.iter().map(|topic| decode(topic));
                events.push(Event {
                    contract: event.contract_id,
                    ledger: event.ledger,
                    topics: topics.collect::<Result<_>>()?,
                    data: decode(&event.value)?,
                });
            }
            // A short page only ends the node's own scan, which may stop before its latest ledger.
            let last = cursor_ledger(&page.cursor)?;
            if !is_full && last >= newest {
                let ledgers = first..=last;
                return Ok(Scan { events, ledgers });
            }
            if page.cursor == cursor {
                return Err(Error::Reply("its pages of events repeat".into()));
            }
            cursor = page.cursor;
            params = json!({
                "filters": filters,
                "pagination": { "limit": EVENTS_PER_PAGE, "cursor": cursor },
            });
        }
    }

    /// What one node has dropped, another may still keep.
    fn page(&self, params: &Value) -> Result<rpc::Events> {
        let (mut tries, mut backoff) = (1, Backoff::millis(10, 100));
        loop {
            match self.pool.call("getEvents", params.clone()) {
                Err(Error::Rpc {
                    code: OUT_OF_RANGE, ..
                }) if tries < TRIES_PER_PAGE => tries += 1,
                page => return page,
            }
            backoff.wait();
        }
    }
}

fn cursor_ledger(cursor: &str) -> Result<u32> {
    let position = cursor
        .split('-')
        .next()
        .and_then(|text| text.parse::<u64>().ok());
    let position = position.ok_or(Error::Reply("an event cursor is malformed".into()))?;
    Ok((position >> 32) as u32)
}
