//! `/getledgerentryraw`, which leaves out what it does not find and loses the order of the rest.

use std::collections::HashMap;

use serde::Deserialize;
use sha2::{Digest, Sha256};
use stellar_xdr::{Hash, LedgerEntry, LedgerEntryData, LedgerKey, LedgerKeyTtl, Limits, WriteXdr};

use crate::entry::{Lifetime, impossible, require_not_from_the_future};
use crate::{Entry, Error, Inconsistency, State, reply};

#[derive(Deserialize)]
pub struct Item {
    /// Core 22 calls it `le`.
    #[serde(alias = "le", alias = "e")]
    entry: String,
}

/// Puts each entry in its key's place. `keys` has no repeats.
pub fn arrange(
    items: Vec<Item>,
    keys: &[&LedgerKey],
    ledger: u32,
    xdr_depth: u32,
) -> Result<Vec<Option<LedgerEntry>>, Error> {
    let mut unanswered: HashMap<_, _> = keys.iter().copied().zip(0..).collect();
    let mut entries = vec![None; keys.len()];
    for item in items {
        let entry: LedgerEntry = reply::xdr(&item.entry, xdr_depth)?;
        let key = entry.to_key();
        let Some(place): Option<usize> = unanswered.remove(&key) else {
            return Err(Inconsistency::UnaskedEntry(Box::new(key)).into());
        };
        require_not_from_the_future(&entry, ledger)?;
        entries[place] = Some(entry);
    }
    Ok(entries)
}

/// The keys, followed by the TTL keys of those that have one.
pub fn with_ttl_keys(keys: &[LedgerKey]) -> Vec<LedgerKey> {
    let ttl_keys = keys
        .iter()
        .filter(|key| Lifetime::of(key) != Lifetime::Unlimited)
        .map(|key| {
            let key_hash =
                Hash(Sha256::digest(key.to_xdr(Limits::none()).unwrap_or_default()).into());
            LedgerKey::Ttl(LedgerKeyTtl { key_hash })
        });
    keys.iter().cloned().chain(ttl_keys).collect()
}

/// Works out each key's state, as later cores do, from the answers to `with_ttl_keys`.
pub fn states(
    keys: &[LedgerKey],
    mut found: Vec<Option<LedgerEntry>>,
    ledger: u32,
) -> Result<Vec<Entry>, Error> {
    let mut ttls = found
        .split_off(keys.len())
        .into_iter()
        .map(|ttl| match ttl?.data {
            LedgerEntryData::Ttl(ttl) => Some(ttl.live_until_ledger_seq),
            _ => None,
        });
    let judge = |(key, entry): (&LedgerKey, Option<LedgerEntry>)| {
        let lifetime = Lifetime::of(key);
        let ttl = if lifetime == Lifetime::Unlimited {
            None
        } else {
            ttls.next().flatten()
        };
        let state = match (&entry, ttl, lifetime) {
            (None, None, _) => State::NotFound,
            (None, Some(_), _) => {
                return Err(impossible(key, "a TTL on an entry that is not found"));
            }
            (_, _, Lifetime::Unlimited) => State::Live,
            (_, None, _) => return Err(impossible(key, "an entry without its TTL")),
            (_, Some(last), _) if last >= ledger => State::Live,
            (_, _, Lifetime::Persistent) => State::Archived,
            (_, _, Lifetime::Temporary) => State::NotFound,
        };
        Ok(Entry {
            state,
            entry: entry.filter(|_| state != State::NotFound),
            live_until: ttl.filter(|_| state == State::Live),
            needs_proof: false,
        })
    };
    keys.iter().zip(found).map(judge).collect()
}
