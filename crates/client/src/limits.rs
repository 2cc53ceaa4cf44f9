//! What one transaction may use, and how much of it a call does.

use crate::xdr::{
    ConfigSettingEntry, ConfigSettingId, LedgerEntryData, LedgerKey, LedgerKeyConfigSetting,
    SorobanTransactionData, SorobanTransactionDataExt,
};

/// The fee is a 32-bit field. This leaves room in it for the inclusion bid.
const MAX_RESOURCE_FEE: f64 = u32::MAX as f64 * 0.99;

/// The network's settings that bear on a transaction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    instructions: f64,
    footprint_entries: f64,
    disk_reads: f64,
    disk_read_bytes: f64,
    writes: f64,
    write_bytes: f64,
    event_bytes: f64,
    transaction_bytes: f64,
    pub(crate) max_ttl: u32,
    fee_per_10k_instructions: i64,
    fee_per_written_entry: i64,
    fee_per_read_kib: i64,
    fee_per_written_kib: i64,
    fee_per_event_kib: i64,
}

/// Resources on top of those that a simulation found.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extra {
    pub instructions: usize,
    /// Only to be paid for: the footprint declares them.
    pub written_entries: i64,
    pub read_bytes: usize,
    pub write_bytes: usize,
    pub event_bytes: u32,
}

/// Stands in for any setting that a server does not serve.
const MAINNET: Limits = Limits {
    instructions: 400_000_000.0,
    footprint_entries: 400.0,
    disk_reads: 200.0,
    disk_read_bytes: 200_000.0,
    writes: 200.0,
    write_bytes: 132_096.0,
    event_bytes: 16_384.0,
    transaction_bytes: 132_096.0,
    max_ttl: 3_110_400,
    fee_per_10k_instructions: 7,
    fee_per_written_entry: 2_500,
    fee_per_read_kib: 447,
    fee_per_written_kib: 875,
    fee_per_event_kib: 5_000,
};

const SETTINGS: [ConfigSettingId; 6] = [
    ConfigSettingId::ContractComputeV0,
    ConfigSettingId::ContractLedgerCostV0,
    ConfigSettingId::ContractLedgerCostExtV0,
    ConfigSettingId::ContractEventsV0,
    ConfigSettingId::ContractBandwidthV0,
    ConfigSettingId::StateArchival,
];

impl Limits {
    /// The keys of the entries that [`Self::new`] takes.
    pub(crate) fn keys() -> [LedgerKey; SETTINGS.len()] {
        SETTINGS.map(|config_setting_id| {
            LedgerKey::ConfigSetting(LedgerKeyConfigSetting { config_setting_id })
        })
    }

    pub(crate) fn new(entries: impl Iterator<Item = LedgerEntryData>) -> Self {
        let mut limits = MAINNET;
        for entry in entries {
            if let LedgerEntryData::ConfigSetting(setting) = entry {
                limits.adopt(setting);
            }
        }
        limits
    }

    fn adopt(&mut self, setting: ConfigSettingEntry) {
        match setting {
            ConfigSettingEntry::ContractComputeV0(compute) => {
                self.instructions = compute.tx_max_instructions as f64;
                self.fee_per_10k_instructions = compute.fee_rate_per_instructions_increment;
            }
            ConfigSettingEntry::ContractLedgerCostV0(cost) => {
                self.disk_reads = cost.tx_max_disk_read_entries.into();
                self.disk_read_bytes = cost.tx_max_disk_read_bytes.into();
                self.writes = cost.tx_max_write_ledger_entries.into();
                self.write_bytes = cost.tx_max_write_bytes.into();
                self.fee_per_written_entry = cost.fee_write_ledger_entry;
                self.fee_per_read_kib = cost.fee_disk_read1_kb;
            }
            ConfigSettingEntry::ContractLedgerCostExtV0(cost) => {
                self.footprint_entries = cost.tx_max_footprint_entries.into();
                self.fee_per_written_kib = cost.fee_write1_kb;
            }
            ConfigSettingEntry::ContractEventsV0(events) => {
                self.event_bytes = events.tx_max_contract_events_size_bytes.into();
                self.fee_per_event_kib = events.fee_contract_events1_kb;
            }
            ConfigSettingEntry::ContractBandwidthV0(bandwidth) => {
                self.transaction_bytes = bandwidth.tx_max_size_bytes.into();
            }
            ConfigSettingEntry::StateArchival(archival) => self.max_ttl = archival.max_entry_ttl,
            _ => {}
        }
    }

    /// Declares and pays for `extra`, as far as the limits allow.
    pub(crate) fn add(&self, data: &mut SorobanTransactionData, extra: Extra) {
        let raise = |declared: &mut u32, more: usize, limit: f64| {
            let room = (limit as u32).saturating_sub(*declared);
            let more = u32::try_from(more).map_or(room, |more| more.min(room));
            *declared += more;
            more
        };
        let price = |units: u32, rate: i64, per: i64| rate.saturating_mul(units.into()) / per + 1;
        let declared = &mut data.resources;
        let instructions = raise(
            &mut declared.instructions,
            extra.instructions,
            self.instructions,
        );
        let read = raise(
            &mut declared.disk_read_bytes,
            extra.read_bytes,
            self.disk_read_bytes,
        );
        let written = raise(
            &mut declared.write_bytes,
            extra.write_bytes,
            self.write_bytes,
        );
        let fees = [
            price(instructions, self.fee_per_10k_instructions, 10_000),
            price(read, self.fee_per_read_kib, 1_024),
            price(written, self.fee_per_written_kib, 1_024),
            price(extra.event_bytes, self.fee_per_event_kib, 1_024),
            self.fee_per_written_entry
                .saturating_mul(extra.written_entries),
        ];
        data.resource_fee = fees
            .into_iter()
            .fold(data.resource_fee, i64::saturating_add);
    }

    /// Adds a quarter and a little to each resource, as far as the limits allow. The fee doubles
    /// and gains 1 XLM for rent that falls due meanwhile; what is not needed is refunded.
    pub(crate) fn pad(&self, mut data: SorobanTransactionData) -> SorobanTransactionData {
        let pad = |used: &mut u32, little: f64, limit: f64| {
            *used = (f64::from(*used) * 1.25 + little).min(limit) as u32;
        };
        let resources = &mut data.resources;
        pad(&mut resources.instructions, 2e6, self.instructions);
        pad(&mut resources.disk_read_bytes, 1e3, self.disk_read_bytes);
        pad(&mut resources.write_bytes, 1e3, self.write_bytes);
        data.resource_fee = (data.resource_fee as f64 * 2.0 + 1e7).min(MAX_RESOURCE_FEE) as i64;
        data
    }

    /// The largest share of any limit that a call uses. Above 1, it does not fit.
    pub(crate) fn share(
        &self,
        data: &SorobanTransactionData,
        event_bytes: usize,
        transaction_bytes: usize,
    ) -> f64 {
        let resources = &data.resources;
        let (reads, writes) = (
            &resources.footprint.read_only,
            &resources.footprint.read_write,
        );
        // Live contract entries are in memory; classic and archived ones are on disk.
        let is_classic = |key: &&LedgerKey| {
            !matches!(key, LedgerKey::ContractData(_) | LedgerKey::ContractCode(_))
        };
        let classic = reads.iter().chain(writes.iter()).filter(is_classic).count();
        let archived = match &data.ext {
            SorobanTransactionDataExt::V0 => 0,
            SorobanTransactionDataExt::V1(ext) => ext.archived_soroban_entries.len(),
        };
        [
            f64::from(resources.instructions) / self.instructions,
            (reads.len() + writes.len()) as f64 / self.footprint_entries,
            (classic + archived) as f64 / self.disk_reads,
            f64::from(resources.disk_read_bytes) / self.disk_read_bytes,
            writes.len() as f64 / self.writes,
            f64::from(resources.write_bytes) / self.write_bytes,
            event_bytes as f64 / self.event_bytes,
            transaction_bytes as f64 / self.transaction_bytes,
            data.resource_fee as f64 / MAX_RESOURCE_FEE,
        ]
        .into_iter()
        .fold(0.0, f64::max)
    }
}
