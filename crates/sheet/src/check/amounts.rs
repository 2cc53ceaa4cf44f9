//! The amount column, read under one decimal mark.

use std::collections::HashMap;

use rust_decimal::Decimal;

use crate::amount::to_units;
use crate::findings::Findings;
use crate::source::Cell;
use crate::table::{Columns, Entry, Kind};
use crate::value::convention::Convention;
use crate::value::number::{self, MARKS, Number};
use crate::{AmountError, DecimalMark, Options};

pub struct Amounts {
    pub decimals: u32,
    by_row: HashMap<u32, Amount>,
    places: u32,
}

struct Amount {
    units: i128,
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
                numbers.push((entry.row, cell, number));
            }
        }

        let mut amounts = Self {
            decimals: options.decimals,
            by_row: HashMap::new(),
            places: 0,
        };
        let mut rounded_on_screen = None;
        for (row, cell, Number { readings, currency }) in numbers {
            let value = convention.resolve(cell.text().unwrap_or_default(), readings);
            let read =
                value.and_then(|value| Ok((value.normalize(), units(value, options.decimals)?)));
            if let Some((value, units)) = findings.accept(row, columns.amount, read) {
                amounts.by_row.insert(row, Amount { units, currency });
                amounts.places = amounts.places.max(value.scale());
                rounded_on_screen =
                    rounded_on_screen.or(hides_places(cell, value).then_some((row, value)));
            }
        }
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
    if value <= Decimal::ZERO {
        return Err(format!("the amount {} is not positive", value.normalize()));
    }
    to_units(value, decimals).map_err(|error| match error {
        AmountError::TooFine(_) => {
            format!("the amount {value} is finer than the token, which has {decimals} decimals")
        }
        _ => format!("the amount {value} is too large for a token with {decimals} decimals"),
    })
}

fn hides_places(cell: &Cell, value: Decimal) -> bool {
    matches!(cell, Cell::Number(_, format) if format.places.is_some_and(|places| u32::from(places) < value.scale()))
}
