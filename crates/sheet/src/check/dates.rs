//! The start and end columns, read under one order of day and month.

use crate::findings::Findings;
use crate::table::{Columns, Entry};
use crate::value::convention::Convention;
use crate::value::date::{self, ORDERS};
use crate::value::is_placeholder;
use crate::{DateOrder, Options};

/// A start and an end in Unix seconds, where the row has them.
type Period = (Option<u64>, Option<u64>);

pub fn read(
    payments: &[&Entry],
    columns: &Columns,
    options: &Options,
    findings: &mut Findings,
) -> Vec<Period> {
    let named = options
        .date_order
        .map(|order| usize::from(order == DateOrder::MonthFirst));
    let mut convention = Convention::new(&ORDERS, named);
    let mut unresolved = Vec::new();
    for entry in payments {
        unresolved.push(
            [(columns.start, &entry.start), (columns.end, &entry.end)].map(|(column, cell)| {
                let (column, cell) = (column?, cell.as_ref().filter(|cell| !is_placeholder(cell))?);
                let readings =
                    findings.accept(entry.row, column, date::read(cell, convention.is_named()))?;
                convention.observe(entry.row, &readings);
                Some((column, cell.text().unwrap_or_default(), readings))
            }),
        );
    }

    let resolve = |(entry, dates): (&&Entry, [_; 2])| {
        let [start, end] = dates.map(|date| {
            let (column, text, readings) = date?;
            findings.accept(
                entry.row,
                column,
                convention.resolve::<jiff::Timestamp>(text, readings),
            )
        });
        if let (Some(start), Some(end), Some(column)) = (start, end, columns.end)
            && end.as_second() <= start.as_second()
        {
            findings.refuse(
                entry.row,
                column,
                format!("the end, {end}, is not after the start, {start}"),
            );
        }
        [start, end]
            .map(|moment| moment.map(|moment| moment.as_second().unsigned_abs()))
            .into()
    };
    payments.iter().zip(unresolved).map(resolve).collect()
}
