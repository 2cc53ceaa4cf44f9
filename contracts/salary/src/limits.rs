//! Every bound that the contract enforces.

pub const DAY: u64 = 86_400;
const YEAR: u64 = 366 * DAY;

/// A million million tokens of 18 decimals. At that much an hour, a person's
/// pay would still fit an `i128` after 19,000 years.
pub const MAX_AMOUNT: i128 = 10_i128.pow(30);
pub const MIN_PERIOD: u64 = 3_600;
pub const MAX_PERIOD: u64 = YEAR;
/// How far ahead a date or a runway may reach. Beyond it lie dates in milliseconds.
pub const MAX_NOTICE: u64 = 10 * YEAR;
/// A team that is funded for longer is shown as never running dry.
pub const FOR_EVER: u64 = 100 * YEAR;

pub const MAX_NAME_BYTES: u32 = 64;
pub const MAX_TEAMS: u32 = 1_000;

/// For one person, over the life of their id.
pub const MAX_STEPS: u32 = 1_000;
pub const MAX_ADDRESSES: u32 = 32;
/// For one person, until a deposit covers some.
pub const MAX_WAITING_CREDITS: u32 = 100;

/// For each of a team's two curves: its future dates, and all its points,
/// which are as many as one ledger entry holds.
pub const MAX_DATES: u32 = 1_000;
pub const MAX_POINTS: u32 = 1_400;

/// Changes in one call. A transaction can write no more entries.
pub const MAX_CHANGES: u32 = 200;
/// A call with more changes has no room for an event each.
pub const MAX_ANNOUNCED_SINGLY: u32 = 50;
pub const MAX_PUSHES: u32 = 50;
/// People read or renewed in one call. Each takes two of a footprint's 400 entries.
pub const MAX_PAGE: u32 = 100;

pub const MAX_SPLITS: u32 = 4;
/// Basis points in a whole.
pub const WHOLE_BPS: u32 = 10_000;
