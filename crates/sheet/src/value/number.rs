//! Numbers as people type them and as workbooks store them.

use rust_decimal::Decimal;

use super::convention::{Readings, Wording};
use super::currency;
use crate::amount::{AmountError, decimal};
use crate::source::Cell;
use crate::text::{narrowed, quoted};

pub const MARKS: Wording = Wording {
    flag: "--decimal-mark",
    values: ["point", "comma"],
    descriptions: ["a decimal point", "a decimal comma"],
};

/// The digits that a spreadsheet keeps of a number. Binary noise begins after them.
const SHOWN_DIGITS: u32 = 15;
/// The places of a Stellar asset: a digit within them may be meant, so it is never noise.
const MEANT_PLACES: u32 = 7;

pub struct Number {
    /// With a decimal point, and with a decimal comma.
    pub readings: Readings<Decimal>,
    pub currency: Option<&'static str>,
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
            readings: [Some(shown(*value)?); 2],
            currency: format.currency,
        }),
        other => Err(other.mismatch("an amount")),
    }
}

/// The decimal that a workbook's binary number stands for: `980.0700000000001` is 980.07.
pub fn shown(value: f64) -> Result<Decimal, String> {
    let stored = Decimal::from_str_exact(&value.to_string()).ok();
    let pair = stored.and_then(|stored| Some((stored, stored.round_sf(SHOWN_DIGITS)?.normalize())));
    match pair {
        Some((stored, rounded)) if stored == rounded => Ok(rounded),
        Some((stored, rounded))
            if stored.scale() > MEANT_PLACES
                && rounded.mantissa().abs() < 10_i128.pow(SHOWN_DIGITS - 2) =>
        {
            Ok(rounded)
        }
        _ => Err(format!(
            "{value:?} has more decimals or digits than a spreadsheet keeps exactly; round it \
             with ROUND, or store it as text"
        )),
    }
}

fn typed(text: &str) -> Result<Number, &'static str> {
    const NOT_A_NUMBER: &str = "is not a number";
    let (before, digits, after) = split(text).ok_or(NOT_A_NUMBER)?;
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
    Ok(Number {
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
