//! `getEvents`, with Stellar RPC's retention, scan limit and cursors.

use std::{fmt, ops::Range};

use serde::Deserialize;
use serde_json::{Value, json};
use stellar_xdr::ContractEventBody;

use super::{
    Answer, Fault, INVALID_REQUEST,
    event_filter::{FilterParams, Filters},
    merge, node,
};
use crate::{
    Error, Ledger, clock,
    codec::{base64, base64_each},
    store::{Snapshot, StoredEvent},
};

const DEFAULT_LIMIT: usize = 100;
const MAX_LIMIT: usize = 10_000;
const MAX_LEDGERS_SCANNED: u32 = 10_000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Params {
    start_ledger: Option<u32>,
    end_ledger: Option<u32>,
    filters: Option<Vec<FilterParams>>,
    pagination: Option<Pagination>,
}

#[derive(Default, Deserialize)]
struct Pagination {
    cursor: Option<String>,
    limit: Option<usize>,
}

pub fn get(ledger: &Ledger, params: Params) -> Answer {
    let filters = Filters::parse(params.filters)?;
    let pagination = params.pagination.unwrap_or_default();
    let limit = pagination
        .limit
        .filter(|limit| *limit > 0)
        .unwrap_or(DEFAULT_LIMIT);
    if limit > MAX_LIMIT {
        return Err(Fault::params(format!(
            "the limit can be at most {MAX_LIMIT}"
        )));
    }
    let after = pagination
        .cursor
        .as_deref()
        .map(Cursor::parse)
        .transpose()?;
    // Stellar RPC takes a zero as not given.
    let [start, end] =
        [params.start_ledger, params.end_ledger].map(|given| given.filter(|ledger| *ledger > 0));
    let start = match (after, start, end) {
        (Some(cursor), None, None) => cursor.ledger,
        (None, Some(start), _) => start,
        (Some(_), ..) => {
            return Err(Fault::params(
                "give a cursor or a range of ledgers, not both",
            ));
        }
        (None, None, _) => return Err(Fault::params("give a startLedger or a cursor")),
    };

    let snapshot = ledger.store.read()?;
    let window = window(&snapshot, start, end)?;
    let wanted =
        |found: &StoredEvent| Some(Cursor::at(found)) > after && filters.admit(&found.event);
    let found = snapshot.events(window.clone(), limit, wanted)?;
    let cursor = match found.last() {
        Some(last) if found.len() == limit => Cursor::at(last),
        _ => Cursor::end_of(window.end - 1),
    };
    let events: Vec<_> = found
        .iter()
        .map(|found| describe(&snapshot, found))
        .collect::<Result<_, _>>()?;
    Ok(merge(
        json!({ "events": events, "cursor": cursor.to_string() }),
        node::retention(&snapshot)?,
    ))
}

fn window(snapshot: &Snapshot, start: u32, end: Option<u32>) -> Result<Range<u32>, Fault> {
    let (oldest, latest) = (node::oldest_ledger(snapshot), snapshot.clock().sequence);
    if !(oldest..=latest).contains(&start) {
        let message = format!("startLedger must be within the ledger range: {oldest} - {latest}");
        return Err(Fault::new(INVALID_REQUEST, message));
    }
    let furthest = start
        .saturating_add(MAX_LEDGERS_SCANNED)
        .min(latest.saturating_add(1));
    Ok(start..end.unwrap_or(furthest).clamp(start, furthest))
}

fn describe(snapshot: &Snapshot, found: &StoredEvent) -> Result<Value, Error> {
    let ContractEventBody::V0(body) = &found.event.body;
    Ok(json!({
        "type": found.event.type_.name().to_lowercase(),
        "ledger": found.ledger,
        "ledgerClosedAt": clock::timestamp(snapshot.close_time(found.ledger)?)?,
        "contractId": found.event.contract_id.as_ref().map(ToString::to_string).unwrap_or_default(),
        "id": Cursor::at(found).to_string(),
        "operationIndex": 0,
        "transactionIndex": found.place,
        "txHash": found.transaction.to_string(),
        "inSuccessfulContractCall": true,
        "topic": base64_each(&body.topics)?,
        "value": base64(&body.data)?,
    }))
}

/// A place among all events, written as a 19-digit operation id, a dash and a 10-digit index.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
struct Cursor {
    ledger: u32,
    /// The transaction's number in the ledger, above twelve bits for the operation's.
    operation: u32,
    event: u32,
}

impl Cursor {
    /// A transaction that emits events has one operation.
    fn at(found: &StoredEvent) -> Self {
        Self {
            ledger: found.ledger,
            operation: found.place << 12,
            event: found.position,
        }
    }

    fn end_of(ledger: u32) -> Self {
        Self {
            ledger,
            operation: u32::MAX,
            event: u32::MAX,
        }
    }

    fn parse(text: &str) -> Result<Self, Fault> {
        let parsed = text.split_once('-').and_then(|(id, event)| {
            let id: u64 = id.parse().ok()?;
            Some(Self {
                ledger: (id >> 32) as u32,
                operation: id as u32,
                event: event.parse().ok()?,
            })
        });
        parsed.ok_or_else(|| Fault::params(format!("{text:?} is not an event cursor")))
    }
}

impl fmt::Display for Cursor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let id = u64::from(self.ledger) << 32 | u64::from(self.operation);
        write!(formatter, "{id:019}-{:010}", self.event)
    }
}
