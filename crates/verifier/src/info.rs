//! What the admin port says about a node and its network.

use serde::Deserialize;

use crate::{Error, reply};

/// From `/info`. The texts are the node's own: escape them before printing.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Info {
    /// The version of stellar-core.
    pub build: String,
    /// The network's passphrase.
    pub network: String,
    /// Such as `Synced!` or `Catching up`.
    pub state: String,
    /// The highest protocol that the node supports, which need not be the one in force.
    pub protocol_version: u32,
    /// The last ledger that the node closed.
    pub ledger: LedgerInfo,
}

/// The last ledger that a node closed.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct LedgerInfo {
    /// Its number.
    #[serde(rename = "num")]
    pub number: u32,
    /// Its hash, in hex.
    pub hash: String,
    /// When it closed, in Unix seconds.
    #[serde(rename = "closeTime")]
    pub close_time: u64,
    /// The seconds since then, by the node's clock.
    pub age: i64,
    /// The protocol in force. Very old nodes do not say.
    pub version: Option<u32>,
}

impl Info {
    pub(crate) fn parse(body: &[u8]) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Reply {
            info: Info,
        }
        reply::json(body).map(|Reply { info }| info)
    }

    /// Whether the node believes that it is following its network.
    pub fn is_synced(&self) -> bool {
        self.state == "Synced!"
    }
}

/// From `/sorobaninfo`. TTLs are in ledgers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SorobanInfo {
    /// The largest contract, in bytes.
    pub max_contract_size: u32,
    /// The furthest that a TTL can be extended.
    pub max_entry_ttl: u32,
    /// The TTL of a new or restored persistent entry.
    pub min_persistent_ttl: u32,
    /// The TTL of a new temporary entry.
    pub min_temporary_ttl: u32,
    /// The whole reply, with the fees and limits, whose names vary from protocol to protocol.
    pub json: String,
}

impl SorobanInfo {
    pub(crate) fn parse(body: &[u8]) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Reply {
            max_contract_size: u32,
            state_archival: Archival,
        }
        #[derive(Deserialize)]
        struct Archival {
            max_entry_ttl: u32,
            min_persistent_ttl: u32,
            min_temporary_ttl: u32,
        }
        let Reply {
            max_contract_size,
            state_archival,
        } = reply::json(body)?;
        Ok(Self {
            max_contract_size,
            max_entry_ttl: state_archival.max_entry_ttl,
            min_persistent_ttl: state_archival.min_persistent_ttl,
            min_temporary_ttl: state_archival.min_temporary_ttl,
            json: String::from_utf8_lossy(body).into_owned(),
        })
    }
}
