//! The start and end columns, read under one order of day and month.

use crate::findings::Findings;
use crate::options::{DateOrder, Options};
use crate::table::{Columns, Entry};
use crate::value::convention::Convention;
use crate::value::date::{self, EARLIEST_END, EARLIEST_START, ORDERS};

/// A start and an end in Unix seconds, where the row has them.
#[derive(Clone, Copy)]
pub struct Dates {
    pub start: Option<u64>,
    pub end: Option<u64>,
    pub end_is_day: bool,
}

pub fn read(
    payments: &[&Entry],
    columns: &Columns,
    options: &Options,
    findings: &mut Findings,
) -> Vec<Dates> {
    let named = options
        .date_order
        .map(|order| usize::from(order == DateOrder::MonthFirst));
    let mut convention = Convention::new(&ORDERS, named);
    let mut unresolved = Vec::new();
    for entry in payments {
        unresolved.push(
            [
                (columns.start, &entry.start, EARLIEST_START),
                (columns.end, &entry.end, EARLIEST_END),
            ]
            .map(|(column, cell, earliest)| {
                let (column, cell) = (
                    column?,
                    cell.as_ref().filter(|cell| !cell.is_placeholder())?,
                );
                let readings = findings.accept(
                    entry.row,
                    column,
                    date::read(cell, convention.is_named(), earliest),
                )?;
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
                convention.resolve::<jiff::Timestamp>(text, readings, None),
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
        let [start, end] = [start, end].map(|moment| Some(moment?.as_second().unsigned_abs()));
        Dates {
            start,
            end,
            end_is_day: end.is_some() && entry.end.as_ref().is_some_and(date::is_whole_day),
        }
    };
    payments.iter().zip(unresolved).map(resolve).collect()
}
