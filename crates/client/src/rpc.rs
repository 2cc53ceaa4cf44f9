//! Stellar RPC's methods and the parts of their replies that the client uses.

use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};

use crate::Result;
use crate::pool::{Answer, Pool};
use crate::xdr::{
    self, AccountEntry, AccountId, LedgerEntryData, LedgerKeyAccount, ReadXdr, WriteXdr,
};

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

impl Answer for Network {
    fn ledger(&self) -> Option<u32> {
        None
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Health {
    pub oldest_ledger: u32,
    pub latest_ledger: u32,
}

impl Answer for Health {
    fn ledger(&self) -> Option<u32> {
        Some(self.latest_ledger)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LatestLedger {
    pub sequence: u32,
    #[serde(deserialize_with = "number")]
    pub close_time: u64,
}

impl Answer for LatestLedger {
    fn ledger(&self) -> Option<u32> {
        Some(self.sequence)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Entries {
    #[serde(default, deserialize_with = "list")]
    pub entries: Vec<Entry>,
    pub latest_ledger: u32,
}

impl Answer for Entries {
    fn ledger(&self) -> Option<u32> {
        Some(self.latest_ledger)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Entry {
    pub key: String,
    pub xdr: String,
    #[serde(default)]
    pub last_modified_ledger_seq: u32,
    pub live_until_ledger_seq: Option<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Simulation {
    pub error: Option<String>,
    #[serde(default)]
    pub transaction_data: String,
    #[serde(default, deserialize_with = "list")]
    pub results: Vec<SimulatedCall>,
    #[serde(default, deserialize_with = "list")]
    pub events: Vec<String>,
    pub restore_preamble: Option<RestorePreamble>,
    pub latest_ledger: Option<u32>,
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
#[serde(rename_all = "camelCase")]
struct Submission {
    #[serde(flatten)]
    sent: Sent,
    latest_ledger: Option<u32>,
}

impl Answer for Submission {
    fn ledger(&self) -> Option<u32> {
        self.latest_ledger
    }

    /// Only a refusal judges the transaction against the node's ledger.
    fn is_timeless(&self) -> bool {
        !matches!(self.sent, Sent::Error { .. })
    }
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
    /// The node looks first and reads these afterwards, so it may not have looked in the latest.
    NotFound {
        #[serde(default)]
        oldest_ledger: u32,
        latest_ledger: u32,
    },
    Success {
        ledger: u32,
        result_xdr: String,
        result_meta_xdr: String,
        latest_ledger: Option<u32>,
    },
    Failed {
        ledger: Option<u32>,
        result_xdr: String,
        latest_ledger: Option<u32>,
    },
}

impl Answer for Status {
    fn ledger(&self) -> Option<u32> {
        match *self {
            Self::NotFound { latest_ledger, .. } => Some(latest_ledger),
            Self::Success {
                ledger,
                latest_ledger,
                ..
            } => latest_ledger.max(Some(ledger)),
            Self::Failed {
                ledger,
                latest_ledger,
                ..
            } => latest_ledger.max(ledger),
        }
    }

    fn is_timeless(&self) -> bool {
        !matches!(self, Self::NotFound { .. })
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct FeeStats {
    pub soroban_inclusion_fee: Fees,
    pub inclusion_fee: Fees,
    latest_ledger: Option<u32>,
}

impl Answer for FeeStats {
    fn ledger(&self) -> Option<u32> {
        self.latest_ledger
    }
}

/// What recent transactions were charged for their places, in stroops per operation.
#[derive(Deserialize)]
pub(crate) struct Fees {
    #[serde(deserialize_with = "number")]
    pub p90: u64,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Events {
    #[serde(default, deserialize_with = "list")]
    pub events: Vec<Event>,
    pub cursor: String,
    latest_ledger: Option<u32>,
}

impl Answer for Events {
    fn ledger(&self) -> Option<u32> {
        self.latest_ledger
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Event {
    pub contract_id: xdr::ScAddress,
    pub ledger: u32,
    #[serde(default, deserialize_with = "list")]
    pub topic: Vec<String>,
    pub value: String,
}

impl Pool {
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

    /// An account, and the ledger at which it was read.
    pub(crate) fn account(&self, id: &AccountId) -> Result<(Option<AccountEntry>, u32)> {
        let account_id = id.clone();
        let key = xdr::LedgerKey::Account(LedgerKeyAccount { account_id });
        let reply = self.entries(&[&encode(&key)?])?;
        let data = reply.entries.first().map(|entry| decode(&entry.xdr));
        let account = match data.transpose()? {
            Some(LedgerEntryData::Account(account)) => Some(account),
            _ => None,
        };
        Ok((account, reply.latest_ledger))
    }

    pub(crate) fn fee_stats(&self) -> Result<FeeStats> {
        self.call("getFeeStats", Value::Null)
    }

    pub(crate) fn simulate(&self, envelope: &str) -> Result<Simulation> {
        self.call("simulateTransaction", json!({ "transaction": envelope }))
    }

    pub(crate) fn send(&self, envelope: &str, lost: &mut bool) -> Result<Sent> {
        let params = json!({ "transaction": envelope });
        let submission: Submission = self.call_noting_loss("sendTransaction", params, lost)?;
        Ok(submission.sent)
    }

    pub(crate) fn status(&self, hash: &str) -> Result<Status> {
        self.call("getTransaction", json!({ "hash": hash }))
    }
}
