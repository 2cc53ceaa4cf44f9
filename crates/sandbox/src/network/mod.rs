//! The network that the sandbox stands in for: mainnet's limits, fees and lifetimes.

mod cost_model;
pub mod settings;

use crate::codec;

/// The sandbox's network passphrase, which stellar-cli knows as the `local` network's.
pub const PASSPHRASE: &str = "Standalone Network ; February 2017";

pub const PROTOCOL: u32 = soroban_env_host::meta::INTERFACE_VERSION.protocol;
pub const BUILD: &str = concat!("payrill-sandbox ", env!("CARGO_PKG_VERSION"));

pub const SECONDS_PER_LEDGER: u64 = 5;
pub const MAX_OPERATIONS_PER_LEDGER: u32 = 1_000;

/// Stroops in one XLM.
pub const XLM: i64 = 10_000_000;
pub const TOTAL_COINS: i64 = 100_000_000_000 * XLM;
pub const BASE_FEE: u32 = 100;
pub const BASE_RESERVE: u32 = 5_000_000;
pub const MAX_SUBENTRIES: u32 = 1_000;

// Limits on one transaction.
pub const MAX_INSTRUCTIONS: u32 = 400_000_000;
pub const MAX_MEMORY_BYTES: u32 = 41_943_040;
pub const MAX_FOOTPRINT_ENTRIES: u32 = 400;
pub const MAX_DISK_READ_ENTRIES: u32 = 200;
pub const MAX_WRITE_ENTRIES: u32 = 200;
pub const MAX_DISK_READ_BYTES: u32 = 200_000;
pub const MAX_WRITE_BYTES: u32 = 132_096;
pub const MAX_EVENT_BYTES: u32 = 16_384;
pub const MAX_TRANSACTION_BYTES: u32 = 132_096;
pub const MAX_RESOURCE_FEE: i64 = 1 << 50;

// Limits on one entry.
pub const MAX_CODE_BYTES: u32 = 131_072;
pub const MAX_DATA_BYTES: u32 = 65_536;
pub const MAX_KEY_BYTES: u32 = 250;

// Lifetimes, in ledgers.
pub const MAX_TTL: u32 = 3_110_400;
pub const MIN_PERSISTENT_TTL: u32 = 2_073_600;
pub const MIN_TEMPORARY_TTL: u32 = 17_280;

pub fn id() -> [u8; 32] {
    codec::sha256(PASSPHRASE.as_bytes())
}
