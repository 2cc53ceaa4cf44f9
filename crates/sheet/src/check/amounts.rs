//! The amount column, read under one decimal mark.

use std::collections::HashMap;

use rust_decimal::Decimal;

use super::rounding::{self, Payable};
use crate::amount::{AmountError, to_units};
use crate::cell::Cell;
use crate::findings::Findings;
use crate::options::{DecimalMark, Options};
use crate::table::{Columns, Entry, Kind};
use crate::value::convention::Convention;
use crate::value::number::{self, MARKS};

pub struct Amounts {
    pub decimals: u32,
    /// The decimal places that `--round` leaves.
    pub rounded_to: u32,
    by_row: HashMap<u32, Amount>,
    places: u32,
}

struct Amount {
    units: i128,
    rounding: Decimal,
    is_payment: bool,
    currency: Option<&'static str>,
}

impl Amounts {
    /// Reads the payments' amounts, and the totals that are written as text.
    pub fn read(
        entries: &[Entry],
        columns: &Columns,
        options: &Options,
        findings: &mut Findings,
    ) -> Self {
        let named = options
            .decimal_mark
            .map(|mark| usize::from(mark == DecimalMark::Comma));
        let mut convention = Convention::new(&MARKS, named);
        let mut numbers = Vec::new();
        for entry in entries.iter().filter(|entry| is_exact(entry)) {
            let cell = entry
                .amount
                .as_ref()
                .ok_or_else(|| "the amount is missing".to_owned());
            let read = cell.and_then(|cell| Ok((cell, number::read(cell)?)));
            if let Some((cell, number)) = findings.accept(entry.row, columns.amount, read) {
                convention.observe(entry.row, &number.readings);
                numbers.push((entry, cell, number));
            }
        }

        let mut amounts = Self {
            decimals: options.decimals,
            rounded_to: rounding::places(options),
            by_row: HashMap::new(),
            places: 0,
        };
        let mut rounded_on_screen = None;
        let mut payments = Vec::new();
        for (entry, cell, number) in numbers {
            let text = cell.text().unwrap_or_default();
            let read = (convention.resolve(text, number.readings, number.customary))
                .and_then(|written| rounding::payable(cell, written, options))
                .and_then(|payable| Ok((payable, units(payable.value, options.decimals)?)));
            let (row, is_payment) = (entry.row, entry.kind == Kind::Payment);
            if let Some((payable, units)) = findings.accept(row, columns.amount, read) {
                let Payable {
                    value, rounding, ..
                } = payable;
                let currency = number.currency;
                (amounts.by_row).insert(
                    row,
                    Amount {
                        units,
                        rounding,
                        is_payment,
                        currency,
                    },
                );
                amounts.places = amounts.places.max(value.scale());
                rounded_on_screen =
                    rounded_on_screen.or(hides_places(cell, value).then_some((row, value)));
                payments.extend(is_payment.then_some((row, payable)));
            }
        }
        rounding::note(&payments, options, findings);
        if let Some((row, value)) = rounded_on_screen {
            findings.note(format!(
                "Some cells show fewer decimals than they hold, and what they hold is paid: \
                 {value} in row {row}, for one."
            ));
        }
        amounts
    }

    /// The row's amount in the token's smallest unit, unless it was refused.
    pub fn paid(&self, row: u32) -> Option<i128> {
        self.by_row.get(&row).map(|amount| amount.units)
    }

    /// Whether the row is a payment of 0.
    pub fn is_nothing(&self, row: u32) -> bool {
        (self.by_row.get(&row)).is_some_and(|amount| amount.is_payment && amount.units == 0)
    }

    /// What `--round` added to the row's amount.
    pub fn rounding(&self, row: u32) -> Decimal {
        (self.by_row.get(&row)).map_or(Decimal::ZERO, |amount| amount.rounding)
    }

    pub fn currency(&self, row: u32) -> Option<&'static str> {
        self.by_row.get(&row)?.currency
    }

    /// The decimal places that the finest amount needs.
    pub fn places(&self) -> usize {
        self.places as usize
    }
}

/// A total that a spreadsheet added up is not exact, and `totals` allows for that.
fn is_exact(entry: &Entry) -> bool {
    match entry.kind {
        Kind::Payment => true,
        Kind::Total | Kind::BareAmount => {
            !matches!(entry.amount, Some(Cell::Number(..) | Cell::Uncomputed))
        }
        Kind::Remark | Kind::Aside | Kind::Unit => false,
    }
}

fn units(value: Decimal, decimals: u32) -> Result<i128, String> {
    if value < Decimal::ZERO {
        return Err(format!("the amount {} is not positive", value.normalize()));
    }
    to_units(value, decimals).map_err(|error| match error {
        AmountError::TooFine(_) => {
            format!("the amount {value} is finer than the token, which has {decimals} decimals; correct it, or pass --round {}", decimals.min(2))
        }
        _ => format!("the amount {value} is too large for a token with {decimals} decimals"),
    })
}

fn hides_places(cell: &Cell, value: Decimal) -> bool {
    matches!(cell, Cell::Number(_, format) if format.places.is_some_and(|places| u32::from(places) < value.scale()))
}
