//! Numbers as people type them and as workbooks store them.

use std::ops::RangeInclusive;

use rust_decimal::Decimal;

use super::convention::{Readings, Wording};
use crate::amount::{AmountError, decimal};
use crate::cell::Cell;
use crate::currency;
use crate::text::{narrowed, quoted};

pub const MARKS: Wording = Wording {
    flag: "--decimal-mark",
    values: ["point", "comma"],
    descriptions: ["a decimal point", "a decimal comma"],
};

/// The digits that a spreadsheet keeps of a number. Binary noise begins after them.
pub const SHOWN_DIGITS: u32 = 15;
/// The places of a Stellar asset: a digit within them may be meant, so it is never noise.
const MEANT_PLACES: u32 = 7;
/// How many digits a binary number has when a program writes it out in full.
const FLOAT_DIGITS: RangeInclusive<u32> = 14..=19;

pub struct Number {
    /// With a decimal point, and with a decimal comma.
    pub readings: Readings<Decimal>,
    pub currency: Option<&'static str>,
    /// The reading that its currency points to, should nothing else in the sheet decide.
    pub customary: Option<usize>,
}

pub fn read(cell: &Cell) -> Result<Number, String> {
    match cell {
        Cell::Text(text) => {
            typed(&narrowed(text)).map_err(|fault| format!("the amount {} {fault}", quoted(text)))
        }
        Cell::Number(_, format) if format.is_percentage => {
            Err("the cell holds a percentage, not an amount".into())
        }
        Cell::Number(value, format) => Ok(Number {
            readings: [Some(stored(*value)?); 2],
            currency: format.currency,
            customary: None,
        }),
        other => Err(other.mismatch("an amount")),
    }
}

pub fn is_number(cell: &Cell) -> bool {
    cell.text()
        .is_none_or(|text| text.contains(char::is_numeric))
        && read(cell).is_ok()
}

/// The decimal that a workbook's binary number stands for: `980.0700000000001` is 980.07.
pub fn shown(value: f64) -> Result<Decimal, String> {
    let stored = stored(value)?;
    let is_short = digits(stored) <= SHOWN_DIGITS || stored.round_sf(SHOWN_DIGITS) == Some(stored);
    (is_short.then_some(stored).or_else(|| denoised(stored))).ok_or_else(|| inexact(value))
}

/// The short number that a long one differs from only by the errors of binary arithmetic.
pub fn denoised(number: Decimal) -> Option<Decimal> {
    if number.scale() <= MEANT_PLACES || !FLOAT_DIGITS.contains(&digits(number)) {
        return None;
    }
    let kept = number.round_sf(SHOWN_DIGITS)?.normalize();
    // Subtraction leaves the errors of larger numbers: 5000.1 - 4999 is 1.1000000000003638.
    let money = number.round_dp(4).normalize();
    if (number - money).abs() < Decimal::new(1, 10) {
        Some(money)
    } else {
        (digits(kept) <= SHOWN_DIGITS - 2).then_some(kept)
    }
}

pub fn digits(number: Decimal) -> u32 {
    (number.mantissa().unsigned_abs().checked_ilog10()).map_or(0, |log| log + 1)
}

fn stored(value: f64) -> Result<Decimal, String> {
    Decimal::from_str_exact(&value.to_string()).map_err(|_| inexact(value))
}

fn inexact(value: f64) -> String {
    format!(
        "{value:?} has more decimals or digits than a spreadsheet keeps exactly; pass --round 2, \
         round it with ROUND, or store it as text"
    )
}

fn typed(text: &str) -> Result<Number, &'static str> {
    const NOT_A_NUMBER: &str = "is not a number";
    let (before, digits, after) = (split(text).or_else(|| dash(text))).ok_or(NOT_A_NUMBER)?;
    // `1.500,-` is a whole amount; any other dash, and brackets, make it negative.
    let after = [",-", ",–", ".-", ".–"]
        .iter()
        .find_map(|none| after.strip_prefix(none))
        .unwrap_or(after);
    let is_minus = |character| "-−–()".contains(character);
    let is_negative = before.contains(is_minus) || after.contains(is_minus);
    let mut currency = None;
    for affix in [before, after] {
        let name = affix.trim_matches(|c: char| c.is_whitespace() || c == '+' || is_minus(c));
        if !name.is_empty() {
            let named = currency::recognise(name).ok_or(NOT_A_NUMBER)?;
            if currency
                .replace(named)
                .is_some_and(|other| !currency::can_agree(named, other))
            {
                return Err("names two currencies");
            }
        }
    }
    let readings = [('.', ','), (',', '.')].map(|(mark, grouping)| reading(digits, mark, grouping));
    if let [Err(one), Err(other)] = readings {
        return Err(match one.max(other) {
            Fault::NotANumber => NOT_A_NUMBER,
            Fault::TooManyDigits => "has too many digits",
            Fault::Abbreviated => "may have lost digits to its exponent; write it out in full",
        });
    }
    let signed = |number: Decimal| if is_negative { -number } else { number };
    let comes_first = before.contains(|c: char| !c.is_whitespace() && c != '+');
    let is_customary = |grouping: &char| {
        digits.contains(*grouping)
            && currency.is_some_and(|name| currency::groups_with(name, comes_first, *grouping))
    };
    Ok(Number {
        customary: [',', '.'].iter().position(is_customary),
        readings: readings.map(|reading| reading.ok().map(signed)),
        currency,
    })
}

/// The text before the number, the number, and the text after it.
fn split(text: &str) -> Option<(&str, &str, &str)> {
    let first = text.find(|c: char| c.is_ascii_digit())?;
    let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
    // The point belongs to the number in `$.50`, but to the currency in `Rs.50`.
    let start = match text[..first].strip_suffix(['.', ',']) {
        Some(before) if !before.ends_with(char::is_alphabetic) => before.len(),
        _ => first,
    };
    let is_unclear =
        start == first && text[..first].ends_with('.') && !currency::is_sign(&text[..first - 1]);
    (!is_unclear).then(|| (&text[..start], &text[start..end], &text[end..]))
}

/// An accounting format shows 0 as `-` or `$ -`.
fn dash(text: &str) -> Option<(&str, &str, &str)> {
    let (before, after) = text.split_once(['-', '–', '—'])?;
    Some((before, "0", after))
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    NotANumber,
    TooManyDigits,
    Abbreviated,
}

fn reading(text: &str, mark: char, grouping: char) -> Result<Decimal, Fault> {
    let (mantissa, exponent) = match text.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (
            mantissa,
            exponent
                .parse::<i8>()
                .map_err(|_| Fault::NotANumber)
                .map(Some)?,
        ),
        None => (text, None),
    };
    let (whole, fraction) = mantissa.split_once(mark).unwrap_or((mantissa, ""));
    let whole = match exponent {
        Some(_) => whole.to_owned(),
        None => ungrouped(whole, grouping).ok_or(Fault::NotANumber)?,
    };
    let number = decimal(&whole, fraction).map_err(|error| match error {
        AmountError::NotANumber => Fault::NotANumber,
        _ => Fault::TooManyDigits,
    })?;
    match exponent {
        None => Ok(number),
        // A spreadsheet saves 123456789012 as 1.23457E+11.
        Some(exponent) if isize::from(exponent) > fraction.len().cast_signed() => {
            Err(Fault::Abbreviated)
        }
        Some(exponent) => Decimal::from_scientific(&format!("{number}e{exponent}"))
            .map_err(|_| Fault::TooManyDigits),
    }
}

/// The digits of a whole part, if one separator groups them in threes or in the Indian way.
fn ungrouped(whole: &str, grouping: char) -> Option<String> {
    let is_separator =
        |c: char| c == grouping || c.is_whitespace() && !c.is_control() || c == '\'' || c == '’';
    let Some(separator) = whole.chars().find(|c| is_separator(*c)) else {
        return Some(whole.to_owned());
    };
    let groups: Vec<_> = whole.split(separator).collect();
    let [first, middle @ .., last] = groups.as_slice() else {
        return None;
    };
    let grouped_by =
        |size| (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size);
    let is_regular = !first.starts_with('0')
        && last.len() == 3
        && (grouped_by(3) || separator == ',' && grouped_by(2));
    is_regular.then(|| groups.concat())
}
