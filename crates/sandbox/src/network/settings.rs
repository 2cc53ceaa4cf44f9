//! The network's settings as ledger entries, which is how clients and the simulator read them.

use std::rc::Rc;

use soroban_env_host::{
    HostError,
    storage::{EntryWithLiveUntil, SnapshotSource},
};
use soroban_simulation::NetworkConfig;
use stellar_xdr::{
    ConfigSettingContractBandwidthV0, ConfigSettingContractComputeV0,
    ConfigSettingContractEventsV0, ConfigSettingContractExecutionLanesV0,
    ConfigSettingContractHistoricalDataV0, ConfigSettingContractLedgerCostExtV0,
    ConfigSettingContractLedgerCostV0, ConfigSettingEntry, LedgerEntry, LedgerEntryData,
    LedgerEntryExt, LedgerKey, StateArchivalSettings,
};

use super::*;
use crate::Error;

pub fn entries() -> Result<Vec<LedgerEntry>, Error> {
    use ConfigSettingEntry as Setting;
    let settings = [
        Setting::ContractMaxSizeBytes(MAX_CODE_BYTES),
        Setting::ContractDataKeySizeBytes(MAX_KEY_BYTES),
        Setting::ContractDataEntrySizeBytes(MAX_DATA_BYTES),
        Setting::ContractComputeV0(COMPUTE),
        Setting::ContractLedgerCostV0(LEDGER_COST),
        Setting::ContractLedgerCostExtV0(LEDGER_COST_EXT),
        Setting::ContractHistoricalDataV0(HISTORY),
        Setting::ContractEventsV0(EVENTS),
        Setting::ContractBandwidthV0(BANDWIDTH),
        Setting::ContractExecutionLanes(LANES),
        Setting::StateArchival(ARCHIVAL),
        Setting::ContractCostParamsCpuInstructions(cost_model::instructions()?),
        Setting::ContractCostParamsMemoryBytes(cost_model::memory()?),
        // Far below the target size, so that rent stays at its floor, as it does on mainnet.
        Setting::LiveSorobanStateSizeWindow([0].try_into()?),
    ];
    let entries = settings.map(|setting| LedgerEntry {
        last_modified_ledger_seq: 1,
        data: LedgerEntryData::ConfigSetting(setting),
        ext: LedgerEntryExt::V0,
    });
    Ok(entries.into())
}

pub fn config() -> Result<NetworkConfig, Error> {
    NetworkConfig::load_from_snapshot(&Settings(entries()?))
        .map_err(|error| Error::Internal(error.to_string()))
}

struct Settings(Vec<LedgerEntry>);

impl SnapshotSource for Settings {
    fn get(&self, key: &Rc<LedgerKey>) -> Result<Option<EntryWithLiveUntil>, HostError> {
        let found = self.0.iter().find(|entry| entry.to_key() == **key);
        Ok(found.map(|entry| (Rc::new(entry.clone()), None)))
    }
}

pub const COMPUTE: ConfigSettingContractComputeV0 = ConfigSettingContractComputeV0 {
    ledger_max_instructions: 580_000_000,
    tx_max_instructions: MAX_INSTRUCTIONS as i64,
    fee_rate_per_instructions_increment: 7,
    tx_memory_limit: MAX_MEMORY_BYTES,
};

pub const LEDGER_COST: ConfigSettingContractLedgerCostV0 = ConfigSettingContractLedgerCostV0 {
    ledger_max_disk_read_entries: 1_000,
    ledger_max_disk_read_bytes: 400_000,
    ledger_max_write_ledger_entries: 1_000,
    ledger_max_write_bytes: 286_720,
    tx_max_disk_read_entries: MAX_DISK_READ_ENTRIES,
    tx_max_disk_read_bytes: MAX_DISK_READ_BYTES,
    tx_max_write_ledger_entries: MAX_WRITE_ENTRIES,
    tx_max_write_bytes: MAX_WRITE_BYTES,
    fee_disk_read_ledger_entry: 1_563,
    fee_write_ledger_entry: 2_500,
    fee_disk_read1_kb: 447,
    soroban_state_target_size_bytes: 4_000_000_000,
    rent_fee1_kb_soroban_state_size_low: -17_000,
    rent_fee1_kb_soroban_state_size_high: 10_000,
    soroban_state_rent_fee_growth_factor: 5_000,
};

pub const LEDGER_COST_EXT: ConfigSettingContractLedgerCostExtV0 =
    ConfigSettingContractLedgerCostExtV0 {
        tx_max_footprint_entries: MAX_FOOTPRINT_ENTRIES,
        fee_write1_kb: 875,
    };

pub const HISTORY: ConfigSettingContractHistoricalDataV0 = ConfigSettingContractHistoricalDataV0 {
    fee_historical1_kb: 4_059,
};

pub const EVENTS: ConfigSettingContractEventsV0 = ConfigSettingContractEventsV0 {
    tx_max_contract_events_size_bytes: MAX_EVENT_BYTES,
    fee_contract_events1_kb: 5_000,
};

pub const BANDWIDTH: ConfigSettingContractBandwidthV0 = ConfigSettingContractBandwidthV0 {
    ledger_max_txs_size_bytes: 266_240,
    tx_max_size_bytes: MAX_TRANSACTION_BYTES,
    fee_tx_size1_kb: 406,
};

pub const LANES: ConfigSettingContractExecutionLanesV0 = ConfigSettingContractExecutionLanesV0 {
    ledger_max_tx_count: 2_000,
};

pub const ARCHIVAL: StateArchivalSettings = StateArchivalSettings {
    max_entry_ttl: MAX_TTL,
    min_temporary_ttl: MIN_TEMPORARY_TTL,
    min_persistent_ttl: MIN_PERSISTENT_TTL,
    persistent_rent_rate_denominator: 1_215,
    temp_rent_rate_denominator: 2_430,
    max_entries_to_archive: 1_000,
    live_soroban_state_size_window_sample_size: 1,
    live_soroban_state_size_window_sample_period: 64,
    eviction_scan_size: 500_000,
    starting_eviction_scan_level: 7,
};
