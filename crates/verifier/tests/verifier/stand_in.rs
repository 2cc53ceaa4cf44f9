//! A stand-in for stellar-core, which answers as its `QueryServer` does until told to lie.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use payrill_verifier::Node;
use payrill_verifier::xdr::*;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::fixture::{ABSENT, NEWEST, base64, entry, ttl};
use crate::wire::{Request, Server, respond};

pub const NETWORK: &str = "Test network";
pub const WELCOME: &str = "<b>Welcome to stellar-core!</b><p>";
pub const BOOTING: &str = r#"{"error": "Core is booting, try again later"}"#;
const PAST_LEDGERS: u32 = 5;

pub struct Core {
    pub version: u32,
    pub newest: u32,
    /// `None` for a query port on its own.
    pub info: Option<Value>,
    /// Runs before each query, with the number of queries so far.
    pub before_query: fn(&mut Self, usize),
    /// Edits each query's reply.
    pub lie: fn(&mut Value),
    pub entries: BTreeMap<LedgerKey, LedgerEntry>,
}

impl Default for Core {
    fn default() -> Self {
        let ledger = json!({ "num": NEWEST, "hash": "ab", "closeTime": 1_800_000_000, "age": 3, "version": 25 });
        let info = json!({ "build": "v26", "network": NETWORK, "state": "Synced!", "protocol_version": 26, "ledger": ledger });
        let mut core = Self {
            version: 26,
            newest: NEWEST,
            info: Some(info),
            before_query: |_, _| {},
            lie: |_| {},
            entries: BTreeMap::new(),
        };
        (1..30)
            .filter(|n| *n != ABSENT)
            .for_each(|n| core.store(entry(n), ttl(n)));
        core
    }
}

impl Core {
    pub fn store(&mut self, entry: LedgerEntry, live_until: Option<u32>) {
        if let Some(live_until_ledger_seq) = live_until {
            let data = LedgerEntryData::Ttl(TtlEntry {
                key_hash: hash(&entry.to_key()),
                live_until_ledger_seq,
            });
            self.store(
                LedgerEntry {
                    data,
                    ..LedgerEntry::default()
                },
                None,
            );
        }
        self.entries.insert(entry.to_key(), entry);
    }

    pub fn info(&mut self) -> &mut Value {
        self.info.as_mut().unwrap()
    }

    fn query(&self, request: &Request) -> Result<Value, String> {
        let is_raw = match request.path.as_str() {
            "/getledgerentryraw" => true,
            "/getledgerentry" if self.version > 22 => false,
            _ => return Err(WELCOME.into()),
        };
        let keys: Vec<_> = request
            .values("key")
            .iter()
            .map(|text| parse_key(text))
            .collect::<Result<_, _>>()?;
        let ledger = match request.values("ledgerSeq").as_slice() {
            [] => self.newest,
            [one] => one
                .parse()
                .map_err(|_| "exception: Failed to parse 'ledgerSeq' argument")?,
            _ => return Err("exception: Expected exactly one 'ledgerSeq' argument".into()),
        };
        let distinct = BTreeSet::from_iter(&keys);
        if keys.is_empty() {
            Err("Must specify key in POST body\n".into())
        } else if !(self.newest - PAST_LEDGERS..=self.newest).contains(&ledger) {
            Err(if self.version > 22 {
                "Ledger not found\n"
            } else {
                "LedgerSeq not found"
            }
            .into())
        } else if is_raw {
            Ok(self.raw(distinct, ledger))
        } else if keys.iter().any(|key| matches!(key, LedgerKey::Ttl(_))) {
            Err("TTL keys are not allowed\n".into())
        } else if distinct.len() < keys.len() {
            Err("Duplicate keys\n".into())
        } else {
            Ok(
                json!({ "entries": Value::from_iter(keys.iter().map(|key| self.state(key, ledger))), "ledgerSeq": ledger }),
            )
        }
    }

    fn raw(&self, keys: BTreeSet<&LedgerKey>, ledger: u32) -> Value {
        let name = if self.version > 22 { "entry" } else { "le" };
        let found = keys.into_iter().filter_map(|key| self.entries.get(key));
        match Vec::from_iter(found.map(|entry| json!({ name: base64(entry) }))) {
            entries if entries.is_empty() => json!({ "ledgerSeq": ledger }),
            entries => json!({ "entries": entries, "ledgerSeq": ledger }),
        }
    }

    fn state(&self, key: &LedgerKey, ledger: u32) -> Value {
        let ttl = self.entries.get(&LedgerKey::Ttl(LedgerKeyTtl {
            key_hash: hash(key),
        }));
        let is_temporary = matches!(key, LedgerKey::ContractData(data) if data.durability == ContractDataDurability::Temporary);
        match (self.entries.get(key).map(base64), ttl.map(|ttl| &ttl.data)) {
            (Some(entry), None) => json!({ "state": "live", "entry": entry }),
            (Some(entry), Some(LedgerEntryData::Ttl(ttl)))
                if ttl.live_until_ledger_seq >= ledger =>
            {
                json!({ "state": "live", "entry": entry, "liveUntilLedgerSeq": ttl.live_until_ledger_seq })
            }
            (Some(entry), _) if !is_temporary => {
                json!({ "state": "archived", "entry": entry, "liveUntilLedgerSeq": 0 })
            }
            _ => json!({ "state": "not-found" }),
        }
    }
}

/// A running `Core`.
pub struct StandIn {
    pub server: Server,
    queries: Arc<Mutex<Vec<Request>>>,
}

impl StandIn {
    pub fn honest() -> Self {
        Self::with(|_| {})
    }

    pub fn lying(lie: fn(&mut Value)) -> Self {
        Self::with(|core| core.lie = lie)
    }

    pub fn with(change: impl FnOnce(&mut Core)) -> Self {
        let mut core = Core::default();
        change(&mut core);
        let queries = Arc::<Mutex<Vec<_>>>::default();
        let log = queries.clone();
        let server = Server::start(move |request, stream| {
            if let (Some(info), "/info") = (&core.info, request.path.as_str()) {
                return respond(stream, 200, &json!({ "info": info }).to_string());
            }
            let mut log = log.lock().unwrap();
            (core.before_query)(&mut core, log.len());
            log.push(request.clone());
            match core.query(&request) {
                Ok(mut reply) => {
                    (core.lie)(&mut reply);
                    respond(stream, 200, &format!("{reply}\n"));
                }
                Err(refusal) => respond(stream, 404, &refusal),
            }
        });
        Self { server, queries }
    }

    pub fn node(&self) -> Node {
        self.server.node()
    }

    /// For each query so far, how many keys it had and which ledger it asked for.
    pub fn queries(&self) -> Vec<(usize, Option<u32>)> {
        let ledger = |request: &Request| {
            request
                .values("ledgerSeq")
                .first()
                .map(|n| n.parse().unwrap())
        };
        let queries = self.queries.lock().unwrap();
        queries
            .iter()
            .map(|request| (request.values("key").len(), ledger(request)))
            .collect()
    }
}

fn hash(key: &LedgerKey) -> Hash {
    Hash(Sha256::digest(key.to_xdr(Limits::none()).unwrap()).into())
}

pub fn parse_key(text: &str) -> Result<LedgerKey, String> {
    let bytes = BASE64_STANDARD_NO_PAD.decode(text).ok();
    bytes
        .and_then(|bytes| LedgerKey::from_xdr(bytes, Limits::none()).ok())
        .ok_or("exception: bad XDR".into())
}
