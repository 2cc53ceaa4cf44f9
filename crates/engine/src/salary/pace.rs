//! The period that salaries are an amount of.

use payrill_client::salary::Period;
use payrill_sheet::Period as Stated;

use crate::error::Result;
use crate::time::{DAY, HOUR, parse_term, show_duration};

const WEEK: u64 = 7 * DAY;

/// Reads `month`, `year`, `week`, or a length such as `2w`.
pub fn parse_period(text: &str) -> Result<Period> {
    let seconds = match text.trim() {
        "month" => return Ok(Period::Month),
        "year" => return Ok(Period::Year),
        "week" => Some(WEEK),
        length => parse_term(length).ok(),
    };
    let seconds = seconds.filter(|seconds| (HOUR..=366 * DAY).contains(seconds));
    seconds.map(Period::Seconds).ok_or_else(|| {
        error!(Invalid(
            "a period is month, year, week, or a length from 1h to 366d, such as 2w"
        ))
    })
}

/// "a month", "every 14d".
pub fn show_period(period: Period) -> String {
    match period {
        Period::Seconds(seconds) if seconds != WEEK => format!("every {}", show_duration(seconds)),
        named => format!("a {}", period_name(named)),
    }
}

/// As [`parse_period`] reads it.
pub fn period_name(period: Period) -> String {
    match period {
        Period::Month => "month".into(),
        Period::Year => "year".into(),
        Period::Seconds(WEEK) => "week".into(),
        Period::Seconds(seconds) => show_duration(seconds),
    }
}

/// Whether a sheet's header, such as "Annual salary", speaks of this period.
pub fn is_stated_by(period: Period, stated: Stated) -> bool {
    match stated {
        Stated::Month => period == Period::Month,
        Stated::Year => period == Period::Year,
        Stated::Fortnight => period == Period::Seconds(2 * WEEK),
        Stated::Week => period == Period::Seconds(WEEK),
        // Hourly and daily rates are for time worked, where a salary runs day and night.
        _ => false,
    }
}

/// The same pay as an amount of another period, if that is exact.
pub fn convert(amount: i128, from: Period, to: Period) -> Option<i128> {
    match (from, to) {
        _ if from == to => Some(amount),
        (Period::Month, Period::Year) => amount.checked_mul(12),
        (Period::Year, Period::Month) => (amount % 12 == 0).then_some(amount / 12),
        _ => None,
    }
}
