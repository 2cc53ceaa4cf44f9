//! `getLedgerEntries`.

use std::collections::BTreeSet;

use serde::Deserialize;
use serde_json::json;
use stellar_xdr::LedgerKey;

use super::{Answer, Fault, INTERNAL_ERROR, read_xdr};
use crate::{
    Ledger,
    codec::base64,
    entries::{Entries, Lookup},
};

const MAX_KEYS: usize = 200;

#[derive(Deserialize)]
pub struct Params {
    keys: Vec<String>,
}

pub fn get(ledger: &Ledger, params: Params) -> Answer {
    let keys = read_keys(&params.keys)?;
    let snapshot = ledger.store.read()?;
    let sequence = snapshot.clock().sequence;
    let mut entries = Vec::new();
    for key in &keys {
        let (entry, live_until) = match snapshot.lookup(key, sequence)? {
            Lookup::Live(entry, live_until) => (entry, live_until),
            Lookup::Archived(entry) => (entry, Some(0)),
            Lookup::Missing => continue,
        };
        let mut fields = json!({
            "key": base64(key)?,
            "xdr": base64(&entry.data)?,
            "extXdr": base64(&entry.ext)?,
            "lastModifiedLedgerSeq": entry.last_modified_ledger_seq,
        });
        if let Some(live_until) = live_until {
            fields["liveUntilLedgerSeq"] = live_until.into();
        }
        entries.push(fields);
    }
    Ok(json!({ "entries": entries, "latestLedger": sequence }))
}

fn read_keys(texts: &[String]) -> Result<Vec<LedgerKey>, Fault> {
    if texts.len() > MAX_KEYS {
        return Err(Fault::params(format!(
            "{} keys is over the limit of {MAX_KEYS}",
            texts.len()
        )));
    }
    let keys: Vec<LedgerKey> = texts
        .iter()
        .map(|text| read_xdr("a key", text))
        .collect::<Result<_, _>>()?;
    if keys.iter().any(|key| matches!(key, LedgerKey::Ttl(_))) {
        return Err(Fault::params(
            "a TTL comes with its entry, and cannot be asked for by itself",
        ));
    }
    // The code that Stellar RPC gives, since it is stellar-core behind it that objects.
    if BTreeSet::from_iter(&keys).len() < keys.len() {
        return Err(Fault::new(INTERNAL_ERROR, "a key is asked for twice"));
    }
    Ok(keys)
}
