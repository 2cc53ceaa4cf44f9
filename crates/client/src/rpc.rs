//! Stellar RPC's methods and the parts of their replies that the client uses.

use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::http::{Fault, Http};
use crate::refusal::simulation_error;
use crate::xdr::{self, ReadXdr, WriteXdr};
use crate::{Error, Result};

/// Deeper than any value the host allows, and shallow enough for the stack.
const MAX_XDR_DEPTH: u32 = 500;

pub(crate) fn decode<T: ReadXdr>(base64: &str) -> Result<T> {
    let limits = xdr::Limits {
        depth: MAX_XDR_DEPTH,
        len: base64.len(),
    };
    Ok(T::from_xdr_base64(base64, limits)?)
}

pub(crate) fn encode(value: &impl WriteXdr) -> Result<String> {
    Ok(value.to_xdr_base64(xdr::Limits::none())?)
}

pub(crate) fn bytes(value: &impl WriteXdr) -> Result<Vec<u8>> {
    Ok(value.to_xdr(xdr::Limits::none())?)
}

/// Servers write 64-bit numbers as strings in some replies and not in others.
fn number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    let value = Value::deserialize(deserializer)?;
    let number = value.as_u64().or_else(|| value.as_str()?.parse().ok());
    number.ok_or_else(|| serde::de::Error::custom("expected a number"))
}

/// Go writes an empty list as null.
fn list<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    Ok(Option::deserialize(deserializer)?.unwrap_or_default())
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Network {
    pub passphrase: String,
    pub friendbot_url: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Health {
    pub oldest_ledger: u32,
    pub latest_ledger: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LatestLedger {
    pub sequence: u32,
    #[serde(deserialize_with = "number")]
    pub close_time: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Entries {
    #[serde(default, deserialize_with = "list")]
    pub entries: Vec<Entry>,
    pub latest_ledger: u32,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Entry {
    pub key: String,
    pub xdr: String,
    pub live_until_ledger_seq: Option<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Simulation {
    error: Option<String>,
    #[serde(default)]
    pub transaction_data: String,
    #[serde(default, deserialize_with = "list")]
    pub results: Vec<SimulatedCall>,
    #[serde(default, deserialize_with = "list")]
    pub events: Vec<String>,
    pub restore_preamble: Option<RestorePreamble>,
}

impl Simulation {
    fn succeeded(self) -> Result<Self, Fault> {
        let Some(report) = &self.error else {
            return Ok(self);
        };
        Err(match simulation_error(report) {
            error @ Error::NotSimulated(_) if report.contains("queue full") => Fault::Busy(error),
            error @ Error::NotSimulated(_) => Fault::Server(error),
            error => Fault::Final(error),
        })
    }
}

#[derive(Deserialize)]
pub(crate) struct SimulatedCall {
    #[serde(default, deserialize_with = "list")]
    pub auth: Vec<String>,
    pub xdr: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct RestorePreamble {
    pub transaction_data: String,
}

#[derive(Deserialize)]
#[serde(tag = "status", rename_all = "SCREAMING_SNAKE_CASE")]
pub(crate) enum Sent {
    Pending,
    Duplicate,
    TryAgainLater,
    Error {
        #[serde(rename = "errorResultXdr")]
        result: String,
    },
}

#[derive(Deserialize)]
#[serde(tag = "status", rename_all = "SCREAMING_SNAKE_CASE")]
#[serde(rename_all_fields = "camelCase")]
pub(crate) enum Status {
    NotFound {
        latest_ledger: u32,
    },
    Success {
        ledger: u32,
        result_xdr: String,
        result_meta_xdr: String,
    },
    Failed {
        result_xdr: String,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Events {
    #[serde(default, deserialize_with = "list")]
    pub events: Vec<Event>,
    pub cursor: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Event {
    pub ledger: u32,
    #[serde(default, deserialize_with = "list")]
    pub topic: Vec<String>,
    pub value: String,
}

impl Http {
    pub(crate) fn network(&self) -> Result<Network> {
        self.call("getNetwork", Value::Null)
    }

    pub(crate) fn health(&self) -> Result<Health> {
        self.call("getHealth", Value::Null)
    }

    pub(crate) fn latest_ledger(&self) -> Result<LatestLedger> {
        self.call("getLatestLedger", Value::Null)
    }

    pub(crate) fn entries(&self, keys: &[&String]) -> Result<Entries> {
        self.call("getLedgerEntries", json!({ "keys": keys }))
    }

    pub(crate) fn simulate(&self, envelope: &str) -> Result<Simulation> {
        let params = json!({ "transaction": envelope });
        self.call_vetting(
            "simulateTransaction",
            params,
            &mut false,
            Simulation::succeeded,
        )
    }

    pub(crate) fn send(&self, envelope: &str, lost: &mut bool) -> Result<Sent> {
        self.call_noting_loss("sendTransaction", json!({ "transaction": envelope }), lost)
    }

    pub(crate) fn status(&self, hash: &str) -> Result<Status> {
        self.call("getTransaction", json!({ "hash": hash }))
    }
}
