//! The calendar by the schoolbook rule, to hold the contract's clock against.

use payrill_testkit::ledger::DAY;

pub fn days_in(year: u64, month: u64) -> u64 {
    let is_leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u64::from(is_leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// The start and end of each month from 2026 on.
pub fn months() -> impl Iterator<Item = (u64, u64)> {
    const START_OF_2026: u64 = 1_767_225_600;
    (0..).scan(START_OF_2026, |start, index| {
        let end = *start + days_in(2026 + index / 12, index % 12 + 1) * DAY;
        Some((std::mem::replace(start, end), end))
    })
}

/// Midnight UTC at the start of a day.
pub fn date(year: u64, month: u64, day: u64) -> u64 {
    let index = (year - 2026) * 12 + month - 1;
    months().nth(index as usize).unwrap().0 + (day - 1) * DAY
}
