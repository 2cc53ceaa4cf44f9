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

/// How far one party's changes may go.
pub struct Room {
    /// Seconds ahead.
    pub notice: u64,
    /// In one person's history, ever.
    pub steps: u32,
    /// Future points on their curve.
    pub dates: u32,
}

pub const EMPLOYERS_ROOM: Room = Room {
    notice: MAX_NOTICE,
    steps: 1_000,
    dates: 1_000,
};
/// Less, since what a manager sets takes up the employer's room too.
pub const MANAGERS_ROOM: Room = Room {
    notice: 2 * YEAR,
    steps: 900,
    dates: 400,
};

/// For one person, ever.
pub const MAX_ADDRESSES: u32 = 32;
/// For one person, until a deposit covers some.
pub const MAX_WAITING_CREDITS: u32 = 100;

/// Points on one of a team's two curves, in its unfunded past and its future.
pub const MAX_BACKLOG: u32 = 1_300;
/// As many as one ledger entry holds. The rest are kept for calls that only
/// stop pay, so that an employer who cannot fund can still stop the arrears.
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
