//! One stellar-core and its endpoints.

use std::collections::HashMap;
use std::thread;

use serde::de::{DeserializeOwned, IgnoredAny};
use stellar_xdr::{LedgerEntry, LedgerKey};
use url::Url;

use crate::error::base64;
use crate::reply::{self, Envelope};
use crate::{Error, Inconsistency, Info, Limits, Snapshot, SorobanInfo, entry, http, raw};

/// One stellar-core, of version 22 or later.
///
/// Every query takes a ledger's number, or `None` for the node's newest.
#[derive(Clone, Debug)]
pub struct Node {
    query: Url,
    pub(crate) admin: Option<Url>,
    pub(crate) limits: Limits,
}

/// What a proof endpoint returned. Nothing here has been verified, and nothing can be: the format
/// of these proofs was never released.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// The ledger's number.
    pub ledger: u32,
    /// Absent when the node says that none of the keys needs a proof.
    pub bytes: Option<Vec<u8>>,
}

impl Node {
    /// The node whose `HTTP_QUERY_PORT` is at `url`, such as `http://127.0.0.1:11628`.
    pub fn new(url: &str) -> Result<Self, Error> {
        Ok(Self {
            query: http::parse_url(url)?,
            admin: None,
            limits: Limits::default(),
        })
    }

    /// Where its `HTTP_PORT` is. Without this, `/info` is asked for at the query port's URL.
    pub fn with_admin(self, url: &str) -> Result<Self, Error> {
        Ok(Self {
            admin: Some(http::parse_url(url)?),
            ..self
        })
    }

    /// Replaces the default limits.
    #[must_use]
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// The query port's URL, by which reports name the node.
    pub fn url(&self) -> &str {
        self.query.as_str().trim_end_matches('/')
    }

    /// Each key's state, TTL and entry, from `/getledgerentry`.
    ///
    /// Core 22 lacks that endpoint. It has no archive either, so its raw entries and their TTLs
    /// give the same answer.
    pub fn entries(&self, keys: &[LedgerKey], ledger: Option<u32>) -> Result<Snapshot, Error> {
        if keys.iter().any(|key| matches!(key, LedgerKey::Ttl(_))) {
            return Err(Error::TtlKey);
        }
        match self.in_parts(keys, ledger, |part, ledger| self.read_entries(part, ledger)) {
            Err(Error::NotSupported(_)) => {
                let Snapshot { ledger, entries } =
                    self.raw_entries(&raw::with_ttl_keys(keys), ledger)?;
                Ok(Snapshot {
                    ledger,
                    entries: raw::states(keys, entries, ledger)?,
                })
            }
            outcome => outcome,
        }
    }

    /// Each key's entry, expired or not, from `/getledgerentryraw`. It takes TTL keys, and does not
    /// see entries that have moved to the archive.
    pub fn raw_entries(
        &self,
        keys: &[LedgerKey],
        ledger: Option<u32>,
    ) -> Result<Snapshot<Option<LedgerEntry>>, Error> {
        self.in_parts(keys, ledger, |part, ledger| {
            let Envelope {
                ledger, entries, ..
            } = self.query("getledgerentryraw", part, ledger)?;
            let entries = raw::arrange(
                entries.unwrap_or_default(),
                part,
                ledger,
                self.limits.xdr_depth,
            )?;
            Ok(Snapshot { ledger, entries })
        })
    }

    /// Asks `/getinvocationproof`. Every released core gives [`Error::NotSupported`].
    pub fn invocation_proof(
        &self,
        keys: &[LedgerKey],
        ledger: Option<u32>,
    ) -> Result<Proof, Error> {
        self.proof("getinvocationproof", keys, ledger)
    }

    /// Asks `/getrestorationproof`. Every released core gives [`Error::NotSupported`].
    pub fn restoration_proof(
        &self,
        keys: &[LedgerKey],
        ledger: Option<u32>,
    ) -> Result<Proof, Error> {
        self.proof("getrestorationproof", keys, ledger)
    }

    /// Asks the admin port's `/info`.
    pub fn info(&self) -> Result<Info, Error> {
        Info::parse(&self.ask(self.admin_url(), "info", None)?)
    }

    /// Asks the admin port's `/sorobaninfo`.
    pub fn soroban_info(&self) -> Result<SorobanInfo, Error> {
        SorobanInfo::parse(&self.ask(self.admin_url(), "sorobaninfo", None)?)
    }

    fn admin_url(&self) -> &Url {
        self.admin.as_ref().unwrap_or(&self.query)
    }

    fn read_entries(&self, keys: &[&LedgerKey], ledger: Option<u32>) -> Result<Snapshot, Error> {
        let Envelope {
            ledger, entries, ..
        } = self.query("getledgerentry", keys, ledger)?;
        let items: Vec<entry::Item> = entries.unwrap_or_default();
        if items.len() != keys.len() {
            return Err(Inconsistency::WrongCount {
                asked: keys.len(),
                answered: items.len(),
            }
            .into());
        }
        let entries = (items.into_iter().zip(keys))
            .map(|(item, key)| item.check(key, ledger, self.limits.xdr_depth));
        Ok(Snapshot {
            ledger,
            entries: entries.collect::<Result<_, _>>()?,
        })
    }

    /// One proof covers all the keys, so this query is never split.
    fn proof(
        &self,
        endpoint: &'static str,
        keys: &[LedgerKey],
        ledger: Option<u32>,
    ) -> Result<Proof, Error> {
        let reply: Envelope<IgnoredAny> =
            self.query(endpoint, &without_repeats(keys)?.0, ledger)?;
        Ok(Proof {
            ledger: reply.ledger,
            bytes: reply.proof.as_deref().map(reply::bytes).transpose()?,
        })
    }

    /// Reads the distinct keys a part at a time, all at one ledger.
    fn in_parts<T: Clone>(
        &self,
        keys: &[LedgerKey],
        ledger: Option<u32>,
        read: impl Fn(&[&LedgerKey], Option<u32>) -> Result<Snapshot<T>, Error>,
    ) -> Result<Snapshot<T>, Error> {
        let (distinct, places) = without_repeats(keys)?;
        let (first, rest) =
            distinct.split_at(self.limits.keys_per_request.clamp(1, distinct.len()));
        let read_all = || {
            let mut whole = read(first, ledger)?;
            for part in rest.chunks(first.len()) {
                whole
                    .entries
                    .extend(read(part, Some(whole.ledger))?.entries);
            }
            Ok(whole)
        };
        let mut outcome = read_all();
        for _ in 0..self.limits.restarts {
            if ledger.is_none() && matches!(outcome, Err(Error::LedgerNotFound)) {
                outcome = read_all();
            }
        }
        let mut whole = outcome?;
        if places.len() > distinct.len() {
            whole.entries = places
                .into_iter()
                .map(|place| whole.entries[place].clone())
                .collect();
        }
        Ok(whole)
    }

    fn query<Item: DeserializeOwned>(
        &self,
        endpoint: &'static str,
        keys: &[&LedgerKey],
        ledger: Option<u32>,
    ) -> Result<Envelope<Item>, Error> {
        let form = form_urlencoded::Serializer::new(String::new())
            .extend_pairs(ledger.map(|ledger| ("ledgerSeq", ledger.to_string())))
            .extend_pairs(keys.iter().map(|key| ("key", base64(key))))
            .finish();
        let envelope: Envelope<Item> =
            reply::json(&self.ask(&self.query, endpoint, Some(&form))?)?;
        Ok(envelope.require_ledger(ledger)?)
    }

    fn ask(&self, url: &Url, endpoint: &'static str, form: Option<&str>) -> Result<Vec<u8>, Error> {
        let mut retries = 0..self.limits.boot_retries;
        loop {
            match reply::accepted(http::request(url, endpoint, form, &self.limits)?, endpoint) {
                Err(Error::Booting) if retries.next().is_some() => {
                    thread::sleep(self.limits.retry_delay)
                }
                outcome => return outcome,
            }
        }
    }
}

/// The distinct keys, and each given key's place among them.
fn without_repeats(keys: &[LedgerKey]) -> Result<(Vec<&LedgerKey>, Vec<usize>), Error> {
    let mut distinct = Vec::new();
    let mut seen = HashMap::with_capacity(keys.len());
    let place_of = |key| {
        *seen.entry(key).or_insert_with(|| {
            distinct.push(key);
            distinct.len() - 1
        })
    };
    let places = keys.iter().map(place_of).collect();
    if distinct.is_empty() {
        Err(Error::NoKeys)
    } else {
        Ok((distinct, places))
    }
}
