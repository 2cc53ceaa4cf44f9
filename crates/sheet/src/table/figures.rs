//! Whether the numbers beside an amount could mean that another amount is due.

use rust_decimal::Decimal;

use super::topic::Figure;
use crate::cell::{Cell, Row};
use crate::value::number;

/// Under an unknown header, a smaller whole number is taken for a grade or a count.
const LEAST_SUM: u32 = 50;
/// And one this many times the amount, for a telephone or account number.
const GREATEST_MULTIPLE: u32 = 100;

/// A row's amount, with a decimal point and with a decimal comma. Which of them the sheet uses is
/// not known yet, so figures agree if they do under either.
pub struct Figures([Option<Decimal>; 2]);

impl Figures {
    /// `None` if the amount is no number, which is refused for itself.
    pub fn of(row: &Row, amount: usize) -> Option<Self> {
        Some(Self(number::read(row.cell(amount)?).ok()?.readings))
    }

    pub fn is_amount(&self, cell: &Cell) -> bool {
        self.agree(|side| value(cell, side))
    }

    /// Whether rate times quantity, plus additions, less deductions, comes to the amount.
    pub fn add_up<'a>(&self, parts: impl Iterator<Item = (Figure, &'a Cell)> + Clone) -> bool {
        self.agree(|side| {
            let (mut sum, mut rate, mut quantity) = (Decimal::ZERO, None, None);
            for (figure, cell) in parts.clone() {
                match figure {
                    Figure::Addition => sum = sum.checked_add(value(cell, side)?)?,
                    Figure::Deduction => sum = sum.checked_sub(value(cell, side)?.abs())?,
                    Figure::Rate => rate = Some(value(cell, side)?),
                    Figure::Quantity => quantity = quantity.or(value(cell, side)),
                    Figure::Whole | Figure::Share => {}
                }
            }
            let earned = rate.map_or(Some(Decimal::ZERO), |rate| {
                rate.checked_mul(quantity.unwrap_or(Decimal::ONE))
            });
            sum.checked_add(earned?)
        })
    }

    /// Whether a cell under an unknown header looks like a sum or a share other than the amount.
    pub fn could_be_money(&self, cell: &Cell) -> bool {
        let Some(number) = has_digits(cell).then(|| number::read(cell).ok()).flatten() else {
            return is_percentage(cell) && !is_everything(cell);
        };
        let text = cell.text().unwrap_or_default();
        let is_marked = number.currency.is_some()
            || text.contains(['.', ','])
            || matches!(cell, Cell::Number(_, format) if format.places > Some(0));
        let ceiling = self.0.iter().flatten().max().copied().unwrap_or_default();
        let ceiling = ceiling.saturating_mul(GREATEST_MULTIPLE.into());
        let is_a_sum = |value: &Decimal| {
            let is_in_range = (LEAST_SUM.into()..=ceiling).contains(&value.abs());
            is_marked || !value.fract().is_zero() || (is_in_range && !text.starts_with('0'))
        };
        number.readings.iter().flatten().any(is_a_sum) && !is_nothing(cell) && !self.is_amount(cell)
    }

    /// To the cent, or for small amounts to a thousandth of them.
    fn agree(&self, other: impl Fn(usize) -> Option<Decimal>) -> bool {
        let agrees = |side: usize| {
            let amount = self.0[side]?;
            let tolerance = Decimal::new(1, 2).min(amount.abs() / Decimal::ONE_THOUSAND);
            Some(amount.checked_sub(other(side)?)?.abs() <= tolerance)
        };
        (0..2).any(|side| agrees(side) == Some(true))
    }
}

/// Whether the cell holds a number or a date, or would once it is computed.
pub fn has_digits(cell: &Cell) -> bool {
    cell.text()
        .is_none_or(|text| text.contains(char::is_numeric))
}

/// Whether an amount's cell holds, or may come to hold, anything but 0.
pub fn pays(cell: &Cell) -> bool {
    has_digits(cell) && !is_nothing(cell)
}

/// `0`, `0.00`, `0%` or `0 days`.
pub fn is_nothing(cell: &Cell) -> bool {
    match cell {
        Cell::Number(value, _) => *value == 0.0,
        Cell::Text(text) => text.contains('0') && text.chars().all(|c| c == '0' || !c.is_numeric()),
        _ => false,
    }
}

/// `100%`, or as a share `1` or `100`.
pub fn is_everything(cell: &Cell) -> bool {
    let parsed = |text: &str| {
        text.trim_end_matches(['%', ' '])
            .replace(',', ".")
            .parse()
            .ok()
    };
    match cell {
        Cell::Number(value, format) => *value == 1.0 || (*value == 100.0 && !format.is_percentage),
        Cell::Text(text) => {
            parsed(text) == Some(100.0) || (parsed(text) == Some(1.0) && !is_percentage(cell))
        }
        _ => false,
    }
}

fn is_percentage(cell: &Cell) -> bool {
    match cell {
        Cell::Number(_, format) => format.is_percentage,
        _ => cell.text().is_some_and(|text| text.ends_with('%')),
    }
}

fn value(cell: &Cell, side: usize) -> Option<Decimal> {
    number::read(cell).ok()?.readings[side]
}
