//! Durations and dates, as people write them. Times are Unix seconds, shown in UTC.

use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ZonedDateTime, civil};

use crate::error::Result;

const MINUTE: u64 = 60;
pub const HOUR: u64 = 60 * MINUTE;
pub const DAY: u64 = 24 * HOUR;
pub const SECONDS_PER_LEDGER: u64 = 5;

/// Reads `90s`, `12h`, `30d`, `2w` or `1y 6d`. A year is 365 days.
pub fn parse_duration(text: &str) -> Result<u64> {
    let span: Span = text.trim().parse().map_err(|_| {
        error!(Invalid(
            "a duration is a number and a unit, such as 90s, 12h, 30d, 2w or 4y"
        ))
    })?;
    ensure!(
        !span.is_negative(),
        Invalid("a duration cannot be negative")
    );
    ensure!(
        span.get_months() == 0,
        Invalid("months differ in length: give days, such as 30d")
    );
    let fraction = [
        span.get_milliseconds(),
        span.get_microseconds(),
        span.get_nanoseconds(),
    ];
    ensure!(
        fraction == [0; 3],
        Invalid("the ledger counts whole seconds")
    );
    let parts = [
        (i64::from(span.get_years()), 365 * DAY),
        (span.get_weeks().into(), 7 * DAY),
        (span.get_days().into(), DAY),
        (span.get_hours().into(), HOUR),
        (span.get_minutes(), MINUTE),
        (span.get_seconds(), 1),
    ];
    Ok(parts
        .iter()
        .map(|(count, unit)| count.unsigned_abs() * unit)
        .sum())
}

/// As [`parse_duration`], where `1m` taken for a month would pay it all out in a minute.
pub fn parse_term(text: &str) -> Result<u64> {
    let number = text.trim().strip_suffix('m').map(str::trim_end);
    ensure!(
        number.is_none_or(|number| number.parse::<u64>().is_err()),
        Invalid("`m` could be months or minutes: give days, such as 30d, or write `min`")
    );
    parse_duration(text)
}

/// Reads `2027-01-31`, `2027-01-31 09:00` (both UTC) or `2027-01-31T09:00+01:00`.
pub fn parse_time(text: &str) -> Result<u64> {
    let text = text.trim().trim_end_matches(" UTC");
    let time = text.parse::<Timestamp>().ok().or_else(|| {
        // Read as a plain date, this would lose its time zone.
        if text.contains('[') {
            return text
                .parse()
                .ok()
                .map(|zoned: ZonedDateTime| zoned.timestamp());
        }
        let civil: civil::DateTime = text.parse().ok()?;
        TimeZone::UTC.to_timestamp(civil).ok()
    });
    let time = time.ok_or_else(|| {
        error!(Invalid(
            "a date is written 2027-01-31, or 2027-01-31T09:00+01:00 with a time"
        ))
    })?;
    u64::try_from(time.as_second()).map_err(|_| error!(Invalid("a date cannot be before 1970")))
}

/// Reads a last day, which is paid in full, into the midnight after it. A time is taken as it is.
pub fn parse_last_day(text: &str) -> Result<u64> {
    let is_a_day = !text.contains(':');
    Ok(parse_time(text)? + if is_a_day { DAY } else { 0 })
}

/// The start of the calendar month after a time's.
pub fn next_month(time: u64) -> u64 {
    let today = TimeZone::UTC.to_datetime(timestamp(time)).date();
    let days_left = (today.days_in_month() - today.day()).unsigned_abs();
    (time / DAY + u64::from(days_left) + 1) * DAY
}

/// `30d`, `1d 12h`.
pub fn show_duration(seconds: u64) -> String {
    let parts = [
        (seconds / DAY, 'd'),
        (seconds % DAY / HOUR, 'h'),
        (seconds % HOUR / MINUTE, 'm'),
        (seconds % MINUTE, 's'),
    ];
    let parts = parts.iter().filter(|(count, _)| *count > 0);
    let parts: Vec<_> = parts
        .map(|(count, unit)| format!("{count}{unit}"))
        .collect();
    if parts.is_empty() {
        "0s".into()
    } else {
        parts.join(" ")
    }
}

/// How long so many transactions take on a real network, which gives an account one a ledger.
pub fn show_pace(transactions: usize) -> String {
    let time = show_duration(transactions as u64 * SECONDS_PER_LEDGER);
    format!("about {time} on a network, at one transaction a ledger")
}

/// `2027-01-31 09:00 UTC`, with seconds if there are any.
pub fn show_time(time: u64) -> String {
    let format = if time.is_multiple_of(MINUTE) {
        "%F %R UTC"
    } else {
        "%F %T UTC"
    };
    timestamp(time).strftime(format).to_string()
}

/// `2027-01-31T09:00:00Z`.
pub fn rfc3339(time: u64) -> String {
    timestamp(time).to_string()
}

fn timestamp(time: u64) -> Timestamp {
    let seconds = i64::try_from(time).unwrap_or(i64::MAX);
    Timestamp::from_second(seconds).unwrap_or(Timestamp::MAX)
}
