//! Every bound that the contract enforces.

const YEAR: u64 = 366 * 86_400;
const XLM: i128 = 10_000_000;

/// Basis points in a whole.
pub const WHOLE_BPS: u32 = 10_000;

/// Streams in one call or page. A transaction can write no more entries.
pub const MAX_STREAMS: u32 = 200;
/// Streams, or batches, read in one call. Each stream takes two of a footprint's 400 entries.
pub const MAX_READS: u32 = 100;
pub const MAX_REFERENCE_BYTES: u32 = 64;
pub const MAX_FORMER_RECEIVERS: u32 = 16;

/// Below 2^32, as `share_floor` needs.
pub const MAX_DURATION: u64 = 100 * YEAR;
/// How far a start may lie from now. Beyond it lie zero and milliseconds, both mistakes.
pub const MAX_START_DISTANCE: u64 = 10 * YEAR;

/// Seconds allowed for between a simulation and the transaction that follows it.
pub const MAX_DELAY: u64 = 300;

pub const MAX_TOKENS: u32 = 50;
/// An `i128` has no more digits.
pub const MAX_DECIMALS: u32 = 38;
pub const MAX_FREQUENCIES: u32 = 20;
pub const MAX_FEE_TIERS: u32 = 10;
/// The settings as XDR, with every list full and every address an account.
pub const MAX_CONFIG_BYTES: usize = 4_096;
pub const MAX_FEE_BPS: u32 = 500;
pub const MAX_PLATFORM_FEE: i128 = 100 * XLM;
pub const MAX_BASE_FEE: i128 = XLM;
