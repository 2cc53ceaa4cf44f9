//! From the number in a cell to one that the token can pay.

use rust_decimal::{Decimal, RoundingStrategy};

use crate::cell::Cell;
use crate::findings::Findings;
use crate::options::Options;
use crate::value::number::{self, SHOWN_DIGITS};

/// How many more places than were paid a difference is shown with.
const EXTRA_PLACES: u32 = 4;

#[derive(Clone, Copy)]
pub struct Payable {
    pub value: Decimal,
    /// What `--round` added, which may be negative.
    pub rounding: Decimal,
    /// Whether binary noise was dropped from a number that was written as text.
    pub was_noisy: bool,
}

/// The decimal places that an amount may have.
pub fn places(options: &Options) -> u32 {
    options.round.unwrap_or(u32::MAX).min(options.decimals)
}

/// A number that is still too fine is returned as it is, for the token to refuse.
pub fn payable(cell: &Cell, written: Decimal, options: &Options) -> Result<Payable, String> {
    let (written, places) = (written.normalize(), places(options));
    let exactly = |value| Payable {
        value,
        rounding: Decimal::ZERO,
        was_noisy: value != written && cell.text().is_some(),
    };
    let kept = match cell {
        Cell::Number(value, _) => number::shown(*value),
        _ => Ok(written),
    };
    let meant = match kept {
        Ok(kept) if kept.scale() <= places => return Ok(exactly(kept)),
        _ => number::denoised(written),
    };
    if let Some(meant) = meant.filter(|meant| meant.scale() <= places) {
        return Ok(exactly(meant));
    }
    let meant = meant.unwrap_or(written);
    let value = meant.round_dp_with_strategy(places, RoundingStrategy::MidpointAwayFromZero);
    // Rounding cannot bring back digits that a spreadsheet has lost.
    let is_known = kept.is_ok() || number::digits(meant.trunc()) + places <= SHOWN_DIGITS;
    if options.round.is_none() || !is_known || meant.is_sign_negative() {
        return kept.map(exactly);
    }
    Ok(Payable {
        value: value.normalize(),
        rounding: value - meant,
        was_noisy: false,
    })
}

/// Says how the payments differ from what the sheet holds.
pub fn note(payments: &[(u32, Payable)], options: &Options, findings: &mut Findings) {
    if let Some((row, amount)) = payments.iter().find(|(_, amount)| amount.was_noisy) {
        findings.note(format!(
            "Some amounts end in a computer's rounding noise, which is dropped: row {row} is read as {}, for one.",
            amount.value
        ));
    }
    let rounded = payments
        .iter()
        .filter(|(_, amount)| !amount.rounding.is_zero());
    let Some((row, first)) = rounded.clone().next() else {
        return;
    };
    let places = places(options);
    let difference: Decimal = rounded.clone().map(|(_, amount)| amount.rounding).sum();
    let difference = difference.round_dp(places + EXTRA_PLACES).normalize();
    let outcome = match difference {
        none if none.is_zero() => "leaves the total as it was".into(),
        more if more.is_sign_positive() => format!("adds {more} to the total"),
        less => format!("takes {} off the total", less.abs()),
    };
    findings.note(format!(
        "Rounding to {places} decimals changes {} of the amounts, and {outcome}: {} in row {row} becomes {}, for one.",
        rounded.count(),
        (first.value - first.rounding).normalize(),
        first.value
    ));
}
