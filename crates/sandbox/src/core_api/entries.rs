//! `/getledgerentry` and `/getledgerentryraw`.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use stellar_xdr::LedgerKey;

use super::Refusal;
use crate::{
    Error, Ledger,
    codec::{self, base64},
    entries::{Entries, Lookup},
    store::Snapshot,
};

pub fn with_states(ledger: &Ledger, body: &[u8]) -> Result<Value, Refusal> {
    let query = Query::parse(body)?;
    if query.keys.is_empty() {
        return Err(Refusal(
            "Must specify key in POST body: key=<LedgerKey in base64 XDR format>\n".into(),
        ));
    }
    let mut seen = BTreeSet::new();
    for key in &query.keys {
        if let LedgerKey::Ttl(_) = key {
            return Err(Refusal("TTL keys are not allowed\n".into()));
        }
        if !seen.insert(key) {
            return Err(Refusal("Duplicate keys\n".into()));
        }
    }
    let snapshot = ledger.store.read()?;
    let (sequence, state) = query.ledger_in(&snapshot)?;
    let entries = query
        .keys
        .iter()
        .map(|key| describe(state.lookup(key, sequence)?));
    Ok(json!({ "entries": entries.collect::<Result<Vec<_>, _>>()?, "ledgerSeq": sequence }))
}

fn describe(lookup: Lookup) -> Result<Value, Error> {
    Ok(match lookup {
        Lookup::Live(entry, None) => json!({ "entry": base64(&entry)?, "state": "live" }),
        Lookup::Live(entry, Some(last)) => {
            json!({ "entry": base64(&entry)?, "liveUntilLedgerSeq": last, "state": "live" })
        }
        Lookup::Archived(entry) => {
            json!({ "entry": base64(&entry)?, "liveUntilLedgerSeq": 0, "state": "archived" })
        }
        Lookup::Missing => json!({ "state": "not-found" }),
    })
}

/// Like core's, this ignores lifetimes, merges repeated keys and leaves out the missing ones.
pub fn raw(ledger: &Ledger, body: &[u8]) -> Result<Value, Refusal> {
    let query = Query::parse(body)?;
    if query.keys.is_empty() {
        return Err(Refusal::exception(
            "Must specify ledger key in POST body: key=<LedgerKey in base64 XDR format>",
        ));
    }
    let snapshot = ledger.store.read()?;
    let (sequence, state) = query.ledger_in(&snapshot)?;
    let mut entries = Vec::new();
    for key in BTreeSet::from_iter(&query.keys) {
        if let Some(entry) = state.entry(key)? {
            entries.push(json!({ "entry": base64(&entry)? }));
        }
    }
    if entries.is_empty() {
        return Ok(json!({ "ledgerSeq": sequence }));
    }
    Ok(json!({ "entries": entries, "ledgerSeq": sequence }))
}

#[derive(Default)]
struct Query {
    keys: Vec<LedgerKey>,
    sequence: Option<u32>,
}

impl Query {
    fn parse(body: &[u8]) -> Result<Self, Refusal> {
        let mut query = Self::default();
        for (name, value) in form_urlencoded::parse(body) {
            match &*name {
                "key" => query
                    .keys
                    .push(codec::parse(&value).map_err(Refusal::exception)?),
                "ledgerSeq" if query.sequence.is_some() => {
                    return Err(Refusal::exception(
                        "Expected exactly one 'ledgerSeq' argument",
                    ));
                }
                "ledgerSeq" => {
                    let unreadable = |_| Refusal::exception("Failed to parse 'ledgerSeq' argument");
                    query.sequence = Some(value.parse().map_err(unreadable)?);
                }
                _ => {}
            }
        }
        Ok(query)
    }

    fn ledger_in(&self, snapshot: &Snapshot) -> Result<(u32, impl Entries), Refusal> {
        let sequence = self.sequence.unwrap_or(snapshot.clock().sequence);
        let state = snapshot
            .rewind(sequence)
            .ok_or_else(|| Refusal("Ledger not found\n".into()))?;
        Ok((sequence, state))
    }
}
