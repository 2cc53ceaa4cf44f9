//! The methods that describe the node and its newest ledger.

use serde_json::{Value, json};
use stellar_xdr::{LedgerCloseMeta, LedgerCloseMetaV2, LedgerHeaderHistoryEntry};

use super::{Answer, merge};
use crate::{
    Error, Ledger,
    codec::{self, base64},
    network::{BASE_FEE, BUILD, PASSPHRASE, PROTOCOL},
    queue::Queue,
    site::Site,
    store::Snapshot,
};

/// How far back a public RPC server goes by default: seven days.
const RETENTION_LEDGERS: u32 = 120_960;

pub fn oldest_ledger(snapshot: &Snapshot) -> u32 {
    snapshot.clock().sequence.saturating_sub(RETENTION_LEDGERS) + 1
}

/// The fields that say which ledgers an answer covers.
pub fn retention(snapshot: &Snapshot) -> Result<Value, Error> {
    let (latest, oldest) = (snapshot.clock(), oldest_ledger(snapshot));
    Ok(json!({
        "latestLedger": latest.sequence,
        "latestLedgerCloseTime": latest.time.to_string(),
        "oldestLedger": oldest,
        "oldestLedgerCloseTime": snapshot.close_time(oldest)?.to_string(),
    }))
}

pub fn health(site: &Site) -> Answer {
    if let Some(failure) = site.queue.as_ref().and_then(Queue::failure) {
        return Err(Error::Internal(format!("the last ledger did not close: {failure}")).into());
    }
    let health = json!({ "status": "healthy", "ledgerRetentionWindow": RETENTION_LEDGERS });
    Ok(merge(health, retention(&site.ledger.store.read()?)?))
}

pub fn network(url: &str) -> Value {
    json!({
        "friendbotUrl": format!("{url}/friendbot"),
        "passphrase": PASSPHRASE,
        "protocolVersion": PROTOCOL,
    })
}

pub fn version() -> Value {
    json!({
        "version": BUILD,
        "commitHash": "",
        "buildTimestamp": "",
        "captiveCoreVersion": format!("soroban-env-host {}", soroban_env_host::VERSION.pkg),
        "protocolVersion": PROTOCOL,
    })
}

pub fn latest_ledger(ledger: &Ledger) -> Answer {
    let snapshot = ledger.store.read()?;
    let header = &snapshot.header;
    let hash = codec::hash(header)?;
    let meta = LedgerCloseMeta::V2(LedgerCloseMetaV2 {
        ledger_header: LedgerHeaderHistoryEntry {
            hash: hash.clone(),
            header: header.clone(),
            ..Default::default()
        },
        ..Default::default()
    });
    Ok(json!({
        "id": hash.to_string(),
        "protocolVersion": PROTOCOL,
        "sequence": header.ledger_seq,
        "closeTime": snapshot.clock().time.to_string(),
        "headerXdr": base64(header)?,
        "metadataXdr": base64(&meta)?,
    }))
}

/// Nothing competes for a ledger here, so every transaction pays the base fee.
pub fn fee_stats(ledger: &Ledger) -> Answer {
    let mut fees = json!({ "transactionCount": "0", "ledgerCount": 0 });
    for statistic in "max min mode p10 p20 p30 p40 p50 p60 p70 p80 p90 p95 p99".split(' ') {
        fees[statistic] = BASE_FEE.to_string().into();
    }
    Ok(json!({
        "sorobanInclusionFee": fees,
        "inclusionFee": fees,
        "latestLedger": ledger.clock()?.sequence,
    }))
}
