//! Between decimal numbers and a token's smallest unit.

use rust_decimal::Decimal;

/// The most decimal places at which one whole token still fits an `i128`.
const MAX_DECIMALS: u32 = 38;

/// Why a text is not an amount of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AmountError {
    /// Anything but digits around at most one point.
    #[error("the amount is not a plain number such as 1234.5")]
    NotANumber,
    /// A fraction of the token's smallest unit.
    #[error("the amount is finer than the token, which has {0} decimals")]
    TooFine(u32),
    /// More than 28 digits, or more than a token can hold.
    #[error("the amount has too many digits")]
    TooManyDigits,
}

/// Reads a plain, unsigned number such as `1234.5` into the token's smallest unit, exactly.
pub fn parse_amount(text: &str, decimals: u32) -> Result<i128, AmountError> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    to_units(decimal(whole, fraction)?, decimals)
}

/// Writes an amount exactly, without trailing zeros.
pub fn format_amount(units: i128, decimals: u32) -> String {
    format_padded(units, decimals, 0)
}

pub(crate) fn format_padded(units: i128, decimals: u32, places: usize) -> String {
    if decimals > MAX_DECIMALS {
        return format!("{units}e-{decimals}");
    }
    let one = 10_u128.pow(decimals);
    let sign = if units < 0 { "-" } else { "" };
    let (whole, fraction) = (units.unsigned_abs() / one, units.unsigned_abs() % one);
    let fraction = format!("{fraction:0width$}", width = decimals as usize);
    match fraction.trim_end_matches('0') {
        "" if places == 0 => format!("{sign}{whole}"),
        digits => format!("{sign}{whole}.{digits:0<places$}"),
    }
}

/// The number with these digits on either side of its decimal mark.
pub(crate) fn decimal(whole: &str, fraction: &str) -> Result<Decimal, AmountError> {
    let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
    if digits.peek().is_none() || !digits.all(|byte| byte.is_ascii_digit()) {
        return Err(AmountError::NotANumber);
    }
    let fraction = fraction.trim_end_matches('0');
    let mantissa = format!("0{whole}{fraction}").parse().ok();
    mantissa
        .zip(u32::try_from(fraction.len()).ok())
        .and_then(|(mantissa, scale)| Decimal::try_from_i128_with_scale(mantissa, scale).ok())
        .ok_or(AmountError::TooManyDigits)
}

pub(crate) fn to_units(number: Decimal, decimals: u32) -> Result<i128, AmountError> {
    let number = number.normalize();
    let shift = decimals
        .checked_sub(number.scale())
        .ok_or(AmountError::TooFine(decimals))?;
    10_i128
        .checked_pow(shift)
        .and_then(|factor| factor.checked_mul(number.mantissa()))
        .ok_or(AmountError::TooManyDigits)
}
