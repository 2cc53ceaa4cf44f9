//! From a table to a payroll: reads every value, then compares the rows with one another.

mod amounts;
mod currencies;
mod dates;
mod repeats;
mod totals;

use crate::findings::Findings;
use crate::table::{Columns, Entry, Kind, Table};
use crate::value::{address, id};
use crate::{Error, Line, Options, Payroll};
use amounts::Amounts;

pub fn payroll(table: Table, options: &Options) -> Result<Payroll, Error> {
    let Table {
        columns,
        entries,
        ignored,
        mut findings,
        doubts,
        doubtful_encoding,
    } = table;
    let payments: Vec<_> = entries
        .iter()
        .filter(|entry| entry.kind == Kind::Payment)
        .collect();
    let amounts = Amounts::read(&entries, &columns, options, &mut findings);
    let currency = currencies::check(&entries, &amounts, &columns, &mut findings);
    let (total, matching_totals) = totals::check(&entries, &amounts, &columns, &mut findings);
    doubts.settle(&matching_totals, &columns, &mut findings);
    let periods = dates::read(&payments, &columns, options, &mut findings);

    let id_column = columns
        .id
        .filter(|_| payments.iter().any(|entry| entry.id.is_some()));
    let drafts: Vec<_> = (payments.iter().zip(periods))
        .map(|(entry, (start, end))| {
            let (id, receiver) =
                identify(entry, id_column, doubtful_encoding, &columns, &mut findings);
            Draft {
                row: entry.row,
                id,
                receiver,
                amount: amounts.paid(entry.row),
                start,
                end,
            }
        })
        .collect();
    repeats::check(&drafts, id_column, &columns, &mut findings);
    if id_column.is_none() {
        findings.note("The sheet has no ids, so each receiver's address serves as the id.");
    }
    note_text_rows(&entries, &mut findings);

    let notes = findings.conclude(&columns)?;
    let lines: Vec<_> = drafts.into_iter().filter_map(Draft::complete).collect();
    if lines.is_empty() {
        let row = columns.header.number;
        return Err(Error::NoTable(format!(
            "there are no payments below the header in row {row}"
        )));
    }
    Ok(Payroll {
        lines,
        total,
        decimals: options.decimals,
        currency,
        ignored_columns: ignored
            .into_iter()
            .map(|column| columns.name(column))
            .collect(),
        notes,
        places: amounts.places(),
    })
}

fn note_text_rows(entries: &[Entry], findings: &mut Findings) {
    let texts = entries
        .iter()
        .filter(|entry| matches!(entry.kind, Kind::Remark | Kind::Aside));
    let rows: Vec<_> = texts.map(|entry| entry.row.to_string()).collect();
    if !rows.is_empty() {
        findings.note(format!(
            "Rows passed over, having neither receiver nor amount: {}.",
            rows.join(", ")
        ));
    }
}

/// A payment, less whichever of its values were refused.
struct Draft {
    row: u32,
    id: Option<String>,
    receiver: Option<String>,
    amount: Option<i128>,
    start: Option<u64>,
    end: Option<u64>,
}

impl Draft {
    fn complete(self) -> Option<Line> {
        Some(Line {
            row: self.row,
            id: self.id?,
            receiver: self.receiver?,
            amount: self.amount?,
            start: self.start,
            end: self.end,
        })
    }
}

/// The id and the receiver. A row's number would be no id: it changes when the sheet is sorted.
fn identify(
    entry: &Entry,
    id_column: Option<usize>,
    doubtful_encoding: Option<&str>,
    columns: &Columns,
    findings: &mut Findings,
) -> (Option<String>, Option<String>) {
    let receiver = findings.accept(
        entry.row,
        columns.receiver,
        address::read(entry.receiver.as_ref()),
    );
    let id = match id_column {
        Some(column) => findings.accept(
            entry.row,
            column,
            id::read(entry.id.as_ref(), doubtful_encoding),
        ),
        None => receiver.clone(),
    };
    (id, receiver)
}
