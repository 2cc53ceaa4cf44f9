//! From a table to a payroll: reads every value, then compares the rows with one another.

mod amounts;
mod currencies;
mod dates;
mod draft;
mod repeats;
mod rounding;
mod totals;

use crate::error::Error;
use crate::findings::Findings;
use crate::options::Options;
use crate::payroll::{Payroll, Unpaid};
use crate::table::{Entry, Kind, Table};
use crate::text::listed;
use crate::value::{address, id};
use amounts::Amounts;
use draft::Draft;

pub fn payroll(table: Table, options: &Options) -> Result<Payroll, Error> {
    let Table {
        columns,
        entries,
        ignored,
        period,
        mut findings,
        doubts,
        doubtful_encoding,
    } = table;
    let amounts = Amounts::read(&entries, &columns, options, &mut findings);
    let (unpaid, payments): (Vec<_>, Vec<_>) = (entries.iter())
        .filter(|entry| entry.kind == Kind::Payment)
        .partition(|entry| amounts.is_nothing(entry.row));
    let (currency, token) = currencies::check(&entries, &amounts, &columns, &mut findings);
    let (total, matching_totals) = totals::check(&entries, &amounts, &columns, &mut findings);
    doubts.settle(&matching_totals, &columns, &mut findings);
    let dates = dates::read(&payments, &columns, options, &mut findings);

    // A row's number would be no id: it changes when the sheet is sorted.
    let id_column = columns
        .id
        .filter(|_| payments.iter().any(|entry| entry.id.is_some()));
    let id = |entry: &Entry| id::read(entry.id.as_ref(), doubtful_encoding);
    let receiver = |entry: &Entry| address::read(entry.receiver.as_ref());
    let drafts: Vec<_> = (payments.iter().zip(dates))
        .map(|(entry, dates)| {
            let receiver = findings.accept(entry.row, columns.receiver, receiver(entry));
            Draft {
                row: entry.row,
                id: match id_column {
                    Some(column) => findings.accept(entry.row, column, id(entry)),
                    None => receiver.clone(),
                },
                receiver,
                amount: amounts.paid(entry.row),
                dates,
            }
        })
        .collect();
    let unpaid: Vec<_> = (unpaid.into_iter())
        .map(|entry| Unpaid {
            row: entry.row,
            id: id_column
                .map_or_else(|| receiver(entry), |_| id(entry))
                .ok(),
            receiver: receiver(entry).ok(),
        })
        .collect();
    repeats::check(&drafts, id_column, &columns, &mut findings);
    if id_column.is_none() {
        findings.note("The sheet has no ids, so each receiver's address serves as the id.");
    }
    if let Some(period) = period {
        findings.note(format!("The sheet says that each amount is for {period}."));
    }
    note_skipped_rows(&entries, &unpaid, &mut findings);

    let notes = findings.conclude(|column| columns.label(column))?;
    let lines: Vec<_> = drafts.into_iter().filter_map(Draft::complete).collect();
    if lines.is_empty() {
        let row = columns.header.number;
        return Err(Error::NoTable(match unpaid.is_empty() {
            true => format!("there are no payments below the header in row {row}"),
            false => "there are no payments: every amount is 0".into(),
        }));
    }
    Ok(Payroll {
        lines,
        unpaid,
        has_ids: id_column.is_some(),
        total,
        decimals: options.decimals,
        currency,
        token,
        period,
        ignored_columns: ignored
            .into_iter()
            .map(|column| columns.name(column))
            .collect(),
        notes,
        places: amounts.places(),
    })
}

fn note_skipped_rows(entries: &[Entry], unpaid: &[Unpaid], findings: &mut Findings) {
    let texts = entries
        .iter()
        .filter(|entry| matches!(entry.kind, Kind::Remark | Kind::Aside));
    let skipped = [
        (
            "Rows skipped, being paid nothing",
            listed(unpaid.iter().map(|person| person.row)),
        ),
        (
            "Rows passed over, having neither receiver nor amount",
            listed(texts.map(|entry| entry.row)),
        ),
    ];
    for (what, rows) in skipped.iter().filter(|(_, rows)| !rows.is_empty()) {
        findings.note(format!("{what}: {rows}."));
    }
}
