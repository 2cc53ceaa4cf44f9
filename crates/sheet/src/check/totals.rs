//! The sum of the payments, and the rows that claim to state it.

use std::ops::Sub;

use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::amounts::Amounts;
use crate::amount::format_amount;
use crate::cell::Cell;
use crate::findings::Findings;
use crate::table::{Columns, Entry, Kind, Scope};

/// Some payments added up.
#[derive(Clone, Copy, Default, PartialEq)]
struct Sum {
    units: i128,
    /// How much of it `--round` added.
    rounding: Decimal,
}

impl Sub for Sum {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            units: self.units - other.units,
            rounding: self.rounding - other.rounding,
        }
    }
}

/// Returns the sum, which is of use only if nothing was refused, and the rows that state it.
pub fn check(
    entries: &[Entry],
    amounts: &Amounts,
    columns: &Columns,
    findings: &mut Findings,
) -> (i128, Vec<u32>) {
    let Some(running) = running_sums(entries, amounts, columns, findings) else {
        return (0, Vec::new());
    };
    let whole = running.last().copied().unwrap_or_default();
    let totals: Vec<_> = (entries.iter().zip(running))
        .filter(|(entry, _)| matches!(entry.kind, Kind::Total | Kind::BareAmount))
        .collect();
    let mut section_start = Sum::default();
    let mut matching = Vec::new();
    for (place, (entry, so_far)) in totals.iter().enumerate() {
        let Some(stated) = Stated::of(entry, amounts, entries.len(), findings) else {
            continue;
        };
        // A subtotal covers the rows since the one before. If the last total were allowed to be
        // one while payments follow it, rows added below a total would pass unnoticed.
        let is_covered = !matching.is_empty() || *so_far == whole;
        let previous = totals[..place].last().map(|(entry, _)| entry.scope);
        let may_be_subtotal =
            place + 1 < totals.len() || (is_covered && !claims_the_whole(entry, previous));
        let section = *so_far - section_start;
        if stated.is(whole) {
            matching.push(entry.row);
            let when = if stated.is_exactly(whole.units) {
                ""
            } else {
                " before rounding"
            };
            findings.note(format!(
                "The total in row {} matches the sum{when}.",
                entry.row
            ));
        } else if !(may_be_subtotal && (stated.is(section) || stated.is(*so_far))) {
            let cause = explain(entry, &stated, section.units, whole.units);
            findings.refuse(entry.row, columns.amount, cause);
        }
        section_start = *so_far;
    }
    (whole.units, matching)
}

/// A last "Total" does, unless the section before it also ends in a plain "Total".
fn claims_the_whole(last: &Entry, previous: Option<Scope>) -> bool {
    match last.scope {
        Scope::Whole => true,
        Scope::Unstated => last.kind == Kind::BareAmount || previous != Some(Scope::Unstated),
        Scope::Part => false,
    }
}

/// The sum up to each entry, if every payment's amount is known.
fn running_sums(
    entries: &[Entry],
    amounts: &Amounts,
    columns: &Columns,
    findings: &mut Findings,
) -> Option<Vec<Sum>> {
    let mut sum = Sum::default();
    let add = |entry: &Entry| {
        if entry.kind == Kind::Payment {
            let more = sum.units.checked_add(amounts.paid(entry.row)?);
            let more = more.ok_or_else(|| "the sum up to here is too large for a token".to_owned());
            sum.units = findings.accept(entry.row, columns.amount, more)?;
            sum.rounding += amounts.rounding(entry.row);
        }
        Some(sum)
    };
    entries.iter().map(add).collect()
}

fn explain(entry: &Entry, stated: &Stated, section: i128, whole: i128) -> String {
    let format = |units| format_amount(units, stated.decimals);
    let mut sums = format!("the payments add up to {}", format(whole));
    if section != whole && section != 0 {
        sums += &format!(", and those just above it to {}", format(section));
    }
    let figure = match stated.figure {
        Figure::Exact(units) => format(units),
        Figure::Computed { value, .. } => value.to_string(),
    };
    match entry.kind {
        Kind::Total => format!("the total is {figure}, but {sums}"),
        _ => format!("{figure} has no receiver, and is not the total either: {sums}"),
    }
}

struct Stated {
    figure: Figure,
    decimals: u32,
    rounded_to: u32,
}

enum Figure {
    Exact(i128),
    /// A workbook's own sum, in which each of `additions` may have rounded.
    Computed {
        value: f64,
        additions: usize,
    },
}

impl Stated {
    fn of(
        entry: &Entry,
        amounts: &Amounts,
        additions: usize,
        findings: &mut Findings,
    ) -> Option<Self> {
        let figure = match entry.amount {
            Some(Cell::Number(value, _)) => Figure::Computed { value, additions },
            Some(Cell::Uncomputed) => {
                let row = entry.row;
                findings.note(format!("The total in row {row} is a formula with no saved result, so it was not checked."));
                return None;
            }
            _ => Figure::Exact(amounts.paid(entry.row)?),
        };
        Some(Self {
            figure,
            decimals: amounts.decimals,
            rounded_to: amounts.rounded_to,
        })
    }

    /// A sheet adds its amounts up before they are rounded, and may then round the result.
    fn is(&self, sum: Sum) -> bool {
        let unrounded = self.in_tokens(sum.units) - sum.rounding.to_f64().unwrap_or_default();
        let half_a_place = 0.5 / 10_f64.powf(f64::from(self.rounded_to));
        self.is_exactly(sum.units)
            || (!sum.rounding.is_zero() && self.is_near(unrounded, half_a_place))
    }

    fn is_exactly(&self, units: i128) -> bool {
        match self.figure {
            Figure::Exact(stated) => stated == units,
            Figure::Computed { .. } => self.is_near(self.in_tokens(units), 0.0),
        }
    }

    fn is_near(&self, sum: f64, margin: f64) -> bool {
        let (value, additions) = match self.figure {
            Figure::Exact(units) => (self.in_tokens(units), 0),
            Figure::Computed { value, additions } => (value, additions),
        };
        // The bound on binary rounding, plus the digits lost in saving only fifteen.
        let tolerance = additions as f64 * f64::EPSILON / 2.0 + 1e-14;
        (value - sum).abs() <= sum * tolerance + margin
    }

    fn in_tokens(&self, units: i128) -> f64 {
        units as f64 / 10_f64.powf(f64::from(self.decimals))
    }
}
