//! A key's state, and the rules that any true answer about it obeys.

use std::fmt;

use serde::Deserialize;
use stellar_xdr::{ContractDataDurability, LedgerEntry, LedgerKey};

use crate::error::excerpt;
use crate::{Error, Inconsistency, reply};

/// Answers about one ledger.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snapshot<T = Entry> {
    /// The ledger's number.
    pub ledger: u32,
    /// One for each key, in the caller's order, repeats included.
    pub entries: Vec<T>,
}

/// What a ledger holds under one key.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    /// Whether it exists and can be used.
    pub state: State,
    /// Present unless the state is [`State::NotFound`].
    pub entry: Option<LedgerEntry>,
    /// The last ledger in which live contract data or code stays live. The proposed format has none.
    pub live_until: Option<u32>,
    /// Whether the node, in the proposed format, says that using the key takes a proof.
    pub needs_proof: bool,
}

/// Whether an entry exists and can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum State {
    /// It can be used.
    Live,
    /// Its TTL ran out. It keeps its value, and can be restored.
    Archived,
    /// It never existed, was deleted, or was temporary and has expired.
    NotFound,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Live => "live",
            Self::Archived => "archived",
            Self::NotFound => "not-found",
        })
    }
}

/// One of `/getledgerentry`'s answers.
#[derive(Deserialize)]
pub(crate) struct Item {
    state: String,
    entry: Option<String>,
    /// The proposed format's name for `entry`.
    e: Option<String>,
    #[serde(rename = "liveUntilLedgerSeq")]
    live_until: Option<u32>,
}

impl Item {
    pub fn check(self, key: &LedgerKey, ledger: u32, xdr_depth: u32) -> Result<Entry, Error> {
        let (state, needs_proof) = match self.state.as_str() {
            "live" => (State::Live, false),
            "archived" | "archived_no_proof" => (State::Archived, false),
            "archived_proof" => (State::Archived, true),
            "not-found" | "new_entry_no_proof" => (State::NotFound, false),
            "new_entry_proof" => (State::NotFound, true),
            unknown => return Err(Inconsistency::UnknownState(excerpt(unknown)).into()),
        };
        let is_proposed_format = self.entry.is_none() && self.e.is_some();
        // The proposal gives every state an `e`, though a new entry has nothing to put there.
        let encoded = self
            .entry
            .or(self.e.filter(|_| !self.state.starts_with("new_entry")));
        let entry: Option<LedgerEntry> = encoded
            .map(|text| reply::xdr(&text, xdr_depth))
            .transpose()?;
        if let Some(entry) = &entry {
            if entry.to_key() != *key {
                return Err(Inconsistency::WrongEntry(Box::new(key.clone())).into());
            }
            require_not_from_the_future(entry, ledger)?;
        }
        let claim = match (state, &entry) {
            (State::NotFound, Some(_)) => Some("an entry that is both present and not found"),
            (State::Live | State::Archived, None) => Some("a state without its entry"),
            (State::Live, _) if is_proposed_format && self.live_until.is_none() => None,
            _ => ttl_contradiction(state, Lifetime::of(key), self.live_until, ledger),
        };
        if let Some(claim) = claim {
            return Err(impossible(key, claim));
        }
        let live_until = self.live_until.filter(|_| state == State::Live);
        Ok(Entry {
            state,
            entry,
            live_until,
            needs_proof,
        })
    }
}

fn ttl_contradiction(
    state: State,
    lifetime: Lifetime,
    live_until: Option<u32>,
    ledger: u32,
) -> Option<&'static str> {
    let unexpired = live_until.is_some_and(|last| last >= ledger);
    match (state, lifetime) {
        (State::Archived, Lifetime::Unlimited | Lifetime::Temporary) => {
            Some("an archived entry of a kind that is never archived")
        }
        (State::Archived, _) => unexpired.then_some("an archived entry whose TTL has not run out"),
        (State::NotFound, _) => unexpired.then_some("a TTL on an entry that is not found"),
        (State::Live, Lifetime::Unlimited) => {
            live_until.map(|_| "a TTL on a kind of entry that has none")
        }
        (State::Live, _) if live_until.is_none() => Some("a live entry without a TTL"),
        (State::Live, _) => (!unexpired).then_some("a live entry whose TTL has run out"),
    }
}

pub(crate) fn require_not_from_the_future(entry: &LedgerEntry, ledger: u32) -> Result<(), Error> {
    if entry.last_modified_ledger_seq > ledger {
        return Err(impossible(
            &entry.to_key(),
            "an entry modified after the ledger it was read at",
        ));
    }
    Ok(())
}

pub(crate) fn impossible(key: &LedgerKey, claim: &'static str) -> Error {
    Inconsistency::Impossible {
        key: Box::new(key.clone()),
        claim,
    }
    .into()
}

/// What becomes of a kind of entry when its TTL runs out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lifetime {
    Unlimited,
    Temporary,
    Persistent,
}

impl Lifetime {
    pub fn of(key: &LedgerKey) -> Self {
        match key {
            LedgerKey::ContractData(data)
                if data.durability == ContractDataDurability::Temporary =>
            {
                Self::Temporary
            }
            LedgerKey::ContractData(_) | LedgerKey::ContractCode(_) => Self::Persistent,
            _ => Self::Unlimited,
        }
    }
}
