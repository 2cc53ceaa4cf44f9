//! `/info` and `/sorobaninfo`.

use serde_json::{Value, json};

use super::Refusal;
use crate::{
    Ledger, clock, codec,
    network::{self, settings::*},
};

pub fn node(ledger: &Ledger) -> Result<Value, Refusal> {
    let snapshot = ledger.store.read()?;
    let header = &snapshot.header;
    Ok(json!({ "info": {
        "build": network::BUILD,
        "ledger": {
            // However long its clock has stood still, there is no newer ledger to lag behind.
            "age": 0,
            "baseFee": header.base_fee,
            "baseReserve": header.base_reserve,
            "closeTime": snapshot.clock().time,
            "hash": codec::hash(header)?.to_string(),
            "maxSorobanTxSetSize": LANES.ledger_max_tx_count,
            "maxTxSetSize": header.max_tx_set_size,
            "num": header.ledger_seq,
            "version": header.ledger_version,
        },
        "network": network::PASSPHRASE,
        "peers": { "authenticated_count": 0, "pending_count": 0 },
        "protocol_version": network::PROTOCOL,
        "startedOn": clock::timestamp(snapshot.close_time(1)?)?,
        "state": "Synced!",
    }}))
}

pub fn soroban(query: &str) -> Result<Value, Refusal> {
    if form_urlencoded::parse(query.as_bytes())
        .any(|(name, value)| name == "format" && value != "basic")
    {
        return Err(Refusal::exception("the sandbox serves only format=basic"));
    }
    Ok(json!({
        "max_contract_size": network::MAX_CODE_BYTES,
        "max_contract_data_key_size": network::MAX_KEY_BYTES,
        "max_contract_data_entry_size": network::MAX_DATA_BYTES,
        "fee_rate_per_instructions_increment": COMPUTE.fee_rate_per_instructions_increment,
        "fee_read_ledger_entry": LEDGER_COST.fee_disk_read_ledger_entry,
        "fee_write_ledger_entry": LEDGER_COST.fee_write_ledger_entry,
        "fee_read_1kb": LEDGER_COST.fee_disk_read1_kb,
        "fee_write_1kb": LEDGER_COST_EXT.fee_write1_kb,
        "fee_historical_1kb": HISTORY.fee_historical1_kb,
        "fee_contract_events_size_1kb": EVENTS.fee_contract_events1_kb,
        "fee_transaction_size_1kb": BANDWIDTH.fee_tx_size1_kb,
        "tx": transaction_limits(),
        "ledger": ledger_limits(),
        "state_archival": {
            "max_entry_ttl": ARCHIVAL.max_entry_ttl,
            "min_temporary_ttl": ARCHIVAL.min_temporary_ttl,
            "min_persistent_ttl": ARCHIVAL.min_persistent_ttl,
            "persistent_rent_rate_denominator": ARCHIVAL.persistent_rent_rate_denominator,
            "temp_rent_rate_denominator": ARCHIVAL.temp_rent_rate_denominator,
        },
        "scp": { "ledger_close_time_ms": network::SECONDS_PER_LEDGER * 1_000 },
    }))
}

fn transaction_limits() -> Value {
    json!({
        "max_instructions": network::MAX_INSTRUCTIONS,
        "memory_limit": network::MAX_MEMORY_BYTES,
        "max_footprint_size": network::MAX_FOOTPRINT_ENTRIES,
        "max_read_ledger_entries": network::MAX_DISK_READ_ENTRIES,
        "max_read_bytes": network::MAX_DISK_READ_BYTES,
        "max_write_ledger_entries": network::MAX_WRITE_ENTRIES,
        "max_write_bytes": network::MAX_WRITE_BYTES,
        "max_contract_events_size_bytes": network::MAX_EVENT_BYTES,
        "max_size_bytes": network::MAX_TRANSACTION_BYTES,
    })
}

fn ledger_limits() -> Value {
    json!({
        "max_instructions": COMPUTE.ledger_max_instructions,
        "max_read_ledger_entries": LEDGER_COST.ledger_max_disk_read_entries,
        "max_read_bytes": LEDGER_COST.ledger_max_disk_read_bytes,
        "max_write_ledger_entries": LEDGER_COST.ledger_max_write_ledger_entries,
        "max_write_bytes": LEDGER_COST.ledger_max_write_bytes,
        "max_tx_size_bytes": BANDWIDTH.ledger_max_txs_size_bytes,
        "max_tx_count": LANES.ledger_max_tx_count,
    })
}
