//! Dates and times. Without an offset they are in UTC, and without a time at the start of the day.

use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::strtime;
use jiff::tz::Offset;

use super::convention::{Readings, Wording};
use crate::cell::Cell;
use crate::text::{narrowed, quoted};

pub const ORDERS: Wording = Wording {
    flag: "--date-order",
    values: ["dmy", "mdy"],
    descriptions: ["the day first", "the month first"],
};

/// The year 2000. Anything earlier is a time without a date, or a slip of the finger.
pub const EARLIEST_END: i64 = 946_684_800;
/// The year 1970, since a start may be a date of hire.
pub const EARLIEST_START: i64 = 0;
/// The year 2200.
const TOO_LATE: i64 = 7_258_118_400;
/// The years 2000 to 2199 as a spreadsheet counts them, which it does from either 1900 or 1904.
const SERIALS: Range<f64> = 35_000.0..110_000.0;
const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = [
    "monday",
    "tuesday",
    "wednesday",
    "thursday",
    "friday",
    "saturday",
    "sunday",
];

/// The moment with the day first, and with the month first. `order_is_named` admits two-digit
/// years, since `27/03/01` could otherwise start with the year as well.
pub fn read(
    cell: &Cell,
    order_is_named: bool,
    earliest: i64,
) -> Result<Readings<Timestamp>, String> {
    let readings = match cell {
        Cell::Date(civil) => [Offset::UTC.to_timestamp(*civil).ok(); 2],
        Cell::Number(value, _) => typed(&value.to_string(), order_is_named)?,
        Cell::Text(text) => typed(text, order_is_named)?,
        other => return Err(other.mismatch("a date")),
    };
    let is_plausible = |moment: &Timestamp| (earliest..TOO_LATE).contains(&moment.as_second());
    match readings.map(|moment| moment.filter(is_plausible)) {
        [None, None] => {
            Err("the date is not within the years 2000 to 2199, or for a start 1970 to 2199".into())
        }
        readings => Ok(readings),
    }
}

/// Whether a cell that holds a date gives no time of day.
pub fn is_whole_day(cell: &Cell) -> bool {
    match cell {
        Cell::Date(civil) => civil.time() == Time::midnight(),
        Cell::Number(value, _) => seconds(&value.to_string()).is_none(),
        _ => (cell.text().map(narrowed))
            .is_some_and(|text| !text.contains(':') && seconds(&text).is_none()),
    }
}

fn seconds(text: &str) -> Option<i64> {
    text.parse().ok().filter(|_| text.len() == 10)
}

fn typed(original: &str, order_is_named: bool) -> Result<Readings<Timestamp>, String> {
    let text = narrowed(original).to_ascii_lowercase();
    let not_a_date = || format!("{} is not a date; write it as 2027-01-31", quoted(original));
    if let Some(seconds) = seconds(&text) {
        return Ok([Timestamp::from_second(seconds).ok(); 2]);
    }
    if text
        .parse()
        .is_ok_and(|serial: f64| SERIALS.contains(&serial))
    {
        return Err(format!(
            "{} is not a date, but may be a spreadsheet's count of days; format the column as dates and save again",
            quoted(original)
        ));
    }
    let (day, time) = split_time(&text);
    let (time, offset) = time_of_day(time).ok_or_else(not_a_date)?;
    let words: Vec<_> = (day.split(|c: char| c.is_whitespace() || "-/.,年月日".contains(c)))
        .filter(|word| !word.is_empty() && position(&WEEKDAYS, word).is_none())
        .collect();
    let days = calendar_days(&words);
    let moments = days.map(|day| offset.to_timestamp(DateTime::from_parts(day?, time)).ok());
    if moments == [None, None] {
        return Err(not_a_date());
    }
    let is_short_number = |word: &&str| word.len() <= 2;
    if words.iter().all(is_short_number) && !order_is_named {
        return Err(format!(
            "{} is ambiguous with its two-digit year; pass --date-order dmy or --date-order mdy",
            quoted(original)
        ));
    }
    Ok(moments)
}

/// Cuts before the hour, which is the number in front of the first colon.
fn split_time(text: &str) -> (&str, &str) {
    let Some((before, _)) = text.split_once(':') else {
        return (text, "");
    };
    let day = before.trim_end_matches(|c: char| c.is_ascii_digit());
    (day.strip_suffix('t').unwrap_or(day), &text[day.len()..])
}

fn time_of_day(text: &str) -> Option<(Time, Offset)> {
    if text.is_empty() {
        return Some((Time::midnight(), Offset::UTC));
    }
    let text: String = text.split_whitespace().collect();
    let text = ["z", "utc", "gmt"]
        .iter()
        .find_map(|utc| text.strip_suffix(utc))
        .unwrap_or(&text);
    let clocks = ["%H:%M", "%H:%M:%S%.f", "%I:%M%p", "%I:%M:%S%p"];
    let zones = ["", "%:z", "%z", "%:::z"];
    let mut formats = zones
        .iter()
        .flat_map(|zone| clocks.map(|clock| format!("{clock}{zone}")));
    let parsed = formats.find_map(|format| strtime::parse(format, text).ok())?;
    Some((
        parsed.to_time().ok()?,
        parsed.offset().unwrap_or(Offset::UTC),
    ))
}

fn calendar_days(words: &[&str]) -> Readings<Date> {
    let is_name = |word: &str| position(&MONTHS, word).is_some();
    match *words {
        [digits] if digits.len() == 8 && digits.is_ascii() => {
            [date(&digits[..4], &digits[4..6], &digits[6..]); 2]
        }
        [month, day, year] if is_name(month) => [date(year, month, day); 2],
        [year, month, day] if year.len() == 4 && year.parse::<u16>().is_ok() => {
            [date(year, month, day); 2]
        }
        [day, month, year] if is_name(month) => [date(year, month, day); 2],
        [first, second, year] => [date(year, second, first), date(year, first, second)],
        _ => [None, None],
    }
}

fn date(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match year.len() {
        2 => 1970 + (year.parse::<i16>().ok()? + 30) % 100,
        4 => year.parse().ok()?,
        _ => return None,
    };
    let month = position(&MONTHS, month).or_else(|| month.parse().ok())?;
    let day = ["st", "nd", "rd", "th"]
        .iter()
        .find_map(|end| day.strip_suffix(end))
        .unwrap_or(day);
    Date::new(year, month, day.parse().ok()?).ok()
}

/// The place, from 1, of the name that `word` spells or abbreviates.
fn position(names: &[&str], word: &str) -> Option<i8> {
    let matches = |name: &str| word.len() >= 3 && name.starts_with(word);
    names
        .iter()
        .zip(1..)
        .find(|(name, _)| matches(name))
        .map(|(_, place)| place)
}
